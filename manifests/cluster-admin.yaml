# Written by `npm run generate`. Do not edit.
apiVersion: apiextensions.k8s.io/v1
kind: CustomResourceDefinition
metadata:
  name: pipelines.stagewatch.dev
  annotations:
    helm.sh/resource-policy: keep
spec:
  group: stagewatch.dev
  scope: Namespaced
  names:
    kind: Pipeline
    singular: pipeline
    plural: pipelines
    shortNames:
      - swp
    categories:
      - stagewatch
  versions:
    - name: v1alpha1
      served: true
      storage: true
      subresources:
        status: {}
      additionalPrinterColumns:
        - name: Phase
          type: string
          jsonPath: .status.phase
        - name: Stage
          type: string
          jsonPath: .status.stage
        - name: Ready
          type: string
          jsonPath: .status.conditions[?(@.type=="Ready")].status
        - name: Reason
          type: string
          jsonPath: .status.conditions[?(@.type=="Ready")].reason
        - name: Age
          type: date
          jsonPath: .metadata.creationTimestamp
      schema:
        openAPIV3Schema:
          type: object
          description: Where the data is, how to clean it and what to ask of it.
          required:
            - spec
          properties:
            spec:
              description: The data, the queries and the servers.
              type: object
              properties:
                code:
                  description: The code that queries and generators name.
                  type: object
                  required:
                    - configMap
                  properties:
                    configMap:
                      type: string
                      maxLength: 253
                      pattern: ^[a-z0-9]([a-z0-9.-]*[a-z0-9])?$
                      description: A ConfigMap of .py and .sql files.
                params:
                  description: 'Default parameters: `:name` in SQL, `params[name]` in Python.'
                  type: object
                  additionalProperties:
                    x-kubernetes-int-or-string: true
                datasets:
                  description: The data, and how to clean it. A `submit` job needs none.
                  minItems: 0
                  maxItems: 32
                  type: array
                  x-kubernetes-list-type: map
                  x-kubernetes-list-map-keys:
                    - name
                  items:
                    type: object
                    required:
                      - name
                      - source
                    x-kubernetes-validations:
                      - rule: has(self.columns) || has(self.text) || has(self.source.external) || has(self.source.table)
                        message: set columns, or text
                    properties:
                      name:
                        type: string
                        maxLength: 128
                        pattern: ^[A-Za-z][A-Za-z0-9_]*$
                        description: The SQL view, and the key in `tables`.
                      source:
                        type: object
                        x-kubernetes-validations:
                          - rule: '(has(self.generate) ? 1 : 0) + (has(self.volume) ? 1 : 0) + (has(self.configMap) ? 1 : 0) + (has(self.http) ? 1 : 0) + (has(self.b2) ? 1 : 0) + (has(self.external) ? 1 : 0) + (has(self.table) ? 1 : 0) + (has(self.file) ? 1 : 0) + (has(self.upload) ? 1 : 0) == 1'
                            message: set exactly one of generate, volume, configMap, http, b2, external, table, file, upload
                        description: Where the files are.
                        properties:
                          generate:
                            description: Rows made by a function in the Pipeline's code.
                            type: object
                            required:
                              - function
                              - rows
                            properties:
                              function:
                                type: string
                                maxLength: 253
                                pattern: ^[A-Za-z_][A-Za-z0-9_.]*:[A-Za-z_][A-Za-z0-9_]*$
                                description: A Python `f(rows, seed)` that yields the file's rows.
                              rows:
                                type: integer
                                description: How many rows to make.
                                minimum: 0
                              seed:
                                default: 1
                                description: The same seed gives the same rows.
                                type: integer
                          volume:
                            description: Files on a volume.
                            type: object
                            required:
                              - claimName
                              - path
                            properties:
                              claimName:
                                type: string
                                maxLength: 253
                                pattern: ^[a-z0-9]([a-z0-9.-]*[a-z0-9])?$
                                description: A PersistentVolumeClaim, mounted read-only.
                              path:
                                type: string
                                minLength: 1
                                maxLength: 1024
                                x-kubernetes-validations:
                                  - rule: '!self.startsWith(''/'') && !(''/'' + self + ''/'').contains(''/../'')'
                                    message: 'must stay inside the volume: no leading / and no ..'
                                description: A file, folder or glob, relative to the volume's root.
                          configMap:
                            description: A small file held in a ConfigMap.
                            type: object
                            required:
                              - name
                              - key
                            properties:
                              name:
                                type: string
                                maxLength: 253
                                pattern: ^[a-z0-9]([a-z0-9.-]*[a-z0-9])?$
                                description: Name of the ConfigMap.
                              key:
                                type: string
                                maxLength: 253
                                pattern: ^[A-Za-z0-9_-][A-Za-z0-9_.-]*$
                                description: The key that holds the file.
                          http:
                            description: A file on a web server.
                            type: object
                            required:
                              - url
                            properties:
                              url:
                                type: string
                                maxLength: 4096
                                pattern: ^https?:\/\/[^/?#@\s]+([/?#].*)?$
                                description: The file's address. Redirects are followed.
                              secretRef:
                                description: The value of the Authorization header, such as `Bearer TOKEN`.
                                type: object
                                required:
                                  - name
                                  - key
                                properties:
                                  name:
                                    type: string
                                    maxLength: 253
                                    pattern: ^[a-z0-9]([a-z0-9.-]*[a-z0-9])?$
                                    description: Name of the Secret, in the same namespace.
                                  key:
                                    type: string
                                    maxLength: 253
                                    pattern: ^[A-Za-z0-9_-][A-Za-z0-9_.-]*$
                                    description: The key that holds the value.
                          b2:
                            description: A file in Backblaze B2.
                            type: object
                            required:
                              - bucket
                              - file
                              - secretRef
                            properties:
                              bucket:
                                type: string
                                pattern: ^[A-Za-z0-9][A-Za-z0-9.-]{0,62}$
                                description: The bucket's name.
                              file:
                                type: string
                                minLength: 1
                                maxLength: 1024
                                description: The file's name in the bucket.
                              secretRef:
                                type: object
                                required:
                                  - name
                                description: A Secret with the keys `keyId` and `applicationKey`.
                                properties:
                                  name:
                                    type: string
                                    maxLength: 253
                                    pattern: ^[a-z0-9]([a-z0-9.-]*[a-z0-9])?$
                                    description: Name of the object, in the same namespace.
                              endpoint:
                                default: https://api.backblazeb2.com
                                description: The URL of the B2 API, at which the key is authorized.
                                type: string
                                maxLength: 4096
                                pattern: ^https?:\/\/[^/?#@\s]+([/?#].*)?$
                          external:
                            description: A table on S3 or another HDFS, read in place.
                            type: object
                            required:
                              - uri
                            properties:
                              uri:
                                type: string
                                maxLength: 2048
                                pattern: ^((s3a|gs):\/\/[a-z0-9][a-z0-9._-]*|abfss:\/\/[a-z0-9-]+@[a-z0-9.-]+|hdfs:\/\/[A-Za-z0-9][A-Za-z0-9._:-]*|file:\/\/|upload:[0-9a-f]{64})(\/[^[\]{}\\]*)?$
                                description: A folder, file or glob at `s3a://`, `hdfs://`, `gs://` or `abfss://`. The CLI also takes `file://`.
                              format:
                                description: 'The table''s format. CSV is ingested and cleaned, not read in place. Default: Avro, ORC or JSON lines if the file names say so, and otherwise Parquet.'
                                type: string
                                enum:
                                  - parquet
                                  - avro
                                  - csv
                                  - orc
                                  - json
                                  - delta
                                  - iceberg
                              version:
                                description: 'Delta''s version, or Iceberg''s snapshot ID in quotes. Default: the latest.'
                                x-kubernetes-int-or-string: true
                              where:
                                description: 'A Spark SQL condition: queries see only the rows that meet it.'
                                type: string
                                minLength: 1
                                maxLength: 4096
                              endpoint:
                                description: An S3 server other than Amazon's.
                                type: string
                                maxLength: 4096
                                pattern: ^https?:\/\/[^/?#@\s]+([/?#].*)?$
                              region:
                                description: 'The bucket''s region. Default: detected.'
                                type: string
                                pattern: ^[a-z0-9-]{1,40}$
                              secretRef:
                                description: 'A Secret with the keys AWS_ACCESS_KEY_ID and AWS_SECRET_ACCESS_KEY. Default: the identity of `stack.spark.serviceAccountName`.'
                                type: object
                                required:
                                  - name
                                properties:
                                  name:
                                    type: string
                                    maxLength: 253
                                    pattern: ^[a-z0-9]([a-z0-9.-]*[a-z0-9])?$
                                    description: Name of the object, in the same namespace.
                          table:
                            description: A Delta or Iceberg table of a catalog that `stack.spark.conf` sets up.
                            type: object
                            required:
                              - name
                            properties:
                              name:
                                type: string
                                maxLength: 512
                                pattern: ^[\w-]+(\.[\w-]+)+$
                                description: The table's name as CATALOG.DATABASE.TABLE. The catalog `spark_catalog` may be left out.
                              version:
                                description: 'Delta''s version, or Iceberg''s snapshot ID in quotes. Default: the latest.'
                                x-kubernetes-int-or-string: true
                              where:
                                description: 'A Spark SQL condition: queries see only the rows that meet it.'
                                type: string
                                minLength: 1
                                maxLength: 4096
                          file:
                            description: A file, folder or glob on your machine. Only through the CLI, which uploads it.
                            type: string
                            minLength: 1
                            maxLength: 4096
                          upload:
                            description: Files that the CLI uploads. It sets this in place of `file` and `--data`.
                            type: object
                            required:
                              - digest
                            properties:
                              digest:
                                type: string
                                pattern: ^[0-9a-f]{64}$
                                description: SHA-256 over the files' names and contents.
                          revision:
                            description: Change it to read the source again.
                            x-kubernetes-int-or-string: true
                      decrypt:
                        description: The files are encrypted with AES-GCM.
                        type: object
                        required:
                          - secretRef
                        properties:
                          secretRef:
                            type: object
                            required:
                              - name
                              - key
                            description: The key, as 32, 48 or 64 hexadecimal digits.
                            properties:
                              name:
                                type: string
                                maxLength: 253
                                pattern: ^[a-z0-9]([a-z0-9.-]*[a-z0-9])?$
                                description: Name of the Secret, in the same namespace.
                              key:
                                type: string
                                maxLength: 253
                                pattern: ^[A-Za-z0-9_-][A-Za-z0-9_.-]*$
                                description: The key that holds the value.
                      csv:
                        description: How to read the files.
                        default: {}
                        type: object
                        properties:
                          delimiter:
                            description: 'The separator. Default: detected.'
                            type: string
                            minLength: 1
                            maxLength: 1
                          encoding:
                            description: 'Such as windows-1252. Default: detected.'
                            type: string
                            maxLength: 40
                          header:
                            description: False if the files have no header; columns are then taken in order.
                            type: boolean
                          escape:
                            description: 'The character that escapes a quote inside a quoted cell, as in files that Spark writes. Default: a quote is escaped by doubling it.'
                            type: string
                            enum:
                              - \
                          keepBlankLines:
                            description: 'In a file of one column, read a blank line as a null. Default: it is dropped.'
                            type: boolean
                          nullValues:
                            description: 'Text that means null, besides an empty cell. Default: NA, N/A, NULL and the like, except in string columns.'
                            maxItems: 32
                            type: array
                            items:
                              type: string
                              maxLength: 64
                      text:
                        description: Read each line whole, into the column `line`, instead of as CSV.
                        type: object
                        properties:
                          encoding:
                            description: 'Such as windows-1252. Default: detected.'
                            type: string
                            maxLength: 40
                      columns:
                        description: The columns to keep; no others are ingested. Needed for CSV files.
                        minItems: 1
                        maxItems: 500
                        type: array
                        x-kubernetes-list-type: map
                        x-kubernetes-list-map-keys:
                          - name
                        items:
                          type: object
                          required:
                            - name
                          properties:
                            name:
                              type: string
                              maxLength: 128
                              pattern: ^[A-Za-z][A-Za-z0-9_]*$
                              description: The column's name in queries.
                            from:
                              description: 'Headers to read it from; the first that a file has is used. Default: the name.'
                              minItems: 1
                              maxItems: 16
                              type: array
                              items:
                                type: string
                                minLength: 1
                                maxLength: 256
                            position:
                              description: Read the cell at this position, counting from 1. Use it if the header is missing or not unique.
                              type: integer
                              minimum: 1
                              maximum: 20000
                            type:
                              default: string
                              description: The type that the text is cast to. A row whose text does not fit is rejected.
                              type: string
                              enum:
                                - string
                                - int
                                - long
                                - double
                                - decimal
                                - boolean
                                - date
                                - timestamp
                            required:
                              default: false
                              description: Refuse files that lack this column, and reject rows in which it is null.
                              type: boolean
                            pattern:
                              description: Reject rows whose text has no match of this Java regular expression.
                              type: string
                              maxLength: 1024
                            formats:
                              description: 'Spark date patterns, tried in order. Default: the usual spellings.'
                              minItems: 1
                              maxItems: 16
                              type: array
                              items:
                                type: string
                                maxLength: 64
                            dateOrder:
                              description: 'How to read 01/02/2024. Default: as the column''s other dates show.'
                              type: string
                              enum:
                                - dayFirst
                                - monthFirst
                            decimalMark:
                              description: 'How to read 1.234 and 1,234. Default: as the column''s other numbers show.'
                              type: string
                              enum:
                                - point
                                - comma
                            min:
                              description: Reject rows with a smaller number.
                              type: number
                            max:
                              description: Reject rows with a greater number.
                              type: number
                            expr:
                              description: Spark SQL over the columns' raw text, applied before the cast.
                              type: string
                              maxLength: 4096
                      clean:
                        description: What to do about bad and repeated rows.
                        default: {}
                        type: object
                        properties:
                          deduplicate:
                            default: false
                            description: Keep one of each set of rows that are equal in every column.
                            type: boolean
                          maxRejectedPercent:
                            default: 0
                            description: Fail when more than this percentage of rows is rejected. Duplicates do not count.
                            type: number
                            minimum: 0
                            maximum: 100
                uploads:
                  description: The scripts, jars and tables that the CLI uploads. It sets this from their paths.
                  maxItems: 256
                  type: array
                  items:
                    type: string
                    pattern: ^[0-9a-f]{64}$
                formats:
                  default:
                    - parquet
                  description: The formats that clean data is stored in.
                  minItems: 1
                  maxItems: 3
                  type: array
                  x-kubernetes-list-type: set
                  items:
                    type: string
                    enum:
                      - avro
                      - parquet
                      - csv
                layouts:
                  default: []
                  description: Ways to store clean data besides `plain`.
                  minItems: 0
                  maxItems: 16
                  type: array
                  x-kubernetes-list-type: map
                  x-kubernetes-list-map-keys:
                    - name
                  items:
                    type: object
                    required:
                      - name
                      - datasets
                    x-kubernetes-validations:
                      - rule: '(has(self.bucket) ? 1 : 0) + (has(self.repartition) ? 1 : 0) == 1'
                        message: set exactly one of bucket, repartition
                    properties:
                      name:
                        type: string
                        maxLength: 128
                        pattern: ^[A-Za-z][A-Za-z0-9_]*$
                        description: The value of the `layout` axis.
                      datasets:
                        minItems: 1
                        maxItems: 32
                        type: array
                        description: The datasets stored this way; the others stay plain.
                        items:
                          type: string
                          maxLength: 128
                          pattern: ^[A-Za-z][A-Za-z0-9_]*$
                      bucket:
                        description: Store as a bucketed table.
                        type: object
                        required:
                          - by
                          - count
                        properties:
                          by:
                            minItems: 1
                            maxItems: 16
                            type: array
                            description: The columns to hash.
                            items:
                              type: string
                              maxLength: 128
                              pattern: ^[A-Za-z][A-Za-z0-9_]*$
                          count:
                            type: integer
                            description: How many buckets or partitions.
                            minimum: 1
                            maximum: 10000
                      repartition:
                        description: Store repartitioned, one file per partition.
                        type: object
                        required:
                          - by
                          - count
                        properties:
                          by:
                            minItems: 1
                            maxItems: 16
                            type: array
                            description: The columns to hash.
                            items:
                              type: string
                              maxLength: 128
                              pattern: ^[A-Za-z][A-Za-z0-9_]*$
                          count:
                            type: integer
                            description: How many buckets or partitions.
                            minimum: 1
                            maximum: 10000
                ingest:
                  description: How sources reach HDFS.
                  default: {}
                  type: object
                  properties:
                    engine:
                      default: nifi
                      description: Whether NiFi or Spark reads the sources.
                      type: string
                      enum:
                        - nifi
                        - spark
                runThrough:
                  default: export
                  description: The last stage to run.
                  type: string
                  enum:
                    - ingest
                    - preprocess
                    - query
                    - export
                queries:
                  description: The queries to run on the data.
                  minItems: 0
                  maxItems: 128
                  type: array
                  x-kubernetes-list-type: map
                  x-kubernetes-list-map-keys:
                    - name
                  items:
                    type: object
                    required:
                      - name
                    x-kubernetes-validations:
                      - rule: '(has(self.sql) ? 1 : 0) + (has(self.sqlFile) ? 1 : 0) <= 1'
                        message: set at most one of sql, sqlFile
                    properties:
                      name:
                        type: string
                        maxLength: 63
                        pattern: ^[A-Za-z0-9][A-Za-z0-9_.-]*$
                        description: The query's name.
                      sql:
                        description: SQL text. Each query statement is a result; the others are set-up.
                        type: string
                        minLength: 1
                        maxLength: 65536
                      sqlFile:
                        description: A file of SQL in the Pipeline's code. The CLI also takes a path, such as ../sql/q.sql.
                        type: string
                        minLength: 1
                        maxLength: 1024
                      dataframe:
                        description: A Python `f(spark, tables, params)` on DataFrames.
                        type: string
                        maxLength: 253
                        pattern: ^[A-Za-z_][A-Za-z0-9_.]*:[A-Za-z_][A-Za-z0-9_]*$
                      rdd:
                        description: A Python `f(spark, tables, params)` on RDDs.
                        type: string
                        maxLength: 253
                        pattern: ^[A-Za-z_][A-Za-z0-9_.]*:[A-Za-z_][A-Za-z0-9_]*$
                      submit:
                        description: An unchanged spark-submit or spark-sql job. Only a BenchmarkRun runs it.
                        type: object
                        required:
                          - application
                        properties:
                          application:
                            type: string
                            maxLength: 1024
                            pattern: ^[^-,\n][^,\n]*$
                            description: 'A script or a jar: a URI, or a file of the Pipeline''s code or of `upload`. A .sql file runs in spark-sql.'
                          mainClass:
                            description: The jar's entry point.
                            type: string
                            minLength: 1
                            maxLength: 512
                          args:
                            description: Its arguments. `{output}` is a fresh folder, `{datasets.NAME}` a dataset's, and `{params.KEY}` a parameter.
                            maxItems: 256
                            type: array
                            items:
                              x-kubernetes-int-or-string: true
                          conf:
                            description: Spark settings, on top of the stack's.
                            type: object
                            additionalProperties:
                              x-kubernetes-int-or-string: true
                          env:
                            description: Variables for its driver.
                            type: object
                            additionalProperties:
                              x-kubernetes-int-or-string: true
                          pyFiles:
                            description: As --py-files.
                            maxItems: 64
                            type: array
                            items:
                              type: string
                              maxLength: 1024
                              pattern: ^[^-,\n][^,\n]*$
                          jars:
                            description: As --jars.
                            maxItems: 64
                            type: array
                            items:
                              type: string
                              maxLength: 1024
                              pattern: ^[^-,\n][^,\n]*$
                          files:
                            description: As --files.
                            maxItems: 64
                            type: array
                            items:
                              type: string
                              maxLength: 1024
                              pattern: ^[^-,\n][^,\n]*$
                          archives:
                            description: As --archives.
                            maxItems: 64
                            type: array
                            items:
                              type: string
                              maxLength: 1024
                              pattern: ^[^-,\n][^,\n]*$
                          packages:
                            description: 'As --packages: Maven coordinates, fetched off the clock.'
                            maxItems: 64
                            type: array
                            items:
                              type: string
                              maxLength: 1024
                              pattern: ^[^-,\n][^,\n]*$
                          upload:
                            description: Among the Pipeline's `uploads`, the files of its working folder. The CLI sets it.
                            type: string
                            pattern: ^[0-9a-f]{64}$
                      variants:
                        description: Rewrites of the same question, compared by the `variant` axis.
                        type: object
                        maxProperties: 16
                        additionalProperties:
                          type: object
                          x-kubernetes-validations:
                            - rule: '(has(self.sql) ? 1 : 0) + (has(self.sqlFile) ? 1 : 0) <= 1'
                              message: set at most one of sql, sqlFile
                          properties:
                            sql:
                              description: SQL text. Each query statement is a result; the others are set-up.
                              type: string
                              minLength: 1
                              maxLength: 65536
                            sqlFile:
                              description: A file of SQL in the Pipeline's code. The CLI also takes a path, such as ../sql/q.sql.
                              type: string
                              minLength: 1
                              maxLength: 1024
                            dataframe:
                              description: A Python `f(spark, tables, params)` on DataFrames.
                              type: string
                              maxLength: 253
                              pattern: ^[A-Za-z_][A-Za-z0-9_.]*:[A-Za-z_][A-Za-z0-9_]*$
                            rdd:
                              description: A Python `f(spark, tables, params)` on RDDs.
                              type: string
                              maxLength: 253
                              pattern: ^[A-Za-z_][A-Za-z0-9_.]*:[A-Za-z_][A-Za-z0-9_]*$
                            submit:
                              description: An unchanged spark-submit or spark-sql job. Only a BenchmarkRun runs it.
                              type: object
                              required:
                                - application
                              properties:
                                application:
                                  type: string
                                  maxLength: 1024
                                  pattern: ^[^-,\n][^,\n]*$
                                  description: 'A script or a jar: a URI, or a file of the Pipeline''s code or of `upload`. A .sql file runs in spark-sql.'
                                mainClass:
                                  description: The jar's entry point.
                                  type: string
                                  minLength: 1
                                  maxLength: 512
                                args:
                                  description: Its arguments. `{output}` is a fresh folder, `{datasets.NAME}` a dataset's, and `{params.KEY}` a parameter.
                                  maxItems: 256
                                  type: array
                                  items:
                                    x-kubernetes-int-or-string: true
                                conf:
                                  description: Spark settings, on top of the stack's.
                                  type: object
                                  additionalProperties:
                                    x-kubernetes-int-or-string: true
                                env:
                                  description: Variables for its driver.
                                  type: object
                                  additionalProperties:
                                    x-kubernetes-int-or-string: true
                                pyFiles:
                                  description: As --py-files.
                                  maxItems: 64
                                  type: array
                                  items:
                                    type: string
                                    maxLength: 1024
                                    pattern: ^[^-,\n][^,\n]*$
                                jars:
                                  description: As --jars.
                                  maxItems: 64
                                  type: array
                                  items:
                                    type: string
                                    maxLength: 1024
                                    pattern: ^[^-,\n][^,\n]*$
                                files:
                                  description: As --files.
                                  maxItems: 64
                                  type: array
                                  items:
                                    type: string
                                    maxLength: 1024
                                    pattern: ^[^-,\n][^,\n]*$
                                archives:
                                  description: As --archives.
                                  maxItems: 64
                                  type: array
                                  items:
                                    type: string
                                    maxLength: 1024
                                    pattern: ^[^-,\n][^,\n]*$
                                packages:
                                  description: 'As --packages: Maven coordinates, fetched off the clock.'
                                  maxItems: 64
                                  type: array
                                  items:
                                    type: string
                                    maxLength: 1024
                                    pattern: ^[^-,\n][^,\n]*$
                                upload:
                                  description: Among the Pipeline's `uploads`, the files of its working folder. The CLI sets it.
                                  type: string
                                  pattern: ^[0-9a-f]{64}$
                            tables:
                              description: Maps a dataset that the query names to another one to read in its place. A variant with only this runs the query's own code.
                              type: object
                              maxProperties: 64
                              additionalProperties:
                                type: string
                                maxLength: 128
                                pattern: ^[A-Za-z][A-Za-z0-9_]*$
                      api:
                        description: 'The API to use unless a run varies it. Default: the first of sql, dataframe and rdd that the query has.'
                        type: string
                        enum:
                          - sql
                          - dataframe
                          - rdd
                      results:
                        description: 'What the query returns. Default: one result, named as the query.'
                        minItems: 1
                        maxItems: 16
                        type: array
                        x-kubernetes-list-type: map
                        x-kubernetes-list-map-keys:
                          - name
                        items:
                          type: object
                          required:
                            - name
                          properties:
                            name:
                              type: string
                              maxLength: 63
                              pattern: ^[A-Za-z0-9][A-Za-z0-9_.-]*$
                              description: The result's file name in HDFS and its key in Redis.
                            columns:
                              description: Column names, in order. Needed for tuples, which have none of their own.
                              minItems: 1
                              maxItems: 500
                              type: array
                              items:
                                type: string
                                minLength: 1
                                maxLength: 128
                            ordered:
                              description: 'Whether the order of rows is part of the answer. Default: rows must follow the reference''s sort keys, if it has any.'
                              type: boolean
                            partitionBy:
                              description: Overrides the query's `partitionBy` for this result.
                              maxItems: 16
                              type: array
                              items:
                                type: string
                                minLength: 1
                                maxLength: 128
                      sink:
                        default: collect
                        description: 'What a trial does with the rows: fetch them, discard them, or write them to a scratch folder.'
                        type: string
                        enum:
                          - collect
                          - noop
                          - csv
                          - parquet
                      partitionBy:
                        description: 'The columns by which `sink: parquet` partitions its output.'
                        maxItems: 16
                        type: array
                        items:
                          type: string
                          minLength: 1
                          maxLength: 128
                      hintDatasets:
                        description: The datasets that the `join` axis puts its hint on.
                        maxItems: 32
                        type: array
                        items:
                          type: string
                          maxLength: 128
                          pattern: ^[A-Za-z][A-Za-z0-9_]*$
                      writes:
                        description: Outputs of a `submit` job, to name them in reports or to ignore them. All are found anyway.
                        maxItems: 32
                        type: array
                        items:
                          type: object
                          required:
                            - uri
                          properties:
                            uri:
                              type: string
                              maxLength: 1024
                              pattern: ^[^\n*]+$
                              description: A folder or file that the job writes.
                            ignore:
                              description: Do not compare it.
                              type: boolean
                      allow:
                        description: Servers that a `submit` job may really reach, as HOST or HOST:PORT. A `*` in HOST stands for any text.
                        maxItems: 32
                        type: array
                        items:
                          type: string
                          maxLength: 256
                          pattern: ^(([\w*][\w.*-]*|\[[\dA-Fa-f:]+\])(:\d{1,5})?|[/@][\w./*@+-]+)$
                      unguarded:
                        description: Run a `submit` job even where one of the barriers around it cannot be put up.
                        type: boolean
                      conf:
                        description: Run-time Spark settings for this query.
                        type: object
                        additionalProperties:
                          x-kubernetes-int-or-string: true
                stack:
                  description: The servers.
                  default: {}
                  type: object
                  properties:
                    hdfs:
                      description: HDFS, which holds every stage's output.
                      default: {}
                      type: object
                      properties:
                        datanodes:
                          default: 1
                          description: How many datanodes. It can only grow; growing reruns preprocess, which spreads the blocks.
                          type: integer
                          x-kubernetes-validations:
                            - rule: self >= oldSelf
                              message: 'can only grow: a datanode that is removed takes its blocks with it'
                          minimum: 1
                          maximum: 1000
                        storage:
                          default: 10Gi
                          description: Size of each datanode's volume, when it is first made.
                          type: string
                          maxLength: 24
                          pattern: ^[1-9][0-9]{0,5}(Mi|Gi|Ti)$
                          x-kubernetes-validations:
                            - rule: self.matches('^[1-9][0-9]{0,5}(Mi|Gi|Ti)$')
                              message: write it like 512Mi or 2Gi
                        storageClassName:
                          description: 'Default: the cluster''s default StorageClass.'
                          type: string
                          maxLength: 253
                          pattern: ^[a-z0-9]([a-z0-9.-]*[a-z0-9])?$
                        replication:
                          description: 'Copies of each block. Default: the number of datanodes, up to 3.'
                          type: integer
                          minimum: 1
                          maximum: 10
                        blockSize:
                          default: 128Mi
                          description: HDFS block size.
                          type: string
                          maxLength: 24
                          pattern: ^[1-9][0-9]{0,5}(Mi|Gi|Ti)$
                          x-kubernetes-validations:
                            - rule: self.matches('^[1-9][0-9]{0,5}(Mi|Gi|Ti)$')
                              message: write it like 512Mi or 2Gi
                        memory:
                          default: 384Mi
                          description: Heap of the namenode and of each datanode.
                          type: string
                          maxLength: 24
                          pattern: ^[1-9][0-9]{0,5}(Mi|Gi|Ti)$
                          x-kubernetes-validations:
                            - rule: self.matches('^[1-9][0-9]{0,5}(Mi|Gi|Ti)$')
                              message: write it like 512Mi or 2Gi
                    spark:
                      description: Spark, which cleans the data and runs the queries.
                      default: {}
                      type: object
                      properties:
                        mode:
                          default: standalone
                          description: '`standalone`: a Spark master and worker pods. `kubernetes`: Spark makes its own executor pods.'
                          type: string
                          enum:
                            - standalone
                            - kubernetes
                        workers:
                          default: 2
                          description: How many executors, each in its own pod.
                          type: integer
                          minimum: 1
                          maximum: 1000
                        cores:
                          default: 1
                          description: Cores per executor.
                          type: integer
                          minimum: 1
                          maximum: 256
                        memory:
                          default: 1Gi
                          description: Heap per executor.
                          type: string
                          maxLength: 24
                          pattern: ^[1-9][0-9]{0,5}(Mi|Gi|Ti)$
                          x-kubernetes-validations:
                            - rule: self.matches('^[1-9][0-9]{0,5}(Mi|Gi|Ti)$')
                              message: write it like 512Mi or 2Gi
                        memoryOverhead:
                          description: 'Memory beyond the heap, Python''s included. Default: 40% of the heap, at least 768Mi.'
                          type: string
                          maxLength: 24
                          pattern: ^[1-9][0-9]{0,5}(Mi|Gi|Ti)$
                          x-kubernetes-validations:
                            - rule: self.matches('^[1-9][0-9]{0,5}(Mi|Gi|Ti)$')
                              message: write it like 512Mi or 2Gi
                        cpuRequest:
                          description: 'CPU requested per executor. Default: its cores.'
                          pattern: ^[0-9]+(m|\.[0-9]{1,3})?$
                          x-kubernetes-int-or-string: true
                        cpuLimit:
                          description: 'CPU limit per executor. Default: none, since throttling distorts timings.'
                          pattern: ^[0-9]+(m|\.[0-9]{1,3})?$
                          x-kubernetes-int-or-string: true
                        image:
                          description: Your own Spark image, with Python, SPARK_HOME set and, for Avro, spark-avro.
                          type: string
                          minLength: 1
                          maxLength: 512
                        sparkVersion:
                          description: The version of Spark. Local mode fetches it; on a cluster, the `image` must have it.
                          type: string
                          maxLength: 16
                          pattern: ^[0-9]+\.[0-9]+\.[0-9]+$
                        accelerator:
                          description: A native engine, which gets half of the memory. It needs Linux and Spark 4.1.
                          type: string
                          enum:
                            - none
                            - comet
                        pip:
                          description: Python packages, installed as each driver and executor pod starts. Pin them.
                          maxItems: 64
                          type: array
                          items:
                            type: string
                            maxLength: 1024
                            pattern: ^[A-Za-z0-9][^\n]*$
                        jars:
                          description: Jars for drivers and executors, as Maven coordinates or URLs. The CLI also takes paths.
                          maxItems: 64
                          type: array
                          items:
                            type: string
                            maxLength: 1024
                            pattern: ^((https?|s3a|hdfs):\/\/[^/@\s,]+\/[^\s,#]+|(local:\/|upload:)[^\s,#]+|[\w.-]+:[\w.-]+:[\w.+-]+|[^:,#\n]+\.jar)$
                        serviceAccountName:
                          description: The identity of drivers and executors, for a cloud that grants access by it.
                          type: string
                          maxLength: 253
                          pattern: ^[a-z0-9]([a-z0-9.-]*[a-z0-9])?$
                        scratch:
                          description: 'Each executor''s disk for shuffle and spill. Default: the node''s, unreserved.'
                          type: string
                          maxLength: 24
                          pattern: ^[1-9][0-9]{0,5}(Mi|Gi|Ti)$
                          x-kubernetes-validations:
                            - rule: self.matches('^[1-9][0-9]{0,5}(Mi|Gi|Ti)$')
                              message: write it like 512Mi or 2Gi
                        scratchStorageClassName:
                          description: Makes `scratch` a volume of this class, instead of a part of the node's disk.
                          type: string
                          maxLength: 253
                          pattern: ^[a-z0-9]([a-z0-9.-]*[a-z0-9])?$
                        spread:
                          description: Put each executor on a node of its own.
                          type: boolean
                        conf:
                          description: Spark settings for every application.
                          type: object
                          additionalProperties:
                            x-kubernetes-int-or-string: true
                        env:
                          description: Variables for drivers and executors.
                          maxItems: 64
                          type: array
                          items:
                            type: object
                            required:
                              - name
                              - value
                            properties:
                              name:
                                type: string
                                minLength: 1
                                maxLength: 253
                                description: The variable's name.
                              value:
                                type: string
                                maxLength: 4096
                                description: Its value. Take secrets from `envFrom`.
                        envFrom:
                          description: Secrets and ConfigMaps that give variables to drivers and executors.
                          maxItems: 16
                          type: array
                          items:
                            type: object
                            properties:
                              secretRef:
                                description: A Secret whose keys become variables.
                                type: object
                                required:
                                  - name
                                properties:
                                  name:
                                    type: string
                                    maxLength: 253
                                    pattern: ^[a-z0-9]([a-z0-9.-]*[a-z0-9])?$
                                    description: Name of the object, in the same namespace.
                              configMapRef:
                                description: A ConfigMap whose keys become variables.
                                type: object
                                required:
                                  - name
                                properties:
                                  name:
                                    type: string
                                    maxLength: 253
                                    pattern: ^[a-z0-9]([a-z0-9.-]*[a-z0-9])?$
                                    description: Name of the object, in the same namespace.
                        driver:
                          description: The driver of each Spark application.
                          default: {}
                          type: object
                          properties:
                            memory:
                              default: 1Gi
                              description: The driver's heap.
                              type: string
                              maxLength: 24
                              pattern: ^[1-9][0-9]{0,5}(Mi|Gi|Ti)$
                              x-kubernetes-validations:
                                - rule: self.matches('^[1-9][0-9]{0,5}(Mi|Gi|Ti)$')
                                  message: write it like 512Mi or 2Gi
                        historyServer:
                          default: false
                          description: Keep each fork's event log in HDFS and run a history server on them.
                          type: boolean
                    nifi:
                      description: NiFi, which reads the sources.
                      default: {}
                      type: object
                      properties:
                        memory:
                          default: 1Gi
                          description: NiFi's heap.
                          type: string
                          maxLength: 24
                          pattern: ^[1-9][0-9]{0,5}(Mi|Gi|Ti)$
                          x-kubernetes-validations:
                            - rule: self.matches('^[1-9][0-9]{0,5}(Mi|Gi|Ti)$')
                              message: write it like 512Mi or 2Gi
                        scratch:
                          description: 'How much of its node''s disk to reserve for rows on their way to HDFS. Default: none.'
                          type: string
                          maxLength: 24
                          pattern: ^[1-9][0-9]{0,5}(Mi|Gi|Ti)$
                          x-kubernetes-validations:
                            - rule: self.matches('^[1-9][0-9]{0,5}(Mi|Gi|Ti)$')
                              message: write it like 512Mi or 2Gi
                        keepRunning:
                          default: false
                          description: Keep NiFi up when there is nothing to ingest. It still stops while a run measures.
                          type: boolean
                    redis:
                      description: Redis, which serves the results.
                      default: {}
                      type: object
                      properties:
                        memory:
                          default: 512Mi
                          description: Redis's memory limit.
                          type: string
                          maxLength: 24
                          pattern: ^[1-9][0-9]{0,5}(Mi|Gi|Ti)$
                          x-kubernetes-validations:
                            - rule: self.matches('^[1-9][0-9]{0,5}(Mi|Gi|Ti)$')
                              message: write it like 512Mi or 2Gi
                        storage:
                          default: 1Gi
                          description: Size of Redis's volume, when it is first made.
                          type: string
                          maxLength: 24
                          pattern: ^[1-9][0-9]{0,5}(Mi|Gi|Ti)$
                          x-kubernetes-validations:
                            - rule: self.matches('^[1-9][0-9]{0,5}(Mi|Gi|Ti)$')
                              message: write it like 512Mi or 2Gi
                        storageClassName:
                          description: 'Default: the cluster''s default StorageClass.'
                          type: string
                          maxLength: 253
                          pattern: ^[a-z0-9]([a-z0-9.-]*[a-z0-9])?$
                    pods:
                      description: Settings for every pod of the stack and of its Jobs.
                      default: {}
                      type: object
                      properties:
                        nodeSelector:
                          description: Labels that a pod's node must have.
                          type: object
                          additionalProperties:
                            type: string
                        tolerations:
                          description: Taints that the pods tolerate.
                          maxItems: 32
                          type: array
                          items:
                            type: object
                            properties:
                              key:
                                description: The taint's key.
                                type: string
                              operator:
                                description: How the value is matched.
                                type: string
                                enum:
                                  - Exists
                                  - Equal
                              value:
                                description: The taint's value.
                                type: string
                              effect:
                                description: The taint's effect.
                                type: string
                                enum:
                                  - NoSchedule
                                  - PreferNoSchedule
                                  - NoExecute
                              tolerationSeconds:
                                description: How long a NoExecute taint is tolerated.
                                type: integer
                        imagePullSecrets:
                          description: Secrets for pulling images.
                          maxItems: 8
                          type: array
                          items:
                            type: object
                            required:
                              - name
                            properties:
                              name:
                                type: string
                                maxLength: 253
                                pattern: ^[a-z0-9]([a-z0-9.-]*[a-z0-9])?$
                                description: Name of the object, in the same namespace.
                        priorityClassName:
                          description: The pods' PriorityClass.
                          type: string
                          maxLength: 253
                          pattern: ^[a-z0-9]([a-z0-9.-]*[a-z0-9])?$
                        cpuLimit:
                          description: Each container's CPU limit, for quotas that demand one. A container that requests more is limited to its request.
                          pattern: ^[0-9]+(m|\.[0-9]{1,3})?$
                          x-kubernetes-int-or-string: true
                        labels:
                          description: Extra labels.
                          type: object
                          additionalProperties:
                            type: string
                        annotations:
                          description: Extra annotations.
                          type: object
                          additionalProperties:
                            type: string
                timeouts:
                  description: When to give up.
                  default: {}
                  type: object
                  properties:
                    start:
                      default: 15m
                      description: How long to wait for a server, a pod or a missing object.
                      type: string
                      maxLength: 24
                      pattern: ^([1-9][0-9]{0,5}[hms])+$
                      x-kubernetes-validations:
                        - rule: self.matches('^([1-9][0-9]{0,5}[hms])+$')
                          message: write it like 90s, 10m or 1h30m
                    stage:
                      default: 6h
                      description: How long one stage's Job may run.
                      type: string
                      maxLength: 24
                      pattern: ^([1-9][0-9]{0,5}[hms])+$
                      x-kubernetes-validations:
                        - rule: self.matches('^([1-9][0-9]{0,5}[hms])+$')
                          message: write it like 90s, 10m or 1h30m
            status:
              description: What the operator has seen and done.
              type: object
              properties:
                observedGeneration:
                  description: The generation that this status describes.
                  type: integer
                  minimum: 0
                phase:
                  description: A summary of the conditions.
                  type: string
                  enum:
                    - Pending
                    - Running
                    - Succeeded
                    - Failed
                conditions:
                  description: Ready on a Pipeline; Admitted, Complete and Failed on a BenchmarkRun.
                  type: array
                  x-kubernetes-list-type: map
                  x-kubernetes-list-map-keys:
                    - type
                  items:
                    type: object
                    required:
                      - type
                      - status
                      - reason
                      - message
                      - observedGeneration
                      - lastTransitionTime
                    properties:
                      type:
                        type: string
                        description: What the condition is about.
                      status:
                        type: string
                        enum:
                          - 'True'
                          - 'False'
                          - Unknown
                        description: Whether it holds.
                      reason:
                        type: string
                        description: Why, in one word.
                      message:
                        type: string
                        description: Why, as a sentence.
                      observedGeneration:
                        type: integer
                        description: The generation that the condition describes.
                        minimum: 0
                      lastTransitionTime:
                        type: string
                        format: date-time
                        description: When `status` last changed.
                waiting:
                  description: What stands in the way, if anything.
                  type: object
                  required:
                    - reason
                    - object
                    - message
                    - since
                  properties:
                    reason:
                      type: string
                      description: What it waits for, in one word.
                    object:
                      type: string
                      description: The object that it waits for, as Kind/name.
                    message:
                      type: string
                      description: What it waits for, as a sentence.
                    since:
                      type: string
                      format: date-time
                      description: When this wait began.
                failure:
                  description: Why it failed. This stays after the pods are gone.
                  type: object
                  required:
                    - stage
                    - reason
                    - message
                  properties:
                    stage:
                      type: string
                      description: A stage's name, or spec, stack, benchmark, verify or gate.
                    cell:
                      description: The cell at fault.
                      type: string
                    reason:
                      type: string
                      description: The cause, in one word.
                    message:
                      type: string
                      description: The cause, as a sentence.
                    logTail:
                      description: The end of the failed pod's log.
                      type: string
                stages:
                  description: The Pipeline's stages, in order.
                  type: array
                  items:
                    type: object
                    required:
                      - name
                      - state
                    properties:
                      name:
                        type: string
                        enum:
                          - probe
                          - pin
                          - generate
                          - fetch
                          - ingest
                          - preprocess
                          - query
                          - export
                          - sweep
                        description: The stage.
                      state:
                        type: string
                        enum:
                          - Pending
                          - Running
                          - Succeeded
                          - Skipped
                          - Failed
                        description: Skipped means that its output was already there.
                      startTime:
                        description: When its Job was made.
                        type: string
                        format: date-time
                      seconds:
                        description: Wall time of its Job, start-up included.
                        type: number
                      rows:
                        description: Rows in its output.
                        type: integer
                        minimum: 0
                      attempts:
                        description: How many Jobs it took.
                        type: integer
                        minimum: 0
                      message:
                        description: What it is doing.
                        type: string
                datasets:
                  description: Where every row of each dataset went.
                  type: object
                  additionalProperties:
                    type: object
                    required:
                      - read
                      - kept
                      - duplicates
                      - rejected
                      - rejectedByColumn
                      - blankLines
                      - repeatedHeaders
                    properties:
                      read:
                        type: integer
                        description: 'Rows read: kept + duplicates + rejected.'
                        minimum: 0
                      kept:
                        type: integer
                        description: Rows that queries see.
                        minimum: 0
                      duplicates:
                        type: integer
                        description: Rows dropped as equal to a kept one.
                        minimum: 0
                      rejected:
                        type: object
                        description: 'Rejected rows by their first fault: malformed, null, type, pattern or range.'
                        additionalProperties:
                          type: integer
                          minimum: 0
                      rejectedByColumn:
                        type: object
                        description: Rejected rows by the column of their first fault.
                        additionalProperties:
                          type: integer
                          minimum: 0
                      blankLines:
                        type: integer
                        description: Blank lines, which are not rows.
                        minimum: 0
                      repeatedHeaders:
                        type: integer
                        description: Repeated header lines, which are not rows.
                        minimum: 0
                warnings:
                  description: What makes the data or a figure doubtful.
                  type: array
                  items:
                    type: object
                    required:
                      - reason
                      - message
                    properties:
                      reason:
                        type: string
                        description: The kind of doubt, in one word.
                      message:
                        type: string
                        description: What is doubtful, and what to do about it.
                      cells:
                        description: Some of the cells concerned.
                        type: array
                        items:
                          type: string
                revision:
                  description: A hash of the spec, the code and the `requested-at` annotation that this status describes.
                  type: string
                requestedAt:
                  description: The `stagewatch.dev/requested-at` annotation that this status answers.
                  type: string
                stage:
                  description: The stage that is running or failed.
                  type: string
                outputs:
                  description: What the stages have published.
                  type: array
                  items:
                    type: object
                    required:
                      - name
                      - kind
                      - fingerprint
                      - path
                    properties:
                      name:
                        type: string
                        description: The dataset or query.
                      kind:
                        type: string
                        description: listings, uploads, generated, fetched, raw, clean or results.
                      fingerprint:
                        type: string
                        description: A hash of all that the output depends on.
                      path:
                        type: string
                        description: Its folder in HDFS.
                results:
                  description: The number of rows in each result.
                  type: object
                  additionalProperties:
                    type: integer
                    minimum: 0
                endpoints:
                  description: Addresses of the servers inside the cluster.
                  type: object
                  additionalProperties:
                    type: string
---
apiVersion: apiextensions.k8s.io/v1
kind: CustomResourceDefinition
metadata:
  name: benchmarkruns.stagewatch.dev
  annotations:
    helm.sh/resource-policy: keep
spec:
  group: stagewatch.dev
  scope: Namespaced
  names:
    kind: BenchmarkRun
    singular: benchmarkrun
    plural: benchmarkruns
    shortNames:
      - swr
    categories:
      - stagewatch
  versions:
    - name: v1alpha1
      served: true
      storage: true
      subresources:
        status: {}
      additionalPrinterColumns:
        - name: Phase
          type: string
          jsonPath: .status.phase
        - name: Progress
          type: string
          jsonPath: .status.progress.summary
        - name: Waiting
          type: string
          jsonPath: .status.waiting.reason
        - name: Failure
          type: string
          jsonPath: .status.failure.reason
        - name: Age
          type: date
          jsonPath: .metadata.creationTimestamp
      schema:
        openAPIV3Schema:
          type: object
          description: One comparison of ways to run a Pipeline's queries.
          required:
            - spec
          properties:
            spec:
              description: What to vary, and how often to measure it.
              type: object
              x-kubernetes-validations:
                - rule: '(has(self.pipelineRef) ? 1 : 0) + (has(self.pipeline) ? 1 : 0) == 1'
                  message: set exactly one of pipelineRef, pipeline
                - rule: '(has(self.baseline) ? 1 : 0) + (has(self.gate) ? 1 : 0) <= 1'
                  message: set at most one of baseline, gate
                - rule: 'has(self.pipelineRef) ? has(oldSelf.pipelineRef) && self.pipelineRef == oldSelf.pipelineRef : !has(oldSelf.pipelineRef)'
                  message: pipelineRef cannot change; make a new run
                - rule: 'has(self.pipeline) ? has(oldSelf.pipeline) && self.pipeline == oldSelf.pipeline : !has(oldSelf.pipeline)'
                  message: pipeline cannot change; make a new run
                - rule: 'has(self.queries) ? has(oldSelf.queries) && self.queries == oldSelf.queries : !has(oldSelf.queries)'
                  message: queries cannot change; make a new run
                - rule: 'has(self.matrix) ? has(oldSelf.matrix) && self.matrix == oldSelf.matrix : !has(oldSelf.matrix)'
                  message: matrix cannot change; make a new run
                - rule: 'has(self.forks) ? has(oldSelf.forks) && self.forks == oldSelf.forks : !has(oldSelf.forks)'
                  message: forks cannot change; make a new run
                - rule: 'has(self.forkPer) ? has(oldSelf.forkPer) && self.forkPer == oldSelf.forkPer : !has(oldSelf.forkPer)'
                  message: forkPer cannot change; make a new run
                - rule: 'has(self.warmups) ? has(oldSelf.warmups) && self.warmups == oldSelf.warmups : !has(oldSelf.warmups)'
                  message: warmups cannot change; make a new run
                - rule: 'has(self.repetitions) ? has(oldSelf.repetitions) && self.repetitions == oldSelf.repetitions : !has(oldSelf.repetitions)'
                  message: repetitions cannot change; make a new run
                - rule: 'has(self.precisionPercent) ? has(oldSelf.precisionPercent) && self.precisionPercent == oldSelf.precisionPercent : !has(oldSelf.precisionPercent)'
                  message: precisionPercent cannot change; make a new run
                - rule: 'has(self.budget) ? has(oldSelf.budget) && self.budget == oldSelf.budget : !has(oldSelf.budget)'
                  message: budget cannot change; make a new run
                - rule: 'has(self.seed) ? has(oldSelf.seed) && self.seed == oldSelf.seed : !has(oldSelf.seed)'
                  message: seed cannot change; make a new run
                - rule: 'has(self.trialTimeout) ? has(oldSelf.trialTimeout) && self.trialTimeout == oldSelf.trialTimeout : !has(oldSelf.trialTimeout)'
                  message: trialTimeout cannot change; make a new run
                - rule: 'has(self.timeout) ? has(oldSelf.timeout) && self.timeout == oldSelf.timeout : !has(oldSelf.timeout)'
                  message: timeout cannot change; make a new run
                - rule: 'has(self.onCellFailure) ? has(oldSelf.onCellFailure) && self.onCellFailure == oldSelf.onCellFailure : !has(oldSelf.onCellFailure)'
                  message: onCellFailure cannot change; make a new run
                - rule: 'has(self.verify) ? has(oldSelf.verify) && self.verify == oldSelf.verify : !has(oldSelf.verify)'
                  message: verify cannot change; make a new run
                - rule: 'has(self.prices) ? has(oldSelf.prices) && self.prices == oldSelf.prices : !has(oldSelf.prices)'
                  message: prices cannot change; make a new run
                - rule: 'has(self.baseline) ? has(oldSelf.baseline) && self.baseline == oldSelf.baseline : !has(oldSelf.baseline)'
                  message: baseline cannot change; make a new run
                - rule: 'has(self.gate) ? has(oldSelf.gate) && self.gate == oldSelf.gate : !has(oldSelf.gate)'
                  message: gate cannot change; make a new run
              properties:
                pipelineRef:
                  description: The Pipeline to measure.
                  type: object
                  required:
                    - name
                  properties:
                    name:
                      type: string
                      maxLength: 253
                      pattern: ^[a-z0-9]([a-z0-9.-]*[a-z0-9])?$
                      description: Name of the object, in the same namespace.
                pipeline:
                  description: A Pipeline that the run makes and owns, volumes included.
                  type: object
                  properties:
                    code:
                      description: The code that queries and generators name.
                      type: object
                      required:
                        - configMap
                      properties:
                        configMap:
                          type: string
                          maxLength: 253
                          pattern: ^[a-z0-9]([a-z0-9.-]*[a-z0-9])?$
                          description: A ConfigMap of .py and .sql files.
                    params:
                      description: 'Default parameters: `:name` in SQL, `params[name]` in Python.'
                      type: object
                      additionalProperties:
                        x-kubernetes-int-or-string: true
                    datasets:
                      description: The data, and how to clean it. A `submit` job needs none.
                      minItems: 0
                      maxItems: 32
                      type: array
                      x-kubernetes-list-type: map
                      x-kubernetes-list-map-keys:
                        - name
                      items:
                        type: object
                        required:
                          - name
                          - source
                        x-kubernetes-validations:
                          - rule: has(self.columns) || has(self.text) || has(self.source.external) || has(self.source.table)
                            message: set columns, or text
                        properties:
                          name:
                            type: string
                            maxLength: 128
                            pattern: ^[A-Za-z][A-Za-z0-9_]*$
                            description: The SQL view, and the key in `tables`.
                          source:
                            type: object
                            x-kubernetes-validations:
                              - rule: '(has(self.generate) ? 1 : 0) + (has(self.volume) ? 1 : 0) + (has(self.configMap) ? 1 : 0) + (has(self.http) ? 1 : 0) + (has(self.b2) ? 1 : 0) + (has(self.external) ? 1 : 0) + (has(self.table) ? 1 : 0) + (has(self.file) ? 1 : 0) + (has(self.upload) ? 1 : 0) == 1'
                                message: set exactly one of generate, volume, configMap, http, b2, external, table, file, upload
                            description: Where the files are.
                            properties:
                              generate:
                                description: Rows made by a function in the Pipeline's code.
                                type: object
                                required:
                                  - function
                                  - rows
                                properties:
                                  function:
                                    type: string
                                    maxLength: 253
                                    pattern: ^[A-Za-z_][A-Za-z0-9_.]*:[A-Za-z_][A-Za-z0-9_]*$
                                    description: A Python `f(rows, seed)` that yields the file's rows.
                                  rows:
                                    type: integer
                                    description: How many rows to make.
                                    minimum: 0
                                  seed:
                                    default: 1
                                    description: The same seed gives the same rows.
                                    type: integer
                              volume:
                                description: Files on a volume.
                                type: object
                                required:
                                  - claimName
                                  - path
                                properties:
                                  claimName:
                                    type: string
                                    maxLength: 253
                                    pattern: ^[a-z0-9]([a-z0-9.-]*[a-z0-9])?$
                                    description: A PersistentVolumeClaim, mounted read-only.
                                  path:
                                    type: string
                                    minLength: 1
                                    maxLength: 1024
                                    x-kubernetes-validations:
                                      - rule: '!self.startsWith(''/'') && !(''/'' + self + ''/'').contains(''/../'')'
                                        message: 'must stay inside the volume: no leading / and no ..'
                                    description: A file, folder or glob, relative to the volume's root.
                              configMap:
                                description: A small file held in a ConfigMap.
                                type: object
                                required:
                                  - name
                                  - key
                                properties:
                                  name:
                                    type: string
                                    maxLength: 253
                                    pattern: ^[a-z0-9]([a-z0-9.-]*[a-z0-9])?$
                                    description: Name of the ConfigMap.
                                  key:
                                    type: string
                                    maxLength: 253
                                    pattern: ^[A-Za-z0-9_-][A-Za-z0-9_.-]*$
                                    description: The key that holds the file.
                              http:
                                description: A file on a web server.
                                type: object
                                required:
                                  - url
                                properties:
                                  url:
                                    type: string
                                    maxLength: 4096
                                    pattern: ^https?:\/\/[^/?#@\s]+([/?#].*)?$
                                    description: The file's address. Redirects are followed.
                                  secretRef:
                                    description: The value of the Authorization header, such as `Bearer TOKEN`.
                                    type: object
                                    required:
                                      - name
                                      - key
                                    properties:
                                      name:
                                        type: string
                                        maxLength: 253
                                        pattern: ^[a-z0-9]([a-z0-9.-]*[a-z0-9])?$
                                        description: Name of the Secret, in the same namespace.
                                      key:
                                        type: string
                                        maxLength: 253
                                        pattern: ^[A-Za-z0-9_-][A-Za-z0-9_.-]*$
                                        description: The key that holds the value.
                              b2:
                                description: A file in Backblaze B2.
                                type: object
                                required:
                                  - bucket
                                  - file
                                  - secretRef
                                properties:
                                  bucket:
                                    type: string
                                    pattern: ^[A-Za-z0-9][A-Za-z0-9.-]{0,62}$
                                    description: The bucket's name.
                                  file:
                                    type: string
                                    minLength: 1
                                    maxLength: 1024
                                    description: The file's name in the bucket.
                                  secretRef:
                                    type: object
                                    required:
                                      - name
                                    description: A Secret with the keys `keyId` and `applicationKey`.
                                    properties:
                                      name:
                                        type: string
                                        maxLength: 253
                                        pattern: ^[a-z0-9]([a-z0-9.-]*[a-z0-9])?$
                                        description: Name of the object, in the same namespace.
                                  endpoint:
                                    default: https://api.backblazeb2.com
                                    description: The URL of the B2 API, at which the key is authorized.
                                    type: string
                                    maxLength: 4096
                                    pattern: ^https?:\/\/[^/?#@\s]+([/?#].*)?$
                              external:
                                description: A table on S3 or another HDFS, read in place.
                                type: object
                                required:
                                  - uri
                                properties:
                                  uri:
                                    type: string
                                    maxLength: 2048
                                    pattern: ^((s3a|gs):\/\/[a-z0-9][a-z0-9._-]*|abfss:\/\/[a-z0-9-]+@[a-z0-9.-]+|hdfs:\/\/[A-Za-z0-9][A-Za-z0-9._:-]*|file:\/\/|upload:[0-9a-f]{64})(\/[^[\]{}\\]*)?$
                                    description: A folder, file or glob at `s3a://`, `hdfs://`, `gs://` or `abfss://`. The CLI also takes `file://`.
                                  format:
                                    description: 'The table''s format. CSV is ingested and cleaned, not read in place. Default: Avro, ORC or JSON lines if the file names say so, and otherwise Parquet.'
                                    type: string
                                    enum:
                                      - parquet
                                      - avro
                                      - csv
                                      - orc
                                      - json
                                      - delta
                                      - iceberg
                                  version:
                                    description: 'Delta''s version, or Iceberg''s snapshot ID in quotes. Default: the latest.'
                                    x-kubernetes-int-or-string: true
                                  where:
                                    description: 'A Spark SQL condition: queries see only the rows that meet it.'
                                    type: string
                                    minLength: 1
                                    maxLength: 4096
                                  endpoint:
                                    description: An S3 server other than Amazon's.
                                    type: string
                                    maxLength: 4096
                                    pattern: ^https?:\/\/[^/?#@\s]+([/?#].*)?$
                                  region:
                                    description: 'The bucket''s region. Default: detected.'
                                    type: string
                                    pattern: ^[a-z0-9-]{1,40}$
                                  secretRef:
                                    description: 'A Secret with the keys AWS_ACCESS_KEY_ID and AWS_SECRET_ACCESS_KEY. Default: the identity of `stack.spark.serviceAccountName`.'
                                    type: object
                                    required:
                                      - name
                                    properties:
                                      name:
                                        type: string
                                        maxLength: 253
                                        pattern: ^[a-z0-9]([a-z0-9.-]*[a-z0-9])?$
                                        description: Name of the object, in the same namespace.
                              table:
                                description: A Delta or Iceberg table of a catalog that `stack.spark.conf` sets up.
                                type: object
                                required:
                                  - name
                                properties:
                                  name:
                                    type: string
                                    maxLength: 512
                                    pattern: ^[\w-]+(\.[\w-]+)+$
                                    description: The table's name as CATALOG.DATABASE.TABLE. The catalog `spark_catalog` may be left out.
                                  version:
                                    description: 'Delta''s version, or Iceberg''s snapshot ID in quotes. Default: the latest.'
                                    x-kubernetes-int-or-string: true
                                  where:
                                    description: 'A Spark SQL condition: queries see only the rows that meet it.'
                                    type: string
                                    minLength: 1
                                    maxLength: 4096
                              file:
                                description: A file, folder or glob on your machine. Only through the CLI, which uploads it.
                                type: string
                                minLength: 1
                                maxLength: 4096
                              upload:
                                description: Files that the CLI uploads. It sets this in place of `file` and `--data`.
                                type: object
                                required:
                                  - digest
                                properties:
                                  digest:
                                    type: string
                                    pattern: ^[0-9a-f]{64}$
                                    description: SHA-256 over the files' names and contents.
                              revision:
                                description: Change it to read the source again.
                                x-kubernetes-int-or-string: true
                          decrypt:
                            description: The files are encrypted with AES-GCM.
                            type: object
                            required:
                              - secretRef
                            properties:
                              secretRef:
                                type: object
                                required:
                                  - name
                                  - key
                                description: The key, as 32, 48 or 64 hexadecimal digits.
                                properties:
                                  name:
                                    type: string
                                    maxLength: 253
                                    pattern: ^[a-z0-9]([a-z0-9.-]*[a-z0-9])?$
                                    description: Name of the Secret, in the same namespace.
                                  key:
                                    type: string
                                    maxLength: 253
                                    pattern: ^[A-Za-z0-9_-][A-Za-z0-9_.-]*$
                                    description: The key that holds the value.
                          csv:
                            description: How to read the files.
                            default: {}
                            type: object
                            properties:
                              delimiter:
                                description: 'The separator. Default: detected.'
                                type: string
                                minLength: 1
                                maxLength: 1
                              encoding:
                                description: 'Such as windows-1252. Default: detected.'
                                type: string
                                maxLength: 40
                              header:
                                description: False if the files have no header; columns are then taken in order.
                                type: boolean
                              escape:
                                description: 'The character that escapes a quote inside a quoted cell, as in files that Spark writes. Default: a quote is escaped by doubling it.'
                                type: string
                                enum:
                                  - \
                              keepBlankLines:
                                description: 'In a file of one column, read a blank line as a null. Default: it is dropped.'
                                type: boolean
                              nullValues:
                                description: 'Text that means null, besides an empty cell. Default: NA, N/A, NULL and the like, except in string columns.'
                                maxItems: 32
                                type: array
                                items:
                                  type: string
                                  maxLength: 64
                          text:
                            description: Read each line whole, into the column `line`, instead of as CSV.
                            type: object
                            properties:
                              encoding:
                                description: 'Such as windows-1252. Default: detected.'
                                type: string
                                maxLength: 40
                          columns:
                            description: The columns to keep; no others are ingested. Needed for CSV files.
                            minItems: 1
                            maxItems: 500
                            type: array
                            x-kubernetes-list-type: map
                            x-kubernetes-list-map-keys:
                              - name
                            items:
                              type: object
                              required:
                                - name
                              properties:
                                name:
                                  type: string
                                  maxLength: 128
                                  pattern: ^[A-Za-z][A-Za-z0-9_]*$
                                  description: The column's name in queries.
                                from:
                                  description: 'Headers to read it from; the first that a file has is used. Default: the name.'
                                  minItems: 1
                                  maxItems: 16
                                  type: array
                                  items:
                                    type: string
                                    minLength: 1
                                    maxLength: 256
                                position:
                                  description: Read the cell at this position, counting from 1. Use it if the header is missing or not unique.
                                  type: integer
                                  minimum: 1
                                  maximum: 20000
                                type:
                                  default: string
                                  description: The type that the text is cast to. A row whose text does not fit is rejected.
                                  type: string
                                  enum:
                                    - string
                                    - int
                                    - long
                                    - double
                                    - decimal
                                    - boolean
                                    - date
                                    - timestamp
                                required:
                                  default: false
                                  description: Refuse files that lack this column, and reject rows in which it is null.
                                  type: boolean
                                pattern:
                                  description: Reject rows whose text has no match of this Java regular expression.
                                  type: string
                                  maxLength: 1024
                                formats:
                                  description: 'Spark date patterns, tried in order. Default: the usual spellings.'
                                  minItems: 1
                                  maxItems: 16
                                  type: array
                                  items:
                                    type: string
                                    maxLength: 64
                                dateOrder:
                                  description: 'How to read 01/02/2024. Default: as the column''s other dates show.'
                                  type: string
                                  enum:
                                    - dayFirst
                                    - monthFirst
                                decimalMark:
                                  description: 'How to read 1.234 and 1,234. Default: as the column''s other numbers show.'
                                  type: string
                                  enum:
                                    - point
                                    - comma
                                min:
                                  description: Reject rows with a smaller number.
                                  type: number
                                max:
                                  description: Reject rows with a greater number.
                                  type: number
                                expr:
                                  description: Spark SQL over the columns' raw text, applied before the cast.
                                  type: string
                                  maxLength: 4096
                          clean:
                            description: What to do about bad and repeated rows.
                            default: {}
                            type: object
                            properties:
                              deduplicate:
                                default: false
                                description: Keep one of each set of rows that are equal in every column.
                                type: boolean
                              maxRejectedPercent:
                                default: 0
                                description: Fail when more than this percentage of rows is rejected. Duplicates do not count.
                                type: number
                                minimum: 0
                                maximum: 100
                    uploads:
                      description: The scripts, jars and tables that the CLI uploads. It sets this from their paths.
                      maxItems: 256
                      type: array
                      items:
                        type: string
                        pattern: ^[0-9a-f]{64}$
                    formats:
                      default:
                        - parquet
                      description: The formats that clean data is stored in.
                      minItems: 1
                      maxItems: 3
                      type: array
                      x-kubernetes-list-type: set
                      items:
                        type: string
                        enum:
                          - avro
                          - parquet
                          - csv
                    layouts:
                      default: []
                      description: Ways to store clean data besides `plain`.
                      minItems: 0
                      maxItems: 16
                      type: array
                      x-kubernetes-list-type: map
                      x-kubernetes-list-map-keys:
                        - name
                      items:
                        type: object
                        required:
                          - name
                          - datasets
                        x-kubernetes-validations:
                          - rule: '(has(self.bucket) ? 1 : 0) + (has(self.repartition) ? 1 : 0) == 1'
                            message: set exactly one of bucket, repartition
                        properties:
                          name:
                            type: string
                            maxLength: 128
                            pattern: ^[A-Za-z][A-Za-z0-9_]*$
                            description: The value of the `layout` axis.
                          datasets:
                            minItems: 1
                            maxItems: 32
                            type: array
                            description: The datasets stored this way; the others stay plain.
                            items:
                              type: string
                              maxLength: 128
                              pattern: ^[A-Za-z][A-Za-z0-9_]*$
                          bucket:
                            description: Store as a bucketed table.
                            type: object
                            required:
                              - by
                              - count
                            properties:
                              by:
                                minItems: 1
                                maxItems: 16
                                type: array
                                description: The columns to hash.
                                items:
                                  type: string
                                  maxLength: 128
                                  pattern: ^[A-Za-z][A-Za-z0-9_]*$
                              count:
                                type: integer
                                description: How many buckets or partitions.
                                minimum: 1
                                maximum: 10000
                          repartition:
                            description: Store repartitioned, one file per partition.
                            type: object
                            required:
                              - by
                              - count
                            properties:
                              by:
                                minItems: 1
                                maxItems: 16
                                type: array
                                description: The columns to hash.
                                items:
                                  type: string
                                  maxLength: 128
                                  pattern: ^[A-Za-z][A-Za-z0-9_]*$
                              count:
                                type: integer
                                description: How many buckets or partitions.
                                minimum: 1
                                maximum: 10000
                    ingest:
                      description: How sources reach HDFS.
                      default: {}
                      type: object
                      properties:
                        engine:
                          default: nifi
                          description: Whether NiFi or Spark reads the sources.
                          type: string
                          enum:
                            - nifi
                            - spark
                    runThrough:
                      default: export
                      description: The last stage to run.
                      type: string
                      enum:
                        - ingest
                        - preprocess
                        - query
                        - export
                    queries:
                      description: The queries to run on the data.
                      minItems: 0
                      maxItems: 128
                      type: array
                      x-kubernetes-list-type: map
                      x-kubernetes-list-map-keys:
                        - name
                      items:
                        type: object
                        required:
                          - name
                        x-kubernetes-validations:
                          - rule: '(has(self.sql) ? 1 : 0) + (has(self.sqlFile) ? 1 : 0) <= 1'
                            message: set at most one of sql, sqlFile
                        properties:
                          name:
                            type: string
                            maxLength: 63
                            pattern: ^[A-Za-z0-9][A-Za-z0-9_.-]*$
                            description: The query's name.
                          sql:
                            description: SQL text. Each query statement is a result; the others are set-up.
                            type: string
                            minLength: 1
                            maxLength: 65536
                          sqlFile:
                            description: A file of SQL in the Pipeline's code. The CLI also takes a path, such as ../sql/q.sql.
                            type: string
                            minLength: 1
                            maxLength: 1024
                          dataframe:
                            description: A Python `f(spark, tables, params)` on DataFrames.
                            type: string
                            maxLength: 253
                            pattern: ^[A-Za-z_][A-Za-z0-9_.]*:[A-Za-z_][A-Za-z0-9_]*$
                          rdd:
                            description: A Python `f(spark, tables, params)` on RDDs.
                            type: string
                            maxLength: 253
                            pattern: ^[A-Za-z_][A-Za-z0-9_.]*:[A-Za-z_][A-Za-z0-9_]*$
                          submit:
                            description: An unchanged spark-submit or spark-sql job. Only a BenchmarkRun runs it.
                            type: object
                            required:
                              - application
                            properties:
                              application:
                                type: string
                                maxLength: 1024
                                pattern: ^[^-,\n][^,\n]*$
                                description: 'A script or a jar: a URI, or a file of the Pipeline''s code or of `upload`. A .sql file runs in spark-sql.'
                              mainClass:
                                description: The jar's entry point.
                                type: string
                                minLength: 1
                                maxLength: 512
                              args:
                                description: Its arguments. `{output}` is a fresh folder, `{datasets.NAME}` a dataset's, and `{params.KEY}` a parameter.
                                maxItems: 256
                                type: array
                                items:
                                  x-kubernetes-int-or-string: true
                              conf:
                                description: Spark settings, on top of the stack's.
                                type: object
                                additionalProperties:
                                  x-kubernetes-int-or-string: true
                              env:
                                description: Variables for its driver.
                                type: object
                                additionalProperties:
                                  x-kubernetes-int-or-string: true
                              pyFiles:
                                description: As --py-files.
                                maxItems: 64
                                type: array
                                items:
                                  type: string
                                  maxLength: 1024
                                  pattern: ^[^-,\n][^,\n]*$
                              jars:
                                description: As --jars.
                                maxItems: 64
                                type: array
                                items:
                                  type: string
                                  maxLength: 1024
                                  pattern: ^[^-,\n][^,\n]*$
                              files:
                                description: As --files.
                                maxItems: 64
                                type: array
                                items:
                                  type: string
                                  maxLength: 1024
                                  pattern: ^[^-,\n][^,\n]*$
                              archives:
                                description: As --archives.
                                maxItems: 64
                                type: array
                                items:
                                  type: string
                                  maxLength: 1024
                                  pattern: ^[^-,\n][^,\n]*$
                              packages:
                                description: 'As --packages: Maven coordinates, fetched off the clock.'
                                maxItems: 64
                                type: array
                                items:
                                  type: string
                                  maxLength: 1024
                                  pattern: ^[^-,\n][^,\n]*$
                              upload:
                                description: Among the Pipeline's `uploads`, the files of its working folder. The CLI sets it.
                                type: string
                                pattern: ^[0-9a-f]{64}$
                          variants:
                            description: Rewrites of the same question, compared by the `variant` axis.
                            type: object
                            maxProperties: 16
                            additionalProperties:
                              type: object
                              x-kubernetes-validations:
                                - rule: '(has(self.sql) ? 1 : 0) + (has(self.sqlFile) ? 1 : 0) <= 1'
                                  message: set at most one of sql, sqlFile
                              properties:
                                sql:
                                  description: SQL text. Each query statement is a result; the others are set-up.
                                  type: string
                                  minLength: 1
                                  maxLength: 65536
                                sqlFile:
                                  description: A file of SQL in the Pipeline's code. The CLI also takes a path, such as ../sql/q.sql.
                                  type: string
                                  minLength: 1
                                  maxLength: 1024
                                dataframe:
                                  description: A Python `f(spark, tables, params)` on DataFrames.
                                  type: string
                                  maxLength: 253
                                  pattern: ^[A-Za-z_][A-Za-z0-9_.]*:[A-Za-z_][A-Za-z0-9_]*$
                                rdd:
                                  description: A Python `f(spark, tables, params)` on RDDs.
                                  type: string
                                  maxLength: 253
                                  pattern: ^[A-Za-z_][A-Za-z0-9_.]*:[A-Za-z_][A-Za-z0-9_]*$
                                submit:
                                  description: An unchanged spark-submit or spark-sql job. Only a BenchmarkRun runs it.
                                  type: object
                                  required:
                                    - application
                                  properties:
                                    application:
                                      type: string
                                      maxLength: 1024
                                      pattern: ^[^-,\n][^,\n]*$
                                      description: 'A script or a jar: a URI, or a file of the Pipeline''s code or of `upload`. A .sql file runs in spark-sql.'
                                    mainClass:
                                      description: The jar's entry point.
                                      type: string
                                      minLength: 1
                                      maxLength: 512
                                    args:
                                      description: Its arguments. `{output}` is a fresh folder, `{datasets.NAME}` a dataset's, and `{params.KEY}` a parameter.
                                      maxItems: 256
                                      type: array
                                      items:
                                        x-kubernetes-int-or-string: true
                                    conf:
                                      description: Spark settings, on top of the stack's.
                                      type: object
                                      additionalProperties:
                                        x-kubernetes-int-or-string: true
                                    env:
                                      description: Variables for its driver.
                                      type: object
                                      additionalProperties:
                                        x-kubernetes-int-or-string: true
                                    pyFiles:
                                      description: As --py-files.
                                      maxItems: 64
                                      type: array
                                      items:
                                        type: string
                                        maxLength: 1024
                                        pattern: ^[^-,\n][^,\n]*$
                                    jars:
                                      description: As --jars.
                                      maxItems: 64
                                      type: array
                                      items:
                                        type: string
                                        maxLength: 1024
                                        pattern: ^[^-,\n][^,\n]*$
                                    files:
                                      description: As --files.
                                      maxItems: 64
                                      type: array
                                      items:
                                        type: string
                                        maxLength: 1024
                                        pattern: ^[^-,\n][^,\n]*$
                                    archives:
                                      description: As --archives.
                                      maxItems: 64
                                      type: array
                                      items:
                                        type: string
                                        maxLength: 1024
                                        pattern: ^[^-,\n][^,\n]*$
                                    packages:
                                      description: 'As --packages: Maven coordinates, fetched off the clock.'
                                      maxItems: 64
                                      type: array
                                      items:
                                        type: string
                                        maxLength: 1024
                                        pattern: ^[^-,\n][^,\n]*$
                                    upload:
                                      description: Among the Pipeline's `uploads`, the files of its working folder. The CLI sets it.
                                      type: string
                                      pattern: ^[0-9a-f]{64}$
                                tables:
                                  description: Maps a dataset that the query names to another one to read in its place. A variant with only this runs the query's own code.
                                  type: object
                                  maxProperties: 64
                                  additionalProperties:
                                    type: string
                                    maxLength: 128
                                    pattern: ^[A-Za-z][A-Za-z0-9_]*$
                          api:
                            description: 'The API to use unless a run varies it. Default: the first of sql, dataframe and rdd that the query has.'
                            type: string
                            enum:
                              - sql
                              - dataframe
                              - rdd
                          results:
                            description: 'What the query returns. Default: one result, named as the query.'
                            minItems: 1
                            maxItems: 16
                            type: array
                            x-kubernetes-list-type: map
                            x-kubernetes-list-map-keys:
                              - name
                            items:
                              type: object
                              required:
                                - name
                              properties:
                                name:
                                  type: string
                                  maxLength: 63
                                  pattern: ^[A-Za-z0-9][A-Za-z0-9_.-]*$
                                  description: The result's file name in HDFS and its key in Redis.
                                columns:
                                  description: Column names, in order. Needed for tuples, which have none of their own.
                                  minItems: 1
                                  maxItems: 500
                                  type: array
                                  items:
                                    type: string
                                    minLength: 1
                                    maxLength: 128
                                ordered:
                                  description: 'Whether the order of rows is part of the answer. Default: rows must follow the reference''s sort keys, if it has any.'
                                  type: boolean
                                partitionBy:
                                  description: Overrides the query's `partitionBy` for this result.
                                  maxItems: 16
                                  type: array
                                  items:
                                    type: string
                                    minLength: 1
                                    maxLength: 128
                          sink:
                            default: collect
                            description: 'What a trial does with the rows: fetch them, discard them, or write them to a scratch folder.'
                            type: string
                            enum:
                              - collect
                              - noop
                              - csv
                              - parquet
                          partitionBy:
                            description: 'The columns by which `sink: parquet` partitions its output.'
                            maxItems: 16
                            type: array
                            items:
                              type: string
                              minLength: 1
                              maxLength: 128
                          hintDatasets:
                            description: The datasets that the `join` axis puts its hint on.
                            maxItems: 32
                            type: array
                            items:
                              type: string
                              maxLength: 128
                              pattern: ^[A-Za-z][A-Za-z0-9_]*$
                          writes:
                            description: Outputs of a `submit` job, to name them in reports or to ignore them. All are found anyway.
                            maxItems: 32
                            type: array
                            items:
                              type: object
                              required:
                                - uri
                              properties:
                                uri:
                                  type: string
                                  maxLength: 1024
                                  pattern: ^[^\n*]+$
                                  description: A folder or file that the job writes.
                                ignore:
                                  description: Do not compare it.
                                  type: boolean
                          allow:
                            description: Servers that a `submit` job may really reach, as HOST or HOST:PORT. A `*` in HOST stands for any text.
                            maxItems: 32
                            type: array
                            items:
                              type: string
                              maxLength: 256
                              pattern: ^(([\w*][\w.*-]*|\[[\dA-Fa-f:]+\])(:\d{1,5})?|[/@][\w./*@+-]+)$
                          unguarded:
                            description: Run a `submit` job even where one of the barriers around it cannot be put up.
                            type: boolean
                          conf:
                            description: Run-time Spark settings for this query.
                            type: object
                            additionalProperties:
                              x-kubernetes-int-or-string: true
                    stack:
                      description: The servers.
                      default: {}
                      type: object
                      properties:
                        hdfs:
                          description: HDFS, which holds every stage's output.
                          default: {}
                          type: object
                          properties:
                            datanodes:
                              default: 1
                              description: How many datanodes. It can only grow; growing reruns preprocess, which spreads the blocks.
                              type: integer
                              x-kubernetes-validations:
                                - rule: self >= oldSelf
                                  message: 'can only grow: a datanode that is removed takes its blocks with it'
                              minimum: 1
                              maximum: 1000
                            storage:
                              default: 10Gi
                              description: Size of each datanode's volume, when it is first made.
                              type: string
                              maxLength: 24
                              pattern: ^[1-9][0-9]{0,5}(Mi|Gi|Ti)$
                              x-kubernetes-validations:
                                - rule: self.matches('^[1-9][0-9]{0,5}(Mi|Gi|Ti)$')
                                  message: write it like 512Mi or 2Gi
                            storageClassName:
                              description: 'Default: the cluster''s default StorageClass.'
                              type: string
                              maxLength: 253
                              pattern: ^[a-z0-9]([a-z0-9.-]*[a-z0-9])?$
                            replication:
                              description: 'Copies of each block. Default: the number of datanodes, up to 3.'
                              type: integer
                              minimum: 1
                              maximum: 10
                            blockSize:
                              default: 128Mi
                              description: HDFS block size.
                              type: string
                              maxLength: 24
                              pattern: ^[1-9][0-9]{0,5}(Mi|Gi|Ti)$
                              x-kubernetes-validations:
                                - rule: self.matches('^[1-9][0-9]{0,5}(Mi|Gi|Ti)$')
                                  message: write it like 512Mi or 2Gi
                            memory:
                              default: 384Mi
                              description: Heap of the namenode and of each datanode.
                              type: string
                              maxLength: 24
                              pattern: ^[1-9][0-9]{0,5}(Mi|Gi|Ti)$
                              x-kubernetes-validations:
                                - rule: self.matches('^[1-9][0-9]{0,5}(Mi|Gi|Ti)$')
                                  message: write it like 512Mi or 2Gi
                        spark:
                          description: Spark, which cleans the data and runs the queries.
                          default: {}
                          type: object
                          properties:
                            mode:
                              default: standalone
                              description: '`standalone`: a Spark master and worker pods. `kubernetes`: Spark makes its own executor pods.'
                              type: string
                              enum:
                                - standalone
                                - kubernetes
                            workers:
                              default: 2
                              description: How many executors, each in its own pod.
                              type: integer
                              minimum: 1
                              maximum: 1000
                            cores:
                              default: 1
                              description: Cores per executor.
                              type: integer
                              minimum: 1
                              maximum: 256
                            memory:
                              default: 1Gi
                              description: Heap per executor.
                              type: string
                              maxLength: 24
                              pattern: ^[1-9][0-9]{0,5}(Mi|Gi|Ti)$
                              x-kubernetes-validations:
                                - rule: self.matches('^[1-9][0-9]{0,5}(Mi|Gi|Ti)$')
                                  message: write it like 512Mi or 2Gi
                            memoryOverhead:
                              description: 'Memory beyond the heap, Python''s included. Default: 40% of the heap, at least 768Mi.'
                              type: string
                              maxLength: 24
                              pattern: ^[1-9][0-9]{0,5}(Mi|Gi|Ti)$
                              x-kubernetes-validations:
                                - rule: self.matches('^[1-9][0-9]{0,5}(Mi|Gi|Ti)$')
                                  message: write it like 512Mi or 2Gi
                            cpuRequest:
                              description: 'CPU requested per executor. Default: its cores.'
                              pattern: ^[0-9]+(m|\.[0-9]{1,3})?$
                              x-kubernetes-int-or-string: true
                            cpuLimit:
                              description: 'CPU limit per executor. Default: none, since throttling distorts timings.'
                              pattern: ^[0-9]+(m|\.[0-9]{1,3})?$
                              x-kubernetes-int-or-string: true
                            image:
                              description: Your own Spark image, with Python, SPARK_HOME set and, for Avro, spark-avro.
                              type: string
                              minLength: 1
                              maxLength: 512
                            sparkVersion:
                              description: The version of Spark. Local mode fetches it; on a cluster, the `image` must have it.
                              type: string
                              maxLength: 16
                              pattern: ^[0-9]+\.[0-9]+\.[0-9]+$
                            accelerator:
                              description: A native engine, which gets half of the memory. It needs Linux and Spark 4.1.
                              type: string
                              enum:
                                - none
                                - comet
                            pip:
                              description: Python packages, installed as each driver and executor pod starts. Pin them.
                              maxItems: 64
                              type: array
                              items:
                                type: string
                                maxLength: 1024
                                pattern: ^[A-Za-z0-9][^\n]*$
                            jars:
                              description: Jars for drivers and executors, as Maven coordinates or URLs. The CLI also takes paths.
                              maxItems: 64
                              type: array
                              items:
                                type: string
                                maxLength: 1024
                                pattern: ^((https?|s3a|hdfs):\/\/[^/@\s,]+\/[^\s,#]+|(local:\/|upload:)[^\s,#]+|[\w.-]+:[\w.-]+:[\w.+-]+|[^:,#\n]+\.jar)$
                            serviceAccountName:
                              description: The identity of drivers and executors, for a cloud that grants access by it.
                              type: string
                              maxLength: 253
                              pattern: ^[a-z0-9]([a-z0-9.-]*[a-z0-9])?$
                            scratch:
                              description: 'Each executor''s disk for shuffle and spill. Default: the node''s, unreserved.'
                              type: string
                              maxLength: 24
                              pattern: ^[1-9][0-9]{0,5}(Mi|Gi|Ti)$
                              x-kubernetes-validations:
                                - rule: self.matches('^[1-9][0-9]{0,5}(Mi|Gi|Ti)$')
                                  message: write it like 512Mi or 2Gi
                            scratchStorageClassName:
                              description: Makes `scratch` a volume of this class, instead of a part of the node's disk.
                              type: string
                              maxLength: 253
                              pattern: ^[a-z0-9]([a-z0-9.-]*[a-z0-9])?$
                            spread:
                              description: Put each executor on a node of its own.
                              type: boolean
                            conf:
                              description: Spark settings for every application.
                              type: object
                              additionalProperties:
                                x-kubernetes-int-or-string: true
                            env:
                              description: Variables for drivers and executors.
                              maxItems: 64
                              type: array
                              items:
                                type: object
                                required:
                                  - name
                                  - value
                                properties:
                                  name:
                                    type: string
                                    minLength: 1
                                    maxLength: 253
                                    description: The variable's name.
                                  value:
                                    type: string
                                    maxLength: 4096
                                    description: Its value. Take secrets from `envFrom`.
                            envFrom:
                              description: Secrets and ConfigMaps that give variables to drivers and executors.
                              maxItems: 16
                              type: array
                              items:
                                type: object
                                properties:
                                  secretRef:
                                    description: A Secret whose keys become variables.
                                    type: object
                                    required:
                                      - name
                                    properties:
                                      name:
                                        type: string
                                        maxLength: 253
                                        pattern: ^[a-z0-9]([a-z0-9.-]*[a-z0-9])?$
                                        description: Name of the object, in the same namespace.
                                  configMapRef:
                                    description: A ConfigMap whose keys become variables.
                                    type: object
                                    required:
                                      - name
                                    properties:
                                      name:
                                        type: string
                                        maxLength: 253
                                        pattern: ^[a-z0-9]([a-z0-9.-]*[a-z0-9])?$
                                        description: Name of the object, in the same namespace.
                            driver:
                              description: The driver of each Spark application.
                              default: {}
                              type: object
                              properties:
                                memory:
                                  default: 1Gi
                                  description: The driver's heap.
                                  type: string
                                  maxLength: 24
                                  pattern: ^[1-9][0-9]{0,5}(Mi|Gi|Ti)$
                                  x-kubernetes-validations:
                                    - rule: self.matches('^[1-9][0-9]{0,5}(Mi|Gi|Ti)$')
                                      message: write it like 512Mi or 2Gi
                            historyServer:
                              default: false
                              description: Keep each fork's event log in HDFS and run a history server on them.
                              type: boolean
                        nifi:
                          description: NiFi, which reads the sources.
                          default: {}
                          type: object
                          properties:
                            memory:
                              default: 1Gi
                              description: NiFi's heap.
                              type: string
                              maxLength: 24
                              pattern: ^[1-9][0-9]{0,5}(Mi|Gi|Ti)$
                              x-kubernetes-validations:
                                - rule: self.matches('^[1-9][0-9]{0,5}(Mi|Gi|Ti)$')
                                  message: write it like 512Mi or 2Gi
                            scratch:
                              description: 'How much of its node''s disk to reserve for rows on their way to HDFS. Default: none.'
                              type: string
                              maxLength: 24
                              pattern: ^[1-9][0-9]{0,5}(Mi|Gi|Ti)$
                              x-kubernetes-validations:
                                - rule: self.matches('^[1-9][0-9]{0,5}(Mi|Gi|Ti)$')
                                  message: write it like 512Mi or 2Gi
                            keepRunning:
                              default: false
                              description: Keep NiFi up when there is nothing to ingest. It still stops while a run measures.
                              type: boolean
                        redis:
                          description: Redis, which serves the results.
                          default: {}
                          type: object
                          properties:
                            memory:
                              default: 512Mi
                              description: Redis's memory limit.
                              type: string
                              maxLength: 24
                              pattern: ^[1-9][0-9]{0,5}(Mi|Gi|Ti)$
                              x-kubernetes-validations:
                                - rule: self.matches('^[1-9][0-9]{0,5}(Mi|Gi|Ti)$')
                                  message: write it like 512Mi or 2Gi
                            storage:
                              default: 1Gi
                              description: Size of Redis's volume, when it is first made.
                              type: string
                              maxLength: 24
                              pattern: ^[1-9][0-9]{0,5}(Mi|Gi|Ti)$
                              x-kubernetes-validations:
                                - rule: self.matches('^[1-9][0-9]{0,5}(Mi|Gi|Ti)$')
                                  message: write it like 512Mi or 2Gi
                            storageClassName:
                              description: 'Default: the cluster''s default StorageClass.'
                              type: string
                              maxLength: 253
                              pattern: ^[a-z0-9]([a-z0-9.-]*[a-z0-9])?$
                        pods:
                          description: Settings for every pod of the stack and of its Jobs.
                          default: {}
                          type: object
                          properties:
                            nodeSelector:
                              description: Labels that a pod's node must have.
                              type: object
                              additionalProperties:
                                type: string
                            tolerations:
                              description: Taints that the pods tolerate.
                              maxItems: 32
                              type: array
                              items:
                                type: object
                                properties:
                                  key:
                                    description: The taint's key.
                                    type: string
                                  operator:
                                    description: How the value is matched.
                                    type: string
                                    enum:
                                      - Exists
                                      - Equal
                                  value:
                                    description: The taint's value.
                                    type: string
                                  effect:
                                    description: The taint's effect.
                                    type: string
                                    enum:
                                      - NoSchedule
                                      - PreferNoSchedule
                                      - NoExecute
                                  tolerationSeconds:
                                    description: How long a NoExecute taint is tolerated.
                                    type: integer
                            imagePullSecrets:
                              description: Secrets for pulling images.
                              maxItems: 8
                              type: array
                              items:
                                type: object
                                required:
                                  - name
                                properties:
                                  name:
                                    type: string
                                    maxLength: 253
                                    pattern: ^[a-z0-9]([a-z0-9.-]*[a-z0-9])?$
                                    description: Name of the object, in the same namespace.
                            priorityClassName:
                              description: The pods' PriorityClass.
                              type: string
                              maxLength: 253
                              pattern: ^[a-z0-9]([a-z0-9.-]*[a-z0-9])?$
                            cpuLimit:
                              description: Each container's CPU limit, for quotas that demand one. A container that requests more is limited to its request.
                              pattern: ^[0-9]+(m|\.[0-9]{1,3})?$
                              x-kubernetes-int-or-string: true
                            labels:
                              description: Extra labels.
                              type: object
                              additionalProperties:
                                type: string
                            annotations:
                              description: Extra annotations.
                              type: object
                              additionalProperties:
                                type: string
                    timeouts:
                      description: When to give up.
                      default: {}
                      type: object
                      properties:
                        start:
                          default: 15m
                          description: How long to wait for a server, a pod or a missing object.
                          type: string
                          maxLength: 24
                          pattern: ^([1-9][0-9]{0,5}[hms])+$
                          x-kubernetes-validations:
                            - rule: self.matches('^([1-9][0-9]{0,5}[hms])+$')
                              message: write it like 90s, 10m or 1h30m
                        stage:
                          default: 6h
                          description: How long one stage's Job may run.
                          type: string
                          maxLength: 24
                          pattern: ^([1-9][0-9]{0,5}[hms])+$
                          x-kubernetes-validations:
                            - rule: self.matches('^([1-9][0-9]{0,5}[hms])+$')
                              message: write it like 90s, 10m or 1h30m
                queries:
                  description: 'The queries to measure. Default: all.'
                  minItems: 1
                  maxItems: 128
                  type: array
                  x-kubernetes-list-type: set
                  items:
                    type: string
                    maxLength: 63
                    pattern: ^[A-Za-z0-9][A-Za-z0-9_.-]*$
                matrix:
                  description: What to vary. The first value of an axis is its reference.
                  default: {}
                  type: object
                  x-kubernetes-validations:
                    - rule: '(has(self.workers) ? 1 : 0) + (has(self.setup) ? 1 : 0) <= 1'
                      message: set at most one of workers, setup
                  properties:
                    api:
                      description: The APIs to run each query in.
                      minItems: 1
                      maxItems: 3
                      type: array
                      x-kubernetes-list-type: set
                      items:
                        type: string
                        enum:
                          - sql
                          - dataframe
                          - rdd
                    format:
                      description: File formats, from the Pipeline's `formats`.
                      minItems: 1
                      maxItems: 3
                      type: array
                      x-kubernetes-list-type: set
                      items:
                        type: string
                        enum:
                          - avro
                          - parquet
                          - csv
                    workers:
                      description: Numbers of executors. Each is a setup that differs in nothing else.
                      minItems: 1
                      maxItems: 16
                      type: array
                      x-kubernetes-list-type: set
                      items:
                        type: integer
                        minimum: 1
                        maximum: 1000
                    setup:
                      description: Spark clusters. What a setup leaves out is as in the Pipeline's stack.
                      minItems: 1
                      maxItems: 16
                      type: array
                      x-kubernetes-list-type: map
                      x-kubernetes-list-map-keys:
                        - name
                      items:
                        type: object
                        required:
                          - name
                        properties:
                          name:
                            type: string
                            maxLength: 63
                            pattern: ^[A-Za-z0-9][A-Za-z0-9_.-]*$
                            description: The value of the `setup` axis.
                          workers:
                            description: How many executors.
                            type: integer
                            minimum: 1
                            maximum: 1000
                          cores:
                            description: Cores per executor.
                            type: integer
                            minimum: 1
                            maximum: 256
                          memory:
                            description: Heap per executor.
                            type: string
                            maxLength: 24
                            pattern: ^[1-9][0-9]{0,5}(Mi|Gi|Ti)$
                            x-kubernetes-validations:
                              - rule: self.matches('^[1-9][0-9]{0,5}(Mi|Gi|Ti)$')
                                message: write it like 512Mi or 2Gi
                          image:
                            description: The Spark image.
                            type: string
                            minLength: 1
                            maxLength: 512
                          sparkVersion:
                            description: The version of Spark, as in the stack.
                            type: string
                            maxLength: 16
                            pattern: ^[0-9]+\.[0-9]+\.[0-9]+$
                          accelerator:
                            description: A native engine, as in the stack.
                            type: string
                            enum:
                              - none
                              - comet
                          pip:
                            description: Python packages, in place of the Pipeline's.
                            maxItems: 64
                            type: array
                            items:
                              type: string
                              maxLength: 1024
                              pattern: ^[A-Za-z0-9][^\n]*$
                          jars:
                            description: Jars, in place of the Pipeline's.
                            maxItems: 64
                            type: array
                            items:
                              type: string
                              maxLength: 1024
                              pattern: ^((https?|s3a|hdfs):\/\/[^/@\s,]+\/[^\s,#]+|(local:\/|upload:)[^\s,#]+|[\w.-]+:[\w.-]+:[\w.+-]+|[^:,#\n]+\.jar)$
                          mode:
                            description: Whether a standalone master or Kubernetes schedules the executors.
                            type: string
                            enum:
                              - standalone
                              - kubernetes
                          conf:
                            description: Spark settings, on top of the Pipeline's.
                            type: object
                            additionalProperties:
                              x-kubernetes-int-or-string: true
                    variant:
                      description: Names from each query's `variants`.
                      minItems: 1
                      maxItems: 16
                      type: array
                      x-kubernetes-list-type: set
                      items:
                        type: string
                        maxLength: 63
                        pattern: ^[A-Za-z0-9][A-Za-z0-9_.-]*$
                    code:
                      description: Versions of the queries' code.
                      minItems: 1
                      maxItems: 8
                      type: array
                      x-kubernetes-list-type: map
                      x-kubernetes-list-map-keys:
                        - name
                      items:
                        type: object
                        required:
                          - name
                          - configMap
                        properties:
                          name:
                            type: string
                            maxLength: 63
                            pattern: ^[A-Za-z0-9][A-Za-z0-9_.-]*$
                            description: The value of the `code` axis.
                          configMap:
                            type: string
                            maxLength: 253
                            pattern: ^[a-z0-9]([a-z0-9.-]*[a-z0-9])?$
                            description: A ConfigMap with that version of the Pipeline's files.
                          spark:
                            description: A separate Spark for this version, which then runs in forks of its own. It does not inherit the Pipeline's `conf`, `image`, `sparkVersion`, `pip` or `jars`.
                            type: object
                            properties:
                              workers:
                                description: How many executors.
                                type: integer
                                minimum: 1
                                maximum: 1000
                              cores:
                                description: Cores per executor.
                                type: integer
                                minimum: 1
                                maximum: 256
                              memory:
                                description: Heap per executor.
                                type: string
                                maxLength: 24
                                pattern: ^[1-9][0-9]{0,5}(Mi|Gi|Ti)$
                                x-kubernetes-validations:
                                  - rule: self.matches('^[1-9][0-9]{0,5}(Mi|Gi|Ti)$')
                                    message: write it like 512Mi or 2Gi
                              image:
                                description: The Spark image.
                                type: string
                                minLength: 1
                                maxLength: 512
                              sparkVersion:
                                description: The version of Spark, as in the stack.
                                type: string
                                maxLength: 16
                                pattern: ^[0-9]+\.[0-9]+\.[0-9]+$
                              accelerator:
                                description: A native engine, as in the stack.
                                type: string
                                enum:
                                  - none
                                  - comet
                              pip:
                                description: Python packages, in place of the Pipeline's.
                                maxItems: 64
                                type: array
                                items:
                                  type: string
                                  maxLength: 1024
                                  pattern: ^[A-Za-z0-9][^\n]*$
                              jars:
                                description: Jars, in place of the Pipeline's.
                                maxItems: 64
                                type: array
                                items:
                                  type: string
                                  maxLength: 1024
                                  pattern: ^((https?|s3a|hdfs):\/\/[^/@\s,]+\/[^\s,#]+|(local:\/|upload:)[^\s,#]+|[\w.-]+:[\w.-]+:[\w.+-]+|[^:,#\n]+\.jar)$
                              mode:
                                description: Whether a standalone master or Kubernetes schedules the executors.
                                type: string
                                enum:
                                  - standalone
                                  - kubernetes
                              conf:
                                description: Spark settings, on top of the Pipeline's.
                                type: object
                                additionalProperties:
                                  x-kubernetes-int-or-string: true
                          params:
                            description: That version's parameters, on top of the Pipeline's.
                            type: object
                            additionalProperties:
                              x-kubernetes-int-or-string: true
                    join:
                      description: Join hints, put on each query's `hintDatasets`.
                      minItems: 1
                      maxItems: 5
                      type: array
                      x-kubernetes-list-type: set
                      items:
                        type: string
                        enum:
                          - auto
                          - broadcast
                          - merge
                          - shuffle_hash
                          - shuffle_replicate_nl
                    cache:
                      description: How the tables are persisted before timing.
                      minItems: 1
                      maxItems: 3
                      type: array
                      x-kubernetes-list-type: set
                      items:
                        type: string
                        enum:
                          - none
                          - memory
                          - memory_and_disk
                    layout:
                      description: '`plain`, or names from the Pipeline''s `layouts`.'
                      minItems: 1
                      maxItems: 17
                      type: array
                      x-kubernetes-list-type: set
                      items:
                        type: string
                        maxLength: 128
                        pattern: ^[A-Za-z][A-Za-z0-9_]*$
                    settings:
                      description: Sets of run-time Spark settings, for those that only make sense together.
                      minItems: 1
                      maxItems: 32
                      type: array
                      x-kubernetes-list-type: map
                      x-kubernetes-list-map-keys:
                        - name
                      items:
                        type: object
                        required:
                          - name
                        properties:
                          name:
                            type: string
                            maxLength: 63
                            pattern: ^[A-Za-z0-9][A-Za-z0-9_.-]*$
                            description: The value of the `settings` axis.
                          conf:
                            description: Spark settings, on top of the query's own.
                            type: object
                            additionalProperties:
                              x-kubernetes-int-or-string: true
                    conf:
                      description: One axis per run-time Spark setting.
                      type: object
                      additionalProperties:
                        minItems: 1
                        maxItems: 32
                        type: array
                        items:
                          x-kubernetes-int-or-string: true
                    params:
                      description: One axis per parameter.
                      type: object
                      additionalProperties:
                        minItems: 1
                        maxItems: 32
                        type: array
                        items:
                          x-kubernetes-int-or-string: true
                forks:
                  description: 'Fresh Spark applications that measure each cell. A verdict needs 3. Default: as many as settle the questions within the budget.'
                  type: integer
                  minimum: 1
                  maximum: 50
                forkPer:
                  default: setup
                  description: With `setup`, the cells of a setup share each application. With `cell`, each cell gets its own, so none warms the JVM for another.
                  type: string
                  enum:
                    - setup
                    - cell
                warmups:
                  description: 'Untimed trials per cell and fork. Default: chosen from how long a trial takes.'
                  type: integer
                  minimum: 0
                  maximum: 20
                repetitions:
                  description: 'Timed trials per cell and fork. Default: chosen from how long a trial takes.'
                  type: integer
                  minimum: 1
                  maximum: 50
                precisionPercent:
                  default: 5
                  description: Without a winner, measure until the interval is within this percentage.
                  type: number
                  minimum: 0.1
                  maximum: 50
                budget:
                  default: 10m
                  description: How long to measure. The first three rounds run even if they take longer.
                  type: string
                  maxLength: 24
                  pattern: ^([1-9][0-9]{0,5}[hms])+$
                  x-kubernetes-validations:
                    - rule: self.matches('^([1-9][0-9]{0,5}[hms])+$')
                      message: write it like 90s, 10m or 1h30m
                seed:
                  description: 'Decides the order of forks and trials. Default: a new one for each run.'
                  type: integer
                  minimum: 0
                  maximum: 2147483647
                trialTimeout:
                  default: 10m
                  description: A trial that takes longer is cancelled, and its cell is TimedOut. `none` means no limit.
                  type: string
                  maxLength: 24
                  pattern: ^(none|([1-9][0-9]{0,5}[hms])+)$
                  x-kubernetes-validations:
                    - rule: self.matches('^(none|([1-9][0-9]{0,5}[hms])+)$')
                      message: write it like 90s, 10m or 1h30m, or none
                timeout:
                  description: Fail the run this long after it last left the queue.
                  type: string
                  maxLength: 24
                  pattern: ^([1-9][0-9]{0,5}[hms])+$
                  x-kubernetes-validations:
                    - rule: self.matches('^([1-9][0-9]{0,5}[hms])+$')
                      message: write it like 90s, 10m or 1h30m
                suspend:
                  default: false
                  description: Stop the current fork and give up the run's turn. Finished forks are kept.
                  type: boolean
                ttlSecondsAfterFinished:
                  description: Delete the run this long after it succeeded or failed.
                  type: integer
                  minimum: 0
                onCellFailure:
                  default: fail
                  description: Whether an error in one cell ends the run.
                  type: string
                  enum:
                    - fail
                    - continue
                verify:
                  description: How answers are compared.
                  default: {}
                  type: object
                  properties:
                    relativeTolerance:
                      default: 1.e-9
                      description: How far floating-point values may differ.
                      type: number
                      minimum: 0
                      maximum: 1
                    ignoreColumns:
                      default: []
                      description: Columns to leave out of the comparison.
                      maxItems: 64
                      type: array
                      items:
                        type: string
                        maxLength: 128
                prices:
                  description: Give each cell a cost per execution.
                  type: object
                  required:
                    - coreHour
                  properties:
                    coreHour:
                      type: number
                      description: The price of one core for an hour, in any currency.
                      minimum: 0.000001
                    gibHour:
                      default: 0
                      description: The price of one GiB of memory for an hour.
                      type: number
                      minimum: 0
                baseline:
                  description: Fail the run if it is slower than an earlier run, or gives other answers.
                  type: object
                  required:
                    - runRef
                  properties:
                    runRef:
                      type: object
                      required:
                        - name
                      description: A run that succeeded on the same data.
                      properties:
                        name:
                          type: string
                          maxLength: 253
                          pattern: ^[a-z0-9]([a-z0-9.-]*[a-z0-9])?$
                          description: Name of the object, in the same namespace.
                    maxSlowdownPercent:
                      default: 10
                      description: Pass when every interval rules out a greater slowdown. Fail when a cell is significantly slower and its estimate is past this.
                      type: number
                      minimum: 0
                    strict:
                      default: false
                      description: Fail also when the gate is still undecided at the end.
                      type: boolean
                gate:
                  description: Fail the run if a cell is slower than its reference on one axis.
                  type: object
                  required:
                    - axis
                  properties:
                    axis:
                      type: string
                      minLength: 1
                      maxLength: 253
                      description: An axis of the matrix, such as `code` or `conf.KEY`.
                    metric:
                      description: 'What the limit is on. Default: time.'
                      type: string
                      enum:
                        - time
                        - cost
                    maxSlowdownPercent:
                      default: 10
                      description: Pass when every interval rules out a greater slowdown. Fail when a cell is significantly slower and its estimate is past this.
                      type: number
                      minimum: 0
                    strict:
                      default: false
                      description: Fail also when the gate is still undecided at the end.
                      type: boolean
            status:
              description: What the operator has seen and done.
              type: object
              properties:
                observedGeneration:
                  description: The generation that this status describes.
                  type: integer
                  minimum: 0
                phase:
                  description: A summary of the conditions.
                  type: string
                  enum:
                    - Pending
                    - Running
                    - Succeeded
                    - Failed
                conditions:
                  description: Ready on a Pipeline; Admitted, Complete and Failed on a BenchmarkRun.
                  type: array
                  x-kubernetes-list-type: map
                  x-kubernetes-list-map-keys:
                    - type
                  items:
                    type: object
                    required:
                      - type
                      - status
                      - reason
                      - message
                      - observedGeneration
                      - lastTransitionTime
                    properties:
                      type:
                        type: string
                        description: What the condition is about.
                      status:
                        type: string
                        enum:
                          - 'True'
                          - 'False'
                          - Unknown
                        description: Whether it holds.
                      reason:
                        type: string
                        description: Why, in one word.
                      message:
                        type: string
                        description: Why, as a sentence.
                      observedGeneration:
                        type: integer
                        description: The generation that the condition describes.
                        minimum: 0
                      lastTransitionTime:
                        type: string
                        format: date-time
                        description: When `status` last changed.
                waiting:
                  description: What stands in the way, if anything.
                  type: object
                  required:
                    - reason
                    - object
                    - message
                    - since
                  properties:
                    reason:
                      type: string
                      description: What it waits for, in one word.
                    object:
                      type: string
                      description: The object that it waits for, as Kind/name.
                    message:
                      type: string
                      description: What it waits for, as a sentence.
                    since:
                      type: string
                      format: date-time
                      description: When this wait began.
                failure:
                  description: Why it failed. This stays after the pods are gone.
                  type: object
                  required:
                    - stage
                    - reason
                    - message
                  properties:
                    stage:
                      type: string
                      description: A stage's name, or spec, stack, benchmark, verify or gate.
                    cell:
                      description: The cell at fault.
                      type: string
                    reason:
                      type: string
                      description: The cause, in one word.
                    message:
                      type: string
                      description: The cause, as a sentence.
                    logTail:
                      description: The end of the failed pod's log.
                      type: string
                stages:
                  description: The Pipeline's stages, in order.
                  type: array
                  items:
                    type: object
                    required:
                      - name
                      - state
                    properties:
                      name:
                        type: string
                        enum:
                          - probe
                          - pin
                          - generate
                          - fetch
                          - ingest
                          - preprocess
                          - query
                          - export
                          - sweep
                        description: The stage.
                      state:
                        type: string
                        enum:
                          - Pending
                          - Running
                          - Succeeded
                          - Skipped
                          - Failed
                        description: Skipped means that its output was already there.
                      startTime:
                        description: When its Job was made.
                        type: string
                        format: date-time
                      seconds:
                        description: Wall time of its Job, start-up included.
                        type: number
                      rows:
                        description: Rows in its output.
                        type: integer
                        minimum: 0
                      attempts:
                        description: How many Jobs it took.
                        type: integer
                        minimum: 0
                      message:
                        description: What it is doing.
                        type: string
                datasets:
                  description: Where every row of each dataset went.
                  type: object
                  additionalProperties:
                    type: object
                    required:
                      - read
                      - kept
                      - duplicates
                      - rejected
                      - rejectedByColumn
                      - blankLines
                      - repeatedHeaders
                    properties:
                      read:
                        type: integer
                        description: 'Rows read: kept + duplicates + rejected.'
                        minimum: 0
                      kept:
                        type: integer
                        description: Rows that queries see.
                        minimum: 0
                      duplicates:
                        type: integer
                        description: Rows dropped as equal to a kept one.
                        minimum: 0
                      rejected:
                        type: object
                        description: 'Rejected rows by their first fault: malformed, null, type, pattern or range.'
                        additionalProperties:
                          type: integer
                          minimum: 0
                      rejectedByColumn:
                        type: object
                        description: Rejected rows by the column of their first fault.
                        additionalProperties:
                          type: integer
                          minimum: 0
                      blankLines:
                        type: integer
                        description: Blank lines, which are not rows.
                        minimum: 0
                      repeatedHeaders:
                        type: integer
                        description: Repeated header lines, which are not rows.
                        minimum: 0
                warnings:
                  description: What makes the data or a figure doubtful.
                  type: array
                  items:
                    type: object
                    required:
                      - reason
                      - message
                    properties:
                      reason:
                        type: string
                        description: The kind of doubt, in one word.
                      message:
                        type: string
                        description: What is doubtful, and what to do about it.
                      cells:
                        description: Some of the cells concerned.
                        type: array
                        items:
                          type: string
                pipeline:
                  description: The name of the Pipeline that it measures.
                  type: string
                startTime:
                  description: When it first left the queue.
                  type: string
                  format: date-time
                completionTime:
                  description: When it succeeded or failed.
                  type: string
                  format: date-time
                progress:
                  description: How far it is.
                  type: object
                  required:
                    - summary
                  properties:
                    summary:
                      type: string
                      description: Progress in a few words.
                    queuePosition:
                      description: Place in the queue, from 1. Past 10, it is rounded up to one significant digit.
                      type: integer
                      minimum: 0
                    forksDone:
                      description: Forks that have finished.
                      type: integer
                      minimum: 0
                    forksTotal:
                      description: Forks over all setups.
                      type: integer
                      minimum: 0
                    percent:
                      description: Share of the forks' work that is done.
                      type: integer
                      minimum: 0
                    secondsLeft:
                      description: An estimate for the whole run, from its first trial on.
                      type: integer
                      minimum: 0
                pinned:
                  description: Folders in HDFS that are not deleted until the run has finished.
                  type: array
                  items:
                    type: string
                forks:
                  description: The finished forks, in the order that they ran.
                  type: array
                  items:
                    type: object
                    required:
                      - setup
                      - round
                      - applicationId
                      - report
                      - seconds
                      - verifySeconds
                      - attempts
                    properties:
                      setup:
                        type: string
                        description: The setup that it ran on.
                      round:
                        type: integer
                        description: Its round, from 1.
                        minimum: 0
                      applicationId:
                        type: string
                        description: Spark's ID, as the history server lists it.
                      report:
                        type: string
                        description: The ConfigMap with its raw samples.
                      seconds:
                        type: number
                        description: Wall time of its Job.
                      verifySeconds:
                        type: number
                        description: The part of that spent checking answers.
                      attempts:
                        type: integer
                        description: How many Jobs it took.
                        minimum: 0
                stopped:
                  description: 'Why measuring ended: every question was settled, the budget or the limit on forks was reached, the given `forks` had run, or the run was cut short.'
                  type: string
                  enum:
                    - Decided
                    - Budget
                    - MaxForks
                    - Fixed
                    - Interrupted
                cells:
                  description: One query with one value of each axis.
                  type: array
                  items:
                    type: object
                    required:
                      - id
                      - query
                      - axes
                    properties:
                      id:
                        type: string
                        description: The query and its axis values.
                      query:
                        type: string
                        description: The query's name.
                      axes:
                        type: object
                        description: The value of each axis.
                        additionalProperties:
                          type: string
                      outcome:
                        description: Absent until a fork has run the cell.
                        type: string
                        enum:
                          - Measured
                          - TimedOut
                          - Failed
                          - NotApplicable
                      reason:
                        description: Why it was not measured.
                        type: string
                      sameAs:
                        description: The cell that stands for this job, whose differences from it had no effect.
                        type: string
                      seconds:
                        description: 'The estimate: the geometric mean of the forks'' medians.'
                        type: number
                        minimum: 0
                      low:
                        description: Lower end of the 95% interval.
                        type: number
                        minimum: 0
                      high:
                        description: Upper end of the 95% interval.
                        type: number
                        minimum: 0
                      forkSeconds:
                        description: Each fork's median.
                        type: array
                        items:
                          type: number
                          minimum: 0
                      warmups:
                        description: Untimed trials, as a median over forks.
                        type: integer
                        minimum: 0
                      repetitions:
                        description: Timed trials, as a median over forks.
                        type: integer
                        minimum: 0
                      driftPercent:
                        description: The change in time from the first half of a fork's timed trials to the second. Below 0, the cell was still getting faster.
                        type: number
                      firstTrialSeconds:
                        description: The cell's first trial in a fork, as a median over forks.
                        type: number
                        minimum: 0
                      recordsReadAtFirst:
                        description: Records that the first trial read. Present only if the timed trials read less than half as many, and so reuse its work.
                        type: integer
                        minimum: 0
                      cacheSeconds:
                        description: Time to fill the cache, outside the timing.
                        type: number
                        minimum: 0
                      layoutSeconds:
                        description: Time to write the layout, outside the timing.
                        type: number
                        minimum: 0
                      actions:
                        description: Where a trial's time went.
                        type: array
                        items:
                          type: object
                          required:
                            - name
                            - seconds
                          properties:
                            name:
                              type: string
                              description: '`build` or the name of a result; or a submitted job''s `start` or `work`.'
                            seconds:
                              type: number
                              description: Median time.
                              minimum: 0
                      coreSeconds:
                        description: The executors' cores, multiplied by the cell's time.
                        type: number
                        minimum: 0
                      gibSeconds:
                        description: The executors' heap and overhead in GiB, multiplied by the cell's time.
                        type: number
                        minimum: 0
                      usedCoreSeconds:
                        description: The time that tasks ran, summed.
                        type: number
                        minimum: 0
                      usedGibSeconds:
                        description: Each task's peak memory for joins, sorts and aggregations, multiplied by the task's time.
                        type: number
                        minimum: 0
                      cost:
                        description: 'The cost of one execution: `coreSeconds` and `gibSeconds` at the run''s `prices`.'
                        type: number
                      costLow:
                        description: Lower end of the cost's 95% interval.
                        type: number
                      costHigh:
                        description: Upper end of that interval.
                        type: number
                      rows:
                        description: Rows in the answer.
                        type: integer
                        minimum: 0
                      unchecked:
                        description: Why all or a part of a job's output was not compared.
                        type: string
                      layoutChanges:
                        description: Where a job's outputs have another format or partitioning than the reference's.
                        type: array
                        items:
                          type: string
                      metrics:
                        type: object
                        required:
                          - executorRunSeconds
                          - executorCpuSeconds
                          - gcSeconds
                          - recordsRead
                          - bytesRead
                          - shuffleReadBytes
                          - shuffleWriteBytes
                          - spillBytes
                          - peakMemoryBytes
                          - stages
                          - tasks
                          - taskSkew
                        description: Spark's task metrics for one trial, as medians over trials.
                        properties:
                          executorRunSeconds:
                            type: number
                            description: Time that tasks ran, summed.
                          executorCpuSeconds:
                            type: number
                            description: CPU time of tasks in the JVM; Python workers are not counted.
                          gcSeconds:
                            type: number
                            description: Time in garbage collection.
                          recordsRead:
                            type: number
                            description: Records read, after pushed-down filters. From a DataFrame's cache, Spark counts batches.
                          bytesRead:
                            type: number
                            description: Bytes read from files or a cache. With `vectoredScans`, only a lower bound.
                          vectoredScans:
                            description: Scans of Parquet, ORC or a table that are not known to be on HDFS. Spark may count only their footers.
                            type: number
                          bytesReadAtMost:
                            description: '`bytesRead` plus the size of those scans'' files, where Spark gives it.'
                            type: number
                          shuffleReadBytes:
                            type: number
                            description: Shuffle bytes read.
                          shuffleWriteBytes:
                            type: number
                            description: Shuffle bytes written.
                          spillBytes:
                            type: number
                            description: Bytes spilled to disk.
                          peakMemoryBytes:
                            type: number
                            description: The greatest execution memory of one task.
                          stages:
                            type: number
                            description: Stages that ran.
                          tasks:
                            type: number
                            description: Tasks that ran.
                          taskSkew:
                            type: number
                            description: The slowest task's time divided by the median task's, in the longest stage.
                      joins:
                        type: array
                        description: Join operators in the final executed plan. RDD code has no plan.
                        items:
                          type: string
                      exchanges:
                        type: array
                        description: Shuffles and broadcasts in the final executed plan.
                        items:
                          type: string
                      scans:
                        type: array
                        description: Scans of files and caches in the final executed plan.
                        items:
                          type: string
                      native:
                        description: How many of the plan's operators an accelerator ran, followed by the names of those that Spark ran.
                        type: array
                        items:
                          type: string
                      fallbacks:
                        description: Why the accelerator left operators to Spark, in its own words.
                        type: array
                        items:
                          type: string
                comparisons:
                  description: Each cell compared with its references, from the rounds that have finished.
                  type: array
                  items:
                    type: object
                    required:
                      - cell
                      - referenceCell
                      - axis
                      - ratio
                    properties:
                      cell:
                        type: string
                        description: The cell's ID.
                      referenceCell:
                        type: string
                        description: The cell that differs from it only in having the axis's first value.
                      axis:
                        type: string
                        description: The axis; `overall` for the first value of every axis; or `baseline` for the same cell in the baseline run.
                      ratio:
                        type: number
                        description: The cell's time divided by the reference's.
                      low:
                        description: Lower end of the ratio's 95% interval.
                        type: number
                      high:
                        description: Upper end of the ratio's 95% interval.
                        type: number
                      forks:
                        description: The forks of each cell that the ratio rests on.
                        type: integer
                        minimum: 0
                      pValue:
                        description: Adjusted for the other comparisons of the same query and axis.
                        type: number
                      test:
                        description: Paired by round, except against a baseline.
                        type: string
                        enum:
                          - paired
                          - welch
                      verdict:
                        description: Absent with fewer than 3 forks, and where it is `withheld`.
                        type: string
                        enum:
                          - faster
                          - slower
                          - inconclusive
                      withheld:
                        description: The times differ, but neither cell wins, since an answer is unchecked or empty.
                        type: string
                        enum:
                          - unchecked
                          - empty
                      equivalent:
                        description: Whether the whole interval is within twice `precisionPercent` of 1.
                        type: boolean
                      forksNeeded:
                        description: About how many forks would settle a comparison that is still open.
                        type: integer
                        minimum: 0
                      secondsNeeded:
                        description: About how much more measuring those forks would take.
                        type: integer
                        minimum: 0
                      reasons:
                        description: 'Why the faster cell is faster: at most three, the largest first.'
                        type: array
                        items:
                          type: object
                          required:
                            - kind
                            - message
                          properties:
                            kind:
                              type: string
                              description: Native, Python, Join, Pruning, Spill, Skew, Tasks, Parallelism, Shuffle, Driver or Unexplained.
                            message:
                              type: string
                              description: What the faster cell was measured to do differently.
                      stage:
                        description: The stage that holds most of the difference, if one does.
                        type: object
                        required:
                          - name
                          - seconds
                          - fasterSeconds
                        properties:
                          name:
                            type: string
                            description: Its operators.
                          seconds:
                            type: number
                            description: Its time in the slower cell.
                            minimum: 0
                          fasterSeconds:
                            type: number
                            description: Its time in the faster one; 0 if that has no such stage.
                            minimum: 0
                costComparisons:
                  description: Comparisons of cost, for cells whose executors differ in size or number. Without `prices`, cost is in core-seconds. `faster` means cheaper.
                  type: array
                  items:
                    type: object
                    required:
                      - cell
                      - referenceCell
                      - axis
                      - ratio
                    properties:
                      cell:
                        type: string
                        description: The cell's ID.
                      referenceCell:
                        type: string
                        description: The cell that differs from it only in having the axis's first value.
                      axis:
                        type: string
                        description: The axis; `overall` for the first value of every axis; or `baseline` for the same cell in the baseline run.
                      ratio:
                        type: number
                        description: The cell's time divided by the reference's.
                      low:
                        description: Lower end of the ratio's 95% interval.
                        type: number
                      high:
                        description: Upper end of the ratio's 95% interval.
                        type: number
                      forks:
                        description: The forks of each cell that the ratio rests on.
                        type: integer
                        minimum: 0
                      pValue:
                        description: Adjusted for the other comparisons of the same query and axis.
                        type: number
                      test:
                        description: Paired by round, except against a baseline.
                        type: string
                        enum:
                          - paired
                          - welch
                      verdict:
                        description: Absent with fewer than 3 forks, and where it is `withheld`.
                        type: string
                        enum:
                          - faster
                          - slower
                          - inconclusive
                      withheld:
                        description: The times differ, but neither cell wins, since an answer is unchecked or empty.
                        type: string
                        enum:
                          - unchecked
                          - empty
                      equivalent:
                        description: Whether the whole interval is within twice `precisionPercent` of 1.
                        type: boolean
                      forksNeeded:
                        description: About how many forks would settle a comparison that is still open.
                        type: integer
                        minimum: 0
                      secondsNeeded:
                        description: About how much more measuring those forks would take.
                        type: integer
                        minimum: 0
                suite:
                  description: For a finished run of several queries, one figure per value of an axis.
                  type: array
                  items:
                    type: object
                    required:
                      - axis
                      - value
                      - reference
                      - queries
                      - ratio
                      - seconds
                      - referenceSeconds
                      - won
                      - lost
                      - tied
                      - open
                      - leftOut
                    properties:
                      axis:
                        type: string
                        description: The axis.
                      value:
                        type: string
                        description: The value that is compared with the axis's first.
                      reference:
                        type: string
                        description: That first value.
                      queries:
                        type: integer
                        description: How many queries the figures cover.
                        minimum: 0
                      low:
                        description: Lower end of the ratio's 95% interval.
                        type: number
                      high:
                        description: Upper end of the ratio's 95% interval.
                        type: number
                      forks:
                        description: The forks of each cell that the ratio rests on.
                        type: integer
                        minimum: 0
                      verdict:
                        description: Absent with fewer than 3 forks, and where it is `withheld`.
                        type: string
                        enum:
                          - faster
                          - slower
                          - inconclusive
                      equivalent:
                        description: Whether the whole interval is within twice `precisionPercent` of 1.
                        type: boolean
                      ratio:
                        type: number
                        description: The geometric mean of the queries' ratios.
                      seconds:
                        type: number
                        description: The total of the queries' times.
                        minimum: 0
                      referenceSeconds:
                        type: number
                        description: The total of the queries' times with the axis's first value.
                        minimum: 0
                      won:
                        type: integer
                        description: Comparisons in which it is faster, corrected for their number.
                        minimum: 0
                      lost:
                        type: integer
                        description: Comparisons in which it is slower.
                        minimum: 0
                      tied:
                        type: integer
                        description: Comparisons that showed no difference beyond twice `precisionPercent`.
                        minimum: 0
                      open:
                        type: integer
                        description: Comparisons that are neither won, lost nor tied.
                        minimum: 0
                      worst:
                        description: The greatest of the losses.
                        type: object
                        required:
                          - query
                          - ratio
                        properties:
                          query:
                            type: string
                            description: The query's name.
                          ratio:
                            type: number
                            description: Its ratio.
                      leftOut:
                        type: array
                        description: 'The queries that are in no figure: they failed, disagreed or did not apply, or their answer is unchecked or empty.'
                        items:
                          type: string
                answers:
                  description: Digests of the answers that the cells agreed on.
                  type: array
                  items:
                    type: object
                    required:
                      - id
                      - results
                    properties:
                      id:
                        type: string
                        description: The query and its parameter axes.
                      results:
                        type: array
                        description: A digest of each result.
                        items:
                          type: object
                          required:
                            - name
                            - rows
                            - hash
                            - sums
                          properties:
                            name:
                              type: string
                              description: The result.
                            rows:
                              type: integer
                              description: Its number of rows.
                              minimum: 0
                            hash:
                              type: string
                              description: A hash of its columns that are not floating-point.
                            sums:
                              type: object
                              description: The sum of the finite values in each floating-point column.
                              additionalProperties:
                                type: number
                mismatches:
                  description: The answers that differ. Any one fails the run, once the other queries are measured.
                  type: array
                  items:
                    type: object
                    required:
                      - query
                      - result
                      - cell
                      - referenceCell
                      - message
                    properties:
                      query:
                        type: string
                        description: The query's name.
                      result:
                        type: string
                        description: The result that differs.
                      cell:
                        type: string
                        description: The cell's ID.
                      referenceCell:
                        type: string
                        description: The cell that it disagrees with, or itself if its answer changes between trials.
                      columns:
                        description: The columns that differ, where they are known.
                        type: array
                        items:
                          type: string
                      message:
                        type: string
                        description: How they differ, with some of the rows.
                ignoredColumns:
                  description: The columns that were left out when answers were compared.
                  type: array
                  items:
                    type: string
                gate:
                  description: The verdict of `baseline` or `gate`.
                  type: object
                  required:
                    - passed
                    - violations
                  properties:
                    outcome:
                      description: '`passed` only when every interval lies below the limit, and no answer is unchecked or empty.'
                      type: string
                      enum:
                        - passed
                        - failed
                        - undecided
                    passed:
                      type: boolean
                      description: Whether the run is shown to be free of regressions.
                    violations:
                      type: array
                      description: What made it fail.
                      items:
                        type: object
                        required:
                          - cell
                          - message
                        properties:
                          cell:
                            type: string
                            description: The cell, or the answer's ID.
                          message:
                            type: string
                            description: What the gate found.
                    undecided:
                      description: The cells that are neither cleared nor shown to be too slow, and why.
                      type: array
                      items:
                        type: object
                        required:
                          - cell
                          - message
                        properties:
                          cell:
                            type: string
                            description: The cell, or the answer's ID.
                          message:
                            type: string
                            description: What the gate found.
                environment:
                  description: What the timings were taken on.
                  type: object
                  required:
                    - dataFingerprint
                    - versions
                    - images
                    - nodes
                  properties:
                    dataFingerprint:
                      type: string
                      description: A hash that identifies the clean data.
                    versions:
                      type: object
                      description: Versions of Stagewatch, Spark, Java and Python.
                      additionalProperties:
                        type: string
                    images:
                      type: array
                      description: IDs of the drivers' images.
                      items:
                        type: string
                    settings:
                      description: The versions and Spark settings that differ between setups, with the value in each.
                      type: object
                      additionalProperties:
                        type: object
                        additionalProperties:
                          type: string
                    datasets:
                      description: The copies of the data that were read.
                      type: array
                      items:
                        type: object
                        required:
                          - name
                          - format
                          - layout
                          - bytes
                          - files
                          - partitions
                          - datanodeBytes
                        properties:
                          name:
                            type: string
                            description: The dataset.
                          format:
                            type: string
                            description: The format of this copy.
                          layout:
                            type: string
                            description: Its layout.
                          version:
                            description: The Delta version or Iceberg snapshot that was read.
                            type: string
                          bytes:
                            type: integer
                            description: Its size.
                            minimum: 0
                          files:
                            type: integer
                            description: Its number of files.
                            minimum: 0
                          partitions:
                            type: object
                            description: The partitions that Spark reads it in, by setup.
                            additionalProperties:
                              type: integer
                              minimum: 0
                          datanodeBytes:
                            type: object
                            description: The bytes that each datanode holds of it, replicas included.
                            additionalProperties:
                              type: integer
                              minimum: 0
                    nodes:
                      type: array
                      description: The nodes that executors ran on.
                      items:
                        type: object
                        required:
                          - name
                          - cores
                          - memory
                          - machine
                        properties:
                          name:
                            type: string
                            description: The node's name.
                          cores:
                            type: number
                            description: Its allocatable CPUs.
                          memory:
                            type: string
                            description: Its allocatable memory.
                          machine:
                            type: string
                            description: Its architecture and instance type.
---
apiVersion: rbac.authorization.k8s.io/v1
kind: ClusterRole
metadata:
  name: stagewatch-namespace-owner
  labels:
    app.kubernetes.io/name: stagewatch
    rbac.authorization.k8s.io/aggregate-to-admin: 'true'
rules:
  - apiGroups:
      - stagewatch.dev
    resources:
      - pipelines
      - benchmarkruns
    verbs:
      - get
      - list
      - watch
      - create
      - update
      - patch
      - delete
      - deletecollection
  - apiGroups:
      - stagewatch.dev
    resources:
      - pipelines/status
      - benchmarkruns/status
    verbs:
      - update
---
# Source: stagewatch/templates/user-roles.yaml
apiVersion: rbac.authorization.k8s.io/v1
kind: ClusterRole
metadata:
  name: stagewatch-user
  labels:
    app.kubernetes.io/name: stagewatch
rules:
  - apiGroups: [stagewatch.dev]
    resources: [pipelines, benchmarkruns]
    verbs: [get, list, watch, create, update, patch, delete, deletecollection]
---
# Source: stagewatch/templates/user-roles.yaml
apiVersion: rbac.authorization.k8s.io/v1
kind: ClusterRole
metadata:
  name: stagewatch-viewer
  labels:
    app.kubernetes.io/name: stagewatch
rules:
  - apiGroups: [stagewatch.dev]
    resources: [pipelines, benchmarkruns]
    verbs: [get, list, watch]
