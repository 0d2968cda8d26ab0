-- Tickets by plate type. The counts are sorted in one partition, since ORDER BY would run the stage
-- before it twice, to sample it, and that would count against the repartitioned variants.
WITH tickets AS (TABLE violations_2015 UNION ALL TABLE violations_2016)
SELECT /*+ REPARTITION(1) */ plate_type, count(*) AS violations
FROM tickets
GROUP BY plate_type
SORT BY violations DESC, plate_type;
