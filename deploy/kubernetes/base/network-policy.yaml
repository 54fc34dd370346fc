# Whatever these policies do not allow to a role is refused.
apiVersion: networking.k8s.io/v1
kind: NetworkPolicy
metadata:
  name: perennial-roles
spec:
  podSelector:
    matchLabels: {app.kubernetes.io/name: perennial}
  policyTypes: [Ingress, Egress]
  ingress:
    - from:
        - namespaceSelector:
            matchLabels: {kubernetes.io/metadata.name: monitoring}
      ports: [{port: 8471}]
  egress:
    # The usual ports of Kafka and Cassandra.
    - ports: [{port: 9092}, {port: 9093}, {port: 9094}, {port: 9096}, {port: 9042}, {port: 9142}]
    - ports: [{port: 53, protocol: UDP}, {port: 53, protocol: TCP}]
---
# Fetchers alone reach the web. A range given to --allow-net, or a private --proxy, must be added here too.
apiVersion: networking.k8s.io/v1
kind: NetworkPolicy
metadata:
  name: perennial-fetcher
spec:
  podSelector:
    matchLabels: {app.kubernetes.io/name: perennial, app.kubernetes.io/component: fetcher}
  policyTypes: [Egress]
  egress:
    - to:
        - ipBlock:
            cidr: 0.0.0.0/0
            except: [10.0.0.0/8, 100.64.0.0/10, 169.254.0.0/16, 172.16.0.0/12, 192.168.0.0/16]
        - ipBlock: {cidr: "2000::/3"}
---
# kubectl port-forward needs no rule. Give this label to the namespace of an ingress controller or another client.
apiVersion: networking.k8s.io/v1
kind: NetworkPolicy
metadata:
  name: perennial-console
spec:
  podSelector:
    matchLabels: {app.kubernetes.io/name: perennial, app.kubernetes.io/component: console}
  policyTypes: [Ingress]
  ingress:
    - from:
        - namespaceSelector:
            matchLabels: {perennial-console: allowed}
      ports: [{port: 8470}]
