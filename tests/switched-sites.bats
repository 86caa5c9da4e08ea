#!/usr/bin/env bats
# Sites that are not convex, or have a peak charge: training, simulation and foresight.
# SITE_SEEDS="0 500" makes the runs on random sites longer.
load helpers

# random_sites KIND FIRST LAST: against an independent MILP of the whole tree.
random_sites() {
    # shellcheck disable=SC2086 # the variable holds two numbers
    python3 -B "$ROOT/tests/switched/check_sites.py" "$1" ${SITE_SEEDS:-$2 $3}
}

# A lattice of a day, on which futures have far too many pieces to be kept whole.
write_day() {
    awk 'BEGIN { print "stage,node,time,net_load_mw,p1,p2,p3"
        for (t = 1; t <= 24; t++) for (n = 1; n <= (t > 1 ? 3 : 1); n++)
            printf "%d,%d,%02d:00,%.4f,%s\n", t, n, t - 1, 0.7 + 0.9 * cos(t / 3.8) + 0.23 * n + 0.1 * sin(7 * t * n),
                t == 24 ? ",," : n == 1 ? "0.6,0.3,0.1" : n == 2 ? "0.25,0.5,0.25" : "0.1,0.2,0.7" }' >day.csv
    printf '%s\n' '[system]' 'lost_load_cost = 90000' '[battery bank]' 'energy = 4' 'charge_power = 1.1' \
        'discharge_power = 1.3' 'charge_efficiency = 0.9' 'initial = 1.5' '[generator diesel]' 'max_power = 1.2' \
        'cost = 210' '[import grid]' 'max_power = 1.6' 'cost = 160, 00:00-06:00 90' >site.ini
}

SWITCHED=(--set diesel.min_power=0.5 --set diesel.running_cost=30/h --set diesel.start_cost=45 --set grid.max_power=0.9)

@test "each key alone gives the bound and the policy of the MILP, and rows that obey the physics" {
    random_sites alone 0 29
    random_sites alone 98 98   # a peak that the load forces up
    random_sites alone 128 128 # one below the first cap
}

@test "so do the keys together" {
    random_sites together 0 4
}

@test "so does a site without a battery" {
    random_sites none 2 5
}

@test "unlike batteries get a valid bound, physical decisions and an honest gap" {
    random_sites unlike 0 4
    random_sites unlike 13 13 # a peak that the LP could pay for early
}

@test "a coarse training's interval holds that of a fine one" {
    write_day
    for flags in "${SWITCHED[*]}" "--set grid.peak_cost=400" "${SWITCHED[*]} --set grid.peak_cost=40"; do
        for gap in 3 0.3; do
            # shellcheck disable=SC2086 # several flags
            sddp-train site.ini day.csv $flags --gap $gap --log $gap.csv -o p.policy 2>notices
            grep -q 'certain.*gap reached' notices
        done
        for gaps in "3 0.3" "0.3 3"; do
            read -r one other <<<"$gaps"
            holds "$(final lower_bound "$one.csv") <= $(final upper_bound "$other.csv") + $(final upper_halfwidth "$other.csv")"
        done
    done
}

@test "with a peak charge, the bound and the policy enclose what SDDP finds" {
    write_day
    sddp-train -q site.ini day.csv --set grid.peak_cost=400 --log sweep.csv -o p.policy
    sddp-train -q site.ini day.csv --set grid.peak_cost=400 --method sddp --gap 0.02 --log sddp.csv -o p.policy
    holds "$(final lower_bound sddp.csv) <= $(final upper_bound sweep.csv) + $(final upper_halfwidth sweep.csv)"
    holds "$(final lower_bound sweep.csv) <= 1.0002 * $(final lower_bound sddp.csv)"
}

@test "a peak that the load forces up gets its gap from SDDP where caps would be too many" {
    write_day
    flags=(--set grid.peak_cost=4000 --set grid.max_power=5 --set diesel.max_power=0.1)
    sddp-train site.ini day.csv "${flags[@]}" --gap 0.003 --log auto.csv -o p.policy 2>notices
    grep -q '(95 %).*gap reached' notices
    sddp-train site.ini day.csv "${flags[@]}" --method sweep --gap 1 --log sweep.csv -o p.policy 2>notices
    grep -q 'certain.*gap reached' notices
    holds "$(final lower_bound auto.csv) <= $(final upper_bound sweep.csv) + $(final upper_halfwidth sweep.csv)"
    holds "$(final lower_bound sweep.csv) <= 1.0001 * $(final lower_bound auto.csv)"
}

