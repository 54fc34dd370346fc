# The five roles, without servers. Apply one of the overlays; see docs/operations/deployment.md.
apiVersion: kustomize.config.k8s.io/v1beta1
kind: Kustomization

resources:
  - scheduler.yaml
  - fetcher.yaml
  - parser.yaml
  - estimator.yaml
  - console.yaml
  - archive.yaml
  - disruption-budgets.yaml
  - network-policy.yaml

patches:
  - path: every-role.yaml
    target: {kind: Deployment}

labels:
  - pairs: {app.kubernetes.io/name: perennial}
    includeTemplates: true

images:
  - {name: perennial, newTag: 0.1.0}

# A generated name ends in a hash of the content, so a change restarts the pods. Empty variables are ignored.
configMapGenerator:
  - name: perennial-crawl
    files: [crawl.yaml]
  - name: perennial-environment
    literals:
      - PERENNIAL_KAFKA=kafka:9092
      - PERENNIAL_CASSANDRA=cassandra:9042
      - PERENNIAL_CONFIG=/etc/perennial/crawl.yaml
      - PERENNIAL_MONITOR=0.0.0.0:8471
      - PERENNIAL_LOG_FORMAT=json

secretGenerator:
  - name: perennial-servers
    literals: [PERENNIAL_KAFKA_PASSWORD=, PERENNIAL_CASSANDRA_PASSWORD=]
  - name: perennial-console
    literals: [PERENNIAL_HTTP_TOKEN=]
