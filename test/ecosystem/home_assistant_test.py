"""The running bridge's discovery messages, as home_assistant.py's rules see them."""

import json
import subprocess
import unittest
from pathlib import Path

import home_assistant as ha
from discovery_case import DiscoveryCase
from rig import BRIDGE, stop

PROFILES = {profile.split("-")[-1]: profile  # "qm": "agneovo-qm"
            for profile in json.loads(subprocess.check_output([BRIDGE, "profiles", "--json"]))}
RELEASED = {path.stem for path in Path("test/released/0.2.0/saved").iterdir()}
SIMULATOR_KEYS = {"epson": ",tcp,gateway"}  # on any port but its own it is behind a gateway
BROADCASTING = ("qm", "vw", "extended")
# These are available while the display is offline.
OF_THE_BRIDGE = {"connectivity", "attention", "last_result", "result"}
CONTROLS = {"power", "input", "volume", "mute", "av_mute", "freeze"}
LONE_VALUES = {"samsung-mdc": ["color_temperature_kelvin/2800"],
               "iiyama-extended": ["information_osd/0"]}


def properties_of(profile):
    return json.loads(subprocess.check_output([BRIDGE, "profiles", profile, "--json"]))


def destructive_of(profile):
    return [name for name, row in properties_of(profile).items() if row.get("destructive")]


class AllProfiles(DiscoveryCase):
    """A display of each profile; one more for each destructive property; and the broadcasts."""

    @classmethod
    def setUpClass(cls):
        super().setUpClass()
        cls.spares = {f"{name}-{key}": (profile, key) for name, profile in PROFILES.items()
                      for key in destructive_of(profile)}
        cls.rig.start_simulator(
            *(f"{name}={profile}{SIMULATOR_KEYS.get(name, '')}"
              for name, profile in PROFILES.items()),
            *(f"{name}={profile}" for name, (profile, _) in cls.spares.items()),
            *(f"{name}-all={PROFILES[name]}" for name in BROADCASTING))
        for name in cls.spares:
            cls.rig.sections[name]["allow_destructive"] = "true"
        for name in BROADCASTING:
            cls.rig.sections[f"{name}-all"]["id"] = "broadcast"
        cls.rig.control("set extended max_volume 60")
        cls.rig.start_bridge("site", cls.rig.sections)
        for name in [*PROFILES, *cls.spares]:
            cls.wait_until_read(name)
        for name in PROFILES:  # by the end of this read, discovery has its last form
            cls.rig.ask(name, f"displays/{name}/get", "")
        cls.rig.wait("the learnt maximum",
                     lambda: cls.device("extended")["volume"].config["max"] == 60)

    def labels(self, name, key):
        """By info, as the fleet page has them; but a released entity keeps its options' names. A
        PJLink device has its own names for its inputs."""
        info = json.loads(self.rig.latest[f"displays/{name}/info"])
        row = info["properties"].get(key, {})
        labels = {option: row.get("option_labels", {}).get(
            option, option.replace("_", " ").capitalize()) for option in row.get("options", [])}
        own = info.get("input_labels", {}) if key == "input" else {}
        return own if info["profile"] in RELEASED else labels | own

    def test_every_property_has_its_entity(self):
        for name, section in self.rig.sections.items():
            rows = json.loads(self.rig.latest[f"displays/{name}/info"])["properties"]
            expected = [*OF_THE_BRIDGE] + (["clock/now"] if "clock" in rows else [])
            if self.rig.state(name)["problems"] is not None:
                expected.append("problem")
            for key, row in rows.items():
                if row["type"] == "action" and "options" in row:
                    expected += [f"{key}/{option}" for option in row["options"]]
                elif row["type"] != "schedule" and (
                        "allow_destructive" in section or not row.get("destructive")):
                    expected.append(key)
            expected += [key for key in LONE_VALUES.get(section["profile"], [])
                         if key.split("/")[0] in rows]
            with self.subTest(name):
                device = self.device(name)
                self.assertEqual(device.info["identifiers"], [f"displays/{name}"])
                self.assertEqual(device.names(), sorted(expected))

    def test_device_has_maker_model_firmware_and_serial(self):
        keys = {"model": "model", "firmware": "sw_version", "serial": "serial_number",
                "maker": "manufacturer"}
        for name, profile in PROFILES.items():
            told = {keys[key]: self.rig.control(f"get {name} {key}")
                    for key in keys.keys() & properties_of(profile).keys()}
            if "manufacturer" not in told:
                maker = self.device(name).info["manufacturer"]
                self.assertEqual(maker.lower().replace(" ", ""), profile.split("-")[0])
            self.rig.wait(f"{name} as {told}",
                          lambda: told.items() <= self.device(name).info.items())

    def test_page_is_short_and_sorted(self):
        for name in PROFILES:
            device = self.device(name)
            for key in device.names():
                entity = device[key]
                with self.subTest(entity):
                    if key in CONTROLS or key.startswith("key/"):
                        expected = None
                    else:
                        expected = "config" if "command_topic" in entity.config else "diagnostic"
                    self.assertEqual(entity.config.get("entity_category"), expected)
                    self.assertRegex(entity.config["name"], r"^[A-Z][^_]+$")
                    self.assertTrue({"icon", "device_class"} & set(entity.config))
            enabled = {key for key in device.names() if device[key].enabled}
            self.assertLessEqual((CONTROLS | {"signal", "problem"}) & set(device.names()), enabled)
            self.assertLessEqual(len([key for key in enabled if "/" not in key]), 23, name)
            self.assertLessEqual(len([key for key in enabled if "/" in key]), 3, name)
            self.assertEqual(len({entity.config["name"] for entity in device}), len(device.names()))

    def test_readings_have_units_and_classes(self):
        device = self.device("extended")
        keys = ("unit_of_measurement", "device_class", "state_class")
        self.assertEqual([device["temperature"].config[key] for key in keys],
                         ["°C", "temperature", "measurement"])
        self.assertEqual([device["operating_hours"].config[key] for key in keys],
                         ["h", "duration", "total_increasing"])

    def test_entities_show_the_real_state(self):
        for name in PROFILES:
            device, payload = self.device(name), self.rig.latest[f"displays/{name}/state"]
            for key in json.loads(payload).keys() & set(device.names()) - OF_THE_BRIDGE:
                value = json.loads(payload)[key]
                value = self.labels(name, key).get(value, value)
                with self.subTest(device[key]):
                    self.assertEqual(device[key].state(payload),
                                     value.lower() if value in ("ON", "OFF") else value)

    def test_no_published_state_draws_a_complaint(self):
        for name in self.rig.sections:
            for entity in self.device(name):
                payloads = self.rig.since(0, entity.config["state_topic"])
                for payload in payloads[:5] + payloads[-5:]:
                    entity.state(payload)
                    entity.attributes(payload)

    def test_null_missing_and_cleared_states_are_unknown(self):
        for name in self.rig.sections:
            nulls = json.dumps(dict.fromkeys(self.rig.state(name)))
            for entity in self.device(name):
                if not entity.config["state_topic"].endswith("/state"):
                    continue
                for payload in nulls, "{}", "":
                    with self.subTest(entity, payload=payload[:20]):
                        self.assertIn(entity.state(payload), (None, ""))
                        self.assertEqual(entity.attributes(payload), {})

    def test_values_that_an_entity_lacks_are_unknown(self):
        for name in PROFILES:
            device = self.device(name)
            for key in device.names():
                config = device[key].config
                if key in OF_THE_BRIDGE:
                    continue
                if device[key].platform == "number":
                    strangers = [config["min"] - 1, config["max"] + 1]
                elif device[key].platform in ("switch", "binary_sensor") or "options" in config:
                    strangers = ["unknown_0x1f"]
                else:
                    continue
                for value in strangers:
                    with self.subTest(device[key], value=value):
                        self.assertIsNone(device[key].state(json.dumps({key: value})))
        self.assertIsNone(self.device("ifp")["input"].state('{"input":"vga"}'))
        self.assertEqual(self.device("qm")["volume"].state('{"volume":0}'), 0)

    def test_displays_are_connected_through_the_bridge(self):
        bridge = self.device("_bridge-site")
        self.assertEqual(bridge["connectivity"].shown(), "on")
        keepalive_s = json.loads(self.rig.latest["displays/_bridge/site/info"])["keepalive_s"]
        self.assertEqual(bridge["connectivity"].config["expire_after"], 3 * keepalive_s)
        for name in self.rig.sections:
            self.assertEqual([self.device(name).info["via_device"]], bridge.info["identifiers"])

    def test_telemetry_has_the_same_facts_as_numbers(self):
        mark = self.rig.mark()
        for name in PROFILES:
            with self.subTest(name):
                telemetry = self.rig.next_json(mark, f"displays/{name}/telemetry")
                state = self.rig.state(name)
                self.assertEqual((telemetry["power"], telemetry["input"]), (1, state["input"]))
                self.assertEqual(telemetry.get("signal"), {"ON": 1}.get(state.get("signal")))
                self.assertEqual(telemetry.get("problem"), None if state["problems"] is None else 0)
                self.assertEqual({key for key in telemetry if type(telemetry[key]) is not int},
                                 {"name", "bridge", "input"})

    def values_to_try(self, entity):
        config = entity.config
        if entity.platform == "button":
            return [None]
        if entity.platform == "switch":
            return ["off", "on"]
        if entity.platform == "number":
            return [config["min"], config["min"] + config.get("step", 1), config["max"]]
        if entity.platform == "text":
            is_clock = repr(entity).endswith("clock")
            return ["2031-05-06T07:08"] if is_clock else ["", "x" * 32, "Bob's \"2\", {{ a }}"]
        # An iiyama rests for 5 s after each change of input.
        return config["options"][-1:] if repr(entity).endswith("/input") else config["options"]

    def check_command(self, name, key, entity, value):
        is_setting = entity.config["name"].startswith("Set ")
        counter = key if entity.platform == "button" and not is_setting else key.split("/")[0]
        writes = int(self.rig.control(f"writes {name} {counter}"))
        result = self.operate(name, entity, value)
        self.assertEqual(result["property"], key.split("/")[0])
        if value is None:
            self.rig.wait(f"{entity} to arrive",
                          lambda: int(self.rig.control(f"writes {name} {counter}")) == writes + 1)
            return
        if name == "epson" and entity.platform == "number":  # it rounds to levels of its own
            self.assertLessEqual(abs(result["value"] - value), entity.config["step"])
            value = result["value"]
        expected = value.upper() if entity.platform == "switch" else str(value)
        options = {label: option for option, label in self.labels(name, key).items()}
        expected = options.get(value, expected)
        self.rig.wait(f"{entity} to be {expected}",
                      lambda: self.rig.control(f"get {name} {key}") == expected)
        self.wait_until_shown(entity, value)

    def check_commands(self, name):
        device = self.device(name)
        for key in device.names():
            if "command_topic" in device[key].config:
                for value in self.values_to_try(device[key]):
                    with self.subTest(device[key], value=value):
                        self.check_command(name, key, device[key], value)
        self.assertEqual(self.rig.control(f"offences {name}"), "0")

    def test_using_every_entity_reaches_the_display(self):
        for name in PROFILES:
            self.check_commands(name)

    def test_using_every_broadcast_entity_reaches_the_chain(self):
        for name in BROADCASTING:
            self.check_commands(f"{name}-all")

    def test_using_every_destructive_entity_reaches_the_display(self):
        for name, (_, key) in self.spares.items():
            entity = self.device(name)[key]
            with self.subTest(entity):
                self.operate(name, entity, 2 if entity.platform == "number" else None)
                self.assertEqual(self.rig.control(f"writes {name} {key}"), "1")


