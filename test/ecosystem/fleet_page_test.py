"""conf/node-red/fleet-page.json in real Node-RED and Chromium, with the bridge and simulator."""

import json
import re

from selenium.webdriver.common.keys import Keys
from selenium.webdriver.support.select import Select

from browser import DESK, PHONE, Browser
from node_red import NodeRed, fleet_page
from rig import RigCase

MARKUP = "<img src=x onerror=alert(1)> {{ 6*7 }}"


class PageCase(RigCase):
    @classmethod
    def start_page(cls):
        port = NodeRed(cls.rig, fleet_page()).port
        cls.address = f"http://127.0.0.1:{port}/dashboard/displays"
        cls.page = Browser(cls.rig)

    def setUp(self):
        self.page.resize(PHONE)
        self.page.driver.get(self.address)
        self.page.find(".tile")

    def tearDown(self):
        self.assertEqual(self.page.errors(), [])
        self.assertNotRegex(self.rig.log("node-red"), r"\[error\]|\[warn\] \[")

    def open(self, name):
        self.page.tap(f".tile[data-name={name}]")
        self.page.find(".display .row")

    def wait_for_display(self, name, setting, value):
        self.rig.wait(f"{name} to have {setting} {value}",
                      lambda: self.rig.control(f"get {name} {setting}") == value)


class Controls(PageCase):
    @classmethod
    def setUpClass(cls):
        super().setUpClass()
        rig = cls.rig
        rig.start_simulator("lobby=agneovo-qm,temperature=41", "shop=agneovo-va",
                            "room2=agneovo-qm", "room10=agneovo-va", "wall=agneovo-vw")
        rig.sections["lobby"] |= {"label": "Front desk", "area": "Hall",
                                  "input_labels": "hdmi3: Apple TV"}
        rig.sections["shop"] |= {"label": MARKUP, "area": "<b>Shop</b>",
                                 "allow_destructive": "true"}
        for name in "room2", "room10", "wall":
            rig.sections[name] |= {"area": "School", "groups": "school"}
        rig.sections["lobby"] |= {"timeout": "1s", "retries": "2"}
        rig.start_bridge("main", list(rig.sections))
        for name in rig.sections:
            rig.wait_for_state(name, online=True)
        cls.start_page()

    def test_tiles_stand_by_area(self):
        self.page.wait_for("section h2", "<b>Shop</b> 1", "Hall 1", "School 3")
        self.page.wait_for("section:last-of-type .label", "room2", "room10", "wall")
        self.rig.control("set lobby input hdmi3")
        self.page.wait_for(".tile[data-name=lobby]", "Front desk On Apple TV 41 °C")

    def test_nothing_is_wider_than_the_window(self):
        overflowing = """return [...document.querySelectorAll('.fleet *')].filter(
            (e) => e.getBoundingClientRect().right > arguments[0]).map((e) => e.outerHTML)"""
        self.open("lobby")
        self.page.tap("summary")
        for size in PHONE, DESK:
            self.page.resize(size)
            self.assertEqual(self.page.driver.execute_script(overflowing, size[0]), [])

    def test_a_tap_changes_the_display(self):
        self.open("lobby")
        Select(self.page.find(".row[data-name=input] select")).select_by_value("vga")
        self.wait_for_display("lobby", "input", "vga")
        self.page.find(".row[data-name=volume] input").send_keys(Keys.END)
        self.wait_for_display("lobby", "volume", "31")

    def test_a_change_at_the_display_shows_with_its_event(self):
        self.rig.control("set wall input hdmi1")
        self.rig.wait_for_state("wall", input="hdmi1")
        self.open("wall")
        self.rig.control("set wall input hdmi2")
        self.rig.wait("the input",
                      lambda: self.page.value(".row[data-name=input] select") == "hdmi2")
        self.rig.wait("the event", lambda: re.fullmatch(
            "Input: HDMI 1 → HDMI 2 .*, at the display", "".join(self.page.texts(".event")[:1])))

    def test_a_command_is_pending_until_its_result(self):
        self.open("lobby")
        self.rig.control("fault lobby lose_request times=2 property=brightness access=writes")
        self.page.find(".row[data-name=brightness] input").send_keys(Keys.HOME)
        self.page.wait_for(".row[data-name=brightness] .pending", "pending")
        self.page.wait_for(".pending")
        self.assertEqual(self.rig.control("get lobby brightness"), "0")

    def test_a_refused_command_shows_its_message(self):
        self.open("room10")
        self.rig.control("fault room10 refuse times=1 property=volume access=writes")
        mark = self.rig.mark()
        self.page.find(".row[data-name=volume] input").send_keys(Keys.END)
        result = self.rig.next_json(mark, "displays/room10/result")
        self.page.wait_for(".row[data-name=volume] .refusal", result["message"])
        self.page.wait_for(".row[data-name=volume] output", str(self.rig.state("room10")["volume"]))

    def test_a_group_button_asks_first(self):
        mark = self.rig.mark()
        self.page.tap(".group button", "Off")
        self.page.wait_for(".question p", "Switch off? The group “school” has 3 displays.")
        self.page.tap(".question button", "Cancel")

        Select(self.page.find("[aria-label='Input of the group']")).select_by_value("hdmi1")
        self.page.tap(".question button", "Switch to HDMI 1")
        self.page.wait_for(".progress", "× Switch to HDMI 1: school. 3 done")
        sent = [json.loads(payload) for payload in self.rig.since(mark, "displays/school/set")]
        self.assertEqual([command.keys() - {"request_id"} for command in sent], [{"input"}])

    def test_a_destructive_action_asks_first(self):
        self.open("shop")
        self.page.tap("summary")
        self.page.tap(".row[data-name=factory_reset] button")
        self.page.find(".question button", "Factory reset")
        self.assertEqual(self.rig.control("writes shop factory_reset"), "0")
        self.page.tap(".question button", "Factory reset")
        self.rig.wait("the reset", lambda: self.rig.control("writes shop factory_reset") == "1")

    def test_search(self):
        search = self.page.find("[type=search]")
        search.send_keys("school ROOM1")
        self.page.wait_for(".tile .label", "room10")
        search.send_keys("x")
        self.page.wait_for(".empty", "No display matches the search.")

    def test_markup_stays_text(self):
        self.page.wait_for(".tile[data-name=shop] .label", MARKUP)
        self.open("shop")
        self.page.wait_for(".display h2", MARKUP)
        self.assertEqual(self.page.texts(".fleet img"), [])


