# The services, against a Kafka that you have. infra/README.md has the secrets that they need.
apiVersion: kustomize.config.k8s.io/v1beta1
kind: Kustomization
namespace: fleetgov

resources:
  - govern.yaml
  - learn.yaml
  - dashboard.yaml
  - gateway.yaml # Leave it out if no vehicle uses MQTT.

images:
  - name: fleetgov
    newTag: 0.1.0

configMapGenerator:
  - name: settings
    literals:
      - FLEETGOV_PUBLIC_KEY=/keys/public/fleet.pub
      - FLEETGOV_METRICS_HOST=0.0.0.0
      - FLEETGOV_DATA_DIR=/data
