global:
  scrape_interval: 10s

scrape_configs:
  - job_name: fleetgov
    static_configs:
      - targets: ["govern:9464", "collect:9464", "train:9464", "gateway:9464", "fleet:9464", "dashboard:9464"]
