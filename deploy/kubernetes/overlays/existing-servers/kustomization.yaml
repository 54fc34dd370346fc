# For a Kafka and a Cassandra of three or more nodes that you already run. Copy this directory and fill it in.
apiVersion: kustomize.config.k8s.io/v1beta1
kind: Kustomization
namespace: perennial

resources:
  - namespace.yaml
  - ../../base

images:
  - {name: perennial, newName: registry.example.org/perennial}

configMapGenerator:
  - name: perennial-environment
    behavior: merge
    envs: [servers.env]
  - name: perennial-crawl
    behavior: replace
    files: [crawl.yaml]
  # For servers whose certificates come from an authority of your own. See servers.env.
  # - name: perennial-ca
  #   files: [ca.pem]

secretGenerator:
  - name: perennial-servers
    behavior: replace
    envs: [secret-servers.env]
  - name: perennial-console
    behavior: replace
    envs: [secret-console.env]

patches:
  - target: {kind: Deployment}
    patch: |-
      - op: add
        path: /spec/template/spec/volumes/-
        value: {name: ca, configMap: {name: perennial-ca, optional: true}}
      - op: add
        path: /spec/template/spec/containers/0/volumeMounts/-
        value: {name: ca, mountPath: /etc/perennial-ca, readOnly: true}
  # Name a storage class that offers ReadWriteMany, unless the default one does.
  # - target: {kind: PersistentVolumeClaim}
  #   patch: |-
  #     - {op: add, path: /spec/storageClassName, value: nfs}
