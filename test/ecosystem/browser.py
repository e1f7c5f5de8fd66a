"""Headless Chromium, driven through chromedriver."""

import os
import shutil

from selenium import webdriver
from selenium.webdriver.chrome.service import Service
from selenium.webdriver.common.by import By

PHONE = (390, 844)
DESK = (1280, 800)

FLAGS = ["--headless", "--disable-gpu", "--disable-quic", "--no-first-run", "--disable-sync",
         "--disable-background-networking", "--disable-component-update", "--no-proxy-server",
         "--disable-dev-shm-usage", "--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1"]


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
        self.driver.execute_cdp_cmd("Emulation.setDeviceMetricsOverride", {
            "width": size[0], "height": size[1], "deviceScaleFactor": 1, "mobile": size == PHONE})

    def texts(self, selector):
        """Of the visible matches, read in one step so that no redraw comes between."""
        return self.driver.execute_script(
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

    def find(self, selector, text=None):
        def matches():
            return [element for element in self.driver.find_elements(By.CSS_SELECTOR, selector)
                    if element.is_displayed() and text in (None, element.text)]
        return self.rig.wait(f"{selector} {text or ''}", matches)[0]

    def tap(self, selector, text=None):
        element = self.find(selector, text)
        self.driver.execute_script("arguments[0].scrollIntoView({block: 'center'})", element)
        element.click()

    def errors(self):
        return [entry["message"] for entry in self.driver.get_log("browser")]
