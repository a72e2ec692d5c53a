# For several gateways, copy this with a name, a --shard and an --mqtt-user each.
apiVersion: apps/v1
kind: Deployment
metadata:
  name: gateway
spec:
  replicas: 1
  # Two would take the broker's session from each other.
  strategy: {type: Recreate}
  selector:
    matchLabels: {app: gateway}
  template:
    metadata:
      labels: {app: gateway}
    spec:
      terminationGracePeriodSeconds: 45
      automountServiceAccountToken: false
      enableServiceLinks: false
      securityContext: {runAsNonRoot: true, runAsUser: 10001, fsGroup: 10001, seccompProfile: {type: RuntimeDefault}}
      containers:
        - name: gateway
          image: fleetgov
          # The settings file names the MQTT broker, as fleetgov.mqtt=ssl://HOST:8883.
          args: [gateway, --mqtt-ca, /mqtt/ca.pem, --mqtt-password-file, /mqtt/password, --metrics-port, "9464", --config, /kafka/client.properties]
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
            requests: {cpu: 500m, memory: 512Mi}
            limits: {memory: 1536Mi}
          securityContext: {allowPrivilegeEscalation: false, readOnlyRootFilesystem: true, capabilities: {drop: [ALL]}}
          volumeMounts:
            - {name: public-key, mountPath: /keys/public, readOnly: true}
            - {name: kafka-gateway, mountPath: /kafka, readOnly: true}
            - {name: mqtt-gateway, mountPath: /mqtt, readOnly: true}
            - {name: tmp, mountPath: /tmp}
      volumes:
        - {name: tmp, emptyDir: {}}
        - {name: public-key, configMap: {name: public-key}}
        - {name: kafka-gateway, secret: {secretName: kafka-gateway}}
        - {name: mqtt-gateway, secret: {secretName: mqtt-gateway}}
