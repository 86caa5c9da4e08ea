-- Each policy's saving by month, with the months numbered and named for an axis. The site without
-- a battery is left out, as it would flatten the rest.
SELECT policy, dense_rank() OVER (ORDER BY month) AS position,
    substr('JanFebMarAprMayJunJulAugSepOctNovDec', 3 * substr(month, 6) - 2, 3) AS month,
    substr(month, 1, 4) AS year, mean AS saving
FROM by_month WHERE metric = 'saving' AND policy NOT IN (:BASELINE, 'no-battery')
ORDER BY min(rowid) OVER (PARTITION BY policy), position;
