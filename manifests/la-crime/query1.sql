-- Each year's three months with most reports.
WITH months AS (
  SELECT year(reported) AS year, month(reported) AS month, count(*) AS crime_total
  FROM crimes
  GROUP BY year(reported), month(reported)
),
ranked AS (
  SELECT *, row_number() OVER (PARTITION BY year ORDER BY crime_total DESC, month) AS rank
  FROM months
)
SELECT * FROM ranked WHERE rank <= 3 ORDER BY year, rank;
