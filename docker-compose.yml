# A whole crawl on one machine. See docs/operations/deployment.md.
#
#   docker compose up -d --scale fetcher=8
#   docker compose run --rm cli seed https://example.org
#   docker compose exec console cat token          the password of http://127.0.0.1:8470
#   docker compose --profile monitoring up -d      adds Grafana at http://127.0.0.1:3000

x-service: &service
  restart: unless-stopped
  stop_grace_period: 60s
  cap_drop: [ALL]
  security_opt: ["no-new-privileges:true"]
  logging:
    driver: json-file
    options: {max-size: 10m, max-file: "3"}

x-settings: &settings
  PERENNIAL_KAFKA: kafka:9092
  PERENNIAL_CASSANDRA: cassandra:9042
  PERENNIAL_REPLICATION: "1"
  PERENNIAL_MONITOR: 0.0.0.0:8471
  PERENNIAL_DATA: /data
  PERENNIAL_CONFIG: /etc/perennial/crawl.yaml
  # From your shell or a .env file. Any other setting goes in deploy/compose/crawl.yaml.
  PERENNIAL_CONTACT: ${PERENNIAL_CONTACT:-}
  PERENNIAL_BUDGET: ${PERENNIAL_BUDGET:-}
  PERENNIAL_DELAY: ${PERENNIAL_DELAY:-}
  PERENNIAL_SCOPE: ${PERENNIAL_SCOPE:-}
  PERENNIAL_ALLOW_NET: ${PERENNIAL_ALLOW_NET:-}
  PERENNIAL_PARTITIONS: ${PERENNIAL_PARTITIONS:-}
  PERENNIAL_LOG_LEVEL: ${PERENNIAL_LOG_LEVEL:-}
  PERENNIAL_LOG_FORMAT: ${PERENNIAL_LOG_FORMAT:-}

x-config: &config ./deploy/compose/crawl.yaml:/etc/perennial/crawl.yaml:ro,z

x-servers: &servers
  kafka: {condition: service_healthy}
  cassandra: {condition: service_healthy}

# A memory limit is the heap, 384 MiB for the rest of the JVM, and 512 MiB for a worker where documents are read.
x-role: &role
  <<: *service
  image: perennial:0.1.0
  pull_policy: never
  read_only: true
  # Native libraries are unpacked here, and Docker's default is noexec.
  tmpfs: ["/tmp:exec,mode=1777,size=64m"]
  volumes: [*config]
  environment:
    <<: *settings
    JAVA_OPTS: -Xmx384m
  mem_limit: 768m
  # The scheduler brings the image, and is the last to stop, so that the others drain into it.
  depends_on:
    <<: *servers
    scheduler: {condition: service_started}
  healthcheck:
    test: [CMD, curl, -fsS, --noproxy, "*", "http://127.0.0.1:8471/readyz"]
    interval: 10s
    timeout: 5s
    retries: 3
    start_period: 3m

