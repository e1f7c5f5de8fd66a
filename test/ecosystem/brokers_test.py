"""One suite of commands, restarts, clean-up and status against each broker, and a cluster."""

import json
import unittest

from brokers import BrokerRig
from rig import stop

TOPICS = ("displays/{}/availability", "displays/{}/state", "displays/{}/info",
          "homeassistant/device/displays/{}/config")


class Site(unittest.TestCase):
    def setUp(self):
        self.rig = BrokerRig()
        self.addCleanup(self.rig.close)
        self.rig.start_simulator("lobby=agneovo-qm", "bar=agneovo-ifp", "hall=agneovo-qm")
        for section in self.rig.sections.values():
            section["groups"] = "all"

    def await_announced(self, *names):
        for name in names:
            self.rig.wait(f"{name} to be announced", lambda: all(
                self.rig.latest.get(topic.format(name)) for topic in TOPICS))
            self.rig.wait(f"{name} to be online", lambda: (
                self.rig.latest[f"displays/{name}/availability"] == "online"))

    def assert_group_obeys(self, volume, *names):
        mark = self.rig.mark()
        self.rig.publish("displays/all/set/volume", volume)
        for name in names:
            result = self.rig.next_json(mark, f"displays/{name}/result", lambda r: r["group"])
            self.assertEqual(result["status"], "ACK")
            self.assertEqual(self.rig.control(f"get {name} volume"), str(volume))
            self.rig.wait_for_state(name, volume=volume)


class AnyBroker:
    def setUp(self):
        super().setUp()
        self.broker = self.start_broker()
        self.rig.connect()
        self.bridge = self.rig.start_bridge("one", ["lobby", "bar", "hall"])
        self.await_announced("lobby", "bar", "hall")

    def test_commands(self):
        self.assert_group_obeys(7, "lobby", "bar", "hall")
        self.assertEqual(self.rig.ask("bar", "displays/bar/set", '{"volume":8}')["status"], "ACK")
        self.assertEqual(self.rig.ask("bar", "displays/bar/get", "")["status"], "ACK")
        self.assertEqual(self.rig.ask("bar", "displays/bar/set/x", "1")["status"], "NACK")
        self.assertEqual(self.rig.run("one", "set", "all", "volume=9").returncode, 0)
        self.assertEqual(self.rig.control("get hall volume"), "9")

    def test_status(self):
        status = self.rig.run("one", "status")
        self.assertEqual(status.returncode, 0, status.stderr)
        for name in "lobby", "bar", "hall":
            self.assertIn(name, status.stdout)

    def test_a_restart_replays_no_command(self):
        self.bridge.kill()
        self.rig.wait("the will", lambda: (
            self.rig.latest["displays/_bridge/one/availability"] == "offline"))
        self.rig.publish("displays/lobby/set/power", "OFF", retain=True)
        self.rig.wait("the command", lambda: "displays/lobby/set/power" in self.rig.latest)
        mark = self.rig.mark()
        self.rig.start_bridge("one", ["lobby", "bar", "hall"])
        self.assertEqual(self.rig.next_json(mark, "displays/lobby/result")["reason"], "retained")
        self.assert_group_obeys(3, "lobby", "bar", "hall")
        self.assertEqual(self.rig.control("writes lobby power"), "0")

    def test_a_restart_of_the_broker(self):
        stop(self.broker)
        self.start_broker()
        self.rig.connect()
        self.rig.wait("the bridge", lambda: (
            self.rig.log("one").count("connected to the broker") == 2
            and self.rig.run("one", "get", "lobby", "volume").returncode == 0))
        self.await_announced("lobby", "bar", "hall")
        self.assert_group_obeys(4, "lobby", "bar", "hall")

    def test_clean_up_erases_only_its_own(self):
        stop(self.bridge)
        self.rig.start_bridge("two", ["bar"])
        self.rig.wait("bar to move", lambda: (
            json.loads(self.rig.latest["displays/bar/info"])["bridge"] == "two"))
        mark = self.rig.mark()
        self.rig.start_bridge("one", ["lobby"])
        erased = {topic for topic, payload in self.rig.messages[mark:] if not payload}
        self.assertEqual(erased, {topic.format("hall") for topic in TOPICS})

        self.rig.connect()
        self.await_announced("lobby", "bar")
        self.assertEqual([topic for topic, payload in self.rig.latest.items()
                          if "/hall/" in topic and payload], [])


class Mosquitto(AnyBroker, Site):
    def start_broker(self):
        return self.rig.start_mosquitto()


class Aedes(AnyBroker, Site):
    def start_broker(self):
        return self.rig.start_aedes()


class Nats(AnyBroker, Site):
    def start_broker(self):
        return self.rig.start_nats()


class NatsCluster(Site):
    def test_commands_and_retained_state_recover_from_the_loss_of_a_node(self):
        rig = self.rig
        (first, first_port), (_, second_port), (_, third_port) = rig.start_nats_cluster(3)
        rig.port = third_port
        rig.connect()
        rig.port = first_port
        bridge = rig.start_bridge("one", ["lobby", "bar"])
        rig.port = second_port
        rig.start_bridge("two", ["hall"])
        self.await_announced("lobby", "bar", "hall")
        self.assert_group_obeys(5, "lobby", "bar", "hall")

        # A bridge has one address, so a site moves it: by DNS, a balancer or, as here, a reload.
        stop(first)
        rig.control("set lobby volume 6")
        rig.wait("hall to obey", lambda: rig.run("two", "set", "hall", "volume=7").returncode == 0)
        rig.reload(bridge, "one", ["lobby", "bar"])
        rig.wait_for_state("lobby", volume=6)
        self.assert_group_obeys(8, "lobby", "bar", "hall")

        rig.port = third_port
        rig.connect()
        self.await_announced("lobby", "bar", "hall")
        for name in "lobby", "bar", "hall":
            rig.wait_for_state(name, volume=8)
        self.assertEqual(rig.run("two", "status").returncode, 0)
