"""The report's queries on a real Prometheus, against an invented history of 100 days.

The report covers days 5 to 94, so it must leave out what lies before and after. Opening hours are
from 08:00 to 18:00 on every day, which makes 900 hours.
"""

import collections
import json
import unittest
from pathlib import Path

from exporter import shipped
from prometheus import DAY_S, Prometheus
from rig import Rig

START_S = 1735689600  # 2025-01-01
STEP_S = 600
TABLE, = json.loads(Path("conf/grafana/report.json").read_text(encoding="utf-8"))["panels"]
HEADINGS = TABLE["transformations"][-1]["options"]["renameByName"]
QUERIES = {HEADINGS[f"Value #{target['refId']}"]: target["expr"] for target in TABLE["targets"]}
METRICS = {metric["mqtt_name"]: metric["prom_name"]
           for metric in shipped("mqtt-exporter.yaml")["metrics"]}
ONLINE, = (panel for panel in json.loads(
    Path("conf/grafana/display2mqtt.json").read_text(encoding="utf-8"))["panels"]
    if panel["title"] == "Online")


def telemetry(hour, online=True, well=True, **readings):
    is_open = 8 <= hour < 18
    return ({"online": online, "expected_power": is_open} | (readings if online else {})
            | ({"well_in_hours": online and well} if is_open else {}))


def sound(day, hour):
    """Until day 30 its bridge is an older one, which does not say whether it is well."""
    values = telemetry(hour, problem=0, operating_hours=1000 + 10 * day)
    return {key: value for key, value in values.items() if day >= 30 or key != "well_in_hours"}


def sleeper(day, hour):
    """Silent in standby, and dead on nine days of the period and on all days outside it."""
    is_dead = 20 <= day < 29 or not 5 <= day < 95
    return telemetry(hour, online=8 <= hour < 18 and not is_dead, operating_hours=day)


def faulty(day, hour):
    """One fault reaches into the period, one lasts two hours, and one outlasts the period."""
    fault = 3 <= day < 7 or (day == 40 and 9 <= hour < 11) or day >= 92
    return telemetry(hour, well=not fault, problem=fault)


def projector(day, hour):
    """Tells of its fault only while on, over three days. Its older lamp is changed on day 50."""
    fault = 60 <= day < 63
    readings = {"lamp_hours": 10 * (day - 50) if day >= 50 else 3000 + day, "lamp_hours_2": 7 * day}
    return telemetry(hour, well=not fault, **readings,
                     **({"problem": fault} if 8 <= hour < 18 else {}))


def blink(day, hour):
    """Ten bad minutes must not be rounded away."""
    return telemetry(hour, well=(day, hour) != (30, 9))


def unseen(day, hour):
    """Its bridge is gone for 45 days."""
    return {} if 10 <= day < 55 else telemetry(hour)


def no_hours(day, hour):
    return {"online": 1}


def history():
    series = collections.defaultdict(list)
    for second in range(0, 100 * DAY_S, STEP_S):
        day, hour = second // DAY_S, second % DAY_S / 3600
        for display in sound, sleeper, faulty, projector, blink, unseen, no_hours:
            site = "displays/shop" if display is projector else "displays"
            # The exporter moves to another machine on day 70, which begins new series.
            labels = f'sensor="{display.__name__}",site="{site}",instance="{day >= 70}"'
            for key, value in display(day, hour).items():
                series[f"{METRICS[key]}{{{labels}}}"].append((int(value), START_S + second))
    for number in range(5000):
        site = "small" if number < 250 else "large"
        series[f'display2mqtt_online{{sensor="d{number}",site="{site}"}}'].append(
            (int(number not in (0, 250)), START_S))
    for name, samples in sorted(series.items()):
        yield from (f"{name} {value} {second}\n" for value, second in samples)


class Report(unittest.TestCase):
    @classmethod
    def setUpClass(cls):
        cls.prometheus = Prometheus(cls.enterClassContext(Rig()), {}, history())

    def column(self, heading, site=".*"):
        return self.prometheus.query(QUERIES[heading], site, START_S + 95 * DAY_S - 1, 90 * DAY_S)

    def check(self, heading, **expected):
        self.assertEqual({name: round(value, 6) for name, value in self.column(heading).items()},
                         {name: round(value, 6) for name, value in expected.items()})

    def test_share_of_opening_hours(self):
        # faulty loses 20 + 2 + 30 of 900 hours, and projector 30.
        self.check("On and well in opening hours", sound=1, sleeper=0.9, faulty=0.942,
                   projector=0.966, blink=0.999, unseen=1)

    def test_time_without_data_is_told(self):
        self.check("Observed", sound=1, sleeper=1, faulty=1, projector=1, blink=1, no_hours=1,
                   unseen=0.5)

    def test_hours_are_the_last_reading(self):
        self.check("Operating hours", sound=1940, sleeper=94)
        self.check("Lamp hours", projector=658)

    def test_faults(self):
        self.check("Faults", sound=0, faulty=3, projector=1)
        self.check("Time with a fault", sound=0, faulty=(48 + 2 + 72) / 2160, projector=30 / 2160)

    def test_every_column_keeps_to_the_chosen_site(self):
        self.assertEqual({name for heading in QUERIES
                          for name in self.column(heading, "displays/shop")}, {"projector"})

    def test_one_offline_display_among_many_is_not_rounded_away(self):
        for site, shown in ("small", "99.6"), ("large", "99.9"):
            share = self.prometheus.query(ONLINE["targets"][0]["expr"], site, START_S, DAY_S)[None]
            decimals = ONLINE["fieldConfig"]["defaults"]["decimals"]
            self.assertEqual(f"{100 * share:.{decimals}f}", shown)
