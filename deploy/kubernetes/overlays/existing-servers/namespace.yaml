apiVersion: v1
kind: Namespace
metadata:
  name: perennial
  labels: {pod-security.kubernetes.io/enforce: restricted}
