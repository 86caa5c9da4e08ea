-- The steps of SDDP and of the baseline. The join supplies `time` where a lattice has none.
CREATE TABLE steps AS
SELECT trajectories.rowid AS id, policy, path, stage, time, hours, cost, net_load_mw,
    ifnull(time LIKE '%-%', 0) AS is_replay
FROM trajectories NATURAL LEFT JOIN (SELECT NULL AS time) WHERE policy IN ('sddp', :BASELINE);
