-- As plate-counts.sql, after a shuffle into 200 partitions by plate type.
WITH tickets AS (
  SELECT /*+ REPARTITION(200, plate_type) */ plate_type
  FROM (TABLE violations_2015 UNION ALL TABLE violations_2016)
)
SELECT /*+ REPARTITION(1) */ plate_type, count(*) AS violations
FROM tickets
GROUP BY plate_type
SORT BY violations DESC, plate_type;
