# Every setting, with the environment variable that sets it and its default.
# Sizes are like 500MB or 2TB (powers of 1024); times like 30s, 12h or 90d; lists are separated by commas.
relaxmap:
  # What this process does: api, worker, or both. A worker alone serves only the probes and metrics.
  roles: ${RELAXMAP_ROLES:api,worker}
  # The address and port to listen on. 0.0.0.0 is every interface, and port 0 is any free one.
  host: ${RELAXMAP_HOST:127.0.0.1}
  port: ${RELAXMAP_PORT:8080}
  # Holds the embedded database, the generated key, and by default the stored and scratch files.
  data-dir: ${RELAXMAP_DATA_DIR:relaxmap-data}
  # Local room for results being written and, with S3, for a copy of each scan being checked or reconstructed.
  scratch-dir: ${RELAXMAP_SCRATCH_DIR:${relaxmap.data-dir}/scratch}
  # The method of a job that names none: amp-pe, joint, l1, lsq or grasp. The API applies it at submission.
  default-method: ${RELAXMAP_DEFAULT_METHOD:amp-pe}
  # The administrator's key. If empty, the first start makes one and keeps it in admin.key in the data folder.
  api-key: ${RELAXMAP_API_KEY:}
  # How often running work says that it is alive. After five silences, another process takes it over.
  heartbeat: ${RELAXMAP_HEARTBEAT:3s}
  # If false, no job shows or is found by its patient, and a new job's patient and study stay out of the database.
  # They then lie beside its raw data, for DICOM alone, and are erased with it. Give every process the same value.
  keep-patient-details: ${RELAXMAP_KEEP_PATIENT_DETAILS:true}

  database:
    # As jdbc:postgresql://host:5432/relaxmap. If empty, an embedded PostgreSQL runs in the data folder.
    url: ${RELAXMAP_DATABASE_URL:}
    user: ${RELAXMAP_DATABASE_USER:}
    password: ${RELAXMAP_DATABASE_PASSWORD:}
    # The most connections that this process opens.
    connections: ${RELAXMAP_DATABASE_CONNECTIONS:10}
    # The bin folder of an installed PostgreSQL, to run as the embedded one. If empty, the one in the jar runs.
    programs: ${RELAXMAP_DATABASE_PROGRAMS:}

  storage:
    # Where scans and results are kept. Every API and worker process must see the same folder.
    folder: ${RELAXMAP_STORAGE_FOLDER:${relaxmap.data-dir}/files}
    # The room that is kept free on the disks of that folder and of scratch. If empty: 256MB, or a tenth of a small disk.
    reserve: ${RELAXMAP_STORAGE_RESERVE:}
    # The most scratch space that this process uses; 0 is all of its disk. Work waits for room, then gets 507.
    scratch-limit: ${RELAXMAP_STORAGE_SCRATCH_LIMIT:0}
    s3:
      # Naming a bucket, which must exist, keeps the files there instead.
      bucket: ${RELAXMAP_STORAGE_S3_BUCKET:}
      # The address of a store other than Amazon's, as https://minio.example.org:9000.
      endpoint: ${RELAXMAP_STORAGE_S3_ENDPOINT:}
      region: ${RELAXMAP_STORAGE_S3_REGION:us-east-1}
      # A path inside the bucket. Each installation needs its own.
      prefix: ${RELAXMAP_STORAGE_S3_PREFIX:}
      # If both are empty, the AWS SDK looks in its usual places: AWS_ variables, a web identity, a profile, the container.
      access-key: ${RELAXMAP_STORAGE_S3_ACCESS_KEY:}
      secret-key: ${RELAXMAP_STORAGE_S3_SECRET_KEY:}
      # Whether it may also ask the cloud machine's instance metadata service.
      instance-metadata: ${RELAXMAP_STORAGE_S3_INSTANCE_METADATA:false}

  uploads:
    # How long a resumable upload is kept after it last took bytes or was named in a job.
    expiry: ${RELAXMAP_UPLOADS_EXPIRY:24h}
    # The most uploads that a client keeps at once. Beyond it: 429.
    per-client: ${RELAXMAP_UPLOADS_PER_CLIENT:10000}

  worker:
    # The most jobs that run together, if their memory allows.
    jobs: ${RELAXMAP_WORKER_JOBS:2}
    # Threads for each job; 0 is one for each core.
    threads: ${RELAXMAP_WORKER_THREADS:0}
    # The memory that running jobs share; 0 is the Java heap less 128MB. A job that needs more fails at once.
    memory: ${RELAXMAP_WORKER_MEMORY:0}
    # How long a job waits before it tries again, after it found the storage full or unreachable.
    storage-retry: ${RELAXMAP_WORKER_STORAGE_RETRY:15s}
    # How long a worker that is told to stop goes on with its running jobs, before it hands them back.
    drain: ${RELAXMAP_WORKER_DRAIN:0s}

  limits:
    # For each client and API process; a whole minute's worth may come at once. Beyond it: 429.
    requests-per-minute: ${RELAXMAP_LIMITS_REQUESTS_PER_MINUTE:600000}
    # Open at once, for each client and API process; each costs four queries a second. Beyond it: 429.
    event-streams: ${RELAXMAP_LIMITS_EVENT_STREAMS:500}
    # Uploads and downloads under way on each API process. A client gets no more than are left free. Beyond it: 429.
    transfers: ${RELAXMAP_LIMITS_TRANSFERS:1024}
    # How long a transfer may stand still, or an upload stay below 256 bytes a second, before it is cut off.
    stall: ${RELAXMAP_LIMITS_STALL:30s}
    # Clients whose priority counts against other clients' jobs too, or * for all. The others' orders only their own.
    priority-clients: ${RELAXMAP_LIMITS_PRIORITY_CLIENTS:}
    # A client's waiting jobs. Beyond it: 429.
    queued-jobs: ${RELAXMAP_LIMITS_QUEUED_JOBS:1000}
    # A client's uploads, inputs and results together. Beyond it: 413.
    stored-bytes: ${RELAXMAP_LIMITS_STORED_BYTES:1TB}
    # The input files of one job together. Beyond it: 413.
    job-bytes: ${RELAXMAP_LIMITS_JOB_BYTES:64GB}

  retention:
    # How long after a job ends its input files are erased; 0 keeps them.
    raw-data: ${RELAXMAP_RETENTION_RAW_DATA:0}
    # How long after a job ends it is erased, with its results and all else; 0 keeps it.
    results: ${RELAXMAP_RETENTION_RESULTS:0}
    # How long the writer of a file that no job or upload has claimed must be silent, before the file is erased.
    orphans: ${RELAXMAP_RETENTION_ORPHANS:6h}
    # How often the three are applied.
    sweep-interval: ${RELAXMAP_RETENTION_SWEEP_INTERVAL:1h}

  # Each archive and webhook has a name of letters and digits. Give every process the same ones; see docs/integration.md.
  #   RELAXMAP_DELIVERY_DESTINATIONS_<NAME>_URL, _CLIENTS, _AUTHORIZATION, _CALLING_AE_TITLE
  #   RELAXMAP_DELIVERY_WEBHOOKS_<NAME>_URL, _CLIENTS, _SECRET
  delivery:
    # For one HTTP request with its answer, or one DICOM message.
    timeout: ${RELAXMAP_DELIVERY_TIMEOUT:60s}
    # The wait after a failed attempt doubles from the first to the longest, until the delivery is given up.
    first-retry: ${RELAXMAP_DELIVERY_FIRST_RETRY:2s}
    longest-retry: ${RELAXMAP_DELIVERY_LONGEST_RETRY:10m}
    give-up-after: ${RELAXMAP_DELIVERY_GIVE_UP_AFTER:3d}

  oidc:
    # The issuer whose JWT access tokens are accepted, exactly as in their iss claim. If empty, only keys are.
    issuer: ${RELAXMAP_OIDC_ISSUER:}
    # What a token's aud claim must hold. Required with an issuer.
    audience: ${RELAXMAP_OIDC_AUDIENCE:}
    # Where the issuer's keys are. If empty, its discovery document says.
    jwks-uri: ${RELAXMAP_OIDC_JWKS_URI:}
    # The claim that names the client, which is then called oidc:<value>. Users must not be able to choose it.
    client-claim: ${RELAXMAP_OIDC_CLIENT_CLAIM:sub}

  cors:
    # Other sites whose pages may call the API, as https://viewer.example.org. Wildcards are refused.
    origins: ${RELAXMAP_CORS_ORIGINS:}

  tls:
    # Serve HTTPS with this certificate chain and private key, both PEM files.
    certificate: ${RELAXMAP_TLS_CERTIFICATE:}
    private-key: ${RELAXMAP_TLS_PRIVATE_KEY:}

  # Whether to believe X-Forwarded-For and -Proto from a proxy on a private address, for the audit trail and CORS.
  behind-proxy: ${RELAXMAP_BEHIND_PROXY:false}

  metrics:
    # Whether /actuator/prometheus answers without the administrator's key. It holds no client or patient details.
    open: ${RELAXMAP_METRICS_OPEN:false}

  log:
    # Empty for plain lines; ecs, logstash or gelf for JSON. Lines about a job carry its id as jobId.
    format: ${RELAXMAP_LOG_FORMAT:}
    # Of Relaxmap's own messages: debug, info, warn or error.
    level: ${RELAXMAP_LOG_LEVEL:info}

