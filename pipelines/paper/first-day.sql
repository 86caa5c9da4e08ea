-- Each path's row for hour 24, with the cost of the whole first day.
UPDATE trajectories SET cost = day.cost
FROM (SELECT path, sum(cost) AS cost FROM trajectories WHERE stage <= 24 GROUP BY path) AS day
WHERE stage = 24 AND trajectories.path = day.path;
DELETE FROM trajectories WHERE stage != 24;
ALTER TABLE trajectories DROP COLUMN final;
SELECT * FROM trajectories;
