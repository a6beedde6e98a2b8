# What all the daemons have in common.
apiVersion: apps/v1
kind: Deployment
metadata:
  name: any
spec:
  template:
    spec:
      automountServiceAccountToken: false
      # These would add variables named CRUET_..., which are settings.
      enableServiceLinks: false
      securityContext:
        runAsNonRoot: true
        runAsUser: 10001
        fsGroup: 10001
        seccompProfile: {type: RuntimeDefault}
      containers:
        - name: cruet
          image: cruet
          env:
            - {name: CRUET_CLUSTER, value: /etc/cruet}
            - {name: CRUET_MONITOR_HOST, value: 0.0.0.0}
            - {name: CRUET_MONITOR_PORT, value: "9178"}
          startupProbe:
            httpGet: {path: /healthz, port: monitor}
            periodSeconds: 2
            failureThreshold: 60
          livenessProbe:
            httpGet: {path: /healthz, port: monitor}
            timeoutSeconds: 10
            failureThreshold: 6
          readinessProbe:
            httpGet: {path: /readyz, port: monitor}
            periodSeconds: 5
            timeoutSeconds: 5
          securityContext:
            allowPrivilegeEscalation: false
            readOnlyRootFilesystem: true
            capabilities: {drop: [ALL]}
          volumeMounts:
            - {name: cluster, mountPath: /etc/cruet, readOnly: true}
            - {name: tmp, mountPath: /tmp}
      volumes:
        - name: cluster
          secret: {secretName: cruet, defaultMode: 0440}
        - name: tmp
          emptyDir: {}
