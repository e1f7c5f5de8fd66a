"""Real Node-RED runs the flows without a page, and its admin API presses the inject nodes.

The flows are changed in two ways only: the broker's address is the rig's, and each debug node
publishes on debug/<its name> instead of showing its message in the editor.
"""

import json
import unittest
import urllib.request
from pathlib import Path

from node_red import NodeRed
from rig import HTTP, RigCase

FLOWS = sorted(set(Path("conf/node-red").glob("*.json")) - {Path("conf/node-red/fleet-page.json")})
CORE_NODES = {"tab", "inject", "debug", "function", "switch", "link in", "link out", "link call",
              "mqtt in", "mqtt out", "mqtt-broker"}


def shipped_nodes():
    """As after importing every file: they share one broker node."""
    return list({node["id"]: node for path in FLOWS
                 for node in json.loads(path.read_text(encoding="utf-8"))}.values())


def with_debug_on_mqtt(nodes):
    broker, = (node for node in nodes if node["type"] == "mqtt-broker")
    for node in nodes:
        if node["type"] == "debug":
            node.update(type="mqtt out", topic=f"debug/{node['name']}", broker=broker["id"])
    return nodes


class Files(unittest.TestCase):
    def test_each_file_stands_alone_on_core_nodes(self):
        self.assertEqual(len(FLOWS), 3)
        for path in FLOWS:
            nodes = json.loads(path.read_text(encoding="utf-8"))
            ids = {node["id"] for node in nodes}
            for node in nodes:
                with self.subTest(path.name, node=node.get("name")):
                    self.assertIn(node["type"], CORE_NODES)
                    targets = sum(node.get("wires", []), node.get("links", []))
                    self.assertLessEqual(set(targets), ids)
                    if node["type"] == "mqtt out":
                        self.assertEqual(node["retain"], "false")
                    if node["type"].startswith("mqtt "):
                        self.assertIn(node["broker"], ids)


