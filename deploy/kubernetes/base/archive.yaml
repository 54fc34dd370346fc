# The WARC files, which parsers and consoles share. The storage class must have working file locks.
apiVersion: v1
kind: PersistentVolumeClaim
metadata:
  name: perennial-archive
spec:
  accessModes: [ReadWriteMany]
  resources:
    requests: {storage: 100Gi}
