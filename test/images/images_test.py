"""The bridge in both images, which test/images/run has built.

The add-on gets what the Supervisor would give it: /data with its options, its own folder as
/config, a token, the time zone, and an API, here a stand-in on loopback.
"""

import datetime
import http.server
import json
import os
import re
import subprocess
import threading
import unittest
import zoneinfo
from pathlib import Path

import yaml

from rig import Rig

ADDON = Path(os.environ["ADDON"])
MANIFEST = yaml.safe_load((ADDON / "config.yaml").read_text(encoding="utf-8"))
TOKEN = "token-of-the-test"
LOGIN = {"username": "addons", "password": 'a "b" ;c $d \\'}


def buildah(*arguments):
    return subprocess.check_output(["buildah", *arguments], text=True).strip()


def hours_around_now(zone):
    now, hour = datetime.datetime.now(zoneinfo.ZoneInfo(zone)), datetime.timedelta(hours=1)
    return f"daily {now - hour:%H:%M}-{now + hour:%H:%M}"


class Supervisor(http.server.BaseHTTPRequestHandler):
    def do_GET(self):
        self.server.requests += 1
        if self.headers["Authorization"] != f"Bearer {TOKEN}":
            status, answer = 401, {"result": "error", "message": "Unauthorized"}
        elif self.path != "/services/mqtt" or not self.server.service:
            status, answer = 400, {"result": "error", "message": "Service not enabled"}
        else:
            status, answer = 200, {"result": "ok", "data": self.server.service}
        self.send_response(status)
        self.end_headers()
        self.wfile.write(json.dumps(answer).encode())

    def log_message(self, *_):
        pass


class ImageCase(unittest.TestCase):
    @classmethod
    def setUpClass(cls):
        cls.container = buildah("from", "--pull-never", cls.IMAGE)
        cls.addClassCleanup(buildah, "rm", cls.container)
        image = json.loads(buildah("inspect", "--type", "image", cls.IMAGE))["OCIv1"]["config"]
        cls.command = image["Entrypoint"] + image["Cmd"]

    def setUp(self):
        self.rig = self.enterContext(Rig())
        self.rig.folder.chmod(0o755)
        self.rig.start_broker(LOGIN)

    def folder(self, name):
        (self.rig.folder / name).mkdir()
        return self.rig.folder / name

    def run_image(self, volumes, environment):
        return self.rig.start(
            "image", "buildah", "run", *(f"--volume={volume}" for volume in volumes),
            *(f"--env={key}={value}" for key, value in environment.items()),
            self.container, "--", *self.command)

    def check_main_job(self, name):
        """A command over MQTT reaches the display, and Home Assistant is told of it."""
        rig = self.rig
        rig.wait_for_state(name, power="ON")
        self.assertEqual(rig.ask(name, f"displays/{name}/set/volume", "23")["status"], "ACK")
        self.assertEqual(rig.control(f"get {name} volume"), "23")
        return rig.next_json(0, f"homeassistant/device/displays/{name}/config")

    def config(self, name, zone):
        """Its hours are open now in this zone, which is far enough from UTC for them to be shut."""
        keys = "".join(f"{key} = {value}\n" for key, value in self.rig.sections[name].items())
        return (f"[hours now]\nopen = {hours_around_now(zone)}\n"
                f"[display {name}]\nhours = now\n{keys}")


class Container(ImageCase):
    IMAGE = "localhost/display2mqtt"

    def test_main_job_in_the_given_time_zone(self):
        self.rig.start_simulator("lobby=samsung-mdc")
        folder = self.folder("config")
        (folder / "display2mqtt.ini").write_text(self.config("lobby", "Asia/Tokyo"))
        self.run_image([f"{folder}:/etc/display2mqtt:ro"], {"TZ": "Asia/Tokyo"} | {
            f"DISPLAY2MQTT_MQTT_{key.upper()}": value
            for key, value in (LOGIN | {"host": "127.0.0.1", "port": self.rig.port}).items()})
        self.check_main_job("lobby")
        self.rig.wait_for_state("lobby", expected_power="ON")

    def test_it_does_not_run_as_root(self):
        self.assertEqual(buildah("run", self.container, "--", "id", "-u"), "900")


