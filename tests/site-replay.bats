#!/usr/bin/env bats
# site-replay: its rows, its period, and what it says of bad input.
# shellcheck disable=SC2016,SC2154 # awk programs; bats sets $stderr
load helpers
load site-replay

setup() {
    set -o pipefail
    cd "$BATS_TEST_TMPDIR" || return
    cut_site house 2022-04-10 2022-04-30 >site.csv
}

@test "every policy's rows balance, and add up to the bill that the table's prices give" {
    site-replay "$HOUSE" site.csv --policies "$CAUSAL,foresight" -o paths.csv
    [ "$(wc -l <paths.csv)" -eq $((1 + 7 * 6 * 24)) ]
    [ "$(column time paths.csv | sed -n '1p;$p' | xargs)" = "2022-04-24 00:00 2022-04-29 23:00" ]
    # The tariff of data/house/system.ini. The 24th is a Sunday.
    by_name '
        function off(a, b) { return (a - b) ^ 2 > 1e-12 * (1e-6 + b * b) }
        NR == FNR { net[$1] = v("load_mw") - v("pv_mw"); spot[$1] = v("spot"); next }
        { t = v("time"); hour = substr(t, 12, 2) + 0
          buy = 1.19 * spot[t] + (t >= "2022-04-25" && hour >= 17 && hour < 21 ? 170 : 120)
          if (v("stage") == 1) level = 0.005
          level += 0.95 * v("bank.charge_mw") - v("bank.discharge_mw") / 0.95
          bill = buy * v("grid.mw") - (spot[t] - 10) * v("feed-in.export_mw") + 20 * v("bank.discharge_mw")
          bill += v("final") * 100 * (0.005 - level)
          supply = v("grid.mw") - v("feed-in.export_mw") + v("bank.discharge_mw") - v("bank.charge_mw")
          if (off(supply - v("spill_mw"), net[t]) || off(level, v("bank.stored_mwh")) ||
              off(v("grid.price"), buy) || (bill - v("cost")) ^ 2 > 1e-12) { print; exit 1 } }' \
        site.csv paths.csv
}

@test "sddp lies between greedy and foresight at each example site" {
    for case in "house $HOUSE 2022-03-01 2022-03-25" "village $VILLAGE 2022-03-01 2022-03-25" \
        "business $BUSINESS 2022-03-01 2022-03-20"; do
        read -r name system from until <<<"$case"
        cut_site "$name" "$from" "$until" | site-replay "$system" --policies sddp,greedy,foresight -o paths.csv
        holds "$(cost foresight paths.csv) < $(cost sddp paths.csv)"
        holds "$(cost sddp paths.csv) < $(cost greedy paths.csv)"
    done
}

@test "where all days are alike, both planners find the optimum at 15, 30 and 60 minutes" {
    printf '[battery b]\nenergy = 8\ncharge_power = 4\ndischarge_power = 4\n' >system.ini
    printf '[import grid]\nmax_power = 9\ncost = 200, 00:00-06:00 100\n' >>system.ini
    for minutes in 15 30 60; do
        awk -v step=$minutes 'BEGIN { print "time,load_mw,pv_mw"
            for (m = 0; m < 16 * 1440; m += step) { h = int(m % 1440 / 60)
                printf "2023-05-%02d %02d:%02d,1,%g\n", 1 + m / 1440, h, m % 60, (h >= 10 && h < 14) * 2.25 } }' |
            site-replay system.ini --policies sddp,mpc -o paths.csv
        # The night buys its own 6 MWh and 7 more, which leaves room for the surplus of 5 at noon.
        # Of the evening's 10, the battery's 8 leave 2 to buy by day.
        for policy in sddp mpc; do
            near "$(cost $policy paths.csv)" $((2 * (13 * 100 + 2 * 200))) 3
        done
    done
}

@test "the bytes depend on neither the threads nor the other policies" {
    cut_site house 2022-04-01 2022-05-04 >long.csv # more plans than one batch
    site-replay "$HOUSE" long.csv --policies mpc,sddp --threads 1 -o one.csv
    site-replay "$HOUSE" --policies sddp --threads 3 <long.csv >three.csv
    same <(grep -v ^mpc one.csv) three.csv
}

