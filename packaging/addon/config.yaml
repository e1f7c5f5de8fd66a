name: display2mqtt
version: "@VERSION@"
slug: display2mqtt
description: Controls professional displays and projectors over RS-232 and TCP
arch: [aarch64, amd64]
homeassistant: 2024.12.0
services: ["mqtt:want"]
uart: true
# Wake-on-LAN is a broadcast, which does not leave a container's own network.
host_network: true
# Newer Supervisors prefer the name app_config, which older ones do not know.
map: ["addon_config:rw"]
options:
  displays: []
  mqtt: {}
schema:
  displays:
    - name: match(^[A-Za-z0-9-][A-Za-z0-9_-]{0,39}$)
      profile: str
      link: str
      id: str?
      label: str?
      area: str?
      groups: str?
      inputs: str?
      input_labels: str?
      baud: int?
      mac: str?
      username: str?
      password: password?
  mqtt:
    host: str?
    port: port?
    username: str?
    password: password?
    tls: bool?
    base_topic: str?
  probe: str?
  log_level: list(error|warning|info|debug)?
