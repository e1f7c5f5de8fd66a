"""A TCP relay on loopback, to play a network that breaks or stalls, and a proxy's error page."""

import contextlib
import socket
import socketserver
import threading

BAD_GATEWAY = b"HTTP/1.1 502 Bad Gateway\r\nContent-Length: 3\r\nConnection: close\r\n\r\n502"


def hang_up(connection):
    with contextlib.suppress(OSError):
        connection.shutdown(socket.SHUT_RDWR)


class Relay(socketserver.ThreadingTCPServer):
    daemon_threads = True
    request_queue_size = 64

    def __init__(self, rig, target_port):
        super().__init__(("127.0.0.1", 0), None)
        self.port, self.target_port = self.server_address[1], target_port
        self.connections = []
        self.refusals = 0
        self.flowing = threading.Event()
        self.mend()
        threading.Thread(target=self.serve_forever, daemon=True).start()
        rig.callback(self.server_close)
        rig.callback(self.shutdown)

    def cut(self):
        self.is_cut = True
        while self.connections:
            hang_up(self.connections.pop())

    def stall(self):
        """Connections stay open, and what is sent arrives after mend()."""
        self.flowing.clear()

    def mend(self):
        self.is_cut = False
        self.flowing.set()

    def finish_request(self, client, address):
        self.connections.append(client)
        with contextlib.suppress(OSError), socket.socket() as target:
            if self.is_cut or target.connect_ex(("127.0.0.1", self.target_port)) != 0:
                client.recv(65536)
                client.sendall(BAD_GATEWAY)
                self.refusals += 1
                return
            back = threading.Thread(target=self.pass_on, args=(target, client), daemon=True)
            back.start()
            self.pass_on(client, target)
            back.join()

    def pass_on(self, source, sink):
        with contextlib.suppress(OSError):
            sink.setsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY, 1)
            while data := source.recv(65536):
                self.flowing.wait()
                sink.sendall(data)
        hang_up(sink)
