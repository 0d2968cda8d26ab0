# The paper's programs were Java. Build ours first: mvn -f manifests/sales/java package
apiVersion: stagewatch.dev/v1alpha1
kind: Pipeline
metadata:
  name: sales-java
spec:
  datasets:
    - name: sales
      source:
        generate: { function: 'generate:sales', rows: 3000000, seed: 1 }
      columns:
        - { name: order_id, from: [OrderID], type: long, required: true }
        - { name: product_id, from: [ProductID], type: string, required: true }
        - { name: quantity, from: [Quantity], type: int, required: true }
        - { name: unit_price, from: [UnitPrice], type: double, required: true }
      clean: { maxRejectedPercent: 0 }
  formats: [csv]
  ingest: { engine: spark }
  # 0 gives `totals`, and 10 gives `large-orders`.
  params: { above: 0 }
  queries:
    - name: totals
      variants:
        rdd:
          submit:
            application: target/sales.jar
            mainClass: sales.WithRdds
            args: ['{datasets.sales}', '{output}', '{params.above}']
        dataframe:
          submit:
            application: target/sales.jar
            mainClass: sales.WithDataFrames
            args: ['{datasets.sales}', '{output}', '{params.above}']
