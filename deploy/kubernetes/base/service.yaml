# The dashboard and the HTTP API. Its own port answers the checks too.
apiVersion: apps/v1
kind: Deployment
metadata:
  name: cruet-service
  labels: {app.kubernetes.io/component: service}
spec:
  replicas: 2
  selector:
    matchLabels: {app.kubernetes.io/component: service}
  template:
    metadata:
      labels: {app.kubernetes.io/component: service}
      annotations: {prometheus.io/scrape: "true", prometheus.io/port: "7878"}
    spec:
      containers:
        - name: cruet
          args: [serve, --host=0.0.0.0]
          ports:
            - {name: monitor, containerPort: 7878}
          resources:
            requests: {cpu: 1, memory: 4Gi}
            limits: {memory: 4Gi}
---
apiVersion: v1
kind: Service
metadata:
  name: cruet
spec:
  selector: {app.kubernetes.io/component: service}
  ports:
    - {name: http, port: 7878}
