# A simulated plant, the soft sensor, InfluxDB and Grafana: docker compose -f deploy/compose.yaml up
# The page is at http://127.0.0.1:5080 and Grafana at http://127.0.0.1:3000. Neither can be reached from another machine.
name: reactors

x-reactors: &reactors
  build:
    context: ..
    dockerfile: deploy/Dockerfile
  read_only: true
  tmpfs: [/tmp]
  cap_drop: [ALL]
  security_opt: [no-new-privileges:true]
  restart: unless-stopped

services:
  sensor:
    <<: *reactors
    volumes:
      - ../config/shift-train.json:/etc/reactors/plant.json:ro
      - sensor:/var/lib/reactors
    environment:
      REACTORS_INFLUX: '{ "url": "http://influxdb:8086", "version": 1, "bucket": "reactors" }'
      REACTORS_WEB: '{ "url": "http://0.0.0.0:5080", "allowInsecure": true }'
    ports: ["127.0.0.1:5080:5080"]

  # It shares the sensor's loopback. For a real plant, remove it and mount your own plant file above.
  twin:
    <<: *reactors
    command: [twin, /etc/reactors/plant.json, --set, twin.noise=true]
    network_mode: service:sensor
    volumes:
      - ../config/shift-train.json:/etc/reactors/plant.json:ro

  influxdb:
    image: influxdb:1.11
    environment:
      INFLUXDB_DB: reactors
      INFLUXDB_REPORTING_DISABLED: "true"
    volumes: [influxdb:/var/lib/influxdb]
    restart: unless-stopped

  grafana:
    image: grafana/grafana:11.6.0
    environment:
      GF_AUTH_ANONYMOUS_ENABLED: "true"
      GF_ANALYTICS_REPORTING_ENABLED: "false"
      GF_DASHBOARDS_DEFAULT_HOME_DASHBOARD_PATH: /var/lib/grafana/dashboards/reactors.json
    volumes:
      - ./grafana/datasource.yaml:/etc/grafana/provisioning/datasources/reactors.yaml:ro
      - ./grafana/provider.yaml:/etc/grafana/provisioning/dashboards/reactors.yaml:ro
      - ./grafana/dashboard.json:/var/lib/grafana/dashboards/reactors.json:ro
    ports: ["127.0.0.1:3000:3000"]
    restart: unless-stopped

volumes:
  sensor:
  influxdb:
