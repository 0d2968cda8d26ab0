-- The ten vehicles with most pairs of tickets, one from each year, for the same violation.
-- Every ticket takes part in the join, so every bucket has work.
SELECT
  plate_id,
  registration_state,
  count_if(earlier.violation_code = later.violation_code) AS repeats
FROM violations_2015 AS earlier JOIN violations_2016 AS later USING (plate_id, registration_state)
GROUP BY plate_id, registration_state
ORDER BY repeats DESC, plate_id, registration_state
LIMIT 10;
