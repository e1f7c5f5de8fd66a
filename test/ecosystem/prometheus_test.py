"""The real exporter with conf/prometheus/mqtt-exporter.yaml, and promtool on the rest."""

import re
import subprocess
import unittest

from exporter import CONF, shipped, start_exporter
from rig import BRIDGE, HTTP, RigCase

SAMPLE = re.compile(r'^display2mqtt_(\w+)\{sensor="([^"]*)",topic="[^"]*"\} (\S+)', re.MULTILINE)
METRICS = shipped("mqtt-exporter.yaml")["metrics"]


class Promtool(unittest.TestCase):
    def promtool(self, *arguments):
        done = subprocess.run(["promtool", *arguments], capture_output=True, text=True)
        self.assertEqual(done.returncode, 0, done.stdout + done.stderr)

    def test_config_and_rules_are_valid(self):
        self.promtool("check", "config", CONF / "prometheus.yml")

    def test_alerts_fire_for_their_causes(self):
        self.promtool("test", "rules", "test/ecosystem/rules_test.yml")

    def test_rules_use_only_exported_metrics(self):
        rules = shipped("display2mqtt.rules.yml")
        exported = [metric["prom_name"] for metric in METRICS]
        for rule in rules["groups"][0]["rules"]:
            for pattern in re.findall(r"display2mqtt_\w+(?:\(.+?\)\?\w+)?", rule["expr"]):
                self.assertTrue(any(re.fullmatch(pattern, name) for name in exported), pattern)


class Exporter(RigCase):
    @classmethod
    def setUpClass(cls):
        super().setUpClass()
        rig = cls.rig
        rig.start_simulator("lobby=agneovo-qm,temperature=41,volume=12",
                            "wall=iiyama-extended,temperature=-3,temperature_2=66",
                            "asleep=agneovo-ifp,power=OFF", "broken=agneovo-va,dead",
                            "branch=agneovo-qm,temperature=29")
        rig.sections["lobby"] |= {"timeout": "300ms", "retries": "1"}
        rig.start_bridge("main", ["lobby", "wall", "asleep", "broken"])
        rig.wait_for_state("lobby", temperature=41)

        # Started late, so that it also gets the retained topics, which it must ignore.
        cls.http_port = start_exporter(rig)

    def page(self):
        with HTTP.open(f"http://127.0.0.1:{self.http_port}/metrics") as response:
            return response.read().decode()

    def metrics(self, sensor):
        return {name: float(value) for name, of, value in SAMPLE.findall(self.page())
                if of == sensor}

    def wait_for(self, sensor, **values):
        self.rig.wait(f"{sensor} to export {values}",
                      lambda: values.items() <= self.metrics(sensor).items())

    def tearDown(self):
        self.assertNotIn('status="storeError"', self.page(), self.rig.log("exporter"))
        self.assertEqual(self.metrics(""), {})

    def test_readings(self):
        self.wait_for("lobby", online=1, power=1, temperature_celsius=41, volume=12)
        self.wait_for("wall", temperature_celsius=-3, temperature_2_celsius=66)
        self.wait_for("asleep", online=1, power=0)

    def test_offline_display_has_no_readings(self):
        self.wait_for("broken", online=0)
        self.assertFalse({"power", "temperature_celsius"} & self.metrics("broken").keys())

    def test_a_sample_has_its_messages_time(self):
        """Or the report would count a value that is only cached, as after a closing."""
        self.wait_for("lobby", online=1)
        self.assertRegex(self.page(), r'display2mqtt_online\{sensor="lobby".*\} 1 \d{13}\n')

    def test_bridge(self):
        self.wait_for("_bridge/main", bridge_displays=4, bridge_displays_online=3)

    def test_results_are_counted(self):
        self.wait_for("lobby", acks_total=0, nacks_total=0, navs_total=0, timeouts_total=0)
        self.rig.control("fault lobby lose_request times=2 property=aspect access=writes")
        for key, value, status in (("aspect", "zoom", "TIMEOUT"), ("bass", "3", "ACK"),
                                   ("bass", "loud", "NACK"), ("pip_mode", "off", "NAV")):
            result = self.rig.ask("lobby", f"displays/lobby/set/{key}", value)
            self.assertEqual(result["status"], status)
        self.wait_for("lobby", acks_total=1, nacks_total=1, navs_total=1, timeouts_total=1)
        self.assertGreaterEqual(self.metrics("lobby")["retries_total"], 1)

    def test_one_name_at_two_sites(self):
        self.rig.sections["lobby"] = self.rig.sections["branch"]
        self.rig.start_bridge("branch", ["lobby"], base_topic="displays/shop017")
        self.wait_for("shop017/lobby", temperature_celsius=29)
        self.wait_for("shop017/_bridge/branch", bridge_displays=1)
        self.wait_for("lobby", temperature_celsius=41)


class EveryProfile(RigCase):
    def test_config_and_telemetry_list_the_same_numbers(self):
        rig = self.rig
        names = [line.split()[0] for line in subprocess.check_output(
            [BRIDGE, "profiles"], text=True).splitlines()[1:]]
        rig.start_simulator(*names)
        rig.sections[names[0]]["hours"] = "always"
        rig.extra_sections["hours always"] = {"open": "daily 00:00-24:00", "catch_up": "0"}
        rig.start_bridge("main", names)
        for name in names:
            rig.wait_for_state(name, online=True)
            self.assertEqual(rig.ask(name, f"displays/{name}/get", "")["status"], "ACK")

        mark = rig.mark()
        published = {key for name in (*names, "_bridge/main")
                     for key, value in rig.next_json(mark, f"displays/{name}/telemetry").items()
                     if not isinstance(value, str)}
        self.assertEqual(published, {metric["mqtt_name"] for metric in METRICS})
