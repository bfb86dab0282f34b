apiVersion: v1
kind: ResourceQuota
metadata:
  name: workspaces
  namespace: stillpoint-workspaces
spec:
  scopes: [NotTerminating]
  hard:
    pods: "50"
    limits.memory: 100Gi
    limits.cpu: "100"
---
# The pods of the network trial have a deadline. Counted apart, they let a hub start while the quota above is full.
# Live embeds' runs have one too, so keep this at least at their cap, plus two for each hub that may be starting.
apiVersion: v1
kind: ResourceQuota
metadata:
  name: trials
  namespace: stillpoint-workspaces
spec:
  scopes: [Terminating]
  hard:
    pods: "20"
---
apiVersion: v1
kind: ResourceQuota
metadata:
  name: storage
  namespace: stillpoint-workspaces
spec:
  hard:
    persistentvolumeclaims: "200"
    requests.storage: 2000Gi
