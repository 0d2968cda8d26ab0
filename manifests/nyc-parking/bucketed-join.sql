-- Both years' tickets for commercial vehicles of 2001. With one key, the join is a cross product.
WITH earlier AS (SELECT * FROM violations_2015 WHERE plate_type = 'COM' AND vehicle_year = 2001),
later AS (SELECT * FROM violations_2016 WHERE plate_type = 'COM' AND vehicle_year = 2001)
SELECT earlier.summons_number AS summons_2015, later.summons_number AS summons_2016
FROM earlier JOIN later USING (vehicle_year, plate_type);
