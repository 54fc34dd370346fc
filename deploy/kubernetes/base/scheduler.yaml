apiVersion: apps/v1
kind: Deployment
metadata:
  name: perennial-scheduler
spec:
  replicas: 2
  selector:
    matchLabels: {app.kubernetes.io/name: perennial, app.kubernetes.io/component: scheduler}
  template:
    metadata:
      labels: {app.kubernetes.io/component: scheduler}
    spec:
      containers:
        - name: perennial
          image: perennial
          args: [scheduler]
          resources:
            requests: {cpu: 250m, memory: 1Gi}
            limits: {memory: 1Gi}
          env:
            - {name: JAVA_OPTS, value: -Xmx640m}
