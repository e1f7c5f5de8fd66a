"""A private broker, simulated displays and bridges on loopback, and a client that hears it all."""

import configparser
import contextlib
import getpass
import json
import os
import shutil
import signal
import socket
import subprocess
import tempfile
import time
import unittest
import urllib.request
from pathlib import Path

import paho.mqtt.client as mqtt

BUILD = Path(os.environ.get("BUILD_DIR", "build"))
BRIDGE = BUILD / "display2mqtt"
LIMIT_S = 60  # only catches a hang

# Without a proxy, whatever the environment says.
HTTP = urllib.request.build_opener(urllib.request.ProxyHandler({}))


def free_port():
    with socket.socket() as probe:
        probe.bind(("127.0.0.1", 0))
        return probe.getsockname()[1]


def is_listening(port):
    with socket.socket() as probe:
        return probe.connect_ex(("127.0.0.1", port)) == 0


def new_client():
    if hasattr(mqtt, "CallbackAPIVersion"):
        return mqtt.Client(mqtt.CallbackAPIVersion.VERSION2)
    return mqtt.Client()


def stop(process):
    process.terminate()
    try:
        process.wait(10)
    except subprocess.TimeoutExpired:
        process.kill()
        process.wait()
    for pipe in process.stdin, process.stdout:
        if pipe:
            pipe.close()


class Rig(contextlib.ExitStack):
    def __init__(self):
        super().__init__()
        self.folder = Path(self.enter_context(tempfile.TemporaryDirectory(prefix="display2mqtt-")))
        self.port = free_port()
        self.messages = []  # (topic, payload), in order
        self.latest = {}
        self.simulator = None
        self.sections = {}
        self.extra_sections = {}  # of a config, beside those of the displays

    def start(self, name, *command, **options):
        with open(self.folder / f"{name}.log", "a") as log:
            options = {"stdin": subprocess.DEVNULL, "stdout": log, "stderr": log} | options
            process = subprocess.Popen(command, text=True, **options)
        self.callback(stop, process)
        return process

    def log(self, name):
        return (self.folder / f"{name}.log").read_text(errors="replace")

    def wait(self, what, condition):
        deadline = time.monotonic() + LIMIT_S
        while not (found := condition()):
            if time.monotonic() > deadline:
                logs = [f"--- {path.stem}\n{self.log(path.stem)[-1500:]}"
                        for path in sorted(self.folder.glob("*.log"))]
                raise AssertionError("\n".join([f"gave up waiting for {what}", *logs]))
            time.sleep(0.005)
        return found

    def require_login(self, login):
        """Returns the broker's lines for it."""
        path = self.folder / "passwords"
        subprocess.check_call(["mosquitto_passwd", "-c", "-b", path, *login.values()])
        return f"user {getpass.getuser()}\npassword_file {path}"

    def start_broker(self, login=None):
        """With a login, a username and a password, the broker takes no other."""
        config = self.folder / "mosquitto.conf"
        access = self.require_login(login) if login else "allow_anonymous true"
        config.write_text(f"listener {self.port} 127.0.0.1\n{access}\n"
                          "set_tcp_nodelay true\nlog_type error\nlog_type subscribe\n")
        program = shutil.which("mosquitto", path=os.environ["PATH"] + ":/usr/sbin")
        self.broker = self.start("broker", program, "-c", config)
        self.wait("the broker", lambda: is_listening(self.port))

        self.client = new_client()
        self.client.on_message = self.on_message
        if login:
            self.client.username_pw_set(**login)
        self.client.connect("127.0.0.1", self.port)
        self.client.loop_start()
        self.callback(self.client.loop_stop)
        self.callback(self.client.disconnect)
        self.client.subscribe("#")
        self.wait_for_subscription("#")

    def stop_broker(self):
        self.client.disconnect()
        stop(self.broker)

    def on_message(self, client, userdata, message):
        payload = message.payload.decode()
        self.latest[message.topic] = payload
        self.messages.append((message.topic, payload))

    def wait_for_subscription(self, topic, count=1):
        self.wait(f"a subscriber to {topic}",
                  lambda: self.log("broker").count(f" {topic}\n") >= count)

    def publish(self, topic, payload, retain=False):
        self.client.publish(topic, payload, retain=retain)

    def mark(self):
        return len(self.messages)

    def since(self, mark, topic):
        return [payload for heard, payload in self.messages[mark:] if heard == topic]

    def next_json(self, mark, topic, accept=lambda message: True):
        def accepted():
            return [m for m in map(json.loads, filter(None, self.since(mark, topic))) if accept(m)]
        return self.wait(f"a message on {topic}", accepted)[0]

    def ask(self, name, topic, payload):
        """Sends a command, and returns the display's next result."""
        mark = self.mark()
        self.publish(topic, payload)
        return self.next_json(mark, f"displays/{name}/result")

    def state(self, name):
        return json.loads(self.latest.get(f"displays/{name}/state") or "{}")

    def wait_for_state(self, name, **values):
        self.wait(f"{name} to show {values}", lambda: values.items() <= self.state(name).items())

    def start_simulator(self, *links):
        """Each display's config section is then in self.sections."""
        links = [f"{link},quick" for link in links]
        self.simulator = self.start("simulator", BUILD / "display2mqtt-sim", "--quiet", *links,
                                    stdin=subprocess.PIPE, stdout=subprocess.PIPE)
        lines = []
        while (line := self.simulator.stdout.readline()) != "; ready\n":
            assert line, self.log("simulator")
            lines.append(line)
        parser = configparser.ConfigParser(interpolation=None, inline_comment_prefixes=";")
        parser.read_string("".join(lines))
        self.sections = {section.split()[1]: dict(parser[section]) for section in parser.sections()}

    def control(self, line):
        print(line, file=self.simulator.stdin, flush=True)
        verdict, _, answer = self.simulator.stdout.readline().rstrip("\n").partition(" ")
        assert verdict == "ok", f"{line}: {answer}"
        return answer

    def write_config(self, bridge_id, names, base_topic="displays"):
        sections = {
            "mqtt": {"host": "127.0.0.1", "port": self.port, "base_topic": base_topic},
            "bridge": {"id": bridge_id, "telemetry_interval": "1s"},
            "defaults": {"command_gap": "0", "power_settle": "0", "poll_interval": "500ms"},
        } | self.extra_sections | {f"display {name}": self.sections[name] for name in names}
        path = self.folder / f"{bridge_id}.ini"
        with open(path, "w", encoding="utf-8") as file:
            for section, keys in sections.items():
                print(f"[{section}]", *(f"{k} = {v}" for k, v in keys.items()), sep="\n", file=file)
        return path

    def start_bridge(self, bridge_id, names, base_topic="displays"):
        path = self.write_config(bridge_id, names, base_topic)
        mark = self.mark()
        process = self.start(bridge_id, BRIDGE, "run", "-c", path)
        topic = f"{base_topic}/_bridge/{bridge_id}/availability"
        self.wait(f"bridge {bridge_id}", lambda: "online" in self.since(mark, topic))
        return process

    def reload(self, process, bridge_id, names):
        self.write_config(bridge_id, names)
        process.send_signal(signal.SIGHUP)


class RigCase(unittest.TestCase):
    """The tests of a class share one rig."""

    @classmethod
    def setUpClass(cls):
        cls.rig = Rig()
        cls.addClassCleanup(cls.rig.close)
        cls.rig.start_broker()
