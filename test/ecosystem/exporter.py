"""The real exporter on loopback, with conf/prometheus/mqtt-exporter.yaml."""

from pathlib import Path

import yaml

from rig import free_port, is_listening

CONF = Path("conf/prometheus")


def shipped(name):
    return yaml.safe_load((CONF / name).read_text(encoding="utf-8"))


def start_exporter(rig):
    """Returns its port."""
    config = shipped("mqtt-exporter.yaml")
    config["mqtt"]["server"] = f"tcp://127.0.0.1:{rig.port}"
    (rig.folder / "exporter.yaml").write_text(yaml.safe_dump(config))
    port = free_port()
    rig.start("exporter", "prometheus-mqtt-exporter", "-config", rig.folder / "exporter.yaml",
              "-listen-address", "127.0.0.1", "-listen-port", str(port))
    rig.wait("the exporter", lambda: is_listening(port))
    return port
