# A governor that gets its folder back after a crash ends its open transaction at once.
apiVersion: apps/v1
kind: StatefulSet
metadata:
  name: govern
spec:
  replicas: 2
  serviceName: govern
  podManagementPolicy: Parallel
  selector:
    matchLabels: {app: govern}
  template:
    metadata:
      labels: {app: govern}
    spec:
      terminationGracePeriodSeconds: 45
      automountServiceAccountToken: false
      enableServiceLinks: false
      securityContext: {runAsNonRoot: true, runAsUser: 10001, fsGroup: 10001, seccompProfile: {type: RuntimeDefault}}
      containers:
        - name: govern
          image: fleetgov
          args: [govern, --threads, "2", --state-dir, /data/state, --metrics-port, "9464", --config, /kafka/client.properties]
          envFrom:
            - configMapRef: {name: settings}
          ports:
            - {name: metrics, containerPort: 9464}
          startupProbe:
            httpGet: {path: /health/live, port: 9464}
            failureThreshold: 18
          livenessProbe:
            httpGet: {path: /health/live, port: 9464}
            timeoutSeconds: 5
          readinessProbe:
            httpGet: {path: /health/ready, port: 9464}
            timeoutSeconds: 5
          resources:
            requests: {cpu: "2", memory: 1Gi}
            limits: {memory: 2Gi}
          securityContext: {allowPrivilegeEscalation: false, readOnlyRootFilesystem: true, capabilities: {drop: [ALL]}}
          volumeMounts:
            - {name: state, mountPath: /data}
            - {name: public-key, mountPath: /keys/public, readOnly: true}
            - {name: kafka-govern, mountPath: /kafka, readOnly: true}
            - {name: tmp, mountPath: /tmp}
      volumes:
        - {name: tmp, emptyDir: {}}
        - {name: public-key, configMap: {name: public-key}}
        - {name: kafka-govern, secret: {secretName: kafka-govern}}
  volumeClaimTemplates:
    - metadata:
        name: state
      spec:
        accessModes: [ReadWriteOnce]
        resources:
          requests: {storage: 10Gi}
---
apiVersion: v1
kind: Service
metadata:
  name: govern
  labels: {app: govern}
spec:
  clusterIP: None
  selector: {app: govern}
  publishNotReadyAddresses: true
  ports:
    - {name: metrics, port: 9464}
