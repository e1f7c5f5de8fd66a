"""Who gets what from conf/node-red/settings.js, and from the page's login at the broker."""

import base64
import http.client
import json
import os
import shutil
import subprocess
import unittest

from browser import Browser
from node_red import SETTINGS, NodeRed, environment, fleet_page, hashed
from rig import Rig, RigCase, free_port, is_listening, new_client

PAGE = "/dashboard/displays"
STAFF, ADMIN = "staff:pässword: 1", "admin:another"


def basic(login):
    return {"Authorization": "Basic " + base64.b64encode(login.encode()).decode()}


def fetch(port, path, headers=None, body=None):
    connection = http.client.HTTPConnection("127.0.0.1", port, timeout=60)
    try:
        connection.request("POST" if body else "GET", path, body, headers or {})
        response = connection.getresponse()
        return response.status, response.read().decode()
    finally:
        connection.close()


class Socket:
    """The dashboard's socket.io, by long polling."""

    def __init__(self, port, headers=None, query=""):
        self.port, self.headers = port, headers
        self.path = "/dashboard/socket.io/?EIO=4&transport=polling"
        greeting = fetch(port, self.path + query, headers)[1].replace("\\", "")
        self.path += "&sid=" + greeting.split('"sid":"')[1].split('"')[0]
        fetch(port, self.path, headers, "d=40" if query else "40")
        answer = fetch(port, self.path, headers)[1]
        self.admitted = "Not allowed" not in answer
        self.heard = answer.split("\x1e")

    def emit(self, *packet):
        fetch(self.port, self.path, self.headers, "42" + json.dumps(packet))

    def next_event(self, name):
        """The last of its arguments."""
        while True:
            while self.heard:
                packet = self.heard.pop(0)
                if packet.startswith(f'42["{name}"'):
                    return json.loads(packet[2:])[-1]
            status, answer = fetch(self.port, self.path, self.headers)
            assert status == 200, answer
            self.heard = answer.split("\x1e")


class AccessCase(RigCase):
    def status(self, path, headers=None, body=None):
        return fetch(self.node_red.port, path, headers, body)[0]

    def admits(self, headers=None, query=""):
        return Socket(self.node_red.port, headers, query).admitted


class WithoutLogin(AccessCase):
    @classmethod
    def setUpClass(cls):
        super().setUpClass()
        cls.rig.start_simulator("lobby=agneovo-qm")
        cls.rig.start_bridge("main", ["lobby"])
        cls.rig.wait_for_state("lobby", online=True)
        cls.node_red = NodeRed(cls.rig, fleet_page())

    def test_this_machine_is_served(self):
        self.assertEqual((self.status(PAGE), self.status("/flows")), (200, 200))
        self.assertTrue(self.admits())

    def test_another_site_in_a_browser_here_gets_nothing(self):
        for headers in ({"Origin": "http://other.example"}, {"Origin": "null"},
                        {"Origin": "http://127.0.0.1:1"}, {"Host": "other.example"},
                        {"Host": "localhost.other.example"}):
            with self.subTest(headers):
                self.assertEqual(self.status(PAGE, headers), 403)
                self.assertEqual(self.status("/flows", headers), 403)
                self.assertFalse(self.admits(headers))
        self.assertFalse(self.admits(query="&j=0"))

    def test_no_event_publishes_anything_but_a_command(self):
        page = self.node_red.id_of("Fleet page")
        client = Socket(self.node_red.port)
        client.emit("widget-send", page, {"payload": {"ask": "fleet"}})
        second = client.next_event(f"msg-input:{page}")["payload"]["second"]
        mark = self.rig.mark()

        def command(**changes):
            return {"ask": "command", "key": "displays/lobby", "property": "volume", "value": 9,
                    "id": "page-wrong", "second": second} | changes

        stray = {"topic": "stray/topic", "payload": "x", "retain": True,
                 "ui_update": {"format": "stray"}}
        for node in self.node_red.nodes:
            for event in "widget-send", "widget-action", "widget-change", "widget-load":
                client.emit(event, node["id"], stray)
            client.emit("widget-send", node["id"], {"action": "disconnect"})
        for odd in None, 7, [page], {}:
            client.emit("widget-load", odd)
            client.emit("widget-send", page, odd)
            client.emit("widget-send", page, {"payload": odd})
        for key in "stray", "displays/nobody", "displays/lobby/state", "displays/#", None, {}:
            client.emit("widget-send", page, {"payload": command(key=key)})
        for late in None, "now", second - 11:
            client.emit("widget-send", page, {"payload": command(second=late)})
        client.emit("widget-send", page, stray | {"payload": command(id="page-right")})

        self.rig.next_json(mark, "displays/lobby/result")
        of_the_bridge = ("/state", "/result", "/event", "/telemetry", "/availability", "/info")
        self.assertEqual([message for message in self.rig.messages[mark:]
                          if not message[0].endswith(of_the_bridge)],
                         [("displays/lobby/set", '{"volume":9,"request_id":"page-right"}')])
        widget = Socket(self.node_red.port).next_event("ui-config")["widgets"][page]
        self.assertNotEqual(widget["props"]["format"], "stray")
        self.assertNotIn("[error]", self.rig.log("node-red"))


