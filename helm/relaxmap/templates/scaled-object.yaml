{{- with .Values.keda }}
{{- if .enabled }}
{{- $ours := printf "namespace=%q,service=\"%s-metrics\"" $.Release.Namespace (include "relaxmap.name" $) }}
apiVersion: keda.sh/v1alpha1
kind: ScaledObject
metadata:
  name: {{ include "relaxmap.name" $ }}-worker
  labels: {{- include "relaxmap.labels" $ | nindent 4 }}
spec:
  scaleTargetRef:
    name: {{ include "relaxmap.name" $ }}-worker
  minReplicaCount: {{ .minReplicas }}
  maxReplicaCount: {{ .maxReplicas }}
  cooldownPeriod: {{ .scaleDownSeconds }}
  advanced:
    horizontalPodAutoscalerConfig:
      behavior:
        scaleDown:
          stabilizationWindowSeconds: {{ .scaleDownSeconds }}
  triggers:
    - type: prometheus
      metadata:
        serverAddress: {{ .prometheusAddress | quote }}
        # Every pod reports the whole queue. Running jobs count too, or an empty queue would remove busy workers.
        query: {{ printf "max(relaxmap_queue_depth{%s}) + max(relaxmap_jobs_running{%s})" $ours $ours | quote }}
        threshold: {{ .jobsPerWorker | quote }}
        ignoreNullValues: "false"
{{- end }}
{{- end }}
