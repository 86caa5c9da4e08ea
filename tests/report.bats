#!/usr/bin/env bats
# The studies' reports and the data behind their charts.
# shellcheck disable=SC2016 # $ and ` stand for themselves in the names here
load helpers
load studies

# One study of the example year serves the tests that only read.
setup_file() {
    export STUDY=$BATS_FILE_TMPDIR/out
    run_study study OUT="$STUDY" DAYS=3 PATHS=200
}

# with_commas NUMBER
with_commas() {
    python3 -c 'import sys; print(f"{float(sys.argv[1]):,.0f}")' "$1"
}

@test "a report is one file that holds every chart and refers to nothing outside" {
    well_formed "$STUDY"/*.svg
    [ "$(grep -c '^<svg' "$STUDY/report.html")" = 9 ]
    [ "$(find "$STUDY"/*.svg | wc -l)" = 9 ]
    run -1 grep -E "<(script|link|img|image)|src=|url\(|href=.[^#]" "$STUDY/report.html"
    [ -z "$(grep -oE " id=.[^'\"]+" "$STUDY/report.html" | sort | uniq -d)" ]
}

@test "a warning about the inputs stands below the answer until its cause is gone" {
    run_study study PV_FLAGS='--unit kW' 2>/dev/null
    shown out/report.html >text
    [[ $(sed -n 4,6p text) == *"Warning: PV peaks at 1.6"*"is one of them in another unit?"* ]]
    run_study study
    run -1 grep 'class="warning"' out/report.html
}

@test "it opens with the answer and the summary's figures" {
    shown "$STUDY/report.html" >text
    percent=$(printf %.1f "$(metric sddp saving_percent "$STUDY/summary.csv")")
    contains "$(sed -n 3p text)" "Over 3 days the optimised policy costs \$"
    contains "$(sed -n 3p text)" "($percent %) less than the greedy rule"
    for policy in sddp greedy; do
        contains "$(grep -A1 -ix -m1 $policy text)" "$(with_commas "$(metric $policy cost "$STUDY/summary.csv")") ± "
    done
}

@test "the dispatch chart's flows balance the net load" {
    awk -F, 'NR > 1 { rows++; gap = $9 + $10 + $11 + $12 - $6 - $7 - $8 - $4; if (gap * gap > 1e-6) bad++ }
        END { exit bad || rows != 2 * 2 * 72 }' "$STUDY/dispatch.csv"
    shown "$STUDY/dispatch-sddp.svg" >labels
    for label in thermal grid Charging Discharging 'Net load' 'Power (MW)' 'Stored energy (GWh)'; do
        grep -qxF "$label" labels
    done
}

@test "the level's bands agree with summarize" {
    summarize --by stage --format csv "$STUDY/trajectories.csv" |
        grep '^sddp,12,[^,]*,bank.stored_mwh,' | cut -d, -f5- | tr , '\n' >theirs
    grep '^sddp,' "$STUDY/levels.csv" | sed -n 12p | cut -d, -f3- | tr , '\n' >ours
    [ "$(wc -l <ours)" = 6 ]
    near "$(head -n 1 ours)" "$(head -n 1 theirs)" 0.01
    paste theirs ours | while read -r theirs ours; do near "$ours" "$theirs" 150; done
}

@test "the cost histogram holds every path, around the right mean" {
    read -r total mean < <(awk -F, '$1 == "greedy" { n += $3; sum += $2 * $3 } END { print n, sum / n }' \
        "$STUDY/costs.csv")
    near "$total" 100 1e-6
    near "$mean" "$(metric greedy cost "$STUDY/summary.csv")" "0.01 * $mean"
}

@test "the load's history is that of the days that were sampled" {
    expected=$(grep ' 10:00,' "$STUDY/load-history.csv" | tee rows | cut -d, -f1 | date -f - +%u >days
        paste -d, days rows | awk -F, '$1 <= 5 { sum += $3; n++ } END { print sum / n }')
    near "$(awk -F, '$1 == "history" && $2 == 10 { print $3 }' "$STUDY/load-profile.csv")" "$expected" 0.01
}

@test "stored energy is worth less the more there is, at each of 24 hours" {
    awk -F, 'NR > 1 { if ($1 in last && $3 > last[$1] + 1e-6) bad++; hours += !($1 in last); last[$1] = $3 }
        END { exit bad || hours != 24 }' "$STUDY/stored-value.csv"
}

@test "a village at 15-minute steps is shown in kW" {
    run_study study PV="$DATA/village/pv.csv" LOAD="$DATA/village/load.csv" \
        SYSTEM="$DATA/village/system.ini" STEP=15m
    shown out/report.html >text
    for label in 'Power (kW)' 'Stored energy (kWh)' 'Worth ($/kWh)' 'Load (kW)' 'Net load (kW)'; do
        grep -qxF "$label" text
    done
    run -1 grep -w 'MWh\?' text
}

@test "names stay text in the page and in the charts" {
    local source='`touch hit`_a^b' other='<script>"&#x3c\n' currency='<i>@x&amp'
    SOURCE=$source OTHER=$other CURRENCY=$currency awk '
        /^\[generator/ { $0 = "[generator " ENVIRON["SOURCE"] "]" }
        /^\[import/ { $0 = "[import " ENVIRON["OTHER"] "]" }
        /^min_power/ { $0 = "min_power = 10" } # so that it is in the charts
        /^currency/ { $0 = "currency = " ENVIRON["CURRENCY"] } 1' "$DATA/system.ini" >'<b>.ini'
    run_study study SYSTEM='<b>.ini' TITLE='</title><script>$x'
    well_formed out/*.svg
    run -1 grep -E '<(script|i|b)>' out/report.html
    shown out/report.html >text
    for name in "$source" "$other"; do
        [ "$(grep -cxF "$name" text)" = 3 ] # the table and two legends
    done
    grep -qxF '</title><script>$x' text
    grep -qxF "Worth ($currency/MWh)" text
    [ -z "$(find . -name hit)" ]
}

@test "a system without a battery, or with nothing to pay, still gets its report" {
    printf '%s\n' '[system]' 'lost_load_cost = 1000' '[import grid]' 'max_power = 2000' 'cost = 0' >bare.ini
    run_study study SYSTEM=bare.ini PATHS=1
    well_formed out/*.svg
    shown out/report.html >text
    contains "$(cat text)" "the same as the greedy rule"
    run -1 grep -iwE 'nan|inf' text
}

@test "a house that exports is said to earn, and warned of a saving made by ending empty" {
    for kind in pv load; do
        awk -F, -v kind=$kind 'NR == 1 { print "time,kW" } NR > 1 { print $1 "," $2 / (kind == "pv" ? 300 : 900) }' \
            "$DATA/$kind.csv" >$kind.csv
    done
    printf '%s\n' '[system]' 'currency = €' 'lost_load_cost = 5 /kWh' '[battery wall]' 'energy = 13.5 kWh' \
        'charge_power = 5 kW' 'discharge_power = 5 kW' '[import grid]' 'max_power = 11 kW' 'cost = 0.3 /kWh' \
        '[export sold]' 'max_power = 5 kW' 'price = 0.08 /kWh' >house.ini
    run_study study PV=pv.csv LOAD=load.csv SYSTEM=house.ini
    shown out/report.html >text
    cost=$(metric sddp cost out/summary.csv)
    contains "$(sed -n 3p text)" "earns €$(printf %.2f "${cost#-}") on average"
    contains "$(sed -n 3p text)" "more than the greedy rule"
    contains "$(cat text)" "kWh more in store"
}

@test "a backtest's report has the saving of each month" {
    awk 'NR == 1 || /^2023-0[12]/' "$DATA/pv-next.csv" >pv.csv
    awk 'NR == 1 || /^2023-0[12]/' "$DATA/load-next.csv" >load.csv
    run_study backtest TEST_PV=pv.csv TEST_LOAD=load.csv FORECASTS=2 NODES=1 DAYS=3
    well_formed out/*.svg
    shown out/report.html >text
    contains "$(sed -n 3p text)" "From January 2023 to February 2023"
    grep -qx Feb text
    near "$(awk -F, '$1 == "sddp" { sum += $5 } END { printf "%.2f", sum }' out/savings.csv)" \
        "$(metric sddp saving out/summary.csv)" 1
}

@test "names that hold commas, or differ only at their ends, are told apart in the legend" {
    sed 's/^cost = 150/&\n[generator The old diesel set behind the barn no 1]\nmax_power = 9\ncost = 1/' \
        "$ROOT/tests/study-systems/comma-in-name.ini" >system.ini
    run_study study SYSTEM=system.ini dispatch-sddp.svg
    shown out/dispatch-sddp.svg >labels
    grep -qxF 'Grid, north feeder' labels
    grep -qxF 'Grid, south feeder' labels
    grep -qxF 'The old diesel… the barn no 1' labels
}
