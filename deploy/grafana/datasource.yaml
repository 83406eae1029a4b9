apiVersion: 1
datasources:
  - name: Reactors
    uid: reactors
    type: influxdb
    access: proxy
    url: http://influxdb:8086
    isDefault: true
    jsonData:
      dbName: reactors
      timeInterval: 10s