class Labels(DiscoveryCase):
    TEXTS = {"hdmi1": "Apple TV", "hdmi2": "{{ 7*7 }}{% if x %}{#", "hdmi3": "Bob's \\ 'PC\\",
             "android": "None", "usb_c": "Café 会議室\u00a0", "ops": "'+value+'", "hdmi_front": "1"}
    SHOWN = TEXTS | {"android": "(None)", "usb_c": "Café 会議室"}

    @classmethod
    def setUpClass(cls):
        super().setUpClass()
        cls.rig.start_simulator("board=agneovo-ifp")
        cls.rig.control('set board model {{ 7*7 }} "\\')
        cls.rig.sections["board"] |= {
            "label": "{{ 7*7 }} Böard", "area": "{% Hall's %}",
            "input_labels": ", ".join(f"{key}: {text}" for key, text in cls.TEXTS.items())}
        cls.rig.start_bridge("site", ["board"])
        cls.wait_until_read("board")

    def test_device_texts_arrive_as_they_are(self):
        told = {"name": "{{ 7*7 }} Böard", "suggested_area": "{% Hall's %}",
                "model": '{{ 7*7 }} "\\'}
        self.rig.wait(told, lambda: told.items() <= self.device("board").info.items())
        self.assertEqual(self.shown(self.device("board")["model"]), told["model"])

    def test_input_labels_stay_text_in_both_directions(self):
        select = self.device("board")["input"]
        for option, shown in (self.SHOWN | {"displayport1": "displayport1"}).items():
            with self.subTest(shown):
                self.assertEqual(self.operate("board", select, shown)["value"], option)
                self.wait_until_shown(select, shown)
        for payload in '{"input":"unknown_0x1f"}', '{"input":null}', "":
            self.assertIsNone(select.state(payload))


