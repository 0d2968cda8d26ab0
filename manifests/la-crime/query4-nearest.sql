-- The haversine distance from each crime with a weapon to the nearest station.
-- Crimes share few places, so they are counted by place before the cross join.
CREATE TEMPORARY VIEW distances AS
WITH places AS (
  SELECT
    latitude,
    longitude,
    CASE WHEN weapon_code BETWEEN 100 AND 199 THEN year(reported) END AS firearm_year,
    count(*) AS crimes
  FROM crimes
  -- A crime with no location is at (0, 0), or has nulls.
  WHERE weapon_code IS NOT NULL AND abs(latitude) + abs(longitude) > 0
  GROUP BY latitude, longitude, firearm_year
),
pairs AS (
  SELECT
    p.*,
    division,
    2 * 6371 * asin(sqrt(
      pow(sin(radians(s.latitude - p.latitude) / 2), 2)
      + cos(radians(p.latitude)) * cos(radians(s.latitude))
      * pow(sin(radians(s.longitude - p.longitude) / 2), 2)
    )) AS km
  FROM places AS p CROSS JOIN stations AS s
)
SELECT firearm_year, crimes, min(struct(km, division)) AS nearest
FROM pairs
GROUP BY latitude, longitude, firearm_year, crimes;

-- Firearms.
SELECT
  firearm_year AS year,
  sum(nearest.km * crimes) / sum(crimes) AS average_km,
  sum(crimes) AS crime_total
FROM distances
WHERE firearm_year IS NOT NULL
GROUP BY firearm_year
ORDER BY year;

-- Any weapon.
SELECT
  nearest.division AS division,
  sum(nearest.km * crimes) / sum(crimes) AS average_km,
  sum(crimes) AS crime_total
FROM distances
GROUP BY nearest.division
ORDER BY crime_total DESC, division;