class Flows(RigCase):
    GROUP = ("lobby", "board", "annex")

    @classmethod
    def setUpClass(cls):
        super().setUpClass()
        rig = cls.rig
        rig.start_simulator("lobby=agneovo-qm,input=hdmi2", "board=agneovo-ifp,input=hdmi2",
                            "annex=agneovo-va,input=hdmi2", "broken=agneovo-qm,dead",
                            "oven=nec,temperature_3=71", "lost=agneovo-qm",
                            "asleep=agneovo-qm,power=OFF")
        for name in *cls.GROUP, "broken":
            rig.sections[name]["groups"] = "all"
        for name in "lobby", "board":
            rig.sections[name]["groups"] += ", mixed"
        for name in "broken", "asleep":
            rig.sections[name] |= {"timeout": "300ms", "retries": "0"}
        rig.start_bridge("main", ["lobby", "board", "broken", "oven", "asleep"])
        rig.start_bridge("second", ["annex"])
        cls.doomed_bridge = rig.start_bridge("doomed", ["lost"])
        for name in *cls.GROUP, "oven", "lost", "asleep":
            rig.wait_for_state(name, online=True)
        cls.nodes = with_debug_on_mqtt(shipped_nodes())
        cls.admin_port = NodeRed(rig, cls.nodes).port

    def tearDown(self):
        self.assertNotRegex(self.rig.log("node-red"), r"\[error\]|\[warn\] \[")

    def inject(self, name, payload=None):
        node, = (node for node in self.nodes if node.get("name") == name)
        body = {}
        if payload:
            body["__user_inject_props__"] = [
                {"p": "payload", "v": json.dumps(payload), "vt": "json"},
                {"p": "topic", "v": node["topic"], "vt": "str"}]
        mark = self.rig.mark()
        HTTP.open(urllib.request.Request(
            f"http://127.0.0.1:{self.admin_port}/inject/{node['id']}", json.dumps(body).encode(),
            {"Content-Type": "application/json"})).close()
        return mark

    def command(self, **payload):
        return self.inject("Lobby volume 20", payload)

    def report(self):
        return self.rig.next_json(self.inject("Daily at 07:00"), "debug/Report")

    def test_opening_hours_switch_a_group_across_bridges(self):
        mark = self.inject("Close at 20:00")
        for name in self.GROUP:
            self.rig.wait_for_state(name, power="OFF")
        failure = self.rig.next_json(mark, "debug/Did not follow")
        self.assertEqual((failure["name"], failure["reason"]), ("broken", "offline"))

        self.inject("Open at 08:00")
        for name in self.GROUP:
            self.rig.wait_for_state(name, power="ON", input="hdmi1")
            self.assertEqual(self.rig.control(f"get {name} input"), "hdmi1")
        self.assertEqual(self.rig.control("writes oven power"), "0")
        failures = map(json.loads, self.rig.since(mark, "debug/Did not follow"))
        self.assertEqual({failure["name"] for failure in failures}, {"broken"})

    def test_a_member_that_lacks_the_property_is_no_failure(self):
        self.report()
        mark = self.inject("Open at 08:00", {"mute": "OFF", "request_id": "opening-hours"})
        lacks = self.rig.next_json(mark, "displays/lobby/result")
        self.assertEqual((lacks["reason"], lacks["group"]), ("unsupported", "all"))

        self.command(display="mixed", property="mute", value="ON")
        self.assertEqual(self.rig.next_json(mark, "debug/Worked")["name"], "board")
        self.assertEqual(self.report()["failures"], [])
        self.assertEqual(self.rig.since(mark, "debug/Did not follow"), [])

    def test_command_that_no_member_has_gets_their_refusal(self):
        mark = self.command(display="mixed", property="pip_size", value="small", timeout=1)
        self.assertEqual(self.rig.next_json(mark, "debug/Failed")["reason"], "unsupported")

    def test_command_as_shipped_gets_its_ack(self):
        result = self.rig.next_json(self.inject("Lobby volume 20"), "debug/Worked")
        self.assertEqual((result["name"], result["status"], result["value"]), ("lobby", "ACK", 20))
        self.assertEqual(self.rig.control("get lobby volume"), "20")

    def test_command_gets_its_refusal(self):
        mark = self.command(display="lobby", property="volume", value=99)
        self.assertEqual(self.rig.next_json(mark, "debug/Failed")["reason"], "out_of_range")

    def test_command_times_out_and_takes_no_other_result(self):
        mark = self.command(display="nobody", property="volume", value=1, timeout=2)
        self.rig.publish("displays/lobby/set", '{"volume":3,"request_id":"another"}')
        self.command(display="board", property="volume", value=7)

        late = self.rig.next_json(mark, "debug/Failed")
        self.assertEqual((late["name"], late["status"]), ("nobody", "NO_RESULT"))
        self.rig.next_json(mark, "debug/Worked")
        worked = map(json.loads, self.rig.since(mark, "debug/Worked"))
        self.assertEqual([(result["name"], result["value"]) for result in worked], [("board", 7)])

    def test_daily_report_names_failures_offline_and_hot_displays(self):
        self.report()
        mark = self.rig.mark()
        self.doomed_bridge.kill()
        self.rig.control("set asleep dead")
        self.rig.wait_for_state("asleep", silent=True)
        for _ in range(2):
            self.rig.ask("lobby", "displays/lobby/set/input", "tape")
        self.rig.next_json(mark, "displays/oven/telemetry", lambda t: "temperature_3" in t)
        self.rig.wait("the last will",
                      lambda: self.rig.since(mark, "displays/_bridge/doomed/availability"))
        # Messages reach Node-RED in order, so it has all of the above once it has this result.
        self.rig.next_json(self.command(display="lobby", property="volume", value=5),
                           "debug/Worked")

        report = self.report()
        self.assertEqual(report["offline"], [
            {"name": "broken", "bridge": "main", "bridge_online": True},
            {"name": "lost", "bridge": "doomed", "bridge_online": False}])
        self.assertEqual(report["hot"], [{"name": "oven", "peak": 71}])
        self.assertEqual(report["failures"],
                         [{"name": "lobby", "status": "NACK", "reason": "bad_value", "count": 2}])
        self.assertEqual(report["text"].splitlines(), [
            "7 displays: 2 offline, 1 hot", "broken: offline", "lost: bridge doomed is gone",
            "oven: reached 71 °C", "lobby: 2 × NACK bad_value"])
        self.assertEqual(self.report()["failures"], [])

    def test_daily_report_takes_a_silent_bridge_for_gone(self):
        self.rig.publish("displays/_bridge/cut/info", '{"keepalive_s":1}')
        self.rig.publish("displays/_bridge/cut/availability", "online")
        self.rig.publish("displays/dark/state", '{"name":"dark","bridge":"cut","attention":[]}')
        self.addCleanup(self.rig.publish, "displays/dark/state", "")
        self.rig.wait("the bridge to be gone",
                      lambda: "dark: bridge cut is gone" in self.report()["text"])
        self.rig.publish("displays/_bridge/cut/availability", "online")
        self.rig.wait("it to be back", lambda: "dark" not in self.report()["text"])
