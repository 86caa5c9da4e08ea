# How time and memory grow with the problem, and what sharing the cores and reading cost.

# unlike_batteries N: N batteries that cannot be pooled, of 5,000 MWh in all.
unlike_batteries() {
    awk -v n="$1" 'BEGIN {
        print "[system]\nlost_load_cost = 1000"
        for (i = 1; i <= n; i++)
            printf "[battery b%d]\nenergy = %g\ncharge_power = %g\ndischarge_power = %g\ncharge_efficiency = %g\n",
                i, 5000 / n, 1000 / n, 1000 / n, 0.98 - 0.15 * i / n
        print "[generator thermal]\nmax_power = 300\ncost = 200\n[import grid]\nmax_power = 200\ncost = 100"
    }'
}

sweep="sddp-train system.ini -o policy"
sddp="sddp-train --forward 10 --iterations 5 -o policy"
make_lattice small.csv
make_lattice long.csv --days 40
make_lattice wide.csv --nodes 100
unlike_batteries 3 >3.ini
unlike_batteries 30 >30.ini
sddp-train -q system.ini small.csv -o small.policy
sddp-train -q system.ini long.csv -o long.policy
heading "At ten times the size"
compare "stages, 96 to 960: sweep" "$sweep small.csv" "$sweep long.csv"
compare "stages, 96 to 960: SDDP" "$sddp 3.ini small.csv" "$sddp 3.ini long.csv"
compare "stages, 96 to 960: simulation" "policy-sim small.policy | summarize" "policy-sim long.policy | summarize"
compare "nodes, 10 to 100: sweep" "$sweep small.csv" "$sweep wide.csv"
compare "nodes, 10 to 100: SDDP" "$sddp 3.ini small.csv" "$sddp 3.ini wide.csv"
compare "unlike batteries, 3 to 30: SDDP" "$sddp 3.ini small.csv" "$sddp 30.ini small.csv"
compare "paths, 2,000 to 20,000: simulation" "policy-sim small.policy --paths 2000 | summarize" \
    "policy-sim small.policy --paths 20000 | summarize"

crowd="seq $((4 * $(nproc))) | xargs -P 0 -I@ sddp-train five-unlike.ini lattice.csv --iterations 10 -o /dev/null"
awk 'BEGIN { print "time,mw"; split("31 28 31 30 31 30 31 31 30 31 30 31", days, " ")
    for (y = 2021; y <= 2022; y++) for (m = 1; m <= 12; m++) for (d = 1; d <= days[m]; d++) for (i = 0; i < 1440; i++)
        printf "%d-%02d-%02d %02d:%02d,%.3f\n", y, m, d, i / 60, i % 60, 400 + 90 * rand() }' >minutes.csv
heading "The second beside the first"
compare "4 runs a core: one thread each, then all threads" "$crowd --threads 1" "$crowd"
compare "simulation: totals only, then every row summarised" "policy-sim small.policy --paths 5000 --totals" \
    "policy-sim small.policy --paths 5000 | summarize"
compare "a million rows: awk sums, then series-tidy reads" "awk -F, '{ s += \$2 } END { print s }' minutes.csv" \
    "series-tidy minutes.csv"
