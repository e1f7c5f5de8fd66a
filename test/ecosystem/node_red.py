"""Real Node-RED on loopback, with shipped flows whose broker is the rig's."""

import json
import os

from rig import free_port


def start_node_red(rig, nodes):
    """Returns its port, once every mqtt in node has subscribed."""
    broker, = (node for node in nodes if node["type"] == "mqtt-broker")
    broker.update(broker="127.0.0.1", port=rig.port)
    port = free_port()
    settings = {"uiHost": "127.0.0.1", "uiPort": port, "disableEditor": True,
                "credentialSecret": False, "mqttReconnectTime": 200,
                "telemetry": {"enabled": False, "updateNotification": False},
                "externalModules": {"autoInstall": False, "palette": {"allowInstall": False}}}
    (rig.folder / "flows.json").write_text(json.dumps(nodes))
    (rig.folder / "settings.js").write_text(f"module.exports = {json.dumps(settings)};")
    rig.start("node-red", "node", os.environ["NODE_RED"], "--no-telemetry",
              "--userDir", rig.folder, "--settings", rig.folder / "settings.js", "flows.json")
    for node in nodes:
        if node["type"] == "mqtt in":
            rig.wait_for_subscription(node["topic"])
    return port
