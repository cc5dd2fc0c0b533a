# The demo's shop with real Prometheus, Alertmanager and Grafana. See docs/deploy.md.
# For trying Rootward out: nothing but Grafana's admin has a password, so all ports are on loopback.
name: rootward

x-rootward: &rootward
  build:
    context: ../..
    dockerfile: deploy/Dockerfile
  init: true
  read_only: true
  tmpfs: [/tmp]
  cap_drop: [ALL]

services:
  shop:
    <<: *rootward
    entrypoint: [python, -m, rootward.demo]
    command: [open, --host, 0.0.0.0, --first-port, "8000"]
    healthcheck: {disable: true}

  rootward:
    <<: *rootward
    environment:
      ROOTWARD_ALLOW_UNAUTHENTICATED: "true"
      ROOTWARD_PUBLIC_URL: http://localhost:9747
      ROOTWARD_REDIAGNOSE_AFTER: "10,60"
      ROOTWARD_PROMETHEUS__URL: http://prometheus:9090
      ROOTWARD_GRAFANA__URL: http://grafana:3000
      ROOTWARD_GRAFANA__PUBLIC_URL: http://localhost:3000
      ROOTWARD_GRAFANA__TOKEN_FILE: /var/lib/rootward/grafana-token
      # Passed on if you have set them.
      ROOTWARD_SLACK__TOKEN:
      ROOTWARD_SLACK__CHANNEL:
    volumes: ["rootward:/var/lib/rootward"]
    ports: ["127.0.0.1:9747:9747"]
    stop_grace_period: 30s
    depends_on:
      grafana-token: {condition: service_completed_successfully}

  grafana-token:
    <<: *rootward
    entrypoint: [python, /grafana_token.py]
    command: ["http://grafana:3000", /var/lib/rootward/grafana-token]
    healthcheck: {disable: true}
    volumes:
      - ./grafana_token.py:/grafana_token.py:ro
      - rootward:/var/lib/rootward
    depends_on: [grafana]

  prometheus:
    image: prom/prometheus:v3.5.0
    volumes:
      - ./prometheus.yml:/etc/prometheus/prometheus.yml:ro
      - ./shop-alerts.yaml:/etc/prometheus/shop-alerts.yaml:ro
      - ../alerts.yaml:/etc/prometheus/rootward-alerts.yaml:ro
    ports: ["127.0.0.1:9090:9090"]

  alertmanager:
    image: prom/alertmanager:v0.28.1
    volumes: ["./alertmanager.yml:/etc/alertmanager/alertmanager.yml:ro"]
    ports: ["127.0.0.1:9093:9093"]

  grafana:
    image: grafana/grafana:12.2.0
    environment:
      GF_AUTH_ANONYMOUS_ENABLED: "true"
      GF_AUTH_ANONYMOUS_ORG_ROLE: Viewer
      GF_DASHBOARDS_DEFAULT_HOME_DASHBOARD_PATH: /var/lib/grafana/dashboards/rootward/rootward-incidents.json
    volumes:
      - ./datasource.yaml:/etc/grafana/provisioning/datasources/prometheus.yaml:ro
      - ../../grafana_dashboards/provider.yaml:/etc/grafana/provisioning/dashboards/rootward.yaml:ro
      - ../../grafana_dashboards:/var/lib/grafana/dashboards/rootward:ro
    ports: ["127.0.0.1:3000:3000"]

volumes:
  rootward:
