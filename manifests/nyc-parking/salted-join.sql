-- As lookup-join.sql, with each plate type spread over 16 keys and the lookup repeated for each.
WITH tickets AS (
  SELECT plate_type, pmod(hash(summons_number), 16) AS salt
  FROM (TABLE violations_2015 UNION ALL TABLE violations_2016)
),
types AS (SELECT plate_type, category, explode(sequence(0, 15)) AS salt FROM plate_types)
SELECT category, count(*) AS violations
FROM tickets LEFT JOIN types USING (plate_type, salt)
GROUP BY category
ORDER BY violations DESC, category;
