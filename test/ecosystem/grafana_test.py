"""Every query of the Grafana dashboard on a real Prometheus, fed by the exporter and the bridge.

Grafana itself is not run: the test fills in the dashboard's variables as Grafana would.
"""

import json
import re
import time
from pathlib import Path

from exporter import CONF, shipped, start_exporter
from prometheus import DAY_S, Prometheus
from rig import RigCase

DASHBOARD = json.loads(Path("conf/grafana/display2mqtt.json").read_text(encoding="utf-8"))
PANELS = {panel["title"]: panel for panel in DASHBOARD["panels"]}
SITE, = (variable for variable in DASHBOARD["templating"]["list"] if variable["name"] == "site")

# The result of each of a panel's queries: a number, the values by display, or only the displays.
ALL_SITES = {
    "Need attention": [4],
    "Online": [0.833],
    "Off in opening hours": [1],
    "Problems": [1],
    "No signal": [1],
    "Bridges gone": [0],
    "Which need attention": [{"broken", "late", "hot", "dark"}],
    "Which are offline": [{"broken"}],
    "Which are off in opening hours": [{"late"}],
    "Which have a problem": [{"hot"}],
    "Which have no signal": [{"dark"}],
    "Online and switched on": [5 / 6, 4 / 6],
    "Temperature": [70, 45],
    "Hottest displays": [{"hot": 70, "flaky": 50, "dark": 40, "shop017/lobby": 20}],
    "Hours on": [{"hot", "dark", "late", "flaky", "shop017/lobby"}],
    "Operating hours": [{"hot", "dark", "flaky"}],
    "Worst links: repeated requests": [{"flaky"}],
    "Worst links: slowest replies": [{"hot", "dark", "late", "flaky", "shop017/lobby"}],
}


class Dashboard(RigCase):
    @classmethod
    def setUpClass(cls):
        super().setUpClass()
        rig = cls.rig
        rig.start_simulator("hot=samsung-mdc,temperature=70,fan_status=error",
                            "dark=samsung-mdc,temperature=40,signal=OFF",
                            "flaky=philips-sicp,temperature=30,temperature_2=50",
                            "late=agneovo-qm,power=OFF", "broken=agneovo-qm,dead",
                            "lobby=agneovo-qm,temperature=20")
        for name in "late", "dark", "flaky":
            rig.sections[name]["hours"] = "always"
        rig.sections["flaky"]["timeout"] = "200ms"
        rig.sections["broken"]["retries"] = "0"
        rig.extra_sections["hours always"] = {"open": "daily 00:00-24:00", "catch_up": "0"}
        rig.start_bridge("main", ["hot", "dark", "flaky", "late", "broken"])
        rig.start_bridge("branch", ["lobby"], base_topic="displays/shop017")
        config = shipped("prometheus.yml")
        config["rule_files"] = [str((CONF / name).resolve()) for name in config["rule_files"]]
        config["scrape_configs"][0] |= {
            "scrape_interval": "500ms",
            "static_configs": [{"targets": [f"127.0.0.1:{start_exporter(rig)}"]}]}
        cls.prometheus = Prometheus(rig, config)

    def query(self, expression, site):
        """A minute ahead, so that a subquery's whole minutes include one after the first sample."""
        return self.prometheus.query(expression, site, time.time() + 61, DAY_S)

    def shows(self, title, expected, site=SITE["allValue"]):
        def in_the_form_of(wanted, values):
            if isinstance(wanted, set):
                return set(values)
            return values if isinstance(wanted, dict) else values.get(None)

        def shown():
            return [in_the_form_of(wanted, self.query(target["expr"], site))
                    for wanted, target in zip(expected, PANELS[title]["targets"], strict=True)]
        try:
            self.rig.wait(title, lambda: shown() == expected)
        except AssertionError:
            self.assertEqual(shown(), expected, title)

    def test_every_panel(self):
        self.assertEqual(PANELS.keys(), ALL_SITES.keys())
        self.rig.wait("the first counts", lambda: "flaky" in self.query(
            "display2mqtt_retries_total", ""))
        self.rig.control("fault flaky lose_reply times=1")
        for title, expected in ALL_SITES.items():
            self.shows(title, expected)

    def test_the_site_variable_lists_the_base_topics(self):
        metric, label = re.fullmatch(r"label_values\((\w+), (\w+)\)", SITE["query"]).groups()
        self.shows("Online", ALL_SITES["Online"])
        self.assertEqual(self.prometheus.api(f"label/{label}/values", **{"match[]": metric}),
                         ["displays", "displays/shop017"])
        self.assertEqual(self.prometheus.api("label/site/values"), ["displays", "displays/shop017"])

    def test_every_panel_keeps_to_the_chosen_site(self):
        self.shows("Online", [1], "displays/shop017")
        self.shows("Hottest displays", [{"shop017/lobby": 20}], "displays/shop017")
        for title, panel in PANELS.items():
            for target in panel["targets"]:
                self.assertIn(self.query(target["expr"], "elsewhere"), ({}, {None: 0}), title)

    def test_a_bar_names_its_display_even_when_it_is_the_only_one(self):
        self.assertEqual({panel["fieldConfig"]["defaults"].get("displayName")
                          for panel in PANELS.values() if panel["type"] == "bargauge"},
                         {"${__field.labels.sensor}"})

    def test_well_in_hours_needs_hours_power_and_no_attention(self):
        wanted = {"late": 0, "dark": 0, "flaky": 1}
        self.rig.wait(wanted, lambda: self.query("display2mqtt_well_in_hours", "") == wanted)
