# Turns display2mqtt's telemetry topics into Prometheus metrics. See docs/prometheus.md.
# For prometheus-mqtt-exporter (mqtt2prometheus) 0.1.6 or later, as
# /etc/prometheus/mqtt-exporter.yaml.

mqtt:
  server: tcp://localhost:1883
  # user: prometheus
  # password: secret

  # The exporter takes one topic filter, and bridges publish a level deeper than displays.
  # So it hears everything, and only telemetry topics yield the ID that each metric below requires.
  # The ID becomes the label "sensor": lobby, _bridge/floor1, or with a deeper base shop017/lobby.
  topic_path: displays/#
  device_id_regex: ^displays/(?P<deviceid>.+)/telemetry$
  qos: 0

cache:
  # A value that is not repeated goes after this long. Keep it above twice telemetry_interval.
  timeout: 3m

metrics:
  - prom_name: display2mqtt_online
    mqtt_name: online
    type: gauge
    help: 1 if the display answers, also in standby
    sensor_name_filter: .+
  - prom_name: display2mqtt_power
    mqtt_name: power
    type: gauge
    help: 1 if the display is on, 0 in standby
    sensor_name_filter: .+
  - prom_name: display2mqtt_expected_power
    mqtt_name: expected_power
    type: gauge
    help: 1 in the display's opening hours, 0 outside them
    sensor_name_filter: .+
  - prom_name: display2mqtt_attention
    mqtt_name: attention
    type: gauge
    help: 1 if a person should look at the display
    sensor_name_filter: .+
  - prom_name: display2mqtt_well_in_hours
    mqtt_name: well_in_hours
    type: gauge
    help: Only in opening hours; 1 if the display is on and needs no attention
    sensor_name_filter: .+
  - prom_name: display2mqtt_problem
    mqtt_name: problem
    type: gauge
    help: 1 if the display reports a warning or a fault
    sensor_name_filter: .+
  - prom_name: display2mqtt_signal
    mqtt_name: signal
    type: gauge
    help: 1 if there is a picture at the display's input
    sensor_name_filter: .+
  - prom_name: display2mqtt_volume
    mqtt_name: volume
    type: gauge
    help: Volume, in the display's own range
    sensor_name_filter: .+
  - prom_name: display2mqtt_temperature_celsius
    mqtt_name: temperature
    type: gauge
    help: Temperature at the display's first sensor
    sensor_name_filter: .+
  - prom_name: display2mqtt_temperature_2_celsius
    mqtt_name: temperature_2
    type: gauge
    help: Temperature at the display's second sensor
    sensor_name_filter: .+
  - prom_name: display2mqtt_temperature_3_celsius
    mqtt_name: temperature_3
    type: gauge
    help: Temperature at the display's third sensor
    sensor_name_filter: .+
  - prom_name: display2mqtt_lamp_hours
    mqtt_name: lamp_hours
    type: gauge
    help: Hours that a projector's lamp has burnt
    sensor_name_filter: .+
  - prom_name: display2mqtt_lamp_2_hours
    mqtt_name: lamp_hours_2
    type: gauge
    help: Hours of its second lamp
    sensor_name_filter: .+
  - prom_name: display2mqtt_lamp_3_hours
    mqtt_name: lamp_hours_3
    type: gauge
    help: Hours of its third lamp
    sensor_name_filter: .+
  - prom_name: display2mqtt_lamp_4_hours
    mqtt_name: lamp_hours_4
    type: gauge
    help: Hours of its fourth lamp
    sensor_name_filter: .+
  - prom_name: display2mqtt_filter_hours
    mqtt_name: filter_hours
    type: gauge
    help: Hours that a projector's filter has been in use
    sensor_name_filter: .+
  - prom_name: display2mqtt_operating_hours
    mqtt_name: operating_hours
    type: gauge
    help: Hours in operation, as the display counts them
    sensor_name_filter: .+
  - prom_name: display2mqtt_last_seen_seconds
    mqtt_name: last_seen_s
    type: gauge
    help: Time since the display last answered
    sensor_name_filter: .+
  - prom_name: display2mqtt_reply_milliseconds
    mqtt_name: reply_ms
    type: gauge
    help: Time that the display took for its last answer
    sensor_name_filter: .+
  - prom_name: display2mqtt_acks_total
    mqtt_name: ack_total
    type: counter
    help: Commands that ended in ACK
    sensor_name_filter: .+
  - prom_name: display2mqtt_nacks_total
    mqtt_name: nack_total
    type: counter
    help: Commands that ended in NACK
    sensor_name_filter: .+
  - prom_name: display2mqtt_navs_total
    mqtt_name: nav_total
    type: counter
    help: Commands that ended in NAV
    sensor_name_filter: .+
  - prom_name: display2mqtt_timeouts_total
    mqtt_name: timeout_total
    type: counter
    help: Commands that ended in TIMEOUT
    sensor_name_filter: .+
  - prom_name: display2mqtt_retries_total
    mqtt_name: retry_total
    type: counter
    help: Requests that were sent again
    sensor_name_filter: .+
  - prom_name: display2mqtt_bridge_uptime_seconds
    mqtt_name: uptime_s
    type: gauge
    help: Time since the bridge started
    sensor_name_filter: .+
  - prom_name: display2mqtt_bridge_displays
    mqtt_name: displays
    type: gauge
    help: Displays in the bridge's config
    sensor_name_filter: .+
  - prom_name: display2mqtt_bridge_displays_online
    mqtt_name: displays_online
    type: gauge
    help: Displays of the bridge that answer
    sensor_name_filter: .+
  - prom_name: display2mqtt_bridge_reconnects_total
    mqtt_name: reconnects_total
    type: counter
    help: Times that the bridge connected to the broker again
    sensor_name_filter: .+
  - prom_name: display2mqtt_bridge_dropped_results_total
    mqtt_name: dropped_results_total
    type: counter
    help: Results that the bridge could not publish
    sensor_name_filter: .+
  - prom_name: display2mqtt_bridge_dropped_events_total
    mqtt_name: dropped_events_total
    type: counter
    help: Events that the bridge could not publish
    sensor_name_filter: .+
  - prom_name: display2mqtt_bridge_memory_bytes
    mqtt_name: memory_bytes
    type: gauge
    help: Resident memory of the bridge
    sensor_name_filter: .+
