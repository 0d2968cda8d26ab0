apiVersion: kustomize.config.k8s.io/v1beta1
kind: Kustomization
resources:
  - pipeline.yaml
  - benchmark.yaml
configMapGenerator:
  - name: disk-failures-code
    files: [generate.py, queries.py, query1.sql, query2.sql, query3.sql]
generatorOptions:
  # Kustomize would not rename the ConfigMap inside the Pipeline.
  disableNameSuffixHash: true