class AddOn(ImageCase):
    IMAGE = "localhost/addon"

    def setUp(self):
        super().setUp()
        self.data, self.own = self.folder("data"), self.folder("own")
        self.supervisor = self.enterContext(http.server.HTTPServer(("127.0.0.1", 0), Supervisor))
        self.supervisor.requests = 0
        self.supervisor.service = LOGIN | {"host": "127.0.0.1", "port": self.rig.port, "ssl": False}
        threading.Thread(target=self.supervisor.serve_forever).start()
        self.addCleanup(self.supervisor.shutdown)

    def start(self, **options):
        """The Supervisor drops options that the schema lacks, so a test may use no others."""
        schema = MANIFEST["schema"]
        self.assertLessEqual(options.keys(), schema.keys())
        self.assertLessEqual(options.get("mqtt", {}).keys(), schema["mqtt"].keys())
        for display in options.get("displays", []):
            self.assertLessEqual(display.keys(), schema["displays"][0].keys())
        (self.data / "options.json").write_text(json.dumps(MANIFEST["options"] | options))
        return self.run_image([f"{self.data}:/data", f"{self.own}:/config"], {
            "SUPERVISOR_API": f"http://127.0.0.1:{self.supervisor.server_port}",
            "SUPERVISOR_TOKEN": TOKEN, "TZ": "America/Lima"})

    def simulated(self, link):
        """The display's entry in the options."""
        self.rig.start_simulator(link)
        (name, section), = self.rig.sections.items()
        return {"name": name} | section

    def wait_for_log(self, text):
        self.rig.wait(repr(text), lambda: text in self.rig.log("image"))

    def check_refusal(self, cause, **options):
        self.assertEqual(self.start(**options).wait(60), 2)
        self.assertIn(cause, self.rig.log("image"))

    def test_a_serial_display_from_the_options(self):
        label = 'Café "A" 2 ; #1 $(id)'
        self.start(displays=[self.simulated("lobby=agneovo-qm,pty") | {"label": label, "area": ""}])
        self.assertEqual(self.check_main_job("lobby")["device"]["name"], label)
        self.assertNotIn(LOGIN["password"], self.rig.log("image"))
        self.assertNotIn("is empty", self.rig.log("image"))
        tiles = yaml.safe_load((self.own / "tv_tiles.yaml").read_text(encoding="utf-8"))
        self.assertEqual([tile["name"] for tile in tiles["media_player"]], [label])

    def test_a_whole_config_from_its_folder(self):
        self.rig.start_simulator("hall=lg-signage")
        (self.own / "display2mqtt.ini").write_text(self.config("hall", "America/Lima"), "utf-16")
        self.start()
        self.check_main_job("hall")
        self.rig.wait_for_state("hall", expected_power="ON")

    def test_a_profile_file_from_its_folder(self):
        (self.own / "mine.ini").write_text(
            "[profile]\nformat = 1\nextends = samsung-mdc\n[property volume]\nrange = 0..40\n")
        self.start(displays=[self.simulated("lobby=samsung-mdc") | {"profile": "mine.ini"}])
        self.assertEqual(self.check_main_job("lobby")["components"]["volume"]["max"], 40)

    def test_it_waits_for_the_broker_add_on(self):
        service, self.supervisor.service = self.supervisor.service, None
        self.start(displays=[self.simulated("lobby=nec")])
        self.wait_for_log("start the Mosquitto add-on")
        self.supervisor.service = service
        self.check_main_job("lobby")

    def test_a_broker_of_ones_own_gets_nothing_from_the_supervisor(self):
        self.rig.stop_broker()
        login = {"username": "mine", "password": "secret; #1"}
        self.rig.start_broker(login)
        self.start(displays=[self.simulated("lobby=nec")],
                   mqtt=login | {"host": "127.0.0.1", "port": self.rig.port, "tls": False})
        self.check_main_job("lobby")
        self.assertEqual(self.supervisor.requests, 0)

    def test_a_new_user_is_told_what_to_do_and_can_probe(self):
        self.start(probe=self.simulated("room=pjlink")["link"])
        self.wait_for_log("no displays yet")
        self.assertIn("profile = pjlink", self.rig.log("image"))
        self.rig.wait("the bridge", lambda: "online" in self.rig.latest.values())

    def test_a_wrong_option_is_shown_without_passwords(self):
        display = self.simulated("lobby=pjlink") | {"profile": "pjlnk", "password": "hush"}
        self.check_refusal("did you mean 'pjlink'", displays=[display])
        line = re.search(r"options\.ini:(\d+):", self.rig.log("image"))[1]
        self.assertIn(f' {line}\tprofile = "pjlnk"', self.rig.log("image"))
        self.assertNotIn("hush", self.rig.log("image"))

    def test_an_option_cannot_become_another_key(self):
        display = self.simulated("lobby=nec")
        for label in 'A"\nallow_destructive = "true', 'Room "A" #2':
            (self.rig.folder / "image.log").write_text("")
            self.check_refusal("[display lobby] label cannot hold",
                               displays=[display | {"label": label}])

    def test_options_beside_a_config_are_not_silently_ignored(self):
        (self.own / "display2mqtt.ini").write_text("")
        self.check_refusal("would be ignored", displays=[self.simulated("lobby=nec")])

    def test_the_manifest_fits_the_image(self):
        self.assertEqual(buildah("run", self.container, "--", "display2mqtt", "--version"),
                         f"display2mqtt {MANIFEST['version']}")
        texts = yaml.safe_load((ADDON / "translations/en.yaml").read_text(encoding="utf-8"))
        self.assertEqual(texts["configuration"].keys(), MANIFEST["schema"].keys())
        # The Supervisor takes every file of such a name for an add-on.
        self.assertEqual([path for path in ADDON.rglob("config.*")
                          if path.suffix in (".yaml", ".yml", ".json")], [ADDON / "config.yaml"])
