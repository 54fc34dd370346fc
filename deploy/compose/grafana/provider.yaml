apiVersion: 1
providers:
  - name: Perennial
    type: file
    options:
      path: /etc/grafana/dashboards
