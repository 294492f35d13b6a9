# SPDX-License-Identifier: GPL-2.0 OR MIT
#
# An indexed Job in which each pod has the seed of its index. See docs/kubernetes.md.

apiVersion: batch/v1
kind: Job
metadata:
  name: simulation
spec:
  completionMode: Indexed
  completions: 4
  parallelism: 4
  template:
    spec:
      restartPolicy: Never
      # With a token, the application might be able to ask the API server for the master seed.
      automountServiceAccountToken: false
      securityContext:
        runAsNonRoot: true
        # One user for both containers, as the seed file has mode 0600.
        runAsUser: 1000
        runAsGroup: 1000
        # Lets that user read the Secret.
        fsGroup: 1000
        seccompProfile:
          type: RuntimeDefault
      initContainers:
        - name: seed
          image: localhost/wallace
          imagePullPolicy: IfNotPresent
          args:
            - seed
            - --master=/run/master/seed
            - --name=simulation-$(JOB_COMPLETION_INDEX)
            # An init container can run again, and then finds its own file.
            - --force
            - /run/wallace/seed
          securityContext:
            allowPrivilegeEscalation: false
            readOnlyRootFilesystem: true
            capabilities:
              drop: [ALL]
          volumeMounts:
            - name: master
              mountPath: /run/master
              readOnly: true
            - name: seed
              mountPath: /run/wallace
      containers:
        - name: simulation
          image: localhost/simulation
          imagePullPolicy: IfNotPresent
          securityContext:
            allowPrivilegeEscalation: false
            readOnlyRootFilesystem: true
            capabilities:
              drop: [ALL]
          volumeMounts:
            - name: seed
              mountPath: /run/wallace
              readOnly: true
      volumes:
        - name: master
          secret:
            secretName: wallace-master
            defaultMode: 0440
        - name: seed
          emptyDir:
            medium: Memory
            sizeLimit: 1Mi
