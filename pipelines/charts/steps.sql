-- The steps of SDDP and of the baseline. The join supplies `time` where a lattice has none.
CREATE TABLE IF NOT EXISTS steps AS
SELECT trajectories.rowid AS id, policy, path, stage, time, hours, cost, net_load_mw,
    ifnull(time LIKE '____-%', 0) AS is_replay
FROM trajectories NATURAL LEFT JOIN (SELECT NULL AS time) WHERE policy IN ('sddp', :BASELINE);

-- With the hour at which each ends, counted from the first midnight. A replay may skip steps.
CREATE VIEW IF NOT EXISTS timed_steps AS
SELECT *, hour_of(first_value(time) OVER run) + iif(is_replay,
    (unixepoch(time) - unixepoch(first_value(time) OVER run)) / 3600. + hours,
    sum(hours) OVER run) AS hour
FROM steps WINDOW run AS (PARTITION BY policy, path ORDER BY stage);
