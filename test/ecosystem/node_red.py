"""Real Node-RED on loopback, with the shipped settings, and flows whose broker is the rig's."""

import json
import os
import subprocess
from pathlib import Path

from rig import free_port, is_listening

SETTINGS = Path("conf/node-red/settings.js").resolve()


def fleet_page():
    return json.loads(Path("conf/node-red/fleet-page.json").read_text(encoding="utf-8"))


def hashed(login):
    name, password = login.split(":", 1)
    modules = Path(os.environ["NODE_RED"]).resolve().parent
    script = "console.log(require('bcryptjs').hashSync(process.argv[1], 4))"
    return f"{name}:" + subprocess.check_output(["node", "-e", script, password], cwd=modules,
                                                text=True).strip()


def environment(**logins):
    return {name: value for name, value in os.environ.items()
            if name not in ("PAGE_LOGIN", "EDITOR_LOGIN")} | logins


class NodeRed:
    def __init__(self, rig, nodes, settings=SETTINGS, **logins):
        broker, = (node for node in nodes if node["type"] == "mqtt-broker")
        broker.update(broker="127.0.0.1", port=rig.port)
        (rig.folder / "flows.json").write_text(json.dumps(nodes))
        self.rig, self.nodes, self.settings, self.logins = rig, nodes, settings, logins
        self.port = free_port()
        self.start()

    def start(self):
        """Returns once it listens, and every mqtt in node has subscribed."""
        topics = {node["topic"] for node in self.nodes if node["type"] == "mqtt in"}
        before = {topic: self.rig.log("broker").count(f" {topic}\n") for topic in topics}
        # With a login the settings would listen beyond loopback.
        host = ["-D", "uiHost=127.0.0.1"] if self.logins else []
        self.process = self.rig.start(
            "node-red", "node", os.environ["NODE_RED"], "--userDir", self.rig.folder,
            "--settings", self.settings, "--port", str(self.port), *host,
            env=environment(**self.logins))
        for topic in topics:
            self.rig.wait_for_subscription(topic, before[topic] + 1)
        self.rig.wait("Node-RED", lambda: is_listening(self.port))

    def id_of(self, name):
        node, = (node for node in self.nodes if node.get("name") == name)
        return node["id"]
