"""A stand-in for Home Assistant's MQTT integration, written from a reading of its source.

Where Home Assistant would log a warning or an error, or drop an entity, this raises Complaint.
It is stricter in one way: a key that Home Assistant would silently drop is a complaint too.
Three rules were seen on core 2025.6.3: a new template is not run on the old state, a component
with only its platform does not remove a disabled entity, and an empty text is an empty payload.
"""

import ast
import copy
import functools
import json
import math
import re

import jinja2
from jinja2.sandbox import ImmutableSandboxedEnvironment

JINJA = ImmutableSandboxedEnvironment(undefined=jinja2.StrictUndefined)
TOPIC = re.compile(r"homeassistant/device/([A-Za-z0-9_-]+/)?[A-Za-z0-9_-]+/config")
STATE_SIZE = 255

SHARED_KEYS = {"state_topic", "availability", "availability_mode"}
DEVICE_KEYS = {"identifiers", "name", "manufacturer", "model", "model_id", "hw_version",
               "sw_version", "serial_number", "suggested_area", "via_device"}
ENTITY_KEYS = SHARED_KEYS | {"platform", "unique_id", "name", "icon", "entity_category",
                             "enabled_by_default", "json_attributes_topic",
                             "json_attributes_template"}
PLATFORM_KEYS = {
    "switch": {"command_topic", "value_template", "optimistic"},
    "binary_sensor": {"value_template", "device_class", "payload_on", "payload_off",
                      "expire_after"},
    "select": {"command_topic", "command_template", "value_template", "options"},
    "number": {"command_topic", "value_template", "min", "max", "step", "mode", "device_class",
               "unit_of_measurement", "command_template"},
    "text": {"command_topic", "command_template", "value_template", "max"},
    "event": {"value_template", "event_types"},
    "sensor": {"value_template", "device_class", "state_class", "unit_of_measurement", "options"},
    "button": {"command_topic", "payload_press"},
}
UNITS_OF_CLASS = {
    "temperature": {"°C", "°F", "K"},
    "duration": {"d", "h", "min", "s", "ms"},
    "enum": {None},
}
BINARY_CLASSES = {None, "connectivity", "power", "problem"}
STATE_CLASSES_OF_CLASS = {"temperature": {None, "measurement"}, "enum": {None}}


class Complaint(AssertionError):
    pass


def require(condition, message):
    if not condition:
        raise Complaint(message)


@functools.cache
def compiled(template):
    try:
        return JINJA.from_string(template)
    except jinja2.TemplateError as error:
        raise Complaint(f"{template}: {error}") from error


def render(template, **variables):
    try:
        return compiled(template).render(variables).strip()
    except (jinja2.TemplateError, TypeError, ArithmeticError) as error:
        raise Complaint(f"{template}: {error}") from error


def render_native(template, **variables):
    """As for an action's data, where a result that looks like a number or None becomes one."""
    text = render(template, **variables)
    try:
        value = ast.literal_eval(text)
    except (ValueError, SyntaxError):
        return text
    return text if isinstance(value, str) else value


def render_payload(template, payload):
    try:
        variables = {"value_json": json.loads(payload)}
    except ValueError:
        variables = {}
    return render(template, value=payload, **variables)


def slug(text):
    return re.sub(r"[^a-z0-9]+", "_", text.lower()).strip("_")


def check_topic(topic):
    require(isinstance(topic, str) and topic and not re.search("[+#\0]", topic), f"topic {topic}")


