-- The best design's payments in each year, and what it and the baseline have cost so far.
WITH yearly AS (
    SELECT year, total(amount) FILTER (WHERE kind IN ('investment', 'replacement')) AS equipment,
        total(amount) FILTER (WHERE kind IN ('upkeep', 'operation')) AS running,
        total(amount) FILTER (WHERE kind = 'salvage') AS salvage
    FROM (SELECT year, kind, amount FROM cash_flow WHERE policy = 'sddp' UNION ALL SELECT 0, '', 0)
    GROUP BY year)
SELECT *, total(equipment + running + salvage) OVER (ORDER BY year) AS so_far,
    (SELECT total(amount) FROM baseline_cash_flow AS base WHERE base.year <= yearly.year) AS baseline
FROM yearly ORDER BY year;
