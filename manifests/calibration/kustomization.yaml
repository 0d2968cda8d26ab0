apiVersion: kustomize.config.k8s.io/v1beta1
kind: Kustomization
resources:
  - pipeline.yaml
  - benchmark.yaml
configMapGenerator:
  - name: calibration-code
    files: [generate.py, slowed.py, totals.sql]
generatorOptions:
  disableNameSuffixHash: true
