"""Headless Chromium, driven through chromedriver."""

import os
import re
import shutil

from selenium import webdriver
from selenium.webdriver.chrome.service import Service
from selenium.webdriver.common.action_chains import ActionChains

PHONE = (320, 640)
DESK = (1280, 800)

FLAGS = ["--headless", "--disable-gpu", "--disable-quic", "--no-first-run", "--disable-sync",
         "--disable-background-networking", "--disable-component-update", "--no-proxy-server",
         "--disable-dev-shm-usage", "--lang=en-US",
         "--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1"]


class Browser:
    def __init__(self, rig):
        options = webdriver.ChromeOptions()
        options.binary_location = shutil.which("chromium")
        options.set_capability("goog:loggingPrefs", {"browser": "SEVERE"})
        options.ignore_local_proxy_environment_variables()
        for flag in FLAGS + ["--no-sandbox"] * (os.geteuid() == 0):  # root cannot have one
            options.add_argument(flag)
        self.rig = rig
        self.driver = webdriver.Chrome(service=Service(shutil.which("chromedriver")),
                                       options=options)
        rig.callback(self.driver.quit)

    def resize(self, size):
        """A phone has a touch screen, and a desk a mouse."""
        self.has_touch = size != DESK
        self.driver.execute_cdp_cmd("Emulation.setDeviceMetricsOverride", {
            "width": size[0], "height": size[1], "deviceScaleFactor": 1, "mobile": self.has_touch})
        self.driver.execute_cdp_cmd("Emulation.setTouchEmulationEnabled",
                                    {"enabled": self.has_touch})

    def run(self, script, *arguments):
        return self.driver.execute_script(script, *arguments)

    def texts(self, selector):
        """Of the visible matches, read in one step so that no redraw comes between."""
        return self.run(
            "return [...document.querySelectorAll(arguments[0])].filter((e) => e.checkVisibility())"
            ".map((e) => e.innerText.replace(/\\s+/g, ' ').trim())", selector)

    def value(self, selector):
        return self.find(selector).get_property("value")

    def wait_for(self, selector, *texts):
        """Until exactly these are the texts of the matches."""
        try:
            self.rig.wait(selector, lambda: self.texts(selector) == list(texts))
        except AssertionError as error:
            raise AssertionError(f"{self.texts(selector)} are not {texts}") from error

    def wait_for_match(self, selector, pattern):
        """Until the first match has such a text."""
        try:
            self.rig.wait(selector,
                          lambda: re.fullmatch(pattern, "".join(self.texts(selector)[:1])))
        except AssertionError as error:
            raise AssertionError(f"{self.texts(selector)} do not begin with {pattern}") from error

    def find(self, selector, text=None):
        return self.rig.wait(f"{selector} {text or ''}", lambda: self.run(
            "return [...document.querySelectorAll(arguments[0])].find((e) => e.checkVisibility()"
            " && [null, e.innerText.trim()].includes(arguments[1]))", selector, text))

    def place_of(self, selector, text=None):
        """Scrolls to it, and returns its centre once a pointer would reach it there."""
        return self.rig.wait(f"{selector} to be within reach", lambda: self.run("""
            const element = arguments[0];
            element.scrollIntoView({block: "center"});
            const box = element.getBoundingClientRect();
            const place = [box.x + box.width / 2, box.y + box.height / 2];
            return element.contains(document.elementFromPoint(...place)) && place;
            """, self.find(selector, text)))

    def pointer(self, step, place):
        x, y = place
        if self.has_touch:
            kind = {"down": "touchStart", "move": "touchMove", "up": "touchEnd"}[step]
            self.driver.execute_cdp_cmd("Input.dispatchTouchEvent", {
                "type": kind, "touchPoints": [] if step == "up" else [{"x": x, "y": y}]})
        else:
            kind = {"down": "mousePressed", "move": "mouseMoved", "up": "mouseReleased"}[step]
            self.driver.execute_cdp_cmd("Input.dispatchMouseEvent", {
                "type": kind, "x": x, "y": y, "button": "left", "clickCount": 1})

    def drag(self, start, *offsets):
        """From start, in small steps through each offset from it. With none, it is a tap."""
        place = start
        self.pointer("down", start)
        for offset in offsets:
            origin = place
            for step in range(1, 7):
                place = [a + (b + c - a) * step / 6 for a, b, c in zip(origin, start, offset)]
                self.pointer("move", place)
        self.pointer("up", place)

    def tap(self, selector, text=None, times=1):
        place = self.place_of(selector, text)
        for _ in range(times):
            self.drag(place)

    def choose(self, selector, text):
        """A list that the system draws is beyond the reach of touch events."""
        self.place_of(selector)
        self.rig.wait(f"{text} in {selector}", lambda: self.run(
            "return [...arguments[0].options].find((option) => option.text === arguments[1])",
            self.find(selector), text)).click()

    def type(self, *keys):
        ActionChains(self.driver).send_keys(*keys).perform()

    def errors(self):
        return [entry["message"] for entry in self.driver.get_log("browser")]
