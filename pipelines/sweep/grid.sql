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
SELECT axis, asked.key, price + 0 AS price, own.name AS section,
    CASE asked.key WHEN 'pv' THEN 'PV' WHEN 'wind' THEN 'wind' END AS plant,
    own.key IS 'count' AS is_count,
    iif(own.key = 'count', 1, ifnull(count.value, 1)) AS copies,
    iif(own.unit IN ('MW', 'MWh') AND asked.value NOT GLOB '*[^0-9.]*', own.unit, NULL) AS unit
FROM asked
LEFT JOIN system AS own ON substitute(lower(own.name || '.' || own.key), '[ -]', '_') =
    substitute(lower(asked.key), '[ -]', '_')
LEFT JOIN system AS count ON count.name = own.name AND count.key = 'count'
GROUP BY axis;
ALTER TABLE axes ADD COLUMN title;
UPDATE axes
SET title = ifnull(plant || ' size (× present)', key || ifnull(' (' || unit || ')', ''));
-- Where the other axis is the section's count, that gives the copies.
UPDATE axes SET copies = NULL
WHERE NOT is_count AND section IN (SELECT section FROM axes WHERE is_count);

-- A value as summary.csv has it: a negative number must not be guarded as a formula.
ALTER TABLE points ADD COLUMN x_cell AS (iif(x GLOB '-*' AND x NOT GLOB '?*[^0-9.]*', x + 0, x));
ALTER TABLE points ADD COLUMN y_cell AS (iif(y GLOB '-*' AND y NOT GLOB '?*[^0-9.]*', y + 0, y));

-- What X_COST and Y_COST come to in a year.
ALTER TABLE points ADD COLUMN axis_cost;
UPDATE points SET axis_cost =
    (SELECT sum(price * iif(axis = 'x', x * ifnull(copies, y), y * ifnull(copies, x))) FROM axes);

-- Each case's values in words, such as "bank.energy = 400 kWh" or "1.5 times the present PV".
CREATE VIEW choices AS
SELECT number, axis,
    ifnull(iif(value + 0 = 1, '', value || ' times ') || 'the present ' || plant,
        key || ' = ' || iif(value GLOB '*[0-9][kMGW]*' AND value NOT GLOB '*[/:]*',
            substitute(value, '[kMG]?Wh?$', '') || char(160) ||
            substitute(value, '^[^kMGW]*', ''), value) ||
        ifnull(char(160) || unit, '') || iif(copies > 1, printf(' (each of %d)', copies), '')) AS words
FROM (SELECT *, iif(axis = 'x', x, y) AS value FROM axes, points) ORDER BY number, axis;
