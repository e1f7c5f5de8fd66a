# For "promtool test rules". Each alert fires for its cause, and neither early nor for others.
rule_files:
  - ../../conf/prometheus/display2mqtt.rules.yml

tests:
  - name: offline
    interval: 1m
    input_series:
      - {series: 'display2mqtt_online{sensor="dead"}', values: 1x4 0x20 1x5}
      - {series: 'display2mqtt_online{sensor="blip"}', values: 1x9 0x6 1x15}
    alert_rule_test:
      - {alertname: DisplayOffline, eval_time: 14m}
      - alertname: DisplayOffline
        eval_time: 16m
        exp_alerts:
          - exp_labels: {sensor: dead, severity: warning}
            exp_annotations: {summary: dead has not answered for 10 minutes}
      - {alertname: DisplayOffline, eval_time: 27m}

  - name: silent in standby is not offline, until the display is due to be on
    interval: 1m
    input_series:
      - {series: 'display2mqtt_online{sensor="asleep"}', values: 0x60}
      - {series: 'display2mqtt_attention{sensor="asleep"}', values: 0x29 1x30}
    alert_rule_test:
      - {alertname: DisplayOffline, eval_time: 39m}
      - alertname: DisplayOffline
        eval_time: 41m
        exp_alerts:
          - exp_labels: {sensor: asleep, severity: warning}
            exp_annotations: {summary: asleep has not answered for 10 minutes}

  - name: off in opening hours, but not while closed or for a short break
    interval: 1m
    input_series:
      - {series: 'display2mqtt_power{sensor="dark"}', values: 0x30}
      - {series: 'display2mqtt_expected_power{sensor="dark"}', values: 0x4 1x25}
      - {series: 'display2mqtt_power{sensor="closed"}', values: 0x30}
      - {series: 'display2mqtt_expected_power{sensor="closed"}', values: 0x30}
      - {series: 'display2mqtt_power{sensor="break"}', values: 1x10 0x10 1x9}
      - {series: 'display2mqtt_expected_power{sensor="break"}', values: 1x30}
      - {series: 'display2mqtt_power{sensor="no_hours"}', values: 0x30}
    alert_rule_test:
      - {alertname: DisplayOffInOpeningHours, eval_time: 19m}
      - alertname: DisplayOffInOpeningHours
        eval_time: 21m
        exp_alerts:
          - exp_labels: {sensor: dark, severity: warning}
            exp_annotations: {summary: dark is off in its opening hours}

  - name: a problem
    interval: 1m
    input_series:
      - {series: 'display2mqtt_problem{sensor="fan"}', values: 1x10}
      - {series: 'display2mqtt_problem{sensor="sound"}', values: 0x10}
    alert_rule_test:
      - {alertname: DisplayProblem, eval_time: 4m}
      - alertname: DisplayProblem
        eval_time: 6m
        exp_alerts:
          - exp_labels: {sensor: fan, severity: warning}
            exp_annotations: {summary: fan reports a warning or a fault}

  - name: no signal, but not in standby
    interval: 1m
    input_series:
      - {series: 'display2mqtt_signal{sensor="blank"}', values: 0x20}
      - {series: 'display2mqtt_power{sensor="blank"}', values: 1x20}
      - {series: 'display2mqtt_signal{sensor="asleep"}', values: 0x20}
      - {series: 'display2mqtt_power{sensor="asleep"}', values: 0x20}
    alert_rule_test:
      - {alertname: DisplayNoSignal, eval_time: 14m}
      - alertname: DisplayNoSignal
        eval_time: 16m
        exp_alerts:
          - exp_labels: {sensor: blank, severity: warning}
            exp_annotations: {summary: blank is on without a signal}

  - name: a bridge that gains a label is not gone
    interval: 1m
    input_series:
      - {series: 'display2mqtt_bridge_uptime_seconds{sensor="_bridge/a"}', values: 0+60x10}
      - series: 'display2mqtt_bridge_uptime_seconds{sensor="_bridge/a", site="displays"}'
        values: _x10 0+60x20
    alert_rule_test:
      - {alertname: DisplayBridgeGone, eval_time: 25m}

  - name: hot, at either sensor
    interval: 1m
    input_series:
      - {series: 'display2mqtt_temperature_celsius{sensor="first"}', values: 60x20}
      - {series: 'display2mqtt_temperature_celsius{sensor="second"}', values: 40x20}
      - {series: 'display2mqtt_temperature_2_celsius{sensor="second"}', values: 72x20}
      - {series: 'display2mqtt_temperature_celsius{sensor="warm"}', values: 59x20}
    alert_rule_test:
      - {alertname: DisplayHot, eval_time: 9m}
      - alertname: DisplayHot
        eval_time: 11m
        exp_alerts:
          - exp_labels: {sensor: first, severity: warning}
            exp_annotations: {summary: first is at 60 °C}
          - exp_labels: {sensor: second, severity: warning}
            exp_annotations: {summary: second is at 72 °C}

  - name: timeouts, but not old ones or a restart
    interval: 1m
    input_series:
      - {series: 'display2mqtt_timeouts_total{sensor="flaky"}', values: 0x30 1 2 3 4x40}
      - {series: 'display2mqtt_timeouts_total{sensor="once"}', values: 50x30 51x43}
      - {series: 'display2mqtt_timeouts_total{sensor="restarted"}', values: 50x30 0x43}
    alert_rule_test:
      - {alertname: DisplayTimeoutsRising, eval_time: 30m}
      - alertname: DisplayTimeoutsRising
        eval_time: 35m
        exp_alerts:
          - exp_labels: {sensor: flaky, severity: warning}
            exp_annotations: {summary: flaky leaves commands unanswered}
      - {alertname: DisplayTimeoutsRising, eval_time: 70m}

  - name: one bridge gone, then all
    interval: 1m
    input_series:
      - {series: 'display2mqtt_bridge_uptime_seconds{sensor="_bridge/a"}', values: 0+60x10}
      - {series: 'display2mqtt_bridge_uptime_seconds{sensor="_bridge/b"}', values: 0+60x15 0+60x15}
    alert_rule_test:
      - {alertname: DisplayBridgeGone, eval_time: 14m}
      - alertname: DisplayBridgeGone
        eval_time: 19m
        exp_alerts:
          - exp_labels: {sensor: _bridge/a, severity: critical}
            exp_annotations: {summary: _bridge/a has stopped reporting}
      - {alertname: DisplayTelemetryAbsent, eval_time: 35m}
      - alertname: DisplayTelemetryAbsent
        eval_time: 50m
        exp_alerts:
          - exp_labels: {severity: critical}
            exp_annotations:
              summary: No bridge is reporting. Are the broker and the exporter running?
