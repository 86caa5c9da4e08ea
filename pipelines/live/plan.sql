-- The plan in the terms of the page. Several batteries, or sources, are summed.
CREATE TABLE columns AS SELECT cid, name FROM pragma_table_info('plan');

CREATE TABLE batteries AS
SELECT name, sum(value * (key = 'energy')) * sum(value * (key = 'count')) AS capacity
FROM system WHERE kind = 'battery' GROUP BY name HAVING capacity > 0 ORDER BY min(rowid);

CREATE TABLE sources AS
SELECT kind, name, (SELECT cid FROM columns WHERE columns.name = system.name || '.price') AS price,
       (SELECT cid FROM columns
        WHERE columns.name IN (system.name || '.mw', system.name || '.export_mw')) AS power,
       (SELECT cid FROM columns WHERE columns.name = system.name || '.sets_to_run') AS sets
FROM system WHERE kind IN ('import', 'generator', 'export') GROUP BY name
ORDER BY kind <> 'import', kind <> 'generator', min(rowid);

CREATE TABLE steps AS
SELECT plan.rowid - 1 AS x, time, substr(time, 12, 5) AS clock,
       substr('SunMonTueWedThuFriSat', 1 + 3 * strftime('%w', substr(time, 1, 10)), 3) AS day,
       cell('plan', plan.rowid, (SELECT price FROM sources LIMIT 1)) AS price,
       cell('plan', plan.rowid, 'load_mw') AS load, cell('plan', plan.rowid, 'pv_mw') AS pv,
       cell('plan', plan.rowid, '*.charge_mw') - cell('plan', plan.rowid, '*.discharge_mw') AS charge,
       cell('plan', plan.rowid, '*.mw') - cell('plan', plan.rowid, '*.export_mw') AS supply,
       cell('plan', plan.rowid, '*.stored_mwh') / capacity AS level,
       cell('plan', plan.rowid, '*.stored_p10_mwh') / capacity AS low,
       cell('plan', plan.rowid, '*.stored_p90_mwh') / capacity AS high
FROM plan, (SELECT sum(capacity) AS capacity FROM batteries);

-- The present step, by column.
CREATE TABLE present AS SELECT name, cell('plan', 1, cid) AS value FROM columns;
