global:
  scrape_interval: 1s
  evaluation_interval: 1s
rule_files: [shop-alerts.yaml, rootward-alerts.yaml]
alerting:
  alertmanagers:
    - static_configs: [{targets: ["alertmanager:9093"]}]
scrape_configs:
  - job_name: rootward
    scrape_interval: 5s
    static_configs: [{targets: ["rootward:9747"]}]
  - job_name: shop
    static_configs:
      - {targets: ["shop:8000"], labels: {job: frontend}}
      - {targets: ["shop:8001"], labels: {job: catalog}}
      - {targets: ["shop:8002"], labels: {job: cart}}
      - {targets: ["shop:8003"], labels: {job: checkout}}
      - {targets: ["shop:8004"], labels: {job: inventory}}
      - {targets: ["shop:8005"], labels: {job: payments}}
      - {targets: ["shop:8006"], labels: {job: shipping}}
      - {targets: ["shop:8007"], labels: {job: ingress}}