class WithLogins(AccessCase):
    @classmethod
    def setUpClass(cls):
        super().setUpClass()
        cls.node_red = NodeRed(cls.rig, fleet_page(), PAGE_LOGIN=hashed(STAFF),
                               EDITOR_LOGIN=hashed(ADMIN))

    def editor_token(self, login):
        name, password = login.split(":", 1)
        body = json.dumps({"client_id": "node-red-admin", "grant_type": "password", "scope": "*",
                           "username": name, "password": password})
        headers = {"Content-Type": "application/json"}
        _, answer = fetch(self.node_red.port, "/auth/token", headers, body)
        return json.loads(answer).get("access_token")

    def test_no_login_means_no_page_no_socket_and_no_editor(self):
        self.assertEqual(self.status(PAGE, basic(STAFF)), 200)
        for headers in {}, *map(basic, ("staff:wrong", "staff:", "staff:another", ":")):
            with self.subTest(headers):
                for path in PAGE, "/dashboard/_setup", "/dashboard/_debug/datastore/x", "/flows":
                    self.assertEqual(self.status(path, headers), 401, path)
                self.assertFalse(self.admits(headers))

    def test_either_login_opens_the_page_under_any_name_but_not_for_another_site(self):
        for login in STAFF, ADMIN:
            headers = basic(login) | {"Host": "page.example", "Origin": "https://page.example"}
            self.assertEqual((self.status(PAGE, headers), self.admits(headers)), (200, True))
            headers["Origin"] = "https://other.example"
            self.assertEqual((self.status(PAGE, headers), self.admits(headers)), (403, False))

    def test_only_its_own_login_opens_the_editor(self):
        self.assertEqual(self.status("/flows", basic(STAFF)), 401)
        self.assertIsNone(self.editor_token(STAFF))
        bearer = {"Authorization": f"Bearer {self.editor_token(ADMIN)}"}
        self.assertEqual(self.status("/flows", bearer), 200)


class WithPageLogin(AccessCase):
    def test_there_is_no_editor(self):
        self.node_red = NodeRed(self.rig, fleet_page(), PAGE_LOGIN=hashed(STAFF))
        self.assertEqual([self.status(path) for path in (PAGE, "/", "/flows")], [401] * 3)
        self.assertEqual([self.status(path, basic(STAFF)) for path in (PAGE, "/", "/flows")],
                         [200, 404, 404])


class WithOtherSettings(AccessCase):
    def test_the_page_stays_empty_and_says_why(self):
        settings = self.rig.folder / "other.js"
        settings.write_text('module.exports = {uiHost: "127.0.0.1", flowFile: "flows.json",'
                            "telemetry: {enabled: false}};")
        self.rig.publish("displays/a/info", '{"name":"a","bridge":"b","properties":{}}', True)
        port = NodeRed(self.rig, fleet_page(), settings).port
        page = Browser(self.rig)
        page.driver.get(f"http://127.0.0.1:{port}{PAGE}")
        page.wait_for(".empty, .tile",
                      "Start Node-RED with display2mqtt’s settings.js to use this page.")


class Logins(unittest.TestCase):
    def load(self, **logins):
        return subprocess.run(["node", "-p", "require(process.argv[1]).uiHost", SETTINGS],
                              env=environment(**logins), text=True, capture_output=True)

    def test_a_login_opens_the_port_to_the_network(self):
        self.assertEqual(self.load().stdout, "127.0.0.1\n")
        self.assertEqual(self.load(PAGE_LOGIN=hashed(STAFF) + "\r").stdout, "0.0.0.0\n")

    def test_a_login_without_a_whole_hash_stops_the_start(self):
        for login in "", "staff", STAFF, hashed(STAFF).replace("$2", ""), hashed(STAFF)[5:]:
            with self.subTest(login):
                outcome = self.load(PAGE_LOGIN=login)
                self.assertEqual(outcome.returncode, 2)
                self.assertIn("PAGE_LOGIN must be NAME:HASH", outcome.stderr)


class BrokerLogin(unittest.TestCase):
    def test_the_page_may_only_send_commands(self):
        rig, port, heard = Rig(), free_port(), []
        self.addCleanup(rig.close)
        rig.folder.chmod(0o755)  # as root, mosquitto changes its user before it reads the rules
        (rig.folder / "mosquitto.conf").write_text(
            f"listener {port} 127.0.0.1\nallow_anonymous true\n"
            f"acl_file {shutil.copy('conf/mosquitto/acl', rig.folder)}\n")
        rig.start("broker", shutil.which("mosquitto", path=os.environ["PATH"] + ":/usr/sbin"),
                  "-c", rig.folder / "mosquitto.conf")
        rig.wait("the broker", lambda: is_listening(port))
        client = new_client()
        client.username_pw_set("page")
        client.on_message = lambda client, userdata, message: heard.append(message.topic)
        client.connect("127.0.0.1", port)
        client.subscribe("#")
        allowed = ["displays/lobby/set", "displays/shop017/lobby/set"]
        for topic in ("displays/lobby/state", "displays/lobby/info", "displays/shop017/lobby/event",
                      "displays/_bridge/floor1/availability", *allowed):
            client.publish(topic, "x")
        rig.wait("the commands", lambda: client.loop(0.1) == 0 and allowed[-1] in heard)
        client.disconnect()
        self.assertEqual(heard, allowed)
