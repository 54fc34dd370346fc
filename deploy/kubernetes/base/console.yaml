apiVersion: apps/v1
kind: Deployment
metadata:
  name: perennial-console
spec:
  replicas: 1
  selector:
    matchLabels: {app.kubernetes.io/name: perennial, app.kubernetes.io/component: console}
  template:
    metadata:
      labels: {app.kubernetes.io/component: console}
    spec:
      containers:
        - name: perennial
          image: perennial
          args: [console]
          resources:
            requests: {cpu: 100m, memory: 1280Mi}
            limits: {memory: 1280Mi}
          env:
            - {name: JAVA_OPTS, value: -Xmx384m}
            - {name: PERENNIAL_HTTP, value: "0.0.0.0:8470"}
            - name: PERENNIAL_HTTP_TOKEN
              valueFrom:
                secretKeyRef: {name: perennial-console, key: PERENNIAL_HTTP_TOKEN}
            # While the Secret is empty, each pod makes up a token of its own.
            - {name: PERENNIAL_HTTP_TOKEN_FILE, value: /home/perennial/token}
          ports:
            - {name: http, containerPort: 8470}
          volumeMounts:
            - {name: archive, mountPath: /data, readOnly: true}
            - {name: home, mountPath: /home/perennial}
      volumes:
        - {name: archive, persistentVolumeClaim: {claimName: perennial-archive}}
        - {name: home, emptyDir: {}}
---
apiVersion: v1
kind: Service
metadata:
  name: perennial-console
spec:
  selector: {app.kubernetes.io/name: perennial, app.kubernetes.io/component: console}
  ports:
    - {name: http, port: 8470, targetPort: http}
