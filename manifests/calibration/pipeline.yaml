apiVersion: stagewatch.dev/v1alpha1
kind: Pipeline
metadata:
  name: calibration
spec:
  code:
    configMap: calibration-code
  datasets:
    - name: events
      source:
        generate: { function: 'generate:events', rows: 100000 }
      columns:
        - { name: kind, type: int, required: true }
        - { name: amount, type: int, required: true }
      clean: { maxRejectedPercent: 0 }
  runThrough: preprocess
  queries:
    - name: q01
      variants: &twins
        first: { sqlFile: totals.sql }
        second: { sqlFile: totals.sql }
    - { name: q02, variants: *twins }
    - { name: q03, variants: *twins }
    - { name: q04, variants: *twins }
    - { name: q05, variants: *twins }
    - { name: q06, variants: *twins }
    - { name: q07, variants: *twins }
    - { name: q08, variants: *twins }
    - { name: q09, variants: *twins }
    - { name: q10, variants: *twins }
    - { name: q11, variants: *twins }
    - { name: q12, variants: *twins }
    - { name: q13, variants: *twins }
    - { name: q14, variants: *twins }
    - { name: q15, variants: *twins }
    - { name: q16, variants: *twins }
    - { name: q17, variants: *twins }
    - { name: q18, variants: *twins }
    - { name: q19, variants: *twins }
    - { name: q20, variants: *twins }
    - name: slowed
      results: [{ name: totals, columns: [kind, total] }]
      variants:
        plain: { dataframe: 'slowed:plain' }
        tenth: { dataframe: 'slowed:tenth' }
        fifth: { dataframe: 'slowed:fifth' }
        double: { dataframe: 'slowed:double' }