class OwnProfile(DiscoveryCase):
    @classmethod
    def setUpClass(cls):
        super().setUpClass()
        cls.rig.start_simulator("lobby=samsung-mdc", "hall=agneovo-va")

    def test_a_users_property_is_an_entity_beside_the_unchanged_others(self):
        (self.rig.folder / "mine.ini").write_text(
            "[profile]\nformat = 1\nextends = samsung-mdc\n"
            "[property color_temperature]\nremove = true\n"
            "[property tone]\ntype = enum\nlabel = My_tone {{ 1 }}\nget = 3E\nset = 3E\n"
            "options = none: 02, warm2: 04\n")
        self.rig.sections["lobby"]["profile"] = "mine.ini"
        self.rig.start_bridge("site", ["lobby"])
        tone = self.device("lobby")["tone"]
        self.assertEqual((tone.config["name"], tone.config["options"]),
                         ("My_tone {{ 1 }}", ["(None)", "Warm 2"]))
        self.assertIn("hdmi1", self.device("lobby")["input"].config["options"])
        for shown, code in ("Warm 2", "warm2"), ("(None)", "normal"):
            self.operate("lobby", tone, shown)
            self.assertEqual(self.rig.control("get lobby color_temperature"), code)
            self.wait_until_shown(tone, shown)

    def test_a_property_taken_out_of_the_file_leaves_no_entity_behind(self):
        start = "[profile]\nformat = 1\nextends = agneovo-va\n"
        path = self.rig.folder / "edited.ini"
        self.rig.sections["hall"] |= {"profile": path.name, "allow_raw": "true"}
        for text, is_removed in (start, False), (start, False), (
                start + "[property contrast]\nremove = true\n", True):
            path.write_text(text)
            mark = self.rig.mark()
            bridge = self.rig.start_bridge("hall", ["hall"])
            self.rig.next_json(mark, self.device("hall").topic)
            stop(bridge)
            self.assertEqual("contrast" not in self.device("hall").names(), is_removed)
            self.assertEqual("" in self.rig.since(mark, self.device("hall").topic), is_removed)


