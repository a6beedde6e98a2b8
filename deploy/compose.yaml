# A whole cluster on one host. See docs/deployment.md.

x-daemon: &daemon
  image: ${CRUET_IMAGE:-cruet}
  restart: unless-stopped
  init: true
  read_only: true
  tmpfs: ["/tmp:exec"]
  cap_drop: [ALL]
  volumes: ["cluster:/etc/cruet:ro"]
  environment:
    CRUET_CLUSTER: /etc/cruet
    CRUET_MONITOR_HOST: 0.0.0.0
    CRUET_MONITOR_PORT: 9178
    CRUET_STORE_SERVER_MEMORY: ${STORE_MEMORY:-2G}
    # The containers share one host. What a memory server lends is limited by its own option.
    JAVA_OPTS: -XX:MaxRAMPercentage=25 -XX:MaxDirectMemorySize=1t ${CONTAINER_JAVA_OPTS:-}
  depends_on:
    zookeeper: {condition: service_healthy}
  healthcheck: &healthcheck
    test: [CMD, bash, /opt/cruet/deploy/image/ready, "9178"]
    interval: 2s
    start_period: 60s

x-store: &store
  <<: *daemon
  volumes: ["cluster:/etc/cruet:ro", "data:/var/lib/cruet"]

services:
  # Makes the secret and the tokens at the first start, and ends.
  init:
    image: ${CRUET_IMAGE:-cruet}
    command: [cluster, init, /etc/cruet, "--zookeeper=zookeeper:2181", --transport=tcp]
    volumes: ["cluster:/etc/cruet"]

  zookeeper:
    <<: *daemon
    command: [zookeeper, --listen=0.0.0.0, --data=/var/lib/cruet]
    volumes: ["cluster:/etc/cruet:ro", "zookeeper:/var/lib/cruet"]
    depends_on:
      init: {condition: service_completed_successfully}

  # Each memory server has a name of its own, as clients reach it by that.
  store-1:
    <<: *store
    command: [store-server, --host=store-1, --data=/var/lib/cruet]

  store-2:
    <<: *store
    command: [store-server, --host=store-2, --data=/var/lib/cruet]

  master:
    <<: *daemon
    command: [master]

  worker:
    <<: *daemon
    command: [worker]
    # It hands its ranges over before it ends.
    stop_grace_period: 70s
    deploy: {replicas: 2}

  service:
    <<: *daemon
    command: [serve, --host=0.0.0.0]
    ports: ["127.0.0.1:7878:7878"]
    healthcheck:
      <<: *healthcheck
      test: [CMD, bash, /opt/cruet/deploy/image/ready, "7878"]

volumes:
  cluster:
  data:
  zookeeper:
