apiVersion: kustomize.config.k8s.io/v1beta1
kind: Kustomization
resources:
  - pipeline.yaml
  - benchmark.yaml
configMapGenerator:
  - name: nyc-parking-code
    files:
      - aggregations.py
      - generate.py
      - joins.py
      - plates.py
      - bucketed-join.sql
      - com-join.sql
      - lookup-join.sql
      - plate-counts-200.sql
      - plate-counts-87.sql
      - plate-counts.sql
      - repeat-offenders.sql
      - salted-join.sql
      - state-split.sql
      - summaries-cached.sql
      - summaries.sql
generatorOptions:
  # Kustomize would not rename the ConfigMap inside the Pipeline.
  disableNameSuffixHash: true
