-- The haversine distance from each crime with a weapon to the station of its area.
CREATE TEMPORARY VIEW distances AS
SELECT
  year(reported) AS year,
  weapon_code,
  division,
  2 * 6371 * asin(sqrt(
    pow(sin(radians(s.latitude - c.latitude) / 2), 2)
    + cos(radians(c.latitude)) * cos(radians(s.latitude))
    * pow(sin(radians(s.longitude - c.longitude) / 2), 2)
  )) AS km
FROM crimes AS c JOIN stations AS s USING (area)
-- A crime with no location is at (0, 0), or has nulls.
WHERE weapon_code IS NOT NULL AND abs(c.latitude) + abs(c.longitude) > 0;

-- Firearms.
SELECT year, avg(km) AS average_km, count(*) AS crime_total
FROM distances
WHERE weapon_code BETWEEN 100 AND 199
GROUP BY year
ORDER BY year;

-- Any weapon.
SELECT division, avg(km) AS average_km, count(*) AS crime_total
FROM distances
GROUP BY division
ORDER BY crime_total DESC, division;
