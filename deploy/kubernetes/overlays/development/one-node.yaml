apiVersion: apps/v1
kind: Deployment
metadata:
  name: one-node
spec:
  template:
    spec:
      affinity:
        podAffinity:
          requiredDuringSchedulingIgnoredDuringExecution:
            - topologyKey: kubernetes.io/hostname
              labelSelector:
                matchExpressions:
                  - {key: app.kubernetes.io/component, operator: In, values: [parser, console]}
