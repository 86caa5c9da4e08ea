-- The worth of stored energy by hour and level, on one day of policy-show's grid: the second where
-- there is a third, as the horizon's start and end then matter least.
WITH grid AS (
    SELECT stage, hour_of(time) AS hour, stored_mwh, marginal_value FROM value_grid
    NATURAL LEFT JOIN (SELECT NULL AS time, NULL AS stored_mwh, NULL AS marginal_value)
    WHERE marginal_value NOT NULL),
moves AS (
    SELECT stage, hour, mod(hour - lag(hour, 1, hour) OVER (ORDER BY stage) + 24, 24) AS hours
    FROM grid GROUP BY stage),
stages AS (SELECT stage, hour, floor(sum(hours) OVER (ORDER BY stage) / 24) AS day FROM moves)
SELECT floor(hour) AS hour, stored_mwh, marginal_value AS value_per_mwh FROM grid
WHERE stage IN (SELECT min(stage) FROM stages WHERE day = (SELECT max(day) >= 2 FROM stages)
                GROUP BY floor(hour))
-- A system without a battery has no such values, and gnuplot needs a row.
UNION ALL SELECT 0, 0, 0 WHERE NOT EXISTS (SELECT * FROM grid);
