"""Groups as Home Assistant devices, with members on several bridges."""

import json

import home_assistant as ha
from discovery_case import DiscoveryCase
from rig import stop

TOPIC = "homeassistant/device/displays/_group-all/config"


class Groups(DiscoveryCase):
    """Each test has its own broker. The bridge east serves a Samsung, and west an AG Neovo, whose
    volume ends at 31."""

    @classmethod
    def setUpClass(cls):
        pass

    def setUp(self):
        super().setUpClass()
        self.addCleanup(self.doClassCleanups)
        self.rig.start_simulator("east=samsung-mdc", "west=agneovo-qm", "room=pjlink")
        for section in self.rig.sections.values():
            section["groups"] = "all"

    def start(self, *names):
        bridges = [self.rig.start_bridge(name, [name]) for name in names]
        self.wait_for_bridges(*names)
        return bridges

    def group(self):
        return self.device("_group-all")

    def bridges(self):
        config = json.loads(self.rig.latest.get(TOPIC) or "{}")
        return [entry["topic"].split("/")[2] for entry in config.get("availability", [])]

    def wait_for_bridges(self, *names):
        self.rig.wait(f"the group of {names}", lambda: self.bridges() == sorted(names))

    def retained(self):
        return {topic for topic, payload in self.rig.latest.items()
                if payload and ("/_group-" in topic or "/info/group/" in topic)}

    def leave(self, bridge, name):
        del self.rig.sections[name]["groups"]
        self.rig.reload(bridge, name, [name])

    def use(self, entity, value, *members):
        mark = self.rig.mark()
        self.rig.publish(*entity.command(value))
        for name in members:
            self.assertTrue(self.rig.next_json(mark, f"displays/{name}/result")["ok"])

    def test_its_controls_reach_the_members_on_every_bridge(self):
        self.start("east", "west")
        group = self.group()
        self.assertEqual(group.names(), ["input", "power", "volume"])
        self.use(group["volume"], 50, "east", "west")
        self.use(group["input"], "HDMI 2", "east", "west")
        self.assertEqual([self.rig.control(f"get {name} {key}")
                          for name in ("east", "west") for key in ("volume", "input")],
                         ["50", "hdmi2", "16", "hdmi2"])
        self.use(group["power"], "off", "east", "west")
        self.assertEqual(self.rig.control("get west power"), "OFF")
        self.assertEqual([entity.shown() for entity in self.group()], [None] * 3)

    def test_inputs_are_those_of_all_members_under_the_labels_that_they_share(self):
        self.rig.sections["east"] |= {"inputs": "hdmi1, hdmi2, dvi",
                                      "input_labels": "hdmi1: Player, hdmi2: Left, dvi: {{ 1 }}"}
        self.rig.sections["west"] |= {"inputs": "hdmi1, hdmi2, vga",
                                      "input_labels": "hdmi1: Player, hdmi2: Right"}
        self.start("west", "east")
        select = self.group()["input"]
        self.assertEqual(select.config["options"], ["Player", "HDMI 2", "{{ 1 }}", "VGA"])
        self.assertEqual(select.command("{{ 1 }}")[1], "dvi")

    def test_scenes_are_offered_for_a_display_and_for_its_group(self):
        self.rig.extra_sections["scene tv_night"] = {"set": "volume: 10"}
        east = self.rig.start_bridge("east", ["east"])
        self.rig.extra_sections = {"scene alarm": {"set": "volume: 20"}}
        self.rig.start_bridge("west", ["west"])
        self.wait_for_bridges("east", "west")
        self.assertEqual(self.group()["scene"].config["options"], ["No scene", "TV night", "Alarm"])
        own = self.device("east")["scene"]
        self.assertEqual(own.config["options"], ["No scene", "TV night"])

        self.rig.publish(*self.group()["scene"].command("TV night"))
        self.wait_until_shown(own, "TV night")
        self.rig.wait("the volume", lambda: self.rig.control("get east volume") == "10")
        self.rig.publish(*own.command("No scene"))
        self.wait_until_shown(own, "No scene")

        self.rig.extra_sections = {}
        self.rig.reload(east, "east", ["east"])
        self.rig.wait("the scene to go", lambda: "scene" not in self.device("east").names()
                      and self.group()["scene"].config["options"] == ["No scene", "Alarm"])

    def test_bridges_agree_on_one_config(self):
        self.start("east", "west", "room")
        self.rig.wait("the projector's inputs",
                      lambda: "RGB 9" not in self.group()["input"].config["options"])
        mark = self.rig.mark()
        self.rig.publish("homeassistant/status", "online")
        self.rig.wait("all three", lambda: len(self.rig.since(mark, TOPIC)) >= 3)
        for name in "east", "west", "room":
            self.rig.next_json(self.rig.mark(), f"displays/{name}/telemetry")
        configs = self.rig.since(mark, TOPIC)
        self.assertEqual(configs[-3:], configs[-1:] * 3)
        self.assertLessEqual(len(configs), 5)  # two may have answered the projector's list

    def test_a_restart_changes_nothing(self):
        east, _ = self.start("east", "west")
        config, mark = self.rig.latest[TOPIC], self.rig.mark()
        stop(east)
        self.rig.start_bridge("east", ["east"])
        self.rig.wait("its offer", lambda: self.rig.since(
            mark, "displays/_bridge/east/info/group/all"))
        self.rig.wait("its config", lambda: self.rig.since(mark, TOPIC))
        self.assertEqual(set(self.rig.since(mark, TOPIC)), {config})

    def test_it_is_available_while_any_of_its_bridges_is(self):
        east, west = self.start("east", "west")
        for bridge, name, available in (east, "east", True), (west, "west", False):
            bridge.kill()
            self.rig.wait("the will", lambda: self.rig.latest[
                f"displays/_bridge/{name}/availability"] == "offline")
            self.assertEqual(self.group()["power"].is_available(self.rig.latest), available)

    def test_it_shrinks_with_its_members_and_goes_with_the_last(self):
        east, room = self.start("east", "room")
        self.assertIn("volume", self.group().names())
        self.leave(east, "east")
        self.wait_for_bridges("room")
        self.assertEqual(self.group().names(), ["input", "power"])
        self.assertNotIn("", self.rig.since(0, TOPIC))
        self.leave(room, "room")
        self.rig.wait("the clean-up", lambda: not self.retained())

    def test_it_goes_when_all_leave_at_once(self):
        for bridge, name in zip(self.start("east", "west"), ("east", "west")):
            self.leave(bridge, name)
        self.rig.wait("the clean-up", lambda: not self.retained())

    def test_it_goes_when_it_was_removed_while_the_bridge_was_stopped(self):
        east, = self.start("east")
        east.kill()
        del self.rig.sections["east"]["groups"]
        self.rig.start_bridge("east", ["east"])
        self.rig.wait("the clean-up", lambda: not self.retained())

    def test_it_follows_the_discovery_prefix(self):
        east, = self.start("east")
        self.rig.extra_sections["homeassistant"] = {"prefix": "ha"}
        self.rig.reload(east, "east", ["east"])
        self.rig.wait("the move", lambda: self.retained() == {
            TOPIC.replace("homeassistant", "ha"), "displays/_bridge/east/info/group/all"})
        self.rig.extra_sections["homeassistant"] = {"enabled": "false"}
        self.rig.reload(east, "east", ["east"])
        self.rig.wait("the clean-up", lambda: not self.retained())

    def test_it_outlasts_a_new_bridge_id_but_moves_with_the_base_topic(self):
        east, = self.start("east")
        self.rig.extra_sections["bridge"] = {"id": "renamed"}
        self.rig.reload(east, "east", ["east"])
        self.wait_for_bridges("renamed")
        self.assertNotIn("", self.rig.since(0, TOPIC))
        self.rig.extra_sections["mqtt"] = {"host": "127.0.0.1", "port": self.rig.port,
                                           "base_topic": "hall"}
        self.rig.reload(east, "east", ["east"])
        self.rig.wait("the move", lambda: self.retained() == {
            TOPIC.replace("displays", "hall"), "hall/_bridge/renamed/info/group/all"})

    def test_a_damaged_offer_does_no_harm(self):
        for number, offer in enumerate((
                "{", "[]", '{"discovery_prefix":7}', '{"discovery_prefix":"elsewhere"}',
                '{"discovery_prefix":"homeassistant","scene":{"":1},"input":{"a b":2,"x":[]}}')):
            self.rig.publish(f"displays/_bridge/odd{number}/info/group/all", offer, retain=True)
        self.rig.sections["east"]["inputs"] = "hdmi1"
        self.rig.start_bridge("east", ["east"])
        self.wait_for_bridges("east", "odd4")
        self.assertEqual(self.group().names(), ["input", "power", "volume"])
        self.assertEqual(self.group()["input"].config["options"], ["HDMI 1", "X"])

    def test_what_a_busy_home_assistant_erases_comes_back(self):
        """It answers an emptied config with an empty one of its own, after the new one."""
        east, = self.start("east")
        own = TOPIC.replace("_group-all", "east")
        self.leave(east, "east")
        self.wait_for_bridges()
        self.rig.sections["east"] = self.rig.sections["west"]
        self.rig.reload(east, "east", ["east"])
        self.wait_for_bridges("east")
        self.rig.wait("the new model", lambda: "AG Neovo" in self.rig.latest[own])
        self.wait_until_read("east")
        mark = self.rig.mark()
        for topic in TOPIC, own:
            self.rig.publish(topic, "", retain=True)
        for topic in TOPIC, own:
            device = ha.Device(topic)
            device.receive(json.dumps(self.rig.next_json(mark, topic)))
            self.assertIn("power", device.names())
