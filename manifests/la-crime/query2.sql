-- Crimes in the street, by part of the day.
SELECT
  CASE
    WHEN time_occurred BETWEEN 500 AND 1159 THEN 'Morning'
    WHEN time_occurred BETWEEN 1200 AND 1659 THEN 'Noon'
    WHEN time_occurred BETWEEN 1700 AND 2059 THEN 'Afternoon'
    ELSE 'Night'
  END AS part_of_day,
  count(*) AS crime_total
FROM crimes
WHERE premises = 'STREET'
GROUP BY part_of_day
ORDER BY crime_total DESC, part_of_day;
