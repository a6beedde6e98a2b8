# A whole cluster. It needs the secret "cruet" first; see docs/deployment.md.
apiVersion: kustomize.config.k8s.io/v1beta1
kind: Kustomization
resources: [zookeeper.yaml, store.yaml, master.yaml, worker.yaml, service.yaml]
labels:
  - pairs: {app.kubernetes.io/name: cruet}
    includeSelectors: true
patches:
  - path: daemon.yaml
    target: {kind: Deployment|StatefulSet}
images:
  - name: cruet
    newName: cruet # Name your registry's copy here.
    newTag: 0.1.0