# What follows wires the settings above into Spring.
server:
  address: ${relaxmap.host}
  port: ${relaxmap.port}
  tomcat:
    # SlowSenders decides how much of a refused body is read.
    max-swallow-size: -1
    keep-alive-timeout: 60s
    # A burst of connections must not crowd others out of the kernel's queue, where they would wait seconds to retry.
    accept-count: 4096
    max-keep-alive-requests: -1

spring:
  application.name: relaxmap
  main:
    banner-mode: "off"
    log-startup-info: false
  lifecycle.timeout-per-shutdown-phase: 10s
  # Bodies are streamed by their controllers, never parsed ahead of them.
  servlet.multipart.enabled: false
  mvc.formcontent.filter.enabled: false
  jpa:
    open-in-view: false
    hibernate.ddl-auto: none

management:
  endpoints.web:
    exposure.include: health,prometheus
    discovery.enabled: false
  endpoint.health:
    probes.enabled: true
    group.readiness.include: readinessState,db

logging:
  structured.format.console: ${relaxmap.log.format}
  pattern.console: "%d{yyyy-MM-dd'T'HH:mm:ss.SSSXXX} %-5level %replace(jobId=%X{jobId} ){'jobId= ', ''}%logger{0}: %msg%n"
  level:
    root: warn
    org.relaxmap: ${relaxmap.log.level}
    # These quote what users sent.
    io.jhdf: "off"
    org.springframework.web.servlet.PageNotFound: "off"