@test "a count of iterations does not take a switched generator from the recursion" {
    write_day
    sddp-train site.ini day.csv "${SWITCHED[@]}" --iterations 50 -o counted.policy 2>notices
    grep -q 'certain.*gap reached' notices
    sddp-train -q site.ini day.csv "${SWITCHED[@]}" -o p.policy
    same counted.policy p.policy
}

@test "modes and peaks that multiply past the limit are refused at once" {
    write_day
    awk 'BEGIN { print "stage,node,net_load_mw,p1"; for (t = 1; t <= 3000; t++) print t ",1,1," (t < 3000 ? 1 : "") }' >long.csv
    run -1 sddp-train -q site.ini long.csv "${SWITCHED[@]}" --set diesel.min_up_time=40h \
        --set grid.cost=100 --set grid.peak_cost=40 -o p.policy
    [[ $output == *"in 41 modes"*"limit of 1000000; use fewer"* ]]
}

@test "policies and their paths are the same bytes on any number of threads" {
    write_day
    for threads in 1 3; do
        sddp-train -q site.ini day.csv "${SWITCHED[@]}" --set grid.peak_cost=40 --gap 2 --threads $threads -o $threads.policy
        policy-sim -q $threads.policy --paths 4 --policies sddp,mpc,foresight,peak-shaving --threads $threads >$threads.csv
    done
    same 1.policy 3.policy
    same 1.csv 3.csv
}

# The load is 1 MW, but 2 MW for the last 8 hours of January and 2.5 MW for an hour in February. The
# battery holds 4 MWh and can give 1.3 MW, so the least peaks are 1.5 and 1.2 MW.
@test "a replay pays each month's peak, and foresight the least there is" {
    write_day
    sddp-train -q site.ini day.csv --set grid.peak_cost=9000 --set grid.max_power=5 --set diesel.max_power=0 \
        --set grid.cost=100 --gap 2 -o p.policy
    awk 'BEGIN { print "time,net_load_mw"; for (h = 0; h < 48; h++)
        printf "2025-%s %02d:00,%g\n", h < 24 ? "01-31" : "02-01", h % 24, (h >= 16 && h < 24) ? 2 : h == 42 ? 2.5 : 1 }' >net.csv
    policy-sim -q p.policy --netload net.csv --totals --policies foresight,no-battery,peak-shaving,sddp,mpc >totals.csv
    mapfile -t peaks < <(column cost.grid.peak totals.csv)
    near "${peaks[0]}" "9000 * (1.5 + 1.2)" 0.1
    near "${peaks[1]}" "9000 * (2 + 2.5)" 1e-6
    # January's best threshold, 1.5 MW, holds in February.
    policy-sim -q p.policy --netload net.csv --policies peak-shaving | column grid.mw >imports
    near "$(sed -n 43p imports)" 1.5 0.02
    for rival in 2 3 4; do holds "${peaks[rival]} >= ${peaks[0]} - 0.1"; done
}

# 2 MW for an hour at 100 in each round, and each round counts half: 200 / (1 - 0.5).
@test "paths go round a cycle, and their costs are discounted" {
    printf '%s\n' '[import grid]' 'max_power = 5' 'cost = 100' >grid.ini
    printf '%s\n' stage,node,net_load_mw,cycle.to,cycle.discount,p1 1,1,0,,,1 2,1,2,1,0.5,1 >cycle.csv
    sddp-train -q grid.ini cycle.csv -o p.policy
    near "$(policy-sim p.policy --paths 1 --policies sddp --totals | column cost)" 400 0.05
    near "$(policy-sim p.policy --paths 1 --policies greedy --stages 4 --totals | column cost)" 300 1e-9
    run -1 policy-sim p.policy --policies foresight
    [[ $output == *"one with a cycle has none"* ]]
}

# The optima are those of the league's own README: an LP by HiGHS, or for the two that are not convex
# a recursion on 601 levels, which lies a little above.
@test "foresight finds the optimum of real years" {
    need_reference league
    while read -r site from to optimum tolerance; do
        site-replay -q "$REFERENCE/league/$site"/{system.ini,site.csv} --from "$from" --to "$to" --policies foresight |
            column cost | awk '{ sum += $1 } END { printf "%.4f\n", sum }' >total
        near "$(<total)" "$optimum" "$tolerance"
    done <<END
belgium-home 2024-01-01 2024-12-31 728.53 0.1
ouessant-island 2016-03-01 2016-12-27 1081524 500
rye-farm 2020-04-01 2021-02-28 23401.41 0.1
END
}
