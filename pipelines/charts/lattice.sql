-- A lattice's first day: a row for each node, and one for each of its three likeliest moves.
-- The join supplies the columns that a lattice may lack.
WITH stages AS (
    SELECT stage, hour_of(first_value(max(time)) OVER so_far) AS start,
        sum(ifnull(max(hours), 1)) OVER so_far - ifnull(max(hours), 1) AS elapsed
    FROM lattice NATURAL LEFT JOIN (SELECT NULL AS time, NULL AS hours)
    WHERE stage >= 1 GROUP BY stage WINDOW so_far AS (ORDER BY stage)),
nodes AS MATERIALIZED (
    SELECT lattice.rowid AS id, stage, node, start + elapsed AS hour, net_load_mw
    FROM lattice JOIN stages USING (stage) WHERE elapsed <= 24),
moves AS (
    SELECT here.*, next.hour AS next_hour, next.net_load_mw AS next_net_load_mw,
        cell('lattice', here.id, printf('p%d', next.node)) AS probability
    FROM nodes AS here JOIN nodes AS next ON next.stage = here.stage + 1)
SELECT hour, net_load_mw, NULL AS next_hour, NULL AS next_net_load_mw, NULL AS probability
FROM nodes UNION ALL
SELECT hour, net_load_mw, next_hour, next_net_load_mw, probability
FROM (SELECT *, row_number() OVER (PARTITION BY id ORDER BY probability DESC) AS place FROM moves)
WHERE probability > 0 AND (place <= 3 OR stage = 1);
