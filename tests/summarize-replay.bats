#!/usr/bin/env bats
# summarize on replays of real sites: generators, peaks, clocks, and intervals from weeks.
# shellcheck disable=SC2016 # awk programs are quoted
load helpers

# Four half hours around the end of March, by the local clock. In UTC all are in March.
site() {
    cat <<'END'
policy,path,stage,time,hours,net_load_p10_mw,set.mw,set.on,set.starts,set.fuel_litres,old.mw,grid.mw,cost.grid,cost.grid.peak,cost
sddp,1,1,2024-03-31 23:00+02:00,0.5,,3,2,2,7,0,4,2,40,42
sddp,1,2,2024-03-31 23:30+02:00,0.5,1,1,1,0,3,2,6,3,20,23
sddp,1,3,2024-04-01 00:00+02:00,0.5,1,0,0,0,0,1,5,2.5,50,52.5
sddp,1,4,2024-04-01 00:30+02:00,0.5,1,2,1,1,5,1,2,1,0,1
END
}

# weeks COUNT SEED [PEAK]: a row a day from Monday 2024-01-01. Greedy pays 100 a day; sddp saves
# from 0 to 20 a day, the same all week; foresight saves 30. With PEAK, greedy alone pays that on
# the first of each month.
weeks() {
    python3 - "$@" <<'END'
import datetime, random, sys
count, seed, peak = (list(map(int, sys.argv[1:])) + [0])[:3]
random.seed(seed)
savings = [random.uniform(0, 20) for _ in range(count)]
print("policy,path,stage,time,cost.grid.peak,cost")
for policy in "sddp", "greedy", "foresight":
    for i in range(7 * count):
        day = datetime.date(2024, 1, 1) + datetime.timedelta(i)
        charge = peak * (policy == "greedy" and day.day == 1)
        cost = 100 + charge - {"sddp": savings[i // 7], "greedy": 0, "foresight": 30}[policy]
        print(policy, 1, i + 1, f"{day} 00:00", charge, cost, sep=",")
END
}

margin() {
    awk "BEGIN { print $(metric "$1" "$2" "$3" ci_high) - $(metric "$1" "$2" "$3") }"
}

@test "starts, running hours and litres add up, and a peak is the highest step" {
    site | summarize --format csv >summary.csv
    [ "$(grep -E 'starts|hours|litres|peak_mw' summary.csv | cut -d, -f2,3 | paste -sd' ')" = \
        'set.running_hours,2 set.starts,3 set.fuel_litres,15 grid.peak_mw,6' ]
    run -1 grep p10 summary.csv
    site | summarize >table
    grep -qE '^  grid peak charge +110.00 ' table
    grep -qE '^  set running hours +2.0' table
    grep -A1 -x 'Peak (kW)' table | grep -qE '^  grid +6,000'
}

@test "totals give the same figures" {
    printf '%s\n' policy,path,hours,set.running_hours,set.starts,set.fuel_litres,grid.peak_mw,cost \
        sddp,1,2,2,3,15,6,1 sddp,2,2,4,1,5,2,1 | summarize --format csv >summary.csv
    [ "$(tail -n +3 summary.csv | cut -d, -f2,3 | paste -sd' ')" = \
        'set.running_hours,3 set.starts,2 set.fuel_litres,10 grid.peak_mw,4' ]
}

@test "months follow the written clock, each with its hours and its own peaks" {
    site | summarize --by month --format csv >months.csv
    of() { awk -F, -v metric="$1" '$3 == metric { print $1 "=" $4 }' months.csv | paste -sd' '; }
    [ "$(of grid.peak_mw)" = '2024-03=6 2024-04=5' ]
    [ "$(of hours)" = '2024-03=1 2024-04=1' ]
    [ "$(of set.running_hours)" = '2024-03=1.5 2024-04=0.5' ]
    [ "$(of old.running_hours)" = '2024-03=0.5 2024-04=1' ]
    [ "$(of cost.grid.peak)" = '2024-03=60 2024-04=50' ]
}

@test "without greedy, no-battery and peak-shaving serve as the baseline" {
    for rival in no-battery peak-shaving; do
        printf '%s\n' policy,path,cost $rival,1,9 sddp,1,5 | summarize -q --format csv >summary.csv
        [ "$(metric sddp saving summary.csv)" = 4 ]
    done
}

@test "resampling independent weeks gives Student's interval" {
    # Student's t at 97.5 %, for 7 and for 39 degrees of freedom.
    for case in 8:2.365 40:2.023; do
        weeks "${case%:*}" 1 >replay.csv
        summarize --format csv replay.csv >summary.csv
        expected=$(awk -F, -v t="${case#*:}" '$1 == "sddp" && $3 % 7 == 1 { x = 7 * (100 - $6); n++; s += x; q += x * x }
            END { print t * sqrt(n * (q - s * s / n) / (n - 1)) }' replay.csv)
        near "$(margin sddp saving summary.csv)" "$expected" "0.07 * $expected"
        near "$(margin sddp saving_percent summary.csv)" "$expected / (7 * ${case%:*})" 0.3
        near "$(margin sddp captured_percent summary.csv)" "$expected / (2.1 * ${case%:*})" 1
        near "$(margin foresight saving summary.csv)" 0 1e-6
        [ -z "$(metric sddp cost summary.csv ci_low)" ]
    done
    summarize replay.csv | grep -A1 '^Saving against' | grep -q '95 % interval .*±'
    (head -n 1 replay.csv && tail -n +2 replay.csv | sort -t, -k3,3nr -s) | summarize --format csv >again.csv
    near "$(margin sddp saving again.csv)" "$(margin sddp saving summary.csv)" 1e-3
}

@test "neither a steady peak charge nor a short last week passes for chance" {
    weeks 17 1 5000 | awk -F, 'NR == 1 || $3 <= 114' | summarize --format csv >summary.csv
    [ "$(metric foresight saving summary.csv)" = $((114 * 30 + 4 * 5000)) ]
    near "$(margin foresight saving summary.csv)" 0 1e-6
}

@test "too short a replay has no interval" {
    for arguments in '3 1' '8 1 5000'; do
        # shellcheck disable=SC2086 # they are several
        weeks $arguments | summarize --format csv >summary.csv
        holds "$(metric sddp saving summary.csv) > 0"
        [ -z "$(metric sddp saving summary.csv ci_low)" ]
    done
}

@test "a bill near zero does not blow up a percentage's margin, or the parts' shares" {
    weeks 8 1 | awk -F, -v OFS=, 'NR == 1 { print $0, "cost.sold,cost.grid"; next }
        { sold = $3 <= 28 ? -199 : 0; grid = $6; $6 += sold; print $0, sold, grid }' >replay.csv
    summarize --format csv replay.csv >summary.csv
    [ "$(metric greedy cost summary.csv)" = 28 ]
    near "$(margin sddp saving_percent summary.csv)" "100 * $(margin sddp saving summary.csv) / 28" 0.1
    summarize replay.csv | grep '^  sold' >row
    run -1 grep % row
}
