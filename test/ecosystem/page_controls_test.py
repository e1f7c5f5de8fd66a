"""A display's sheet: what a finger, a mouse and a keyboard write, and what they do not.

A test that expects nothing to be sent ends with a command, which anything else would come before.
"""

from datetime import datetime

from selenium.webdriver.common.keys import Keys

from browser import DESK, PHONE
from page_case import PageCase, row

MARKUP = "<img src=x onerror=alert(1)> {{ 6*7 }}"
OWN_PROFILE = f"""
[profile]
format = 1
extends = samsung-mdc

[property sharpness]
remove = true

[property crispness]
type = number
label = {MARKUP}
get = 26
set = 26
range = 0..100
"""
VOLUME = row("volume", ".track")


class Controls(PageCase):
    @classmethod
    def set_up_site(cls, rig):
        rig.start_simulator("lobby=agneovo-qm,temperature=41", "shop=samsung-mdc", "studio=nec",
                            "window=iiyama-extended", "library=philips-sicp", "wall=agneovo-vw")
        rig.sections["lobby"] |= {"label": "Front desk", "area": "Hall", "timeout": "1s",
                                  "retries": "2", "input_labels": "hdmi3: Apple TV"}
        rig.sections["shop"] |= {"label": MARKUP, "area": "<b>Shop</b>",
                                 "allow_destructive": "true"}
        for name in "studio", "window", "library", "wall":
            rig.sections[name] |= {"area": "School", "groups": "school"}
        (rig.folder / "own.ini").write_text(OWN_PROFILE)
        rig.sections["shop"]["profile"] = "own.ini"
        cls.start_bridge()

    def open_shop_at_volume(self, volume):
        self.rig.ask("shop", "displays/shop/set/volume", volume)
        self.open("shop", "More settings")
        self.page.wait_for(row("volume", "output"), str(volume))

    def test_tiles_stand_by_area(self):
        self.page.wait_for("section h2", "<b>Shop</b> 1", "Hall 1", "School 4")
        self.page.wait_for("section:last-of-type .label", "library", "studio", "wall", "window")
        self.rig.control("set lobby input hdmi3")
        self.page.wait_for(".tile[data-name=lobby]", "Front desk On Apple TV 41 °C")

    def test_markup_stays_text(self):
        self.page.wait_for(".tile[data-name=shop] .label", MARKUP)
        self.open("shop")
        self.page.wait_for(".sheet h2", MARKUP)
        self.assertEqual(self.page.texts(".fleet img"), [])

    def test_a_property_of_a_users_profile_has_its_row_and_label(self):
        self.rig.ask("shop", "displays/shop/set/crispness", 40)
        self.open("shop", "More settings")
        self.page.wait_for(row("crispness", ":is(.name, output)"), MARKUP, "40")
        self.page.tap(row("crispness", "button"), "+")
        self.wait_for_display("shop", "sharpness", "41")

    def test_nothing_is_wider_than_the_window_or_too_small_for_a_thumb(self):
        self.choose_group("school")
        self.open("studio", "Remote control")
        self.page.tap("summary", "More settings")
        self.page.tap("summary", "Clock and schedules")
        self.page.tap(row("schedule_1", "button"), "Edit")
        self.page.find(".days")
        for size in PHONE, DESK:
            self.page.resize(size)
            self.assertEqual(self.page.run("""
                return [...document.querySelectorAll(".fleet *")].filter((element) => {
                    const box = element.getBoundingClientRect();
                    const row = element.closest(".row")?.getBoundingClientRect();
                    return box.right > (row?.right ?? arguments[0]) + 0.5 ||
                        element.matches("button, select") && Math.min(box.width, box.height) < 44;
                }).map((element) => element.outerHTML)""", size[0]), [])

    def test_a_choice_is_pending_until_its_result(self):
        self.rig.ask("lobby", "displays/lobby/set/input", "hdmi1")
        self.open("lobby")
        self.rig.control("fault lobby lose_request times=2 property=input access=writes")
        self.page.choose(row("input", "select"), "VGA")
        self.page.wait_for(row("input", ".note"), "pending")
        self.assertEqual(self.page.value(row("input", "select")), "vga")
        self.page.wait_for(row("input", ".note"))
        self.assertEqual(self.rig.control("get lobby input"), "vga")

    def test_a_swipe_or_a_tap_on_a_slider_writes_nothing(self):
        self.open_shop_at_volume(72)
        x, y = self.page.place_of(VOLUME)
        self.page.drag((x - 60, y))
        self.page.run("const body = arguments[0], top = body.scrollTop;"
                      "body.onscrollend = () => { window.scrolled = body.scrollTop - top > 60; }",
                      self.page.find(".sheet .body"))
        self.page.drag((x + 70, y), (12, -120))
        self.rig.wait("the sheet to scroll", lambda: self.page.run("return window.scrolled"))
        self.close()
        self.open("shop")
        self.page.tap("[aria-label='Volume up']")
        self.assert_sent(("shop", "volume", 73))

    def test_a_finger_moves_a_slider_from_where_it_was_and_a_mouse_to_where_it_points(self):
        self.open_shop_at_volume(20)
        self.page.drag(self.page.place_of(VOLUME), (self.page.find(VOLUME).rect["width"] / 4, 4))
        self.wait_for_display("shop", "volume", "45")
        self.page.resize(DESK)
        self.page.tap(VOLUME)
        self.assert_sent(("shop", "volume", 45), ("shop", "volume", 50))

    def test_a_slider_dragged_away_and_back_still_follows_the_display(self):
        self.open_shop_at_volume(30)
        self.page.drag(self.page.place_of(VOLUME), (50, 0), (0, 0))
        self.rig.control("set shop volume 64")
        self.page.wait_for(row("volume", "output"), "64")
        self.assertEqual(self.page.value(row("volume", "input")), "64")
        self.page.tap("[aria-label='Volume down']")
        self.assert_sent(("shop", "volume", 63))

    def test_keys_meant_for_scrolling_write_nothing_until_it_is_saved(self):
        self.page.resize(DESK)
        self.open_shop_at_volume(10)
        self.page.find(row("input", "select")).send_keys(Keys.DOWN, Keys.DOWN)
        self.page.find(row("input", ".primary"), "Save")
        self.page.find(row("volume", "input")).send_keys(Keys.END, Keys.LEFT)
        self.page.tap(row("volume", ".primary"))
        self.assert_sent(("shop", "volume", 99))

    def test_a_schedule_is_edited_and_then_saved_whole(self):
        self.rig.ask("library", "displays/library/set/schedule_1",
                     '{"enabled":true,"on":"06:30","off":"22:00","input":"hdmi1",'
                     '"days":["mon","tue"],"repeat":true}')
        self.open("library", "Clock and schedules")
        self.page.tap(row("schedule_1", "button"), "Edit")
        self.page.find("[name=on]").send_keys("1145A")
        self.page.tap(".days label", "Sat")
        self.page.choose("[name=input]", "USB-C 2")
        self.page.tap(row("schedule_1", ".primary"))
        schedule = {"enabled": True, "on": "11:45", "off": "22:00", "input": "usb_c2",
                    "days": ["mon", "tue", "sat"], "repeat": True}
        self.rig.wait_for_state("library", schedule_1=schedule)
        self.assert_sent(("library", "schedule_1", schedule))
        words = "On at 11:45 · Off at 22:00 · Mon, Tue, Sat · USB-C 2"
        self.page.wait_for(row("schedule_1", "output"), words)
        self.page.wait_for_match(".event", "Schedule 1: On at 06:30 · Off at 22:00 · Mon, Tue · "
                                 f"HDMI 1 → {words} .*, by a command")

    def test_a_half_typed_text_is_dropped_and_a_refused_one_is_kept(self):
        field = row("asset_tag", "input")
        for leave in lambda: self.page.type(Keys.ESCAPE), lambda: self.page.drag((160, 20)):
            self.open("window", "More settings")
            self.assertNotIn("half", self.page.value(field))
            self.page.tap(field)
            self.page.type("half")
            leave()
            self.page.wait_for(".sheet")

        self.open("window", "More settings")
        self.rig.control("fault window refuse times=1 property=asset_tag access=writes")
        self.page.find(field).send_keys(Keys.CONTROL, "a", Keys.NULL, "whole", Keys.ENTER)
        self.page.find(row("asset_tag", ".refusal"))
        self.page.tap(row("asset_tag", ".primary"))
        self.rig.wait_for_state("window", asset_tag="whole")
        self.assert_sent(*[("window", "asset_tag", "whole")] * 2)

    def test_what_is_hard_to_take_back_is_asked_first(self):
        self.open("shop", "More settings")
        for name, button, question in (("restart", "Run", "Restart?"),
                                       ("network_standby", "Off", "Network standby: Off?"),
                                       ("factory_reset", "Run", "Factory reset?")):
            self.page.tap(row(name, "button"), button)
            self.page.wait_for(".question h2", question)
            self.page.tap(".question button", "Cancel")
        self.page.tap(row("picture_reset", "button"))
        self.page.tap(".question button", "Picture reset")
        self.assert_sent(("shop", "picture_reset", "PRESS"))

    def test_the_second_half_of_a_double_tap_hits_nothing(self):
        self.page.find("[type=search]").send_keys("school")
        self.choose_group("school")
        self.page.tap(".group button", "On", times=2)
        self.page.find(".question")
        x, y = self.page.place_of(".question .primary")
        tiles = [self.page.find(f".tile[data-name={name}]").rect for name in ("studio", "window")]
        place = next((x, near) for near in (y - 10, y + 10) for tile in tiles
                     if 0 < near - tile["y"] < tile["height"] and 0 < x - tile["x"] < tile["width"])
        for _ in range(2):
            self.page.drag(place)
        self.page.wait_for(".notice .summary", "4 done")
        self.assertEqual(self.page.texts("dialog"), [])

        self.page.tap(".tile[data-name=wall]", times=2)
        self.page.tap(row("power", "button"), "On")
        self.assert_sent(("school", "power", "ON"), ("wall", "power", "ON"))

    def test_a_refusal_shows_until_its_cause_has_ended(self):
        self.rig.control("set lobby power OFF")
        self.rig.wait_for_state("lobby", phase="standby")
        self.open("lobby")
        self.page.tap("[aria-label='Volume up']")
        result = self.rig.next_json(self.mark, "displays/lobby/result")
        self.assertEqual(result["reason"], "standby")
        self.page.wait_for(row("volume", ".refusal"), result["message"])
        self.page.wait_for(row("volume", "output"), str(self.rig.state("lobby")["volume"]))
        self.rig.control("set lobby power ON")
        self.page.wait_for(".refusal")

    def test_a_failure_after_the_sheet_has_closed_is_told(self):
        self.open("lobby")
        self.network.stall()
        self.rig.control("fault lobby refuse times=1 property=input access=writes")
        self.page.choose(row("input", "select"), "HDMI 2")
        self.close()
        self.network.mend()
        result = self.rig.next_json(self.mark, "displays/lobby/result")
        self.page.wait_for(".notice.bad b", "Input: HDMI 2")
        self.page.wait_for(".notice li", f"Front desk (Hall): {result['message']}")
        self.page.tap(".notice .close")
        self.page.wait_for(".notice")

    def test_a_value_that_cannot_be_read_is_marked(self):
        self.open("wall", "More settings")
        self.page.wait_for(row("picture_mode", ".note"), "cannot be read")
        self.page.choose(row("picture_mode", "select"), "Standard")
        self.page.wait_for(row("picture_mode", ".note"), "as last sent")

    def test_a_change_at_the_display_shows_with_its_event(self):
        self.rig.control("set wall input hdmi1")
        self.rig.wait_for_state("wall", input="hdmi1")
        self.open("wall")
        self.rig.control("set wall input hdmi2")
        self.page.wait_for_match(".event", "Input: HDMI 1 → HDMI 2 .*, at the display")
        self.assertEqual(self.page.value(row("input", "select")), "hdmi2")

    def test_the_keypad_sends_every_press(self):
        self.open("shop", "Remote control")
        self.page.tap(".cross [value=down]", times=2)
        self.page.tap(".cross button", "OK")
        self.page.tap(".keys button", "Back")
        self.assert_sent(*[("shop", "key", key) for key in ("down", "down", "ok", "back")])

    def test_the_clock_is_set_to_now(self):
        self.open("studio", "Clock and schedules")
        self.page.tap(row("clock", "button"), "Set to now")
        self.assertTrue(self.rig.next_json(self.mark, "displays/studio/result")["ok"])
        clock = datetime.fromisoformat(self.rig.control("get studio clock"))
        self.assertLess(abs((datetime.now() - clock).total_seconds()), 180)

    def test_close_stays_in_sight_and_back_closes_one_dialog_at_a_time(self):
        position = "return navigation.currentEntry.index"
        start = self.page.run(position)
        self.open("shop", "More settings")
        close = self.page.place_of(".sheet .close")
        self.page.place_of(".sheet .body > :last-child")
        there = self.page.run("return document.elementFromPoint(...arguments[0])", close)
        self.assertEqual(there.accessible_name, "Close")
        self.page.tap(row("restart", "button"))
        self.page.find(".question")
        self.page.driver.back()
        self.page.wait_for("dialog h2", MARKUP)
        self.page.driver.back()
        self.page.wait_for("dialog")
        self.open("shop")
        self.close()
        self.rig.wait("no step to be left in the history", lambda: self.page.run(position) == start)
