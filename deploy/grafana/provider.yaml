apiVersion: 1
providers:
  - name: Reactors
    type: file
    options:
      path: /var/lib/grafana/dashboards