class Trouble(PageCase):
    @classmethod
    def setUpClass(cls):
        super().setUpClass()
        rig = cls.rig
        rig.start_simulator("fine=samsung-mdc", "hot=samsung-mdc,fan_status=error",
                            "dark=samsung-mdc,signal=OFF", "late=agneovo-qm,power=OFF",
                            "zombie=agneovo-qm,dead", "annex=agneovo-qm")
        rig.sections["late"]["hours"] = "always"
        rig.extra_sections["hours always"] = {"open": "daily 00:00-24:00", "catch_up": "0"}
        rig.start_bridge("main", ["fine", "hot", "dark", "late", "zombie"])
        cls.annex_bridge = rig.start_bridge("annex", ["annex"], base_topic="displays/shop017")
        cls.start_page()

    def test_what_needs_attention_comes_first(self):
        self.page.wait_for("section h2", "Needs attention 4", "shop017 1", "No area 1")
        self.annex_bridge.kill()
        self.page.wait_for(".urgent .alert", "Offline", "Problem: fan", "No signal",
                           "Off in opening hours", "Bridge annex is gone")
        self.page.wait_for("section .label", "zombie", "hot", "dark", "late", "annex", "fine")


class LargeFleet(PageCase):
    @classmethod
    def setUpClass(cls):
        super().setUpClass()
        rig = cls.rig
        rig.start_simulator("shop=agneovo-qm,copies=500")
        for section in rig.sections.values():
            section |= {"groups": "all", "poll_interval": "10s"}
        cls.bridge = rig.start_bridge("main", list(rig.sections))
        for name in rig.sections:
            rig.wait_for_state(name, online=True)
        cls.start_page()

    def test_all_are_shown_and_switched_and_an_outage_of_the_broker_is_told(self):
        self.page.wait_for(".counts", "500 displays 500 on 0 off 0 to look at")
        self.page.tap(".group button", "Off")
        self.page.tap(".question button", "Switch off")
        self.page.wait_for(".progress", "× Switch off: all. 500 done")
        self.page.wait_for(".counts", "500 displays 0 on 500 off 0 to look at")

        self.rig.stop_broker()
        self.page.wait_for("[role=alert]", "The broker is not reachable. "
                           "What you see is the last that was known.")
        self.assertEqual(len(self.page.texts(".tile")), 500)
        self.assertFalse(self.page.find(".group button", "On").is_enabled())

        # The new broker has no retained topics but those that the bridge gives it.
        self.rig.reload(self.bridge, "main", ["shop_7"])
        self.rig.start_broker()
        self.page.wait_for("[role=alert]")
        self.page.wait_for(".tile .label", "shop_7")
