# A memory server can lend about two thirds of its limit.
apiVersion: apps/v1
kind: Deployment
metadata:
  name: cruet-store
  labels: {app.kubernetes.io/component: store}
spec:
  replicas: 2
  selector:
    matchLabels: {app.kubernetes.io/component: store}
  template:
    metadata:
      labels: {app.kubernetes.io/component: store}
      annotations: {prometheus.io/scrape: "true", prometheus.io/port: "9178"}
    spec:
      containers:
        - name: cruet
          args: [store-server, --memory=8G, --data=/var/lib/cruet/graphs]
          ports:
            - {name: monitor, containerPort: 9178}
          resources:
            requests: {cpu: 1, memory: 12Gi}
            limits: {memory: 12Gi}
          env:
            - name: CRUET_STORE_SERVER_HOST
              valueFrom:
                fieldRef: {fieldPath: status.podIP}
          volumeMounts:
            - {name: data, mountPath: /var/lib/cruet}
      volumes:
        - name: data
          persistentVolumeClaim: {claimName: cruet-data}
---
# All memory servers must see the same data directory.
apiVersion: v1
kind: PersistentVolumeClaim
metadata:
  name: cruet-data
spec:
  accessModes: [ReadWriteMany]
  resources:
    requests: {storage: 100Gi}
