"""A property that only the user's own profile has, on the fleet page."""

from page_case import PageCase, row

# The simulated Samsung has no LED, so its on-screen messages play one.
PROFILE = """[profile]
format = 1
extends = samsung-mdc

[property front_led]
type = switch
label = LED at the front
code = 70
options = ON: 01, OFF: 00
"""


class OwnProfile(PageCase):
    @classmethod
    def set_up_site(cls, rig):
        rig.start_simulator("shop=samsung-mdc,osd=ON")
        cls.start_bridge()

    def test_it_shows_after_a_reload_and_can_be_switched(self):
        (self.rig.folder / "qb13r.ini").write_text(PROFILE)
        self.rig.sections["shop"]["profile"] = "qb13r.ini"
        self.rig.reload(self.bridge, "main", ["shop"])
        self.rig.wait_for_state("shop", front_led="ON")
        self.open("shop", "More settings")
        self.assertIn("LED at the front", self.page.find(row("front_led")).text)
        self.page.tap(row("front_led", "button"), "Off")
        self.wait_for_display("shop", "osd", "OFF")
