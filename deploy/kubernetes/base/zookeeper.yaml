# A lone server. If you have an ensemble, leave this out and name that in the connection file.
apiVersion: apps/v1
kind: StatefulSet
metadata:
  name: cruet-zookeeper
  labels: {app.kubernetes.io/component: zookeeper}
spec:
  replicas: 1
  serviceName: cruet-zookeeper
  selector:
    matchLabels: {app.kubernetes.io/component: zookeeper}
  template:
    metadata:
      labels: {app.kubernetes.io/component: zookeeper}
      annotations: {prometheus.io/scrape: "true", prometheus.io/port: "9178"}
    spec:
      containers:
        - name: cruet
          args: [zookeeper, --listen=0.0.0.0, --data=/var/lib/cruet/zookeeper]
          ports:
            - {name: monitor, containerPort: 9178}
          resources:
            requests: {cpu: 250m, memory: 1Gi}
            limits: {memory: 1Gi}
          volumeMounts:
            - {name: data, mountPath: /var/lib/cruet}
  volumeClaimTemplates:
    - metadata:
        name: data
      spec:
        accessModes: [ReadWriteOnce]
        resources:
          requests: {storage: 10Gi}
---
apiVersion: v1
kind: Service
metadata:
  name: cruet-zookeeper
spec:
  selector: {app.kubernetes.io/component: zookeeper}
  ports:
    - {name: client, port: 2181}
