apiVersion: 1

providers:
  - name: fleetgov
    type: file
    options:
      path: /etc/grafana/dashboards
