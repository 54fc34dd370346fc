# Not headless: the driver keeps the address that it first resolved, and a new pod has another.
apiVersion: v1
kind: Service
metadata:
  name: cassandra
spec:
  selector: {app.kubernetes.io/name: cassandra}
  ports:
    - {name: clients, port: 9042, targetPort: clients}
---
apiVersion: apps/v1
kind: StatefulSet
metadata:
  name: cassandra
spec:
  serviceName: cassandra
  replicas: 1
  selector:
    matchLabels: {app.kubernetes.io/name: cassandra}
  volumeClaimTemplates:
    - metadata: {name: data}
      spec:
        accessModes: [ReadWriteOnce]
        resources:
          requests: {storage: 10Gi}
  template:
    metadata:
      labels: {app.kubernetes.io/name: cassandra}
    spec:
      automountServiceAccountToken: false
      enableServiceLinks: false
      terminationGracePeriodSeconds: 60
      securityContext:
        runAsNonRoot: true
        runAsUser: 999
        runAsGroup: 999
        fsGroup: 999
        seccompProfile: {type: RuntimeDefault}
      containers:
        - name: cassandra
          image: cassandra:5.0.9
          # The image writes its configuration as it starts, so its root cannot be read-only.
          securityContext:
            allowPrivilegeEscalation: false
            capabilities: {drop: [ALL]}
          resources:
            requests: {cpu: 250m, memory: 2560Mi}
            limits: {memory: 2560Mi}
          ports:
            - {name: clients, containerPort: 9042}
          readinessProbe:
            tcpSocket: {port: clients}
            periodSeconds: 5
          volumeMounts:
            - {name: data, mountPath: /var/lib/cassandra}
          env:
            - {name: CASSANDRA_CLUSTER_NAME, value: perennial}
            # A lone node has no peers to listen for, and so stays the same node in a new pod.
            - {name: CASSANDRA_LISTEN_ADDRESS, value: 127.0.0.1}
            - {name: MAX_HEAP_SIZE, value: 1024M}
            - {name: MAX_DIRECT_MEMORY_SIZE, value: 512M}
            # With the default, periodic sync, a lone node that goes down can lose writes that it has acknowledged.
            - name: JVM_EXTRA_OPTS
              value: >-
                -Dcassandra.config.allow_system_properties=true
                -Dcassandra.settings.commitlog_sync=batch
                -Dcassandra.settings.commitlog_sync_period=0ms
                -Dcassandra.skip_wait_for_gossip_to_settle=0
