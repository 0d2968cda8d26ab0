-- Two aggregations of one repartitioned frame, each of which reads and shuffles it anew.
CREATE TEMPORARY VIEW tickets AS
SELECT /*+ REPARTITION(87, plate_type) */ plate_type, vehicle_year
FROM (TABLE violations_2015 UNION ALL TABLE violations_2016);

SELECT /*+ REPARTITION(1) */ plate_type, count(*) AS violations
FROM tickets
GROUP BY plate_type
SORT BY violations DESC, plate_type;

SELECT /*+ REPARTITION(1) */ plate_type, avg(nullif(vehicle_year, 0)) AS mean_vehicle_year
FROM tickets
GROUP BY plate_type
SORT BY plate_type;
