apiVersion: apps/v1
kind: Deployment
metadata:
  name: cruet-worker
  labels: {app.kubernetes.io/component: worker}
spec:
  replicas: 2
  selector:
    matchLabels: {app.kubernetes.io/component: worker}
  template:
    metadata:
      labels: {app.kubernetes.io/component: worker}
      annotations: {prometheus.io/scrape: "true", prometheus.io/port: "9178"}
    spec:
      containers:
        - name: cruet
          args: [worker, --threads=4]
          ports:
            - {name: monitor, containerPort: 9178}
          resources:
            requests: {cpu: 4, memory: 8Gi}
            limits: {memory: 8Gi}
      # It hands its ranges over before it ends.
      terminationGracePeriodSeconds: 70
