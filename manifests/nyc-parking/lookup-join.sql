-- Tickets by the category of their plate, which is null for a type that the lookup lacks.
-- The count comes after the join, so that every ticket passes through what is being measured.
WITH tickets AS (TABLE violations_2015 UNION ALL TABLE violations_2016)
SELECT category, count(*) AS violations
FROM tickets LEFT JOIN plate_types USING (plate_type)
GROUP BY category
ORDER BY violations DESC, category;
