{{- with .Values.httpRoute }}
{{- if .enabled }}
apiVersion: gateway.networking.k8s.io/v1
kind: HTTPRoute
metadata:
  name: {{ include "relaxmap.name" $ }}
  labels: {{- include "relaxmap.labels" $ | nindent 4 }}
  {{- with .annotations }}
  annotations: {{- toYaml . | nindent 4 }}
  {{- end }}
spec:
  parentRefs: {{- toYaml .parentRefs | nindent 4 }}
  {{- with .hostnames }}
  hostnames: {{- toYaml . | nindent 4 }}
  {{- end }}
  rules:
    - matches:
        - path: {type: PathPrefix, value: /}
      {{- with .requestTimeout }}
      timeouts: {request: {{ quote . }}}
      {{- end }}
      backendRefs:
        - name: {{ include "relaxmap.name" $ }}-api
          port: {{ $.Values.service.port }}
{{- end }}
{{- end }}
