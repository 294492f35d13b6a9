# SPDX-License-Identifier: GPL-2.0 OR MIT
#
# Has generic-device-plugin offer the devices as wallace.local/random. See docs/kubernetes.md.

apiVersion: apps/v1
kind: DaemonSet
metadata:
  name: wallace-device-plugin
  namespace: kube-system
spec:
  selector:
    matchLabels:
      app.kubernetes.io/name: wallace-device-plugin
  template:
    metadata:
      labels:
        app.kubernetes.io/name: wallace-device-plugin
    spec:
      priorityClassName: system-node-critical
      automountServiceAccountToken: false
      containers:
        - name: plugin
          image: squat/generic-device-plugin:0.1.0
          args:
            - --domain=wallace.local
            - --listen=127.0.0.1:8080
            - --device
            # The count only limits how many containers on a node have the devices at once.
            - |
              name: random
              groups:
                - count: 1000
                  paths:
                    - {path: /dev/wallace_uniform, permissions: rw}
                    - {path: /dev/wallace_normal, permissions: rw}
                    - {path: /dev/wallace_exponential, permissions: rw}
          # It runs as root, which owns the kubelet's directory. It never opens the devices.
          securityContext:
            allowPrivilegeEscalation: false
            readOnlyRootFilesystem: true
            capabilities:
              drop: [ALL]
          volumeMounts:
            - {name: plugins, mountPath: /var/lib/kubelet/device-plugins}
            - {name: uniform, mountPath: /dev/wallace_uniform}
            - {name: normal, mountPath: /dev/wallace_normal}
            - {name: exponential, mountPath: /dev/wallace_exponential}
      volumes:
        - {name: plugins, hostPath: {path: /var/lib/kubelet/device-plugins}}
        - {name: uniform, hostPath: {path: /dev/wallace_uniform, type: CharDevice}}
        - {name: normal, hostPath: {path: /dev/wallace_normal, type: CharDevice}}
        - {name: exponential, hostPath: {path: /dev/wallace_exponential, type: CharDevice}}
