-- The descent of one year's victims in the three richest and the three poorest ZIPs.
-- One pass finds both that year's victims and the ZIPs that had any in any year.
WITH per_zip AS (
  SELECT zip, descent, count_if(year(reported) = CAST(:year AS INT)) AS victims
  FROM crimes JOIN geocodes USING (latitude, longitude)
  WHERE descent <> 'X' AND sex <> 'X' -- Null fails this too.
  GROUP BY zip, descent
),
ranked AS (
  SELECT
    descent,
    victims,
    dense_rank() OVER (ORDER BY median_income DESC, zip) AS from_richest,
    dense_rank() OVER (ORDER BY median_income, zip) AS from_poorest
  FROM per_zip JOIN income USING (zip)
)
SELECT descent, sum(victims) AS victims
FROM ranked
WHERE least(from_richest, from_poorest) <= 3 AND victims > 0
GROUP BY descent
ORDER BY victims DESC, descent;
