"""The page as a whole: attention, groups and search."""

from datetime import datetime

from selenium.webdriver.common.keys import Keys

from page_case import PageCase, row

GROUP_INPUT = "[aria-label='Input of the group']"


class Attention(PageCase):
    @classmethod
    def set_up_site(cls, rig):
        rig.start_simulator("fine=samsung-mdc", "hot=samsung-mdc,fan_status=error",
                            "dark=samsung-mdc,signal=OFF", "late=agneovo-qm,power=OFF",
                            "zombie=agneovo-qm,dead", "blank=pjlink,av_mute=ON", "annex=agneovo-qm",
                            "beamer=pjlink,power=OFF", "asleep=agneovo-qm,power=OFF")
        rig.sections["late"]["hours"] = "always"
        rig.sections["beamer"]["power_settle"] = "20s"
        for name in "zombie", "asleep", "fine":
            rig.sections[name] |= {"timeout": "200ms", "retries": "0"}
        rig.extra_sections["hours always"] = {"open": "daily 00:00-24:00", "catch_up": "0"}
        cls.start_bridge([name for name in rig.sections if name != "annex"])
        cls.annex_bridge = rig.start_bridge("annex", ["annex"], base_topic="displays/shop017")

    def test_what_the_bridge_says_needs_attention_comes_first(self):
        self.rig.control("set asleep dead")
        self.rig.wait_for_state("asleep", silent=True)
        self.page.wait_for("section h2", "Needs attention 5", "shop017 1", "No area 3")
        self.annex_bridge.kill()
        self.page.wait_for(".urgent .alert", "Offline", "Problem: Fan", "Off in opening hours",
                           "No signal", "Picture off", "Bridge annex is gone")
        self.page.wait_for("section .label", "zombie", "hot", "late", "dark", "blank", "annex",
                           "asleep", "beamer", "fine")
        self.page.find("[type=search]").send_keys("picture off")
        self.page.wait_for("section .label", "blank")

    def test_a_display_that_is_starting_says_so(self):
        self.open("beamer")
        self.page.tap(row("power", "button"), "On")
        self.page.wait_for(".sheet .phase", "Starting")
        self.page.wait_for(".tile[data-name=beamer]", "beamer Starting")

    def test_going_offline_and_coming_back_are_told_in_words(self):
        self.open("fine")
        self.rig.control("set fine dead")
        self.page.wait_for_match(".event", r"Went offline [^,]*")
        self.rig.control("set fine dead false")
        self.page.wait_for_match(".event", r"Came back online [^,]*")


class Groups(PageCase):
    @classmethod
    def set_up_site(cls, rig):
        rig.start_simulator("a=agneovo-qm", "b=agneovo-qm", "c=iiyama-prolite")
        for name in "a", "b", "c":
            rig.sections[name] |= {"groups": "school", "area": "Floor 2"}
        rig.sections["a"] |= {"input_labels": "hdmi3: Apple TV", "timeout": "2s"}
        rig.sections["c"]["groups"] += ", annex"
        cls.start_bridge()

    def test_a_group_is_asked_for_first_and_members_without_the_input_are_skipped(self):
        self.choose_group("school")
        self.page.tap(".group button", "Off")
        self.page.wait_for(".question :is(h2, p)", "Switch off?",
                           "The group “school” has 3 displays.")
        self.page.tap(".question button", "Cancel")
        inputs = self.page.run("return [...arguments[0].options].map((option) => option.text)",
                               self.page.find(GROUP_INPUT))
        self.assertLessEqual({"Apple TV / HDMI 3", "CMS", "PDF player"}, set(inputs))
        self.page.choose(GROUP_INPUT, "CMS")
        self.page.tap(".question button", "Switch to CMS")
        self.page.wait_for(".notice :is(b, .summary)", "Switch to CMS: school", "1 done, 2 skipped")
        self.assert_sent(("school", "input", "cms"))

    def test_failures_outlast_the_next_command(self):
        self.rig.control("fault b refuse times=1 property=input access=writes")
        self.choose_group("school")
        self.page.choose(GROUP_INPUT, "HDMI 2")
        self.page.tap(".question .primary")
        message = self.rig.next_json(self.mark, "displays/b/result")["message"]
        self.page.wait_for(".notice .summary", "2 done, 1 failed")
        self.switch_group("On")
        self.page.wait_for(".notice .summary", "3 done", "2 done, 1 failed")
        self.page.wait_for(".notice li", f"b (Floor 2): {message}")

    def test_a_command_that_another_replaces_is_not_called_done(self):
        self.choose_group("school")
        self.page.choose(GROUP_INPUT, "HDMI 1")
        self.page.place_of(".question .primary")
        self.rig.control("fault a lose_request times=1 property=volume access=writes")
        self.rig.publish("displays/a/set/volume", 3)
        self.page.tap(".question .primary")
        self.assert_sent(("school", "input", "hdmi1"))
        self.rig.publish("displays/a/set/input", "hdmi2")
        self.page.wait_for(".notice .summary", "2 done, 1 replaced by a newer command")

    def test_an_acknowledgement_that_no_read_confirms_is_not_called_done(self):
        self.choose_group("annex")
        self.addCleanup(self.rig.control, "clear c")
        self.page.choose(GROUP_INPUT, "VGA")
        self.rig.control("fault c refuse property=input access=reads")
        self.page.tap(".question .primary")
        self.page.wait_for(".notice .summary", "1 sent but not confirmed")

    def test_no_group_takes_the_place_of_one_that_is_removed(self):
        self.assertEqual(self.page.texts(".group button"), [])
        self.choose_group("annex")
        self.page.tap(".group button", "Off")
        self.rig.reload(self.bridge, "main", ["a", "b"])
        self.page.wait_for(".group p", "This group has no displays now.")
        self.page.tap(".question .primary")
        self.page.wait_for(".notice .summary", "Not sent: there is no such display or group.")
        self.assertEqual(self.page.value("[aria-label=Group]"), "displays/annex")
        self.rig.reload(self.bridge, "main", ["a", "b", "c"])
        self.switch_group("On")
        self.assert_sent(("annex", "power", "ON"))


