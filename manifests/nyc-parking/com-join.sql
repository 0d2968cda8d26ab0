-- Both years' commercial tickets, joined on plate type. With one key, that is a cross product.
-- These are subqueries, since Spark drops a join hint on a table inside a WITH clause.
SELECT earlier.summons_number AS summons_2015, later.summons_number AS summons_2016
FROM (
  SELECT DISTINCT plate_type, summons_number FROM violations_2015 WHERE plate_type = 'COM'
) AS earlier
JOIN (
  SELECT DISTINCT plate_type, summons_number FROM violations_2016 WHERE plate_type = 'COM'
) AS later USING (plate_type);
