-- Each policy's share of the paths in 24 equal bins of cost, with an empty bin to either side.
WITH RECURSIVE bins (bin) AS (SELECT -1 UNION SELECT bin + 1 FROM bins WHERE bin < 24),
range AS (SELECT min(cost) AS least,
              iif(max(cost) > min(cost), max(cost) - min(cost), abs(max(cost)) + 1) / 23 AS width
          FROM totals),
counts AS (SELECT policy, round((cost - least) / width) AS bin, count(*) AS found
           FROM totals, range GROUP BY policy, bin),
policies AS (SELECT policy, count(*) AS paths, min(rowid) AS place FROM totals GROUP BY policy)
SELECT policy, least + bin * width AS cost, 100. * ifnull(found, 0) / paths AS percent
FROM policies, bins, range LEFT JOIN counts USING (policy, bin) ORDER BY place, bin;
