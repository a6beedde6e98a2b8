# One leads, and the other stands by.
apiVersion: apps/v1
kind: Deployment
metadata:
  name: cruet-master
  labels: {app.kubernetes.io/component: master}
spec:
  replicas: 2
  selector:
    matchLabels: {app.kubernetes.io/component: master}
  template:
    metadata:
      labels: {app.kubernetes.io/component: master}
      annotations: {prometheus.io/scrape: "true", prometheus.io/port: "9178"}
    spec:
      containers:
        - name: cruet
          args: [master]
          ports:
            - {name: monitor, containerPort: 9178}
          resources:
            requests: {cpu: 500m, memory: 2Gi}
            limits: {memory: 2Gi}
