# One of everything, with a Kafka and a Cassandra that have no copies and no passwords: for kind or minikube.
apiVersion: kustomize.config.k8s.io/v1beta1
kind: Kustomization
namespace: perennial

resources:
  - namespace.yaml
  - ../../base
  - kafka.yaml
  - cassandra.yaml
  - network-policy.yaml

configMapGenerator:
  - name: perennial-environment
    behavior: merge
    literals: [PERENNIAL_REPLICATION=1, PERENNIAL_LOG_FORMAT=text]

replicas:
  - {name: perennial-scheduler, count: 1}
  - {name: perennial-parser, count: 1}
  - {name: perennial-estimator, count: 1}

patches:
  - target: {kind: HorizontalPodAutoscaler}
    patch: |-
      - {op: replace, path: /spec/minReplicas, value: 1}
      - {op: replace, path: /spec/maxReplicas, value: 4}
  # Such clusters have no shared storage, so the pods that mount the archive keep to one node.
  - target: {kind: PersistentVolumeClaim}
    patch: |-
      - {op: replace, path: /spec/accessModes, value: [ReadWriteOnce]}
      - {op: replace, path: /spec/resources/requests/storage, value: 10Gi}
  - target: {kind: Deployment, name: perennial-(parser|console)}
    path: one-node.yaml
