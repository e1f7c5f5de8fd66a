"""The page, behind its login, while the network, Node-RED, the broker or a bridge is lost."""

import signal

from page_case import PageCase, row
from rig import stop

LOST = " is not reachable. What you see is the last that was known."


class Outages(PageCase):
    LOGIN = "staff:secret"

    @classmethod
    def set_up_site(cls, rig):
        rig.start_simulator("a=iiyama-extended", "b=agneovo-qm")
        rig.sections["a"]["groups"] = "east"
        rig.sections["b"]["groups"] = "west"
        cls.start_bridge()

    def test_search_group_result_sheet_and_draft_outlast_an_outage(self):
        self.choose_group("west")
        self.switch_group("On")
        self.page.find("[type=search]").send_keys("east")
        self.open("a", "More settings")
        self.page.tap(row("asset_tag", "input"))
        self.page.type("hal")

        for lose, mend in ((self.network.cut, self.network.mend),
                           (lambda: stop(self.node_red.process), self.node_red.start)):
            lose()
            self.page.wait_for(".outage", "Node-RED" + LOST)
            mend()
            self.page.wait_for(".outage, .sheet .alert")
        self.page.type("f")
        self.assertIn("half", self.page.value(row("asset_tag", "input")))
        self.rig.control("set a power OFF")
        self.page.wait_for(".sheet .phase", "Off")
        self.rig.control("set a power ON")
        self.page.wait_for(".tile .label, .notice .summary", "a", "1 done")
        self.assertEqual(self.page.value("[aria-label=Group]"), "displays/west")

    def test_a_command_confirmed_without_a_connection_is_refused_and_never_sent(self):
        self.choose_group("west")
        self.page.tap(".group button", "Off")
        self.network.cut()
        self.page.find(".outage")
        self.page.tap(".question .primary")
        self.page.wait_for(".notice .summary", "Not sent: Node-RED was not reachable.")
        self.network.mend()
        self.page.wait_for(".outage")
        self.switch_group("On")
        self.assert_sent(("west", "power", "ON"))

    def test_a_command_that_a_stalled_connection_delivers_late_is_not_sent(self):
        self.choose_group("west")
        self.page.tap(".group button", "Off")
        self.network.stall()
        self.page.tap(".question .primary")
        self.page.wait_for(".notice .summary", "1 pending")
        self.page.wait_for(".outage", "Node-RED" + LOST)
        mark = self.rig.mark()
        self.rig.wait("three more seconds of telemetry",
                      lambda: len(self.rig.since(mark, "displays/b/telemetry")) > 3)
        self.network.mend()
        self.page.wait_for(".notice .summary", "Not sent: the connection had stalled.")
        self.switch_group("On")
        self.assert_sent(("west", "power", "ON"))

    def test_a_result_that_came_during_an_outage_is_shown_after_it(self):
        self.choose_group("west")
        self.bridge.send_signal(signal.SIGSTOP)
        self.addCleanup(self.bridge.send_signal, signal.SIGCONT)
        self.switch_group("On")
        self.assert_sent(("west", "power", "ON"))
        self.network.cut()
        self.bridge.send_signal(signal.SIGCONT)
        self.rig.next_json(self.mark, "displays/b/result")
        self.network.mend()
        self.page.wait_for(".notice .summary", "1 done")

    def test_it_outlasts_a_proxys_error_page_for_longer_than_the_dashboard_would(self):
        # The dashboard reloads after 22 tries, which take five minutes at the real pace.
        self.page.run("""
            const real = setTimeout;
            window.setTimeout = (act, ms, ...rest) => real(act, ms / 200, ...rest);
            window.restore = () => { window.setTimeout = real; };""")
        self.network.cut()
        before = self.network.refusals
        self.rig.wait("many tries", lambda: self.network.refusals > before + 200)
        self.page.wait_for(".outage", "Node-RED" + LOST)
        self.page.run("restore()")
        self.network.mend()
        self.page.wait_for(".outage")
        self.assertEqual(self.page.texts(".tile .label"), ["a", "b"])


class LostSites(PageCase):
    @classmethod
    def set_up_site(cls, rig):
        rig.start_simulator("a=agneovo-qm", "b=agneovo-qm", "far=agneovo-qm")
        rig.sections["a"]["groups"] = "all"
        cls.start_bridge(["a", "b"])

    def test_a_dead_bridges_displays_stay_when_the_broker_crashes_and_forgets(self):
        self.rig.start_bridge("site", ["far"]).kill()
        self.page.wait_for(".tile .alert", "Bridge site is gone")
        self.choose_group("all")
        self.rig.broker.kill()
        self.rig.stop_broker()
        self.page.wait_for(".outage", "The broker" + LOST)
        self.assertFalse(self.page.find(".group button", "On").is_enabled())

        self.rig.reload(self.bridge, "main", ["a"])
        self.rig.wait("the reload", lambda: "reloaded" in self.rig.log("main"))
        self.rig.start_broker()
        self.page.wait_for(".outage")
        self.page.wait_for(".tile :is(.label, .alert)", "far", "Bridge site is gone", "a")
        self.page.wait_for(".counts", "2 in all 1 on 0 off 1 to look at")
        self.open("far")
        self.page.tap(row("power", "button"), "Off")
        self.page.wait_for(".refusal", "Bridge site was gone.")

    def test_a_bridge_that_falls_silent_without_a_last_will_is_gone(self):
        """What a broker with persistence holds after a power cut, but for the short keepalive."""
        for topic, payload in (
                ("_bridge/cut/info", '{"displays":["dark"],"keepalive_s":1}'),
                ("_bridge/cut/availability", "online"),
                ("dark/info", '{"name":"dark","bridge":"cut","properties":{}}'),
                ("dark/state", '{"name":"dark","phase":"on","attention":[]}')):
            self.rig.publish(f"displays/{topic}", payload)
        self.addCleanup(self.rig.publish, "displays/dark/info", "")
        self.page.wait_for(".tile[data-name=dark]", "dark On")
        self.page.wait_for(".tile[data-name=dark]", "dark Bridge cut is gone")
        self.rig.publish("displays/_bridge/cut/availability", "online")
        self.page.wait_for(".tile[data-name=dark]", "dark On")
