apiVersion: apps/v1
kind: Deployment
metadata:
  name: perennial-fetcher
spec:
  # The autoscaler below sets the number of replicas.
  selector:
    matchLabels: {app.kubernetes.io/name: perennial, app.kubernetes.io/component: fetcher}
  template:
    metadata:
      labels: {app.kubernetes.io/component: fetcher}
    spec:
      containers:
        - name: perennial
          image: perennial
          args: [fetcher]
          resources:
            requests: {cpu: 500m, memory: 768Mi}
            limits: {memory: 768Mi}
          env:
            - {name: JAVA_OPTS, value: -Xmx384m}
      # A crawler's names are complete, so they are not tried under the cluster's search domains first.
      dnsConfig:
        options: [{name: ndots, value: "1"}]
---
apiVersion: autoscaling/v2
kind: HorizontalPodAutoscaler
metadata:
  name: perennial-fetcher
spec:
  scaleTargetRef: {apiVersion: apps/v1, kind: Deployment, name: perennial-fetcher}
  minReplicas: 2
  # More fetchers than fetch-tasks has partitions would be idle.
  maxReplicas: 12
  metrics:
    - type: Resource
      resource:
        name: cpu
        target: {type: Utilization, averageUtilization: 80}
  # Each change rebalances the consumer group, and a JVM is busy while it starts.
  behavior:
    scaleUp: {stabilizationWindowSeconds: 120}
    scaleDown: {stabilizationWindowSeconds: 600}
