# One pod of a role at a time. Pods that wait for a server are unready, and must not hold up the draining of a node.
apiVersion: policy/v1
kind: PodDisruptionBudget
metadata:
  name: perennial-scheduler
spec:
  maxUnavailable: 1
  unhealthyPodEvictionPolicy: AlwaysAllow
  selector:
    matchLabels: {app.kubernetes.io/name: perennial, app.kubernetes.io/component: scheduler}
---
apiVersion: policy/v1
kind: PodDisruptionBudget
metadata:
  name: perennial-fetcher
spec:
  maxUnavailable: 1
  unhealthyPodEvictionPolicy: AlwaysAllow
  selector:
    matchLabels: {app.kubernetes.io/name: perennial, app.kubernetes.io/component: fetcher}
---
apiVersion: policy/v1
kind: PodDisruptionBudget
metadata:
  name: perennial-parser
spec:
  maxUnavailable: 1
  unhealthyPodEvictionPolicy: AlwaysAllow
  selector:
    matchLabels: {app.kubernetes.io/name: perennial, app.kubernetes.io/component: parser}
---
apiVersion: policy/v1
kind: PodDisruptionBudget
metadata:
  name: perennial-estimator
spec:
  maxUnavailable: 1
  unhealthyPodEvictionPolicy: AlwaysAllow
  selector:
    matchLabels: {app.kubernetes.io/name: perennial, app.kubernetes.io/component: estimator}
---
apiVersion: policy/v1
kind: PodDisruptionBudget
metadata:
  name: perennial-console
spec:
  maxUnavailable: 1
  unhealthyPodEvictionPolicy: AlwaysAllow
  selector:
    matchLabels: {app.kubernetes.io/name: perennial, app.kubernetes.io/component: console}
