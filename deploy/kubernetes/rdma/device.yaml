# Gives a pod a card, and an address on its network. Both names are those of your own set-up.
apiVersion: apps/v1
kind: Deployment
metadata:
  name: any
spec:
  template:
    metadata:
      annotations: {k8s.v1.cni.cncf.io/networks: cruet-rdma}
    spec:
      containers:
        - name: cruet
          resources:
            limits: {rdma/hca_shared_devices_a: 1}
