apiVersion: kustomize.config.k8s.io/v1beta1
kind: Kustomization
resources:
  - pipeline.yaml
  - benchmark.yaml
configMapGenerator:
  - name: la-crime-code
    files:
      - city.py
      - distances.py
      - generate.py
      - queries.py
      - query1.sql
      - query2.sql
      - query3.sql
      - query4-assigned.sql
      - query4-nearest.sql
generatorOptions:
  # Kustomize would not rename the ConfigMap inside the Pipeline.
  disableNameSuffixHash: true
