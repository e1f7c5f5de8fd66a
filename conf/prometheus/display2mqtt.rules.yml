# Alerts on the metrics of mqtt-exporter.yaml. See docs/prometheus.md.

groups:
  - name: display2mqtt
    rules:
      # A display that is merely silent in standby needs no attention.
      - alert: DisplayOffline
        expr: display2mqtt_online == 0 unless on (sensor) display2mqtt_attention == 0
        for: 10m
        labels:
          severity: warning
        annotations:
          summary: "{{ $labels.sensor }} has not answered for 10 minutes"

      - alert: DisplayOffInOpeningHours
        expr: display2mqtt_power == 0 and on (sensor) display2mqtt_expected_power == 1
        for: 15m
        labels:
          severity: warning
        annotations:
          summary: "{{ $labels.sensor }} is off in its opening hours"

      - alert: DisplayProblem
        expr: display2mqtt_problem == 1
        for: 5m
        labels:
          severity: warning
        annotations:
          summary: "{{ $labels.sensor }} reports a warning or a fault"

      - alert: DisplayNoSignal
        expr: display2mqtt_signal == 0 and on (sensor) display2mqtt_power == 1
        for: 15m
        labels:
          severity: warning
        annotations:
          summary: "{{ $labels.sensor }} is on without a signal"

      - alert: DisplayHot
        expr: >-
          max by (sensor) ({__name__=~"display2mqtt_temperature(_[0-9])?_celsius"}) >= 60
        for: 10m
        labels:
          severity: warning
        annotations:
          summary: "{{ $labels.sensor }} is at {{ $value }} °C"

      - alert: DisplayTimeoutsRising
        expr: increase(display2mqtt_timeouts_total[30m]) >= 3
        labels:
          severity: warning
        annotations:
          summary: "{{ $labels.sensor }} leaves commands unanswered"

      # A dead bridge sends nothing, so its displays raise no alert of their own.
      - alert: DisplayBridgeGone
        expr: >-
          present_over_time(display2mqtt_bridge_uptime_seconds[1d])
          unless on (sensor) display2mqtt_bridge_uptime_seconds
        for: 2m
        labels:
          severity: critical
        annotations:
          summary: "{{ $labels.sensor }} has stopped reporting"

      - alert: DisplayTelemetryAbsent
        expr: absent(display2mqtt_bridge_uptime_seconds)
        for: 10m
        labels:
          severity: critical
        annotations:
          summary: No bridge is reporting. Are the broker and the exporter running?