class Scenes(PageCase):
    @classmethod
    def set_up_site(cls, rig):
        rig.start_simulator("a=agneovo-qm,input=vga", "b=agneovo-qm,input=vga", "c=agneovo-qm")
        for section in rig.sections.values():
            section["groups"] = "all"
        rig.extra_sections["scene late_show"] = {"set a": "input: hdmi2", "set b": "input: hdmi3",
                                                 "hold": "2h"}
        cls.start_bridge()

    def end(self, selector):
        self.page.tap(selector, "End")
        self.page.tap(".question button", "End the scene")
        self.page.wait_for(".hold, .badge.scene")
        self.wait_for_display("a", "input", "vga")

    def test_a_displays_hold_shows_with_its_end_and_can_be_ended(self):
        self.open("a")
        self.page.choose(row("scene", "select"), "Late show")
        self.page.wait_for_match(".event", "Input: VGA → HDMI 2 .*, by a scene")
        end = datetime.fromisoformat(self.rig.state("a")["scene_until"]).astimezone()
        self.page.wait_for_match(".sheet .hold span", f"Late show until .*{end:%-I:%M %p}")
        self.end(".sheet .hold button")
        self.assert_sent(("a", "scene", "late_show"), ("a", "scene", "none"))

    def test_a_groups_scene_is_started_and_ended(self):
        self.choose_group("all")
        self.page.choose("[aria-label='Scene of the group']", "Late show")
        self.page.tap(".question button", "Start Late show")
        self.page.wait_for(".notice .summary", "2 done, 1 skipped")
        self.page.wait_for_match(".group .hold span", "Late show until .* on 2 displays")
        self.assertEqual(self.rig.control("get b input"), "hdmi3")
        self.end(".group .hold button")
        self.wait_for_display("b", "input", "vga")


class LargeFleet(PageCase):
    @classmethod
    def set_up_site(cls, rig):
        rig.start_simulator("shop=agneovo-qm,copies=500,input=hdmi3")
        for index, section in enumerate(rig.sections.values()):
            kind = ("Café", "Office", "Foyer", "Dining room")[index % 4]
            section |= {"groups": "all", "poll_interval": "30s", "label": f"{kind} {index + 1}",
                        "area": f"Building {'ABCDE'[index // 100]}, floor {index // 20 % 5 + 1}"}
        cls.start_bridge()

    def test_search_finds_what_a_person_means(self):
        for name in "shop_3", "shop_4":
            self.rig.ask(name, f"displays/{name}/set/power", "OFF")
        for query, count in (("Building D", 100), ("building d floor 3", 20), ("cafe 437", 1),
                             ("floor3, BUILDING d", 20), ("off", 2), ("offi", 125), ("on", 498),
                             ("foyer off", 1), ("shop_7", 1), ("cafe 438", 0)):
            with self.subTest(query):
                self.page.find("[type=search]").send_keys(Keys.CONTROL, "a", Keys.NULL, query)
                self.rig.wait(f"{count} tiles", lambda: len(self.page.texts(".tile")) == count)
        self.page.wait_for(".empty", "No display matches the search.")

    def test_all_are_shown_and_switched(self):
        self.choose_group("all")
        for power, counts in ("Off", "0 on 500 off"), ("On", "500 on 0 off"):
            self.switch_group(power)
            self.page.wait_for(".notice :is(b, .summary)", f"Switch {power.lower()}: all",
                               "500 done")
            self.page.wait_for(".counts", f"500 in all {counts} 0 to look at")
