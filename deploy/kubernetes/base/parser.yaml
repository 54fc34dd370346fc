apiVersion: apps/v1
kind: Deployment
metadata:
  name: perennial-parser
spec:
  replicas: 2
  selector:
    matchLabels: {app.kubernetes.io/name: perennial, app.kubernetes.io/component: parser}
  template:
    metadata:
      labels: {app.kubernetes.io/component: parser}
    spec:
      containers:
        - name: perennial
          image: perennial
          args: [parser]
          resources:
            requests: {cpu: 250m, memory: 1536Mi}
            limits: {memory: 1536Mi}
          env:
            - {name: JAVA_OPTS, value: -Xmx640m}
          volumeMounts:
            - {name: archive, mountPath: /data}
      volumes:
        - {name: archive, persistentVolumeClaim: {claimName: perennial-archive}}
