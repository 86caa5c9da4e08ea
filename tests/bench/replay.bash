# Walking forward through real years, and one plan.
# shellcheck disable=SC2154 # tests/bench/run sets $root and $reference

# replay_goal NAME MULTIPLE SITE FROM TO
replay_goal() {
    ln -sfn "$reference/league/$3" real-site
    goal "$1" 3 "$2" 300 "site-replay real-site/system.ini real-site/site.csv --from $4 --to $5"
}

# house_years N: the example house's year, that many times over.
house_years() {
    awk -F, -v years="$1" 'NR == 1 { print; next } { rows[NR] = substr($0, 5) }
        END { for (y = 0; y < years; y++) for (i = 2; i <= NR; i++) print 2022 + y rows[i] }' \
        "$root/data/house/site.csv"
}

goals_heading "Replays under sddp and greedy"
if [ -d "$reference/league" ]; then
    replay_goal "Belgium, a year of hours" 0.3 belgium-home 2024-01-01 2024-12-31
    replay_goal "Ouessant, ten months with a diesel set" 0.6 ouessant-island 2016-03-01 2016-12-27
    replay_goal "Aargau, eight months of 15 minutes with a peak" 3 aargau-business 2019-04-01 2019-11-30
    ln -sfn "$reference/league/belgium-home" real-site
    goal "site-plan, Belgium, from two years of history" 9 1/250 - \
        "site-plan real-site/system.ini real-site/site.csv --at '2025-01-01 13:00' --level bank=50%"
else
    echo "skipped: no reference data in \$REFERENCE/league"
fi

# Both start in the second year, so that every plan has the same history to read.
house_years 2 >two-years.csv
house_years 11 >eleven-years.csv
ln -sf "$root/data/house/system.ini" house.ini
measure 1 "site-replay house.ini two-years.csv --from 2023-01-01"
one_year="$seconds $megabytes"
measure 1 "site-replay house.ini eleven-years.csv --from 2023-01-01"
heading "At ten times the period"
echo "$one_year $seconds $megabytes" | awk '{ printf "%-50s %7.3f %7.3f  x%-6.1f %4d %5d  x%.1f\n",
    "the example house, one year to ten", $1, $3, $3 / $1, $2, $4, $4 / $2 }'
