# The dataset builder and the trainer share a folder, and so a pod. Keep it at one replica.
apiVersion: apps/v1
kind: StatefulSet
metadata:
  name: learn
spec:
  replicas: 1
  serviceName: learn
  selector:
    matchLabels: {app: learn}
  template:
    metadata:
      labels: {app: learn}
    spec:
      terminationGracePeriodSeconds: 45
      automountServiceAccountToken: false
      enableServiceLinks: false
      securityContext: {runAsNonRoot: true, runAsUser: 10001, fsGroup: 10001, seccompProfile: {type: RuntimeDefault}}
      initContainers:
        # fsGroup lets the group read a secret, and fleetgov refuses such a private key.
        - name: key
          image: fleetgov
          command: [install, -m, "600", /secret/fleet.key, /keys/private/fleet.key]
          securityContext: {allowPrivilegeEscalation: false, readOnlyRootFilesystem: true, capabilities: {drop: [ALL]}}
          volumeMounts:
            - {name: signing-key, mountPath: /secret, readOnly: true}
            - {name: private-key, mountPath: /keys/private}
      containers:
        - name: collect
          image: fleetgov
          args: [collect, --metrics-port, "9464", --config, /kafka/client.properties]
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
            requests: {cpu: 500m, memory: 1Gi}
            limits: {memory: 2Gi}
          securityContext: {allowPrivilegeEscalation: false, readOnlyRootFilesystem: true, capabilities: {drop: [ALL]}}
          volumeMounts:
            - {name: dataset, mountPath: /data}
            - {name: kafka-collect, mountPath: /kafka, readOnly: true}
            - {name: tmp, mountPath: /tmp}
        - name: train
          image: fleetgov
          args: [train, --signing-key, /keys/private/fleet.key, --metrics-port, "9465", --config, /kafka/client.properties]
          envFrom:
            - configMapRef: {name: settings}
          ports:
            - {name: metrics-train, containerPort: 9465}
          startupProbe:
            httpGet: {path: /health/live, port: 9465}
            failureThreshold: 18
          livenessProbe:
            httpGet: {path: /health/live, port: 9465}
            timeoutSeconds: 5
          readinessProbe:
            httpGet: {path: /health/ready, port: 9465}
            timeoutSeconds: 5
          resources:
            requests: {cpu: "1", memory: 1Gi}
            limits: {memory: 2Gi}
          securityContext: {allowPrivilegeEscalation: false, readOnlyRootFilesystem: true, capabilities: {drop: [ALL]}}
          volumeMounts:
            - {name: dataset, mountPath: /data}
            - {name: private-key, mountPath: /keys/private, readOnly: true}
            - {name: public-key, mountPath: /keys/public, readOnly: true}
            - {name: kafka-train, mountPath: /kafka, readOnly: true}
            - {name: tmp, mountPath: /tmp}
      volumes:
        - {name: tmp, emptyDir: {}}
        - {name: public-key, configMap: {name: public-key}}
        - {name: kafka-collect, secret: {secretName: kafka-collect}}
        - {name: kafka-train, secret: {secretName: kafka-train}}
        - {name: signing-key, secret: {secretName: signing-key}}
        - {name: private-key, emptyDir: {medium: Memory}}
  volumeClaimTemplates:
    - metadata:
        name: dataset
      spec:
        accessModes: [ReadWriteOnce]
        resources:
          requests: {storage: 10Gi}
---
apiVersion: v1
kind: Service
metadata:
  name: learn
  labels: {app: learn}
spec:
  clusterIP: None
  selector: {app: learn}
  publishNotReadyAddresses: true
  ports:
    - {name: metrics, port: 9464}
    - {name: metrics-train, port: 9465}