services:
  kafka:
    <<: *service
    image: apache/kafka:4.4.0
    environment:
      CLUSTER_ID: cGVyZW5uaWFsLWxvY2FsMQ
      KAFKA_NODE_ID: "1"
      KAFKA_PROCESS_ROLES: broker,controller
      KAFKA_CONTROLLER_QUORUM_VOTERS: 1@127.0.0.1:9093
      KAFKA_CONTROLLER_LISTENER_NAMES: CONTROLLER
      KAFKA_INTER_BROKER_LISTENER_NAME: INTERNAL
      # A broker tells its clients where to find it, and those on the host need another address than the roles.
      KAFKA_LISTENERS: INTERNAL://0.0.0.0:9092,HOST://0.0.0.0:29092,CONTROLLER://127.0.0.1:9093
      KAFKA_ADVERTISED_LISTENERS: INTERNAL://kafka:9092,HOST://127.0.0.1:9092
      KAFKA_LISTENER_SECURITY_PROTOCOL_MAP: INTERNAL:PLAINTEXT,HOST:PLAINTEXT,CONTROLLER:PLAINTEXT
      KAFKA_OFFSETS_TOPIC_REPLICATION_FACTOR: "1"
      KAFKA_TRANSACTION_STATE_LOG_REPLICATION_FACTOR: "1"
      KAFKA_TRANSACTION_STATE_LOG_MIN_ISR: "1"
      KAFKA_LOG_DIRS: /var/lib/kafka/data
      KAFKA_HEAP_OPTS: -Xms512m -Xmx512m
    mem_limit: 1g
    volumes: ["kafka:/var/lib/kafka/data"]
    ports: ["127.0.0.1:9092:29092"]
    # Each server opens its port when it is ready. Their own tools would start a JVM or Python for every check.
    healthcheck:
      test: [CMD, bash, -c, "exec 3<>/dev/tcp/127.0.0.1/9092"]
      interval: 5s
      timeout: 5s
      retries: 6
      start_period: 5m

  cassandra:
    <<: *service
    image: cassandra:5.0.9
    user: "999:999"
    environment:
      CASSANDRA_CLUSTER_NAME: perennial
      MAX_HEAP_SIZE: 1024M
      MAX_DIRECT_MEMORY_SIZE: 512M
      # With the default, periodic sync, a lone node that goes down can lose writes that it has acknowledged.
      JVM_EXTRA_OPTS: >-
        -Dcassandra.config.allow_system_properties=true
        -Dcassandra.settings.commitlog_sync=batch
        -Dcassandra.settings.commitlog_sync_period=0ms
        -Dcassandra.skip_wait_for_gossip_to_settle=0
    mem_limit: 2560m
    volumes: ["cassandra:/var/lib/cassandra"]
    ports: ["127.0.0.1:9042:9042"]
    healthcheck:
      test: [CMD, bash, -c, "exec 3<>/dev/tcp/127.0.0.1/9042"]
      interval: 5s
      timeout: 5s
      retries: 6
      start_period: 5m

  scheduler:
    <<: *role
    # Not in the other roles: services that build one tag at the same time fail with "image already exists".
    build: .
    command: [scheduler]
    environment:
      <<: *settings
      JAVA_OPTS: -Xmx640m
    mem_limit: 1g
    depends_on: *servers

  fetcher:
    <<: *role
    command: [fetcher]

  parser:
    <<: *role
    command: [parser]
    environment:
      <<: *settings
      JAVA_OPTS: -Xmx640m
    mem_limit: 1536m
    volumes: [*config, "archive:/data"]

  estimator:
    <<: *role
    command: [estimator]

  console:
    <<: *role
    command: [console]
    environment:
      <<: *settings
      JAVA_OPTS: -Xmx384m
      PERENNIAL_HTTP: 0.0.0.0:8470
      # There is no default token, which any web page could try. Without yours, the console makes one up.
      PERENNIAL_HTTP_TOKEN: ${PERENNIAL_HTTP_TOKEN:-}
      PERENNIAL_HTTP_TOKEN_FILE: /home/perennial/token
    mem_limit: 1280m
    volumes: [*config, "archive:/data:ro", "console:/home/perennial"]
    ports: ["127.0.0.1:8470:8470"]

  # Any other command: docker compose run --rm cli status. Its root is writable, as an export needs room in /tmp.
  cli:
    profiles: [cli]
    image: perennial:0.1.0
    pull_policy: never
    build: .
    command: [status]
    cap_drop: [ALL]
    security_opt: ["no-new-privileges:true"]
    environment:
      <<: *settings
      JAVA_OPTS: -Xmx384m
    mem_limit: 1280m
    volumes: [*config, "archive:/data:ro"]
    depends_on: *servers

  prometheus:
    <<: *service
    profiles: [monitoring]
    image: prom/prometheus:v3.5.0
    mem_limit: 512m
    volumes:
      - ./deploy/compose/prometheus.yaml:/etc/prometheus/prometheus.yml:ro,z
      - prometheus:/prometheus
    ports: ["127.0.0.1:9090:9090"]
    healthcheck:
      test: [CMD, wget, -q, -Y, "off", -O, /dev/null, "http://127.0.0.1:9090/-/ready"]
      interval: 10s
      timeout: 5s
      retries: 3
      start_period: 2m

  # For viewing only: it has no account, and so no password to guess.
  grafana:
    <<: *service
    profiles: [monitoring]
    image: grafana/grafana:12.3.3
    environment:
      GF_AUTH_ANONYMOUS_ENABLED: "true"
      GF_AUTH_ANONYMOUS_ORG_ROLE: Viewer
      GF_AUTH_DISABLE_LOGIN_FORM: "true"
      GF_SECURITY_DISABLE_INITIAL_ADMIN_CREATION: "true"
      GF_DASHBOARDS_DEFAULT_HOME_DASHBOARD_PATH: /etc/grafana/dashboards/perennial.json
      GF_ANALYTICS_REPORTING_ENABLED: "false"
      GF_ANALYTICS_CHECK_FOR_UPDATES: "false"
      GF_PLUGINS_PREINSTALL_DISABLED: "true"
    mem_limit: 512m
    volumes:
      - ./deploy/compose/grafana/datasource.yaml:/etc/grafana/provisioning/datasources/perennial.yaml:ro,z
      - ./deploy/compose/grafana/provider.yaml:/etc/grafana/provisioning/dashboards/perennial.yaml:ro,z
      - ./deploy/compose/grafana/dashboard.json:/etc/grafana/dashboards/perennial.json:ro,z
    ports: ["127.0.0.1:3000:3000"]
    depends_on: [prometheus]
    healthcheck:
      test: [CMD, wget, -q, -Y, "off", -O, /dev/null, "http://127.0.0.1:3000/api/health"]
      interval: 10s
      timeout: 5s
      retries: 3
      start_period: 2m

volumes:
  kafka:
  cassandra:
  archive:
  console:
  prometheus:
