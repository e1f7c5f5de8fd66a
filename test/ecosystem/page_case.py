"""The fleet page in real Node-RED and Chromium, with the bridge and the simulator."""

import json

from browser import PHONE, Browser
from node_red import NodeRed, fleet_page, hashed
from relay import Relay
from rig import RigCase


def row(name, part=""):
    return f".row[data-name={name}] {part}"


class PageCase(RigCase):
    """A subclass starts its displays and bridges in set_up_site(rig)."""

    LOGIN = None

    @classmethod
    def start_bridge(cls, names=None):
        cls.bridge = cls.rig.start_bridge("main", names or list(cls.rig.sections))
        for name in names or cls.rig.sections:
            cls.rig.wait(f"{name} to be read", lambda: cls.rig.state(name).get("phase", "unknown")
                         not in ("unknown", "starting"))

    @classmethod
    def setUpClass(cls):
        super().setUpClass()
        cls.set_up_site(cls.rig)
        logins = {"PAGE_LOGIN": hashed(cls.LOGIN)} if cls.LOGIN else {}
        cls.node_red = NodeRed(cls.rig, fleet_page(), **logins)
        cls.network = Relay(cls.rig, cls.node_red.port)
        host = f"127.0.0.1:{cls.network.port}"
        cls.address = f"http://{host}/dashboard/displays"
        cls.page = Browser(cls.rig)
        if cls.LOGIN:
            # The browser remembers it, as it would one that is typed into its prompt.
            cls.page.driver.get(f"http://{cls.LOGIN}@{host}/dashboard/_setup")

    def setUp(self):
        self.network.mend()
        self.page.resize(PHONE)
        self.page.driver.get("about:blank")
        self.page.driver.get(self.address)
        self.page.find(".tile")
        self.mark = self.rig.mark()

    def tearDown(self):
        harmless = ("socket.io", "SIO connect error", "/favicon.ico")
        self.assertEqual([error for error in self.page.errors()
                          if not any(text in error for text in harmless)], [])
        self.assertNotRegex(self.rig.log("node-red"), r"\[error\]|\[warn\] \[")

    def open(self, name, part=None):
        self.page.tap(f".tile[data-name={name}]")
        self.page.find(".sheet .row")
        if part:
            self.page.tap("summary", part)

    def close(self):
        self.page.tap(".sheet .close")
        self.page.wait_for(".sheet")

    def choose_group(self, name):
        self.page.choose("[aria-label=Group]", name)

    def switch_group(self, power):
        self.page.tap(".group button", power)
        self.page.tap(".question .primary")

    def wait_for_display(self, name, setting, value):
        self.rig.wait(f"{name} to have {setting} {value}",
                      lambda: self.rig.control(f"get {name} {setting}") == value)

    def assert_sent(self, *commands):
        """Since the test began, the page has sent these (target, property, value) and no others."""
        def sent():
            return [(topic.split("/")[-2], *next(iter(json.loads(payload).items())))
                    for topic, payload in self.rig.messages[self.mark:]
                    if topic.endswith("/set") and '"page-' in payload]
        self.rig.wait(f"{commands}", lambda: len(sent()) >= len(commands))
        self.assertEqual(sent(), list(commands))
