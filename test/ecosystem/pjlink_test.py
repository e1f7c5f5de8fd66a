"""The simulated projector, judged by a client that others wrote: npm's pjlink."""

import json
import os
import subprocess
from pathlib import Path

from rig import BUILD, LIMIT_S, RigCase

PASSWORD = "JBMIAProjectorLink"


class NpmClient(RigCase):
    @classmethod
    def setUpClass(cls):
        super().setUpClass()
        cls.rig.start_simulator(f"locked=pjlink,password={PASSWORD}", "open=pjlink",
                                "slow=pjlink,power=OFF", "plain=pjlink,sparse,pjlink_class=1")

    def call(self, name, *calls, password=PASSWORD):
        port = self.rig.sections[name]["link"].rpartition(":")[2]
        output = subprocess.check_output(
            ["node", Path(__file__).with_name("pjlink_client.js"), port, password,
             json.dumps(calls)],
            env=os.environ | {"NODE_PATH": str(BUILD.resolve() / "pjlink/node_modules")},
            timeout=LIMIT_S)
        self.assertEqual(self.rig.control(f"offences {name}"), "0")
        return json.loads(output)

    def test_reads_show_what_the_projector_holds(self):
        for setting in "filter_status warning", "fan_status error", "device_name Aula":
            self.rig.control(f"set locked {setting}")
        power, inputs, errors, lamps, *identity = self.call(
            "locked", ["getPowerState"], ["getInputs"], ["getErrors"], ["getLamps"], ["getName"],
            ["getManufacturer"], ["getModel"], ["getInfo"], ["getClass"])
        self.assertEqual(power, 1)
        self.assertEqual([each["code"] for each in inputs], ["11", "31", "32", "41", "52", "56"])
        self.assertEqual({part: level for part, level in errors.items() if level},
                         {"fan": "error", "filter": "warning"})
        self.assertEqual(lamps[:2], [{"hours": 1480, "on": True}, {"hours": 250, "on": False}])
        self.assertEqual(identity, [
            self.rig.control(f"get locked {setting}")
            for setting in ("device_name", "maker", "model", "device_info", "pjlink_class")])

    def test_writes_take_effect_with_and_without_a_password(self):
        for name in "locked", "open":
            with self.subTest(name):
                _, source, _, mutes = self.call(name, ["setInput", "32"], ["getInput"],
                                                ["setMute", {"video": True}], ["getMute"])
                self.assertEqual(source["name"], "DIGITAL - 2")
                self.assertEqual(mutes, {"video": True, "audio": False})
                self.assertEqual(self.rig.control(f"get {name} input"), "digital2")
                self.assertEqual(self.rig.control(f"get {name} backlight_power"), "OFF")

    def test_a_wrong_password_changes_nothing(self):
        [outcome] = self.call("locked", ["powerOff"], password="wrong")
        self.assertRegex(outcome["error"], "(?i)auth")
        self.assertEqual(self.rig.control("get locked power"), "ON")

    def test_it_warms_up_and_is_unavailable_meanwhile(self):
        self.rig.control("set slow warm_ms 3600000")
        before, done, after, source = self.call(
            "slow", ["getPowerState"], ["powerOn"], ["getPowerState"], ["getInput"])
        self.assertEqual([before, done, after], [0, None, 3])
        self.assertRegex(source["error"], "(?i)unavailable")

    def test_what_it_lacks_is_refused_by_kind(self):
        lamps, source = self.call("plain", ["getLamps"], ["setInput", "21"])
        self.assertRegex(lamps["error"], "(?i)undefined")
        self.assertRegex(source["error"], "(?i)parameter")
