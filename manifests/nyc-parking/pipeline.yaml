apiVersion: stagewatch.dev/v1alpha1
kind: Pipeline
metadata:
  name: nyc-parking
spec:
  code:
    configMap: nyc-parking-code
  datasets:
    # A real year has about 11000000 rows. The answer of com-join grows with the square of the
    # rows, so read README.md before you raise them.
    - name: violations_2015
      source:
        generate: { function: 'generate:violations_2015', rows: 1500, seed: 1 }
      csv: { nullValues: [NA] }
      columns: &columns
        - { name: summons_number, type: long, required: true }
        - { name: plate_id }
        - { name: registration_state }
        - { name: plate_type }
        - { name: issue_date, type: date, dateOrder: monthFirst }
        - { name: violation_code, type: int }
        - { name: vehicle_make }
        - { name: vehicle_year, type: int } # 0 where it is unknown.
      # A few faulty rows among millions must not stop the study.
      clean: { maxRejectedPercent: 1 }
    - name: violations_2016
      source:
        generate: { function: 'generate:violations_2016', rows: 1500, seed: 1 }
      csv: { nullValues: [NA] }
      columns: *columns
      clean: { maxRejectedPercent: 1 }
    - name: plate_types
      source:
        generate: { function: 'plates:plate_types', rows: 87 }
      columns:
        - { name: plate_type, required: true }
        - { name: category, required: true }
      clean: { maxRejectedPercent: 0 }
  layouts:
    - name: type_partitions_87
      datasets: [violations_2015, violations_2016]
      repartition: { by: [plate_type], count: 87 }
    - name: type_partitions_200
      datasets: [violations_2015, violations_2016]
      repartition: { by: [plate_type], count: 200 }
    - name: year_partitions_16
      datasets: [violations_2015, violations_2016]
      repartition: { by: [vehicle_year, plate_type], count: 16 }
    - name: year_buckets_4
      datasets: [violations_2015, violations_2016]
      bucket: { by: [vehicle_year, plate_type], count: 4 }
    - name: year_buckets_16
      datasets: [violations_2015, violations_2016]
      bucket: { by: [vehicle_year, plate_type], count: 16 }
    - name: year_buckets_64
      datasets: [violations_2015, violations_2016]
      bucket: { by: [vehicle_year, plate_type], count: 64 }
    - name: plate_buckets_1
      datasets: [violations_2015, violations_2016]
      bucket: { by: [plate_id, registration_state], count: 1 }
    - name: plate_buckets_8
      datasets: [violations_2015, violations_2016]
      bucket: { by: [plate_id, registration_state], count: 8 }
    - name: plate_buckets_64
      datasets: [violations_2015, violations_2016]
      bucket: { by: [plate_id, registration_state], count: 64 }
  queries:
    - name: plate-counts
      variants:
        plain: { sqlFile: plate-counts.sql, dataframe: 'aggregations:plate_counts' }
        repartition-87: { sqlFile: plate-counts-87.sql, dataframe: 'aggregations:plate_counts_87' }
        repartition-200:
          { sqlFile: plate-counts-200.sql, dataframe: 'aggregations:plate_counts_200' }
      results:
        - { name: plate-counts, columns: [plate_type, violations], ordered: true }
    - name: summaries
      variants:
        uncached: { sqlFile: summaries.sql, dataframe: 'aggregations:summaries' }
        cached: { sqlFile: summaries-cached.sql, dataframe: 'aggregations:summaries_cached' }
      results:
        - { name: summary-counts, columns: [plate_type, violations], ordered: true }
        - { name: summary-years, columns: [plate_type, mean_vehicle_year], ordered: true }
    - name: state-split
      sqlFile: state-split.sql
      dataframe: aggregations:state_split
      sink: csv
      results: [{ name: state-ny }, { name: state-nj }, { name: state-ct }, { name: state-az }]
    - name: com-join
      sqlFile: com-join.sql
      dataframe: joins:com_join
      sink: noop
      hintDatasets: [violations_2016]
      results:
        - { name: com-join, columns: [summons_2015, summons_2016] }
    - name: lookup-join
      sqlFile: lookup-join.sql
      dataframe: joins:lookup_join
      hintDatasets: [plate_types]
      results:
        - { name: lookup-join, columns: [category, violations], ordered: true }
    # Left to itself, Spark would broadcast a side of each join below, and shuffle neither.
    - name: bucketed-join
      sqlFile: bucketed-join.sql
      dataframe: joins:bucketed_join
      sink: noop
      conf: { spark.sql.autoBroadcastJoinThreshold: '-1' }
      results:
        - { name: bucketed-join, columns: [summons_2015, summons_2016] }
    - name: repeat-offenders
      sqlFile: repeat-offenders.sql
      dataframe: joins:repeat_offenders
      conf: { spark.sql.autoBroadcastJoinThreshold: '-1' }
      results:
        - {
            name: repeat-offenders,
            columns: [plate_id, registration_state, repeats],
            ordered: true,
          }
    - name: skewed-join
      variants:
        plain: { sqlFile: lookup-join.sql, dataframe: 'joins:lookup_join' }
        salted: { sqlFile: salted-join.sql, dataframe: 'joins:salted_join' }
      conf: { spark.sql.autoBroadcastJoinThreshold: '-1' }
      results:
        - { name: skewed-join, columns: [category, violations], ordered: true }
