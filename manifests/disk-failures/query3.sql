-- The spread of each disk's greatest hours, for those that failed (1) and those that did not (0).
-- percentile_disc is exact, by nearest rank.
WITH per_disk AS (
  SELECT CAST(max(failure) AS INT) AS failure, max(s9_power_on_hours) AS hours
  FROM disks
  GROUP BY serial_number
)
SELECT
  failure,
  min(hours) AS min,
  percentile_disc(0.25) WITHIN GROUP (ORDER BY hours) AS p25,
  percentile_disc(0.5) WITHIN GROUP (ORDER BY hours) AS p50,
  percentile_disc(0.75) WITHIN GROUP (ORDER BY hours) AS p75,
  max(hours) AS max,
  count(*) AS count
FROM per_disk
GROUP BY failure
ORDER BY failure;
