apiVersion: stagewatch.dev/v1alpha1
kind: Pipeline
metadata:
  name: sales
spec:
  code:
    configMap: sales-code
  datasets:
    - name: sales
      source:
        # The full experiment has 3000000 rows.
        generate: { function: 'generate:sales', rows: 100000, seed: 1 }
      columns:
        - { name: order_id, from: [OrderID], type: long, required: true }
        - { name: product_id, from: [ProductID], type: string, required: true }
        - { name: quantity, from: [Quantity], type: int, required: true }
        - { name: unit_price, from: [UnitPrice], type: double, required: true }
      clean: { maxRejectedPercent: 0 }
    - name: text
      source:
        generate: { function: 'generate:text', rows: 20000, seed: 1 }
      text: {}
      clean: { maxRejectedPercent: 0 }
  formats: [csv, parquet]
  queries:
    - name: totals
      sqlFile: totals.sql
      dataframe: queries:totals_dataframe
      rdd: queries:totals_rdd
      results:
        - { name: totals, columns: [product_id, total], ordered: true }
    - name: large-orders
      sqlFile: large-orders.sql
      dataframe: queries:large_orders_dataframe
      rdd: queries:large_orders_rdd
      results:
        - { name: large-orders, columns: [product_id, total], ordered: true }
    - name: word-count
      sqlFile: word-count.sql
      dataframe: queries:word_count_dataframe
      rdd: queries:word_count_rdd
      results:
        - { name: word-count, columns: [word, count], ordered: true }
