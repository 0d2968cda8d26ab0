-- Days and vaults with exactly 2, 3 or 4 failures.
SELECT event_date, vault_id, count(*) AS failures_count
FROM disks
WHERE failure
GROUP BY event_date, vault_id
HAVING failures_count BETWEEN 2 AND 4
ORDER BY event_date, vault_id;
