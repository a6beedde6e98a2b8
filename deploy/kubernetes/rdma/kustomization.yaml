# The same cluster over RDMA. Write its connection file with --transport rdma.
apiVersion: kustomize.config.k8s.io/v1beta1
kind: Kustomization
resources: [../base]
patches:
  - path: device.yaml
    target: {kind: Deployment}
