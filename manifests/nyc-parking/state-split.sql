-- The tickets of four states, each as a result of its own.
CREATE TEMPORARY VIEW tickets AS TABLE violations_2015 UNION ALL TABLE violations_2016;

SELECT * FROM tickets WHERE registration_state = 'NY';
SELECT * FROM tickets WHERE registration_state = 'NJ';
SELECT * FROM tickets WHERE registration_state = 'CT';
SELECT * FROM tickets WHERE registration_state = 'AZ';
