-- What each product sold for, in orders of more than ten.
SELECT product_id, sum(quantity * unit_price) AS total
FROM sales
WHERE quantity > 10
GROUP BY product_id
ORDER BY product_id;
