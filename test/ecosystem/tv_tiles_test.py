"""The package of `display2mqtt home-assistant`, with its templates run on the bridge's messages."""

import json
import subprocess

import yaml

import home_assistant as ha
from rig import BRIDGE, RigCase, stop

LABELS = {"hdmi1": "2.10", "hdmi2": "None", "dvi": "{{ 7*7 }} Bob's \\ Café"}


def package_of(config):
    return yaml.safe_load(subprocess.run([BRIDGE, "home-assistant", "-c", config],
                                         capture_output=True, check=True).stdout)


class Tile:
    """A universal media player, as Home Assistant would run it on the sensors of its package."""

    def __init__(self, rig, package, name):
        self.rig, self.name = rig, name
        self.config, = (player for player in package["media_player"]
                        if player["unique_id"] == f"displays/{name}/tv")
        sensors = package["mqtt"]["sensor"] + package["template"][0]["sensor"]
        self.sensors = {f"sensor.{ha.slug(sensor['name'])}": sensor for sensor in sensors}
        ha.require(len(self.sensors) == len(sensors), "two sensors have one ID")

    def states(self, entity_id):
        sensor = self.sensors[entity_id]
        if "state" in sensor:
            variables = {"states": self.states, "state_attr": self.state_attr}
            state = ha.render(sensor["state"], **variables)
            return state if ha.render_native(sensor["availability"], **variables) else "unavailable"
        if self.rig.latest.get(sensor["availability_topic"]) != "online":
            return "unavailable"
        state = ha.render_payload(sensor["value_template"],
                                  self.rig.latest.get(sensor["state_topic"], ""))
        return "unknown" if state == "None" else state

    def state_attr(self, entity_id, name):
        sensor = self.sensors[entity_id]
        return json.loads(ha.render_payload(
            sensor["json_attributes_template"],
            self.rig.latest.get(sensor["json_attributes_topic"], "")))[name]

    def __getitem__(self, attribute):
        entity_id, _, name = self.config["attributes"][attribute].partition("|")
        return self.state_attr(entity_id, name) if name else self.states(entity_id)

    def call(self, command, **variables):
        call = self.config["commands"][command]
        ha.require(call["action"] == "mqtt.publish", call)
        topic, payload = (ha.render_native(call["data"][key], **variables)
                          for key in ("topic", "payload"))
        result = self.rig.ask(self.name, topic, str(payload))
        ha.require(result["ok"], result)


class Tiles(RigCase):
    @classmethod
    def setUpClass(cls):
        super().setUpClass()
        rig = cls.rig
        rig.start_simulator("lobby=iiyama-extended,max_volume=60", "a-b=samsung-mdc",
                            "A_b=agneovo-qm,power=OFF", "room=pjlink")
        rig.sections["lobby"] |= {
            "label": "{{ 7*7 }}: 'A' & *B", "area": "Ground floor",
            "input_labels": ", ".join(f"{key}: {text}" for key, text in LABELS.items())}
        rig.start_bridge("site", rig.sections)
        cls.package = package_of(rig.folder / "site.ini")
        cls.lobby = cls.tile("lobby")
        rig.wait("the range", lambda: cls.lobby.states("sensor.displays_lobby_tv_info") == "60")

    @classmethod
    def tile(cls, name):
        cls.rig.wait_for_state(name, online=True)
        return Tile(cls.rig, cls.package, name)

    def test_power(self):
        self.assertEqual(self.lobby.config["name"], "{{ 7*7 }}: 'A' & *B")
        for state in "off", "on":
            self.lobby.call(f"turn_{state}")
            self.assertEqual(self.rig.control("get lobby power"), state.upper())
            self.assertEqual(self.lobby["state"], state)

    def test_a_label_stays_text_in_both_directions(self):
        for option, shown in (LABELS | {"hdmi2": "(None)", "vga": "VGA"}).items():
            with self.subTest(shown):
                self.assertIn(shown, self.lobby["source_list"])
                self.lobby.call("select_source", source=shown)
                self.assertEqual(self.rig.control("get lobby input"), option)
                self.assertEqual(self.lobby["source"], shown)

    def test_volume_is_scaled_to_what_the_display_reports(self):
        self.lobby.call("volume_set", volume_level=0.55)
        self.assertEqual(self.rig.control("get lobby volume"), "33")
        self.assertAlmostEqual(float(self.lobby["volume_level"]), 0.55)
        for command, volume in ("volume_up", "34"), ("volume_down", "33"):
            self.lobby.call(command)
            self.assertEqual(self.rig.control("get lobby volume"), volume)
        self.lobby.call("volume_set", volume_level=0.0)
        self.assertEqual(self.lobby["volume_level"], "0.0")

    def test_mute(self):
        for muted in True, False:
            self.lobby.call("volume_mute", is_volume_muted=muted)
            self.assertIs(self.lobby["is_volume_muted"], muted)

    def test_a_tile_offers_only_what_its_display_has(self):
        room = self.tile("room")
        self.assertNotIn("volume_set", room.config["commands"])
        self.assertNotIn("volume_mute", self.tile("A_b").config["commands"])
        self.rig.wait("the projector's list", lambda: 0 < len(room["source_list"]) < 10)
        self.assertIn(room["source"], room["source_list"])

    def test_names_that_differ_only_in_spelling_keep_their_own_sensors(self):
        self.rig.wait_for_state("a-b", power="ON")
        self.assertEqual((self.tile("a-b")["state"], self.tile("A_b")["state"]), ("on", "off"))

    def test_cleared_topics_and_a_bridge_that_is_gone(self):
        self.rig.sections["gone"] = self.rig.sections["a-b"] | {"link": "tcp://127.0.0.1:1"}
        bridge = self.rig.start_bridge("gone", ["gone"])
        tile = Tile(self.rig, package_of(self.rig.folder / "gone.ini"), "gone")
        self.assertEqual((tile["state"], tile["source"], tile["volume_level"]),
                         ("off", None, "unavailable"))
        stop(bridge)
        self.rig.wait("the bridge's end", lambda: tile["state"] == "unavailable")
        for tail in "state", "info":
            self.rig.publish(f"displays/gone/{tail}", "", retain=True)
        self.rig.wait("the cleared info", lambda: tile["source_list"] == [])

    def test_a_config_without_displays_gives_an_empty_package(self):
        self.assertEqual(package_of(self.rig.write_config("empty", [])), {})
