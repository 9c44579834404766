# PostgreSQL, the API and a worker on one machine. Put two long random secrets in a file called .env beside this one,
#   printf 'RELAXMAP_API_KEY=%s\nRELAXMAP_DATABASE_PASSWORD=%s\n' $(openssl rand -hex 32) $(openssl rand -hex 32) > .env
# then run `docker compose up --build` and open http://localhost:8080/.
name: relaxmap

# For both roles. Add any other setting here.
x-settings: &settings
  RELAXMAP_DATABASE_URL: jdbc:postgresql://postgres:5432/relaxmap
  RELAXMAP_DATABASE_USER: relaxmap
  RELAXMAP_DATABASE_PASSWORD: ${RELAXMAP_DATABASE_PASSWORD:?put it in .env, as the top of docker-compose.yml shows}
  RELAXMAP_LOG_FORMAT: ecs

x-relaxmap: &relaxmap
  build: .
  command: [serve]
  depends_on:
    postgres:
      condition: service_healthy
  volumes:
    - files:/data
  read_only: true
  tmpfs: [/tmp]
  cap_drop: [ALL]
  security_opt: ["no-new-privileges:true"]
  restart: unless-stopped
  stop_grace_period: 60s
  healthcheck:
    # In bash, so that the image needs no HTTP client.
    test:
      - CMD
      - bash
      - -c
      - exec 3<>/dev/tcp/127.0.0.1/8080 && printf 'GET /actuator/health/readiness HTTP/1.0\r\n\r\n' >&3 && grep -q '^HTTP/1.1 200' <&3
    interval: 10s
    timeout: 8s
    start_period: 2m

services:
  postgres:
    image: postgres:17
    environment:
      POSTGRES_DB: relaxmap
      POSTGRES_USER: relaxmap
      POSTGRES_PASSWORD: ${RELAXMAP_DATABASE_PASSWORD:?put it in .env, as the top of docker-compose.yml shows}
    volumes:
      - database:/var/lib/postgresql/data
    restart: unless-stopped
    healthcheck:
      # Over TCP, because the server that first sets up the database answers only on its socket.
      test: [CMD, pg_isready, --host, 127.0.0.1, --username, relaxmap]
      interval: 2s
      retries: 30

  api:
    <<: *relaxmap
    environment:
      <<: *settings
      RELAXMAP_ROLES: api
      RELAXMAP_API_KEY: ${RELAXMAP_API_KEY:?put it in .env, as the top of docker-compose.yml shows}
      JDK_JAVA_OPTIONS: -XX:MaxRAMPercentage=50
    # Plain HTTP, so only this machine may connect. docs/operations.md shows how to add TLS.
    ports: ["127.0.0.1:8080:8080"]
    mem_limit: 1g

  worker:
    <<: *relaxmap
    environment:
      <<: *settings
      RELAXMAP_ROLES: worker
      JDK_JAVA_OPTIONS: -XX:MaxRAMPercentage=80 -XX:+UseG1GC -XX:MaxNewSize=256m -XX:G1HeapRegionSize=1m
    mem_limit: 10g

volumes:
  database:
  files:
