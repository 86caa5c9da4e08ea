-- The two axes of a sweep, and its cases in the order of summary.csv.
CREATE TABLE points AS
WITH split AS (SELECT rowid AS number, substitute(line, '^ *[^ ]+ ', '') AS pair,
                   substitute(ltrim(line), ' .*', '') AS file FROM grid WHERE trim(line) != '')
SELECT number, file, substitute(pair, ' .*', '') AS x, substitute(pair, '.* ', '') AS y FROM split;

-- A battery section's size is that of one battery, of which it has `copies`. A value without a
-- unit is in that of its key.
CREATE TABLE axes AS
WITH asked (axis, key, price, value) AS (
    SELECT 'x', :X_KEY, :X_COST, min(x) FROM points
    UNION SELECT 'y', :Y_KEY, :Y_COST, min(y) FROM points)
SELECT axis, asked.key, price + 0 AS price, own.name AS section, own.key IS 'count' AS is_count,
    iif(own.key = 'count', 1, ifnull(count.value, 1)) AS copies,
    iif(own.unit IN ('MW', 'MWh') AND asked.value NOT GLOB '*[^0-9.]*', own.unit, NULL) AS unit
FROM asked
LEFT JOIN system AS own ON substitute(lower(own.name || '.' || own.key), '[ -]', '_') =
    substitute(lower(asked.key), '[ -]', '_')
LEFT JOIN system AS count ON count.name = own.name AND count.key = 'count'
GROUP BY axis;
ALTER TABLE axes ADD COLUMN title;
UPDATE axes
SET title = iif(key = 'pv', 'PV size (× present)', key || ifnull(' (' || unit || ')', ''));
-- Where the other axis is the section's count, that gives the copies.
UPDATE axes SET copies = NULL
WHERE NOT is_count AND section IN (SELECT section FROM axes WHERE is_count);
