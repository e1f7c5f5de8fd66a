# A whole Prometheus config for the displays; or add these parts to yours. See docs/prometheus.md.

rule_files:
  - display2mqtt.rules.yml

scrape_configs:
  - job_name: display2mqtt
    scrape_interval: 30s
    static_configs:
      - targets: ["localhost:9641"]
    metric_relabel_configs:
      # The exporter's own count of messages, which has a series for every topic.
      - source_labels: [__name__]
        regex: received_messages
        action: drop
      # The label "site" is the bridge's base_topic: displays, or displays/shop017.
      - source_labels: [topic]
        regex: (.+?)(?:/_bridge)?/[^/]+/telemetry
        target_label: site
