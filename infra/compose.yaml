# Kafka, Mosquitto, the services, a simulated fleet, Prometheus and Grafana, for a trial on one machine.
# Nothing here has a password, so ports are published on loopback only.
#   mvn package -DskipTests && docker compose -f infra/compose.yaml up --build

x-fleetgov: &fleetgov
  image: fleetgov:0.1.0
  pull_policy: never
  environment:
    FLEETGOV_BOOTSTRAP_SERVER: kafka:9092
    FLEETGOV_PUBLIC_KEY: /keys/public/fleet.pub
    FLEETGOV_METRICS_HOST: 0.0.0.0
    FLEETGOV_METRICS_PORT: "9464"
    FLEETGOV_DATA_DIR: /data
    # The simulated fleet writes about 3 GB an hour.
    FLEETGOV_RETENTION: "3600"

x-service: &service
  <<: *fleetgov
  restart: unless-stopped
  stop_grace_period: 45s
  depends_on:
    mosquitto:
      condition: service_started
    kafka:
      condition: service_healthy
    keys:
      condition: service_completed_successfully
  healthcheck:
    test:
      - CMD
      - bash
      - -c
      - exec 3<>/dev/tcp/127.0.0.1/9464 && printf 'GET /health/ready HTTP/1.0\r\n\r\n' >&3 && grep -q ' 200 ' <&3
    interval: 10s
    start_period: 60s

services:
  kafka:
    image: apache/kafka:4.4.0
    restart: unless-stopped
    ports:
      - 127.0.0.1:9092:19092
    environment:
      KAFKA_NODE_ID: "1"
      KAFKA_PROCESS_ROLES: broker,controller
      KAFKA_LISTENERS: INSIDE://:9092,HOST://:19092,CONTROLLER://:9093
      KAFKA_ADVERTISED_LISTENERS: INSIDE://kafka:9092,HOST://127.0.0.1:9092
      KAFKA_LISTENER_SECURITY_PROTOCOL_MAP: INSIDE:PLAINTEXT,HOST:PLAINTEXT,CONTROLLER:PLAINTEXT
      KAFKA_INTER_BROKER_LISTENER_NAME: INSIDE
      KAFKA_CONTROLLER_LISTENER_NAMES: CONTROLLER
      KAFKA_CONTROLLER_QUORUM_VOTERS: 1@kafka:9093
      KAFKA_OFFSETS_TOPIC_REPLICATION_FACTOR: "1"
      KAFKA_TRANSACTION_STATE_LOG_REPLICATION_FACTOR: "1"
      KAFKA_TRANSACTION_STATE_LOG_MIN_ISR: "1"
      KAFKA_AUTO_CREATE_TOPICS_ENABLE: "false"
      KAFKA_LOG_DIRS: /var/lib/kafka/data
    volumes:
      - kafka:/var/lib/kafka/data
    healthcheck:
      test: [CMD, /opt/kafka/bin/kafka-broker-api-versions.sh, --bootstrap-server, "kafka:9092"]
      interval: 15s
      timeout: 15s
      retries: 10

  mosquitto:
    image: eclipse-mosquitto:2.0
    restart: unless-stopped
    ports:
      - 127.0.0.1:1883:1883
    volumes:
      - ./mosquitto.conf:/mosquitto/config/mosquitto.conf:ro

  # Builds the image for all, and makes the key pair once. Only the trainer sees the private half.
  keys:
    <<: *fleetgov
    pull_policy: build
    build:
      context: ..
      dockerfile: infra/Dockerfile
    entrypoint:
      - sh
      - -ec
      - |
        [ -f /keys/private/fleet.key ] || fleetgov models keygen --out /keys/private/fleet.key
        cp /keys/private/fleet.pub /keys/public/
    volumes:
      - private-key:/keys/private
      - public-key:/keys/public

  govern:
    <<: *service
    command: [govern, --state-dir, /data/state]
    volumes:
      - public-key:/keys/public:ro
      - state:/data

  collect:
    <<: *service
    command: [collect]
    volumes:
      - dataset:/data

  train:
    <<: *service
    command: [train, --signing-key, /keys/private/fleet.key]
    volumes:
      - private-key:/keys/private:ro
      - public-key:/keys/public:ro
      - dataset:/data

  gateway:
    <<: *service
    command: [gateway, --mqtt, "tcp://mosquitto:1883"]
    volumes:
      - public-key:/keys/public:ro

  fleet:
    <<: *service
    command: [fleet, --vehicles, "50", --mqtt, "tcp://mosquitto:1883"]
    volumes:
      - public-key:/keys/public:ro

  dashboard:
    <<: *service
    command: [dashboard, --host, 0.0.0.0]
    ports:
      - 127.0.0.1:8080:8080
    volumes:
      - public-key:/keys/public:ro

  prometheus:
    image: prom/prometheus:v3.5.0
    restart: unless-stopped
    ports:
      - 127.0.0.1:9090:9090
    volumes:
      - ./prometheus.yml:/etc/prometheus/prometheus.yml:ro

  grafana:
    image: grafana/grafana:12.1.0
    restart: unless-stopped
    ports:
      - 127.0.0.1:3000:3000
    environment:
      GF_AUTH_ANONYMOUS_ENABLED: "true"
      GF_DASHBOARDS_DEFAULT_HOME_DASHBOARD_PATH: /etc/grafana/dashboards/fleetgov.json
    volumes:
      - ./grafana/datasource.yml:/etc/grafana/provisioning/datasources/fleetgov.yml:ro
      - ./grafana/provider.yml:/etc/grafana/provisioning/dashboards/fleetgov.yml:ro
      - ./grafana/fleetgov.json:/etc/grafana/dashboards/fleetgov.json:ro

volumes:
  kafka:
  state:
  dataset:
  private-key:
  public-key:
