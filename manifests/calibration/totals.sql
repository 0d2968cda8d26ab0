SELECT kind, sum(amount) AS total FROM events GROUP BY kind;