@test "a cache is shared between sizes, mended when damaged, and changes no byte" {
    replay() { site-replay "$HOUSE" site.csv --to 2022-04-25 --policies sddp,mpc "$@"; }
    replay --cache kept --set 'bank.energy=6 kWh' >/dev/null
    files=(kept/*)
    [ "${#files[@]}" -eq 4 ]
    truncate -s 999 "${files[0]}"
    printf damage | dd of="${files[1]}" bs=1 seek=300 conv=notrunc status=none
    touch -d 2001-01-01 kept/*
    same <(replay --cache kept) <(replay)
    [ "$(find kept -type f -mtime -1 | wc -l)" -eq 2 ]
    same <(replay --cache kept --set pv.scale=2) <(replay --set pv.scale=2)
    same <(replay --cache kept --seed 2) <(replay --seed 2)
    fails 1 "no/such: cannot make this folder" replay --cache no/such
}

@test "--from and --to take dates and times, and include both ends" {
    site-replay "$HOUSE" site.csv --policies greedy --from '2022-04-26 22:00' --to 2022-04-27 -o paths.csv
    [ "$(column time paths.csv | sed -n '1p;$p' | xargs)" = "2022-04-26 22:00 2022-04-27 23:00" ]
    run -0 --separate-stderr site-replay "$HOUSE" site.csv --from 2022-04-01 --to '2022-04-10 05:00'
    [ "${#lines[@]}" -eq 13 ]
    contains "$stderr" "the period is cut"
    contains "$stderr" "only 0.0 days of history"
    fails 1 "load is measured from 2022-04-10 00:00 to 2022-04-29 23:00" \
        site-replay "$HOUSE" site.csv --from 2022-05-01
    fails 1 "only 10.0 days are measured" site-replay "$HOUSE" site.csv --to 2022-04-19
    fails 2 "'26.4.2022' is not a date" site-replay "$HOUSE" site.csv --from 26.4.2022
    fails 2 "'best' is not a policy" site-replay "$HOUSE" site.csv --policies sddp,best
    fails 2 "greedy is named twice" site-replay "$HOUSE" site.csv --policies greedy,greedy
}

@test "a step without its load or its price is left out, and that is said" {
    edit 'if ($1 ~ /04-25 0[3-5]/) $3 = ""; if ($1 ~ /04-27 18/) $5 = ""' | grep -v '04-26\|04-12' >gaps.csv
    run -0 --separate-stderr site-replay "$HOUSE" gaps.csv --from 2022-04-24 --policies sddp,foresight -o paths.csv
    contains "$stderr" "load_mw is missing in 27 of 144 steps, the first at 2022-04-25 03:00"
    contains "$stderr" "spot is missing in 1 of 144 steps, the first at 2022-04-27 18:00"
    [ "$(grep -c ^sddp paths.csv)" -eq 116 ]
    holds "$(cost foresight paths.csv) <= $(cost sddp paths.csv)"
    edit '$5 = ""' >unpriced.csv
    fails 1 "no step of the period can be replayed, as spot is missing" site-replay "$HOUSE" unpriced.csv
}

@test "a gap over the turn of the month starts a new peak" {
    cut_site business 2022-03-16 2022-04-03 | grep -v '04-01 0' >gaps.csv
    site-replay -q "$BUSINESS" gaps.csv --from 2022-03-31 --policies greedy,sddp,foresight -o paths.csv
    by_name '{ key = v("policy") substr(v("time"), 1, 7); paid[key] += v("cost.grid.peak")
               if (v("grid.mw") > peak[key]) peak[key] = v("grid.mw") }
        END { for (key in paid) { count++; if ((paid[key] - 11000 * peak[key]) ^ 2 > 1e-6) exit 1 }
              exit count != 6 }' paths.csv
}

@test "days of 23 and 25 hours are replayed whole, on the local clock" {
    for case in '2022-03-12 2022-03-29 2022-03-27 23' '2022-10-15 2022-11-01 2022-10-30 25'; do
        read -r from until day hours <<<"$case"
        cut_site house "$from" "$until" | edit '$1 = $1 "+01:00"' - >winter-time.csv
        series-join -q winter-time.csv --zone Europe/Berlin -o zoned.csv
        site-replay "$HOUSE" zoned.csv --policies sddp -o paths.csv
        [ "$(grep -c ",$day " paths.csv)" -eq "$hours" ]
        # The Monday after has its higher fee from 17:00 to 21:00 as written.
        [ "$(by_name 'NR == FNR { spot[$1] = v("spot"); next }
            v("grid.price") - 1.19 * spot[v("time")] > 150 { print substr(v("time"), 12, 2) }' \
            zoned.csv paths.csv | tail -n 4 | xargs)" = "17 18 19 20" ]
    done
}

@test "--set changes the system, and scales PV together with its forecast" {
    edit '$2 *= 2; $4 *= 2' >double.csv
    same <(site-replay "$HOUSE" site.csv --to 2022-04-24 --set pv.scale=2) \
        <(site-replay "$HOUSE" double.csv --to 2022-04-24)
    site-replay "$HOUSE" site.csv --set bank.energy=0 --policies sddp,no-battery,foresight -o paths.csv
    near "$(cost sddp paths.csv)" "$(cost foresight paths.csv)" 1e-6
}

@test "a column of remarks does no harm, and a spreadsheet's #N/A is unknown" {
    replay() { site-replay -q "$HOUSE" --to 2022-04-24 --policies greedy; }
    same <(edit 'if (NR == 345) $5 = ""' | replay) \
        <(edit 'if (NR == 345) $5 = "#N/A"' | sed '1s/$/,Remarks/; 2,$s/$/,checked/' | replay)
    edit 'if (NR == 345) $5 = "dear"' >wrong.csv
    fails 1 "spot is 'dear', which is not a number" site-replay "$HOUSE" wrong.csv
}

@test "a missing column is named, with those that the table has" {
    cut -d, -f1-4 site.csv >no-spot.csv
    fails 1 "there is no column 'spot', only time, pv_mw, load_mw, pv_forecast_mw" site-replay "$HOUSE" no-spot.csv
    cut -d, -f1,2,5 site.csv >no-load.csv
    fails 1 "there is no column 'load_mw'" site-replay "$HOUSE" no-load.csv
    cut -d, -f1,3- site.csv >no-pv.csv
    fails 1 "there is pv_forecast_mw but no pv_mw" site-replay "$HOUSE" no-pv.csv
    fails 1 "pv_mw is not known a day ahead" site-replay "$HOUSE" site.csv --set 'feed-in.max_power=column pv_mw'
    edit 'if (NR == 30) $3 = 1e30' >absurd.csv
    fails 1 "load_mw is 1e+30 at 2022-04-11 04:00" site-replay "$HOUSE" absurd.csv
}

@test "units and clocks that do not go together are named, and a sound table gets no word" {
    said() { edit "$1" | site-replay "$HOUSE" --policies greedy -o paths.csv 2>&1; }
    [ -z "$(said '')" ]
    contains "$(said '$2 *= 1000')" "times load_mw, so their units look wrong"
    contains "$(said '$4 *= 1000')" "times pv_mw, so their units look wrong"
    contains "$(said '$5 /= 1000')" "a price is read per MWh"
    contains "$(said '$2 *= 1000; $3 *= 1000; $4 *= 1000')" "check the units"
    contains "$(said 'was[NR] = $4; $4 = was[NR - 2]')" "pv_forecast_mw runs 120 minutes behind pv_mw"
    contains "$(said 'was[NR] = $2; $2 = was[NR - 8] + 0')" "is it on another clock"
}

@test "following hourly levels on finer steps keeps to the peak and beats greedy" {
    cut_site business 2022-03-01 2022-03-22 >business.csv
    site-replay "$BUSINESS" business.csv --follow-levels 1h -o paths.csv
    [ "$(grep -c ^sddp paths.csv)" -eq $((7 * 48)) ]
    holds "$(cost sddp paths.csv) < $(cost greedy paths.csv)"
    holds "$(metric sddp grid.peak_mw summary.csv) < $(metric greedy grid.peak_mw summary.csv)"
    fails 1 "its steps of 60 minutes do not make up steps of 30" site-replay "$HOUSE" site.csv --follow-levels 30m
    fails 2 "'7m' is not a whole part of a day" site-replay "$HOUSE" site.csv --plan-every 7m
}

@test "following levels, a negative price tempts no import beyond the planned peak" {
    # Spilling PV to import at noon earns 3 cents a kWh, and a higher peak costs 50 a kW.
    awk -F, -v OFS=, 'NR > 1 && $1 ~ / 1[1-3]:/ { $5 = -125 } 1' site.csv >negative.csv
    site-replay "$HOUSE" negative.csv --set grid.peak_cost=50/kW --set 'system.lost_load_cost=500/kWh' \
        --policies sddp --follow-levels 1h -o paths.csv
    # Sun and battery carry these days, so the peak stays under 10 W.
    by_name 'FNR > 1 { tempted += v("grid.price") < 0; paid += v("cost.grid.peak") }
        END { exit !(tempted == 18 && paid < 0.5) }' paths.csv
}

@test "greedy matches the league's reference costs" {
    need_reference league
    # From league/README.md, where they come from another program.
    while read -r site from to expected; do
        site-replay "$REFERENCE/league/$site"/{system.ini,site.csv} --from "$from" --to "$to" --policies greedy -o paths.csv
        near "$(cost greedy paths.csv)" "$expected" "$expected / 10000"
    done <<'END'
sydney-home 2011-09-01 2012-06-25 232.33
belgium-home 2024-01-01 2024-12-31 834.92
ouessant-island 2016-03-01 2016-12-27 1348059
rye-farm 2020-04-01 2021-02-28 38765.65
aargau-business 2019-04-01 2019-11-30 2320.16
END
}