class Entity:
    def __init__(self, config, device):
        self.platform = config["platform"]
        self.enabled = config.get("enabled_by_default", True)
        self.heard = None  # the last state message, and this entity as it was configured then
        self.configure(config, device)

    def configure(self, config, device):
        self.config = config
        self.device = device
        self.check_common()
        self.check_classes()
        self.check_limits()

    def __repr__(self):
        return self.config["unique_id"]

    @property
    def entity_id(self):
        return f"{self.platform}.{slug(self.device['name'] + ' ' + self.config['name'])}"

    def check_common(self):
        config, own_keys = self.config, PLATFORM_KEYS[self.platform]
        require("unique_id" in config, f"no unique_id in {config}")
        require(set(config) <= ENTITY_KEYS | own_keys, f"{self}: unknown key in {list(config)}")
        require(None not in config.values(), f"{self}: a null")
        require(re.fullmatch(r"mdi:[a-z0-9-]+", config.get("icon", "mdi:a")), f"{self}: icon")
        require(config.get("entity_category") in (None, "diagnostic", "config"), f"{self}")
        if "command_topic" in own_keys:
            check_topic(config.get("command_topic"))
        else:
            require(config.get("entity_category") != "config", f"{self}: a sensor as config")
        check_topic(config.get("state_topic"))
        for entry in config.get("availability", []):
            require(set(entry) == {"topic"}, f"{self}: availability {entry}")
            check_topic(entry["topic"])

    def check_classes(self):
        kind = self.config.get("device_class")
        if self.platform == "binary_sensor":
            require(kind in BINARY_CLASSES, f"{self}: class {kind}")
        elif kind:
            unit = self.config.get("unit_of_measurement")
            require(unit in UNITS_OF_CLASS.get(kind, ()), f"{self}: {unit} as {kind}")
        allowed = STATE_CLASSES_OF_CLASS.get(kind, {None, "measurement", "total_increasing"})
        require(self.config.get("state_class") in allowed, f"{self}: state class")
        if self.platform == "sensor":
            require(("options" in self.config) == (kind == "enum"), f"{self}: options need enum")

    def check_limits(self):
        config = self.config
        if self.platform == "number":
            require(config["min"] < config["max"], f"{self}: empty range")
            require(config.get("step", 1) >= 0.001, f"{self}: step")
            require(config.get("mode", "auto") in ("auto", "box", "slider"), f"{self}: mode")
        if self.platform == "event":
            require(config.get("event_types"), f"{self}: no event types")
        if self.platform == "text":
            require(config.get("max", STATE_SIZE) <= STATE_SIZE, f"{self}: max")
        if self.platform == "select" or "options" in config:
            options = config.get("options")
            require(options and len(set(options)) == len(options), f"{self}: options {options}")
            for option in options:
                require(0 < len(option) <= STATE_SIZE and option == option.strip()
                        and option.lower() != "none", f"{self}: {option!r} can never be shown")

    def is_available(self, retained):
        online = [retained.get(entry["topic"]) == "online" for entry in self.config["availability"]]
        mode = self.config.get("availability_mode")
        require(mode in ("all", "any"), f"{self}: the last message wins")
        return all(online) if mode == "all" else any(online)

    def hear(self, payload):
        self.heard = payload, copy.copy(self)
        self.heard[1].heard = None

    def shown(self):
        """What the entity shows now, which a later config does not change."""
        return self.heard and self.heard[1].state(self.heard[0])

    def event(self, payload):
        """The attributes of the event that this message fires, or None."""
        text = render_payload(self.config["value_template"], payload)
        if text in ("", "None", "{}"):
            return None
        event = json.loads(text)
        require(event.get("event_type") in self.config["event_types"], f"{self}: fires {text}")
        return event

    def state(self, payload):
        """What the entity shows after this message on its state topic; None is unknown."""
        if self.platform == "button":
            return None
        if self.platform == "event":
            return (self.event(payload) or {}).get("event_type")
        config = self.config
        text = render_payload(config.get("value_template", "{{ value }}"), payload)
        require(len(text) <= STATE_SIZE, f"{self}: state too long")
        if self.platform == "text":
            require(text != "None", f"{self}: shows the word None")
            return text
        if text == "None":
            return None
        if self.platform in ("switch", "binary_sensor"):
            states = {config.get("payload_on", "ON"): "on", config.get("payload_off", "OFF"): "off"}
            require(text in states, f"{self}: {text!r} leaves the old state standing")
            return states[text]
        if "options" in config:
            require(text in config["options"], f"{self}: {text!r} is not an option")
        elif self.platform == "number" or {"unit_of_measurement", "state_class"} & set(config):
            require(re.fullmatch(r"-?\d+", text), f"{self}: {text!r} is not a number")
            require(config.get("min", -math.inf) <= int(text) <= config.get("max", math.inf),
                    f"{self}: {text} is out of range")
            return int(text)
        return text

    def attributes(self, payload):
        if "json_attributes_template" not in self.config:
            return {}
        attributes = json.loads(render_payload(self.config["json_attributes_template"], payload))
        require(isinstance(attributes, dict), f"{self}: attributes are not an object")
        return attributes

    def command(self, value=None):
        """The topic and payload for a press, or for a value in the form that state() gives."""
        config = self.config
        if self.platform == "button":
            payload = config.get("payload_press", "PRESS")
        elif self.platform == "switch":
            payload = value.upper()
        elif self.platform == "number":
            require(config["min"] <= value <= config["max"], f"{self}: {value} is out of range")
            payload = render(config.get("command_template", "{{ value }}"),
                             value=int(value) if value == int(value) else value)
        else:
            require(value in config.get("options", [value]), f"{self}: {value!r} is no option")
            require(len(value) <= config.get("max", STATE_SIZE), f"{self}: {value!r} is too long")
            payload = render(config.get("command_template", "{{ value }}"), value=value)
        return config["command_topic"], payload


