-- How often each word occurs. The pattern is what Python's str.split() takes for white space.
SELECT word, count(*) AS count
FROM (SELECT explode(split(line, r'[\p{IsWhite_Space}\x1c-\x1f]+')) AS word FROM text)
WHERE word <> ''
GROUP BY word
ORDER BY count DESC, word;
