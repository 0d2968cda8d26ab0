apiVersion: kustomize.config.k8s.io/v1beta1
kind: Kustomization
resources:
  - pipeline.yaml
  - benchmark.yaml
configMapGenerator:
  - name: sales-code
    files:
      - generate.py
      - queries.py
      - large-orders.sql
      - totals.sql
      - word-count.sql
generatorOptions:
  # Kustomize would not rename the ConfigMap inside the Pipeline.
  disableNameSuffixHash: true
