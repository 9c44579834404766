{{- if and (eq .Values.storage.type "volume") (not .Values.storage.volume.existingClaim) }}
apiVersion: v1
kind: PersistentVolumeClaim
metadata:
  name: {{ include "relaxmap.name" . }}-files
  labels: {{- include "relaxmap.labels" . | nindent 4 }}
  annotations:
    helm.sh/resource-policy: keep
spec:
  accessModes: [{{ .Values.storage.volume.accessMode }}]
  {{- with .Values.storage.volume.storageClass }}
  storageClassName: {{ . | quote }}
  {{- end }}
  resources:
    requests:
      storage: {{ .Values.storage.volume.size }}
{{- end }}