class Lifecycle(DiscoveryCase):
    @classmethod
    def setUpClass(cls):
        super().setUpClass()
        cls.rig.start_simulator("va=agneovo-va", "ifp=agneovo-ifp", "basic=iiyama-basic",
                                "sleeper=agneovo-qm,silent_in_standby", "dead=agneovo-qm",
                                "loud=iiyama-extended,max_volume=200,volume=150",
                                "faulty=samsung-mdc", "dark=agneovo-qm,power=OFF")

    def start(self, name, section):
        """A bridge of its own for one display, both under this name."""
        self.rig.sections[name] = section
        bridge = self.rig.start_bridge(name, [name])
        self.addCleanup(stop, bridge)
        self.rig.wait_for_state(name, online=True)
        return bridge

    def change(self, bridge, name, section, while_stopped):
        self.rig.sections[name] = section
        if while_stopped:
            stop(bridge)
            self.start(name, section)
        else:
            self.rig.reload(bridge, name, [name])

    def wait_for_names(self, name, accept):
        self.rig.wait(f"the entities of {name}", lambda: accept(self.device(name).names()))

    def test_birth_message_brings_the_config_again(self):
        self.start("reborn", self.rig.sections["va"])
        self.rig.wait("the serial", lambda: "serial_number" in self.device("reborn").info)
        mark = self.rig.mark()
        self.rig.publish("homeassistant/status", "online")
        config = self.rig.next_json(mark, "homeassistant/device/displays/reborn/config")
        self.assertIn("serial_number", config["device"])

    def test_power_switch_wakes_a_silent_display(self):
        bridge = self.start("sleeper", self.rig.sections["sleeper"] | {"timeout": "100ms"})
        device = self.device("sleeper")
        self.wait_until_shown(device["power"], "on")
        self.rig.wait("the volume", lambda: device["volume"].is_available(self.rig.latest))

        self.rig.control("set sleeper power OFF")
        self.rig.wait("silence", lambda: not device["volume"].is_available(self.rig.latest))
        self.wait_until_shown(device["power"], None)
        self.assertTrue(device["power"].is_available(self.rig.latest))

        self.operate("sleeper", device["power"], "on")
        self.rig.wait("the volume", lambda: device["volume"].is_available(self.rig.latest))
        bridge.kill()
        self.rig.wait("the last will",
                      lambda: not any(entity.is_available(self.rig.latest) for entity in device))

    def test_last_result_explains_a_refusal(self):
        self.start("refuser", self.rig.sections["va"])
        sensor = self.device("refuser")["last_result"]
        self.rig.publish("displays/refuser/set/volume", "99")
        self.wait_until_shown(sensor, "NACK")
        attributes = sensor.attributes(self.rig.latest["displays/refuser/state"])
        self.assertEqual((attributes["property"], attributes["reason"]), ("volume", "out_of_range"))

    def test_a_dead_display_still_shows_its_results(self):
        self.start("dead", self.rig.sections["dead"] | {"timeout": "100ms", "power_settle": "0"})
        device = self.device("dead")
        self.rig.control("set dead dead")
        self.wait_until_shown(device["connectivity"], "off")
        self.wait_until_shown(device["attention"], "Offline")
        self.rig.publish(*device["power"].command("on"))
        self.wait_until_shown(device["result"], "TIMEOUT")
        self.assertEqual(self.shown(device["last_result"]), "TIMEOUT")
        event = device["result"].event(self.rig.latest["displays/dead/result"])
        self.assertEqual((event["property"], event["ok"]), ("power", False))
        self.assertEqual({key for key in device.names() if device[key].is_available(device.latest)},
                         OF_THE_BRIDGE | {"power"})

    def test_a_fault_and_a_lost_signal_show(self):
        self.start("faulty", self.rig.sections["faulty"] | {"full_poll_interval": "500ms"})
        device = self.device("faulty")
        self.wait_until_shown(device["problem"], "off")
        self.wait_until_shown(device["signal"], "on")
        self.wait_until_shown(device["attention"], "OK")
        self.rig.control("set faulty energy_saving screen_off")
        self.wait_until_shown(device["attention"], "Picture off")
        self.rig.control("set faulty signal OFF")
        self.wait_until_shown(device["attention"], "No signal")
        self.rig.control("set faulty fan_status error")
        self.wait_until_shown(device["attention"], "Problem")
        self.wait_until_shown(device["problem"], "on")
        self.wait_until_shown(device["signal"], "off")
        self.assertEqual(device["problem"].attributes(self.rig.latest["displays/faulty/state"]),
                         {"problems": ["fan_status"]})
        self.rig.next_json(self.rig.mark(), "displays/faulty/telemetry",
                           lambda message: (message["problem"], message["signal"]) == (1, 0))

    def test_off_in_opening_hours_shows(self):
        self.rig.extra_sections["hours always"] = {"open": "daily 00:00-24:00", "catch_up": "0"}
        self.addCleanup(self.rig.extra_sections.clear)
        self.start("dark", self.rig.sections["dark"] | {"hours": "always"})
        self.wait_until_shown(self.device("dark")["attention"], "Off in opening hours")

    def test_a_refusal_removes_no_entity(self):
        self.start("shy", self.rig.sections["va"])
        self.wait_until_read("shy")
        names = self.device("shy").names()
        self.rig.control("fault va refuse property=contrast")
        self.addCleanup(self.rig.control, "clear va")
        self.assertFalse(self.rig.ask("shy", "displays/shy/get/contrast", "")["ok"])
        self.wait_until_shown(self.device("shy")["contrast"], None)
        mark = self.rig.mark()
        self.rig.publish("homeassistant/status", "online")
        self.rig.next_json(mark, self.device("shy").topic)
        self.assertEqual(self.device("shy").names(), names)

    def test_the_current_input_follows_its_new_label(self):
        for name, while_stopped in ("label1", False), ("label2", True):
            bridge = self.start(name, self.rig.sections["va"])
            self.wait_until_shown(self.device(name)["input"], "hdmi1")
            section = self.rig.sections["va"] | {"input_labels": "hdmi1: Player"}
            self.change(bridge, name, section, while_stopped)
            self.wait_until_shown(self.device(name)["input"], "Player")
            self.doCleanups()

    def test_a_value_above_the_default_maximum_shows(self):
        self.start("loud", self.rig.sections["loud"] | {"command_gap": "20ms"})
        self.wait_until_shown(self.device("loud")["volume"], 150)

    def test_a_restart_shows_power_neither_off_nor_unknown(self):
        bridge = self.start("steady", self.rig.sections["va"])
        self.wait_until_read("steady")
        power = self.device("steady")["power"]
        device, heard = self.devices["steady"]
        self.rig.control("set va reply_delay_ms 50")
        self.addCleanup(self.rig.control, "set va reply_delay_ms 0")
        self.change(bridge, "steady", self.rig.sections["va"], while_stopped=True)
        self.rig.wait_for_state("steady", online=True, remembered=[])

        seen = set()
        for message in self.rig.messages[heard:]:
            device.hear(*message)
            seen.add(power.shown() if power.is_available(device.latest) else "unavailable")
        self.assertEqual(seen, {"on", "unavailable"})

    def test_destructive_buttons_go_with_their_permission(self):
        for name, while_stopped in ("reset1", False), ("reset2", True):
            bridge = self.start(name, self.rig.sections["va"] | {"allow_destructive": "true"})
            self.assertIn("factory_reset", self.device(name).names())
            self.change(bridge, name, self.rig.sections["va"], while_stopped)
            self.wait_for_names(name, lambda names: names and "factory_reset" not in names)
            self.doCleanups()

    def test_another_profile_leaves_no_entity_behind(self):
        for name, while_stopped in ("swap1", False), ("swap2", True):
            bridge = self.start(name, self.rig.sections["ifp"])
            self.assertIn("mute", self.device(name).names())
            self.change(bridge, name, self.rig.sections["basic"], while_stopped)

            def is_as_if_new(names):
                topic = f"homeassistant/device/displays/{name}/config"
                fresh = ha.Device(topic)
                fresh.receive(self.rig.latest[topic])
                return "temperature" in names and names == fresh.names()
            self.wait_for_names(name, is_as_if_new)
            self.doCleanups()

    def test_removed_display_leaves_no_device(self):
        bridge = self.start("leaver", self.rig.sections["va"])
        self.assertIn("power", self.device("leaver").names())
        self.rig.reload(bridge, "leaver", [])
        self.wait_for_names("leaver", lambda names: not names)


