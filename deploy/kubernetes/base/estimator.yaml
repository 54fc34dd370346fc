apiVersion: apps/v1
kind: Deployment
metadata:
  name: perennial-estimator
spec:
  replicas: 2
  selector:
    matchLabels: {app.kubernetes.io/name: perennial, app.kubernetes.io/component: estimator}
  template:
    metadata:
      labels: {app.kubernetes.io/component: estimator}
    spec:
      containers:
        - name: perennial
          image: perennial
          args: [estimator]
          resources:
            requests: {cpu: 100m, memory: 768Mi}
            limits: {memory: 768Mi}
          env:
            - {name: JAVA_OPTS, value: -Xmx384m}
