apiVersion: stagewatch.dev/v1alpha1
kind: Pipeline
metadata:
  name: shop
spec:
  datasets:
    - name: sales
      source: { file: sales.csv }
      columns:
        - { name: shelf, type: int, required: true }
        - { name: amount, type: double, required: true }
  queries:
    - name: totals
      variants:
        grouped:
          sql: SELECT shelf, sum(amount) AS total FROM sales GROUP BY shelf ORDER BY shelf
        windowed:
          sql: SELECT DISTINCT shelf, sum(amount) OVER (PARTITION BY shelf) AS total FROM sales ORDER BY shelf
  stack:
    spark: { workers: 1 }
