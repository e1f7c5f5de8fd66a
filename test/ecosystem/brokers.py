"""A rig that can start any of several brokers."""

import json
import os
import shutil
import subprocess

from rig import BRIDGE, Rig, free_port, is_listening, new_client

AEDES = """
const { Aedes } = await import(process.argv[1]);
const { createServer } = await import("node:net");
createServer((await Aedes.createBroker()).handle).listen(Number(process.argv[2]), "127.0.0.1");
"""


def find(program):
    return shutil.which(program, path=os.environ["PATH"] + ":/usr/sbin")


class BrokerRig(Rig):
    """Its client and new bridges use self.port."""

    def start_mosquitto(self):
        config = self.folder / "mosquitto.conf"
        config.write_text(f"listener {self.port} 127.0.0.1\nallow_anonymous true\n")
        return self.start("broker", find("mosquitto"), "-c", config)

    def start_aedes(self):
        return self.start("broker", "node", "--input-type=module", "--eval", AEDES,
                          os.path.abspath(os.environ["AEDES"]), str(self.port))

    def start_nats(self, name="broker", port=None, more=""):
        config = self.folder / f"{name}.conf"
        config.write_text(f"server_name: {name}\nlisten: 127.0.0.1:-1\n"
                          f"jetstream {{ store_dir: {json.dumps(str(self.folder / name))} }}\n"
                          f"mqtt {{ listen: 127.0.0.1:{port or self.port} }}\n{more}")
        return self.start(name, find("nats-server"), "-c", config)

    def start_nats_cluster(self, size):
        """Returns each node's process and MQTT port."""
        routes = [free_port() for _ in range(size)]
        urls = json.dumps([f"nats://127.0.0.1:{port}" for port in routes])
        nodes = []
        for number, route in enumerate(routes):
            port = free_port()
            cluster = f"cluster {{ name: site, listen: 127.0.0.1:{route}, routes: {urls} }}\n"
            nodes.append((self.start_nats(f"node{number}", port, cluster), port))
        return nodes

    def connect(self):
        """A new client, which knows only what the broker tells it from now on."""
        if hasattr(self, "client"):
            self.client.disconnect()
            self.client.loop_stop()
        self.wait("the broker", lambda: is_listening(self.port))
        self.latest = {}
        subscribed = []
        self.client = new_client()
        self.client.on_message = self.on_message
        # NATS gives a subscriber to # its own internal topics too.
        self.client.on_connect = lambda client, *_: client.subscribe(
            [("displays/#", 0), ("homeassistant/#", 0)])
        self.client.on_subscribe = lambda *_: subscribed.append(True)
        self.client.reconnect_delay_set(1, 1)
        self.client.connect_async("127.0.0.1", self.port)
        self.client.loop_start()
        self.callback(self.client.loop_stop)
        self.callback(self.client.disconnect)
        self.wait("a subscription", lambda: subscribed)

    def run(self, bridge_id, command, *arguments):
        return subprocess.run([BRIDGE, command, "-c", self.folder / f"{bridge_id}.ini", *arguments],
                              capture_output=True, text=True, check=False)
