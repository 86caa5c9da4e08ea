-- The mean cost of the first day, of the rest of the period, and of both. The rows are those of the
-- files first-day-POLICY-DAYS and rest-PERIOD-POLICY-DAYS.
SELECT substr(rest.file, 6, 1) AS period_days, substitute(run, '-.$', '') AS policy,
    substr(run, -1) AS horizon_days, first_day_cost, later_cost,
    first_day_cost + later_cost AS period_cost
FROM (SELECT file, substr(file, 8) AS run, avg(value) AS later_cost, min(rowid) AS place
      FROM rests GROUP BY file) AS rest
JOIN (SELECT file, avg(cost) AS first_day_cost FROM first_days GROUP BY file) AS day
    ON day.file = 'first-day-' || run
ORDER BY place;
