# docs/deployment.md explains how to install it, and docs/operations.md how to size it.

image:
  # Build it from the Dockerfile, and push it to a registry that the cluster can reach.
  repository: relaxmap
  # Empty is the chart's appVersion.
  tag: ""
  pullPolicy: IfNotPresent
  pullSecrets: []

# The chart makes no secret and takes no secret as a value. Each is a key of a Secret that already exists.
adminKey:
  existingSecret: relaxmap
  key: api-key

# A PostgreSQL that you run. Relaxmap makes its own tables, so the user must be allowed to.
database:
  url: jdbc:postgresql://postgres:5432/relaxmap
  user: relaxmap
  existingSecret: relaxmap
  passwordKey: database-password

storage:
  # volume or s3.
  type: volume
  volume:
    # If empty, the chart makes a claim, which it leaves behind when uninstalled.
    existingClaim: ""
    storageClass: ""
    # ReadWriteOnce serves only while every pod runs on one node.
    accessMode: ReadWriteMany
    size: 200Gi
    # Most drivers ignore fsGroup on a ReadWriteMany volume, so a share that root owns cannot be written. With this, a
    # container first gives the folder "files" to Relaxmap's user. It runs as root, which the restricted Pod Security
    # Standard forbids, and it cannot work on a share that maps root to nobody.
    takeOwnership: false
  s3:
    bucket: ""
    # Empty is Amazon's.
    endpoint: ""
    region: us-east-1
    prefix: ""
    # If empty, the pods get no keys, and use the identity of serviceAccount.
    existingSecret: relaxmap
    accessKeyKey: s3-access-key
    secretKeyKey: s3-secret-key

# The pods' identity, for a bucket that trusts it. It needs no rights in Kubernetes.
serviceAccount:
  create: false
  # Empty is the release's name if the chart creates it, and otherwise the namespace's default account.
  name: ""
  # For example, eks.amazonaws.com/role-arn.
  annotations: {}

# Any other setting, by its environment variable, for both roles. For example:
#   RELAXMAP_RETENTION_RAW_DATA: 30d
#   RELAXMAP_OIDC_ISSUER: https://login.example.org/realms/research
settings: {}
# Secrets whose keys all become environment variables, for settings that hold a password.
settingsFromSecrets: []
# For files that settings name, such as a certificate authority.
extraVolumes: []
extraVolumeMounts: []

api:
  replicas: 2
  # Probes and metrics have a port of their own, which no route or Ingress reaches.
  ports: {http: 8080, management: 8081}
  javaOptions: -XX:MaxRAMPercentage=50
  resources:
    requests: {cpu: 500m, memory: 1Gi}
    limits: {memory: 1Gi}
  # With S3, it holds a copy of each scan while that is being checked. Kubernetes evicts a pod that writes more, so the
  # service is told to keep within nine tenths of it.
  scratchSize: 20Gi
  disruptionBudget: {enabled: true, maxUnavailable: 1}
  podAnnotations: {}
  nodeSelector: {}
  tolerations: []
  # If empty, replicas prefer different nodes.
  affinity: {}

worker:
  # Ignored when keda.enabled is set.
  replicas: 1
  ports: {http: 8080, management: 8081}
  javaOptions: -XX:MaxRAMPercentage=80 -XX:+UseG1GC -XX:MaxNewSize=256m -XX:G1HeapRegionSize=1m
  # A job runs on as many threads as the CPU limit allows.
  resources:
    requests: {cpu: "2", memory: 10Gi}
    limits: {cpu: "4", memory: 10Gi}
  # A worker that is told to stop takes no new job, and finishes those it has for up to this long. Then it hands them
  # back, to start again elsewhere. An idle worker stops at once.
  drainSeconds: 900
  # Results being written and, with S3, a copy of each running job's scan.
  scratchSize: 20Gi
  disruptionBudget: {enabled: true, maxUnavailable: 1}
  podAnnotations: {}
  nodeSelector: {}
  tolerations: []
  affinity: {}

podSecurityContext:
  runAsNonRoot: true
  runAsUser: 10001
  runAsGroup: 10001
  fsGroup: 10001
  fsGroupChangePolicy: OnRootMismatch
  seccompProfile: {type: RuntimeDefault}

service:
  type: ClusterIP
  port: 80

# A Gateway API route to the API. The Gateway is yours, and holds the certificate.
httpRoute:
  enabled: false
  # For example: [{name: public, namespace: gateways, sectionName: https}]
  parentRefs: []
  hostnames: []
  # 0s is no limit, since uploads and event streams outlast any Gateway's default. Some Gateways, such as GKE's, reject
  # a route that has a timeout: give "" to leave it out, and lift the limit in that Gateway's own policy.
  requestTimeout: 0s
  annotations: {}

ingress:
  enabled: false
  className: nginx
  host: ""
  # The Secret with the host's certificate. If empty, the controller uses its default certificate.
  tlsSecret: ""
  # Scans are gigabytes and event streams last as long as a job, so nothing may be capped, buffered or cut short.
  # These suit ingress-nginx, which is retired. Another controller needs its own way of saying the same.
  annotations:
    nginx.ingress.kubernetes.io/proxy-body-size: "0"
    nginx.ingress.kubernetes.io/proxy-request-buffering: "off"
    nginx.ingress.kubernetes.io/proxy-buffering: "off"
    nginx.ingress.kubernetes.io/proxy-http-version: "1.1"
    nginx.ingress.kubernetes.io/proxy-read-timeout: "3600"
    nginx.ingress.kubernetes.io/proxy-send-timeout: "3600"

networkPolicy:
  enabled: true
  # Who may call the API, as NetworkPolicy peers. Empty is anyone.
  apiFrom: []
  # Who may read metrics. The default is every pod in the cluster.
  metricsFrom:
    - namespaceSelector: {}
  # Where pods may connect besides DNS, as NetworkPolicy rules: the database, S3, the identity provider, and every
  # receiver of webhooks and DICOM. The ports of database.url and storage.s3.endpoint are always open. Rules match a
  # pod's port and not its Service's, so where either names a Service, the whole of that namespace is open.
  egress:
    - ports:
        - {port: 443, protocol: TCP}

# Needs the Prometheus Operator.
serviceMonitor:
  enabled: false
  interval: 30s
  labels: {}

# Scales the workers on the jobs that wait or run. Needs KEDA, and a Prometheus that scrapes the API.
keda:
  enabled: false
  prometheusAddress: ""
  minReplicas: 1
  maxReplicas: 8
  jobsPerWorker: 1
  # Kubernetes cannot tell a busy worker from an idle one, so workers are removed only when no job has run for this long.
  scaleDownSeconds: 300
