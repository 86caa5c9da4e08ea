-- The mean and quantiles of each series and hour in the table samples (series, hour, value).
WITH ranked AS (
    SELECT *, row_number() OVER (hourly ORDER BY value) - 1 AS below,
        count(*) OVER hourly - 1 AS others
    FROM samples WHERE value NOT NULL WINDOW hourly AS (PARTITION BY series, hour))
SELECT series, hour, avg(value) AS mean,
    max(value) FILTER (WHERE below = round(0.05 * others)) AS p05,
    max(value) FILTER (WHERE below = round(0.25 * others)) AS p25,
    max(value) FILTER (WHERE below = round(0.5 * others)) AS p50,
    max(value) FILTER (WHERE below = round(0.75 * others)) AS p75,
    max(value) FILTER (WHERE below = round(0.95 * others)) AS p95
FROM ranked GROUP BY series, hour;