class Rules(unittest.TestCase):
    """The stand-in is of use only if it refuses what Home Assistant refuses."""

    def entity(self, root=None, **component):
        device = ha.Device("homeassistant/device/a/config")
        device.receive(json.dumps({
            "device": {"identifiers": ["a"], "name": "A"}, "origin": {"name": "b"},
            "state_topic": "s", "availability": [{"topic": "t"}],
            "components": {"c": {"unique_id": "a/c", "platform": "sensor"} | component},
        } | (root or {})))
        return device["c"]

    def test_wrong_configs_are_refused(self):
        self.entity()
        for wrong in ({"root": {"~": "a"}}, {"platform": "media_player"},
                      {"root": {"device": {"identifiers": ["a"], "name": None}}},
                      {"platform": "event"}, {"platform": "binary_sensor", "device_class": "enum"},
                      {"entity_category": "config"}, {"options": ["a"]},
                      {"device_class": "temperature", "unit_of_measurement": "h"},
                      {"platform": "select", "command_topic": "c", "options": ["None"]}):
            with self.subTest(wrong), self.assertRaises(ha.Complaint):
                self.entity(**wrong)

    def test_an_entity_keeps_what_it_shows_and_a_disabled_one_stays(self):
        def config(**component):
            return json.dumps({"device": {"identifiers": ["a"], "name": "A"},
                               "origin": {"name": "b"}, "state_topic": "s",
                               "components": {"c": {"platform": "sensor"} | component}})
        device = ha.Device("homeassistant/device/a/config")
        device.hear("s", "1")
        for template in "old {{ value }}", "new {{ value }}":
            device.hear(device.topic, config(unique_id="a/c", enabled_by_default=False,
                                             value_template=template))
            self.assertEqual(device["c"].shown(), "old 1")
        device.hear("s", "1")
        device.hear(device.topic, config())
        self.assertEqual(device["c"].shown(), "new 1")
        device.hear(device.topic, "")
        self.assertEqual(device.names(), [])

    def test_careless_templates_are_refused(self):
        number = self.entity(platform="number", command_topic="c", min=0, max=9,
                             value_template="{{ value_json.c }}")
        self.assertEqual(number.state('{"c":9}'), 9)
        for payload in '{"c":10}', '{"c":"unknown_0x1f"}', "{}", "":
            with self.subTest(payload), self.assertRaises(ha.Complaint):
                number.state(payload)
