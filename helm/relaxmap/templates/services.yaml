apiVersion: v1
kind: Service
metadata:
  name: {{ include "relaxmap.name" . }}-api
  labels: {{- include "relaxmap.labels" . | nindent 4 }}
spec:
  type: {{ .Values.service.type }}
  selector:
    {{- include "relaxmap.selector" . | nindent 4 }}
    app.kubernetes.io/component: api
  ports:
    - {name: http, port: {{ .Values.service.port }}, targetPort: http}
---
# Lists the pods of both roles, for Prometheus to scrape one by one.
apiVersion: v1
kind: Service
metadata:
  name: {{ include "relaxmap.name" . }}-metrics
  labels:
    {{- include "relaxmap.labels" . | nindent 4 }}
    app.kubernetes.io/component: metrics
spec:
  clusterIP: None
  selector: {{- include "relaxmap.selector" . | nindent 4 }}
  ports:
    - {name: management, port: 8081, targetPort: management}
