apiVersion: stagewatch.dev/v1alpha1
kind: Pipeline
metadata:
  name: disk-failures
spec:
  code:
    configMap: disk-failures-code
  datasets:
    - name: disks
      source:
        # The real file has 3000000 rows.
        generate: { function: 'generate:disks', rows: 200000, seed: 1 }
      columns:
        - { name: event_date, from: [date], type: date, required: true }
        - { name: serial_number, type: string, required: true, pattern: '^[A-Z0-9_-]+$' }
        # This also drops a few real models with names in mixed case, such as "Seagate SSD".
        - { name: model, type: string, required: true, pattern: '^[A-Z0-9 ]+$' }
        - { name: failure, type: boolean, required: true }
        - { name: vault_id, type: int, required: true }
        - name: s9_power_on_hours
          from: [s9_power_on_hours, smart_9_raw] # The second is Backblaze's own name.
          type: double
          required: true
      clean:
        deduplicate: true
        # The rules above are meant to drop rows, of the generated file and of the real ones.
        maxRejectedPercent: 10
  formats: [avro, parquet]
  queries:
    - name: query1
      sqlFile: query1.sql
      dataframe: queries:query1_dataframe
      rdd: queries:query1_rdd
      results:
        - { name: query1, columns: [event_date, vault_id, failures_count], ordered: true }
    - name: query2
      sqlFile: query2.sql
      dataframe: queries:query2_dataframe
      rdd: queries:query2_rdd
      results:
        - { name: query2-1, columns: [model, failures_count], ordered: true }
        - { name: query2-2, columns: [vault_id, failures_count, list_of_models], ordered: true }
    - name: query3
      sqlFile: query3.sql
      dataframe: queries:query3_dataframe
      rdd: queries:query3_rdd
      results:
        - { name: query3, columns: [failure, min, p25, p50, p75, max, count], ordered: true }
