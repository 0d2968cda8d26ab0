-- What each product sold for.
SELECT product_id, sum(quantity * unit_price) AS total
FROM sales
GROUP BY product_id
ORDER BY product_id;
