"""Tests in which home_assistant.py's stand-in hears the running bridge."""

import json

import home_assistant as ha
from rig import RigCase


class DiscoveryCase(RigCase):
    @classmethod
    def setUpClass(cls):
        super().setUpClass()
        cls.devices = {}  # by name: the device, and how many messages it has heard

    @classmethod
    def device(cls, name):
        """As a Home Assistant has it that has heard every message so far."""
        topic = f"homeassistant/device/displays/{name}/config"
        cls.rig.wait(topic, lambda: topic in cls.rig.latest)
        device, heard = cls.devices.get(name) or (ha.Device(topic), 0)
        messages = cls.rig.messages[heard:]
        for message in messages:
            if f"/{name}/" in message[0] or "/_bridge/" in message[0]:
                device.hear(*message)
        cls.devices[name] = device, heard + len(messages)
        return device

    @classmethod
    def wait_until_read(cls, name):
        def is_read():
            info = json.loads(cls.rig.latest.get(f"displays/{name}/info", "{}"))
            state = cls.rig.state(name)
            return info and all(state.get(key) is not None
                                for key, row in info["properties"].items() if "r" in row["access"])
        cls.rig.wait(f"the full read of {name}", is_read)

    def shown(self, entity):
        for name in self.devices:
            if repr(entity).startswith(f"displays/{name}/"):
                self.device(name)
        return entity.shown()

    def wait_until_shown(self, entity, value):
        self.rig.wait(f"{entity} to show {value!r}", lambda: self.shown(entity) == value)

    def operate(self, name, entity, value=None):
        result = self.rig.ask(name, *entity.command(value))
        self.assertIn(result["status"], ("ACK", "SENT"), result)
        return result
