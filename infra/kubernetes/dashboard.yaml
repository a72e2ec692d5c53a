# The page has no login: kubectl -n fleetgov port-forward service/dashboard 8080
apiVersion: apps/v1
kind: Deployment
metadata:
  name: dashboard
spec:
  replicas: 1
  selector:
    matchLabels: {app: dashboard}
  template:
    metadata:
      labels: {app: dashboard}
    spec:
      terminationGracePeriodSeconds: 45
      automountServiceAccountToken: false
      enableServiceLinks: false
      securityContext: {runAsNonRoot: true, runAsUser: 10001, fsGroup: 10001, seccompProfile: {type: RuntimeDefault}}
      containers:
        - name: dashboard
          image: fleetgov
          args: [dashboard, --host, 0.0.0.0, --metrics-port, "9464", --config, /kafka/client.properties]
          envFrom:
            - configMapRef: {name: settings}
          ports:
            - {name: page, containerPort: 8080}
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
            requests: {cpu: 500m, memory: 1Gi}
            limits: {memory: 2Gi}
          securityContext: {allowPrivilegeEscalation: false, readOnlyRootFilesystem: true, capabilities: {drop: [ALL]}}
          volumeMounts:
            - {name: public-key, mountPath: /keys/public, readOnly: true}
            - {name: kafka-dashboard, mountPath: /kafka, readOnly: true}
            - {name: tmp, mountPath: /tmp}
      volumes:
        - {name: tmp, emptyDir: {}}
        - {name: public-key, configMap: {name: public-key}}
        - {name: kafka-dashboard, secret: {secretName: kafka-dashboard}}
---
apiVersion: v1
kind: Service
metadata:
  name: dashboard
  labels: {app: dashboard}
spec:
  selector: {app: dashboard}
  # The page says itself when it has no Kafka.
  publishNotReadyAddresses: true
  ports:
    - {name: page, port: 8080}
    - {name: metrics, port: 9464}