class Device:
    """One discovery topic. As in Home Assistant, an entity stays until a message removes it."""

    def __init__(self, topic):
        require(TOPIC.fullmatch(topic), f"illegal discovery topic {topic}")
        self.topic = topic
        self.latest = {}
        self.info = None
        self.entities = {}

    def __getitem__(self, name):
        """The entity whose unique_id ends in this name."""
        unique_id = f"{self.info['identifiers'][0]}/{name}"
        return {repr(entity): entity for entity in self}[unique_id]

    def __iter__(self):
        return iter(self.entities.values())

    def names(self):
        prefix = self.info["identifiers"][0] + "/"
        return sorted(repr(entity).removeprefix(prefix) for entity in self)

    def hear(self, topic, payload):
        """Takes any message on the broker."""
        self.latest[topic] = payload
        if topic == self.topic:
            self.receive(payload)
        for entity in self:
            if entity.config["state_topic"] == topic:
                entity.hear(payload)

    def add(self, key, config):
        """A new entity subscribes, and so gets the retained state."""
        entity = self.entities[key] = Entity(config, self.info)
        if config["state_topic"] in self.latest and entity.platform != "event":
            entity.hear(self.latest[config["state_topic"]])

    def receive(self, payload):
        if not payload:
            self.entities.clear()
            return
        root = json.loads(payload)
        self.check_root(root)
        self.info = root["device"]
        shared = {key: root[key] for key in SHARED_KEYS & set(root)}
        for key, component in root["components"].items():
            platform = component.get("platform")
            require(platform in PLATFORM_KEYS, f"platform {platform}")
            require(re.fullmatch(r"[A-Za-z0-9_-]+", key), f"component key {key}")
            known = self.entities.get((platform, key))
            if len(component) == 1:
                if known and known.enabled:
                    del self.entities[platform, key]
            elif known:
                known.configure(shared | component, self.info)
            else:
                self.add((platform, key), shared | component)
        ids = [(entity.platform, repr(entity)) for entity in self]
        require(len(set(ids)) == len(ids), "a unique_id is used twice")

    @staticmethod
    def check_root(root):
        require(set(root) - SHARED_KEYS == {"device", "origin", "components"}, f"{list(root)}")
        device, origin = dict(root["device"]), root["origin"]
        require({"identifiers", "name"} <= set(device) <= DEVICE_KEYS, f"device {device}")
        require({"name"} <= set(origin) <= {"name", "sw_version", "support_url"}, f"{origin}")
        texts = [*device.pop("identifiers"), *device.values(), *origin.values()]
        require(all(isinstance(text, str) and text for text in texts), f"not all text: {texts}")
