apiVersion: stagewatch.dev/v1alpha1
kind: Pipeline
metadata:
  name: la-crime
spec:
  code:
    configMap: la-crime-code
  params:
    year: '2015'
  datasets:
    - name: crimes
      source:
        # The two real files have 3000000 rows together.
        generate: { function: 'generate:crimes', rows: 200000, seed: 1 }
      columns:
        - { name: reported, from: [Date Rptd], type: date, dateOrder: monthFirst, required: true }
        - { name: time_occurred, from: [TIME OCC], type: int, required: true }
        - { name: area, type: int, required: true }
        - { name: sex, from: [Vict Sex] }
        - { name: descent, from: [Vict Descent] }
        - { name: premises, from: [Premis Desc] }
        - { name: weapon_code, from: [Weapon Used Cd], type: int }
        - { name: latitude, from: [LAT], type: double, min: -90, max: 90 }
        - { name: longitude, from: [LON], type: double, min: -180, max: 180 }
      clean:
        # A few faulty rows among millions must not stop the study.
        maxRejectedPercent: 1
    - name: stations
      source:
        generate: { function: 'city:stations', rows: 21, seed: 1 }
      columns:
        - { name: area, from: [PREC], type: int, required: true }
        - { name: division, required: true }
        - { name: longitude, from: [X], type: double, required: true, min: -180, max: 180 }
        - { name: latitude, from: ['Y'], type: double, required: true, min: -90, max: 90 }
      clean:
        # One edition of this file is in feet. Read as degrees, it puts stations 5,000 km away.
        maxRejectedPercent: 0
    - name: income
      source:
        generate: { function: 'city:income', rows: 284, seed: 1 }
      columns:
        - { name: zip, from: [Zip Code], required: true, pattern: '^[0-9]{5}$' }
        - { name: median_income, from: [Estimated Median Income], type: int, required: true }
      clean: { maxRejectedPercent: 0 }
    - name: geocodes
      source:
        generate: { function: 'city:geocodes', rows: 37781, seed: 1 }
      columns:
        - { name: latitude, from: [LAT], type: double, required: true, min: -90, max: 90 }
        - { name: longitude, from: [LON], type: double, required: true, min: -180, max: 180 }
        # A cell may hold a ZIP+4, or several ZIPs.
        - { name: zip, from: [ZIPcode, ZIP], expr: 'left(trim(zip), 5)', pattern: '^[0-9]{5}$' }
      clean:
        # A place that is listed twice would count its crimes twice.
        deduplicate: true
        maxRejectedPercent: 0
  formats: [csv, parquet]
  queries:
    - name: query1
      sqlFile: query1.sql
      dataframe: queries:query1_dataframe
      results:
        - { name: query1, columns: [year, month, crime_total, rank], ordered: true }
    - name: query2
      sqlFile: query2.sql
      dataframe: queries:query2_dataframe
      rdd: queries:query2_rdd
      results:
        - { name: query2, columns: [part_of_day, crime_total], ordered: true }
    - name: query3
      sqlFile: query3.sql
      dataframe: queries:query3_dataframe
      hintDatasets: [geocodes, income]
      results:
        - { name: query3, columns: [descent, victims], ordered: true }
    - name: query4-assigned
      variants:
        builtin: { sqlFile: query4-assigned.sql, dataframe: 'distances:assigned_builtin' }
        udf: { dataframe: 'distances:assigned_udf' }
      hintDatasets: [stations]
      results:
        - name: query4-assigned-year
          columns: [year, average_km, crime_total]
          ordered: true
        - name: query4-assigned-division
          columns: [division, average_km, crime_total]
          ordered: true
    - name: query4-nearest
      variants:
        builtin: { sqlFile: query4-nearest.sql, dataframe: 'distances:nearest_builtin' }
        udf: { dataframe: 'distances:nearest_udf' }
      hintDatasets: [stations]
      results:
        - name: query4-nearest-year
          columns: [year, average_km, crime_total]
          ordered: true
        - name: query4-nearest-division
          columns: [division, average_km, crime_total]
          ordered: true
