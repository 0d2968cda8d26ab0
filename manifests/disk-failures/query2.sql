-- Both results come from one count. LAZY fills the cache in the first action, as cache() does.
-- The count is tiny, and a cached plan would keep all 200 of its shuffle partitions.
CACHE LAZY TABLE failures AS
SELECT /*+ COALESCE(1) */ vault_id, model, count(*) AS failures
FROM disks
WHERE failure
GROUP BY vault_id, model;

-- The ten models with most failures.
SELECT model, sum(failures) AS failures_count
FROM failures
GROUP BY model
ORDER BY failures_count DESC, model
LIMIT 10;

-- The ten vaults with most failures, and the models that failed in them.
SELECT
  vault_id,
  sum(failures) AS failures_count,
  array_join(sort_array(collect_list(model)), ',') AS list_of_models
FROM failures
GROUP BY vault_id
ORDER BY failures_count DESC, vault_id
LIMIT 10;
