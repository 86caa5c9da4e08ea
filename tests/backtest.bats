#!/usr/bin/env bats
# shellcheck disable=SC2154 # bats sets $stderr
load helpers

# backtest FOLDER [ARGUMENT...]: on the five example files in FOLDER, unless arguments replace them.
backtest() {
    make -s -j2 -f "$ROOT/pipelines/backtest.mk" PV="$1/pv.csv" LOAD="$1/load.csv" \
        TEST_PV="$1/pv-next.csv" TEST_LOAD="$1/load-next.csv" SYSTEM="$1/system.ini" OUT=out "${@:2}"
}

cost() {
    metric "$1" cost out/summary.csv
}

sddp_lies_between_foresight_and_the_rules() {
    holds "$(cost foresight) < $(cost sddp) && $(cost sddp) < $(cost greedy)"
    holds "$(cost sddp) < $(cost cycle-charging)"
}

@test "a fit on two months serves others, the months add up, and the test period stays out" {
    local small=(FORECASTS=3 NODES=2 DAYS=3 "PV_FLAGS=--to 2022-02-28" "LOAD_FLAGS=--to 2022-02-28"
        "TEST_PV_FLAGS=--from 2023-02-15 --to 2023-05-15" TEST_LOAD_FLAGS=)
    run -0 --separate-stderr backtest "$DATA" "${small[@]}"
    contains "$output" cycle-charging
    contains "$stderr" "the chosen months have only 0 usable days"
    grep -q '<svg' out/report.html
    # Of the replayed months only April and May lack days; so do June to November, never replayed.
    [ "$(grep -c 'pv-history.*only 0 usable days' <<<"$stderr")" = 2 ]
    [ "$(grep -c 'class="warning".*usable days.*more like it' out/report.html)" = 1 ]
    [ "$(grep -c 'class="warning".*usable days' out/report.html)" = 1 ]
    sddp_lies_between_foresight_and_the_rules
    [ "$(column month out/by-month.csv | uniq | paste -sd' ')" = "2023-02 2023-03 2023-04 2023-05" ]
    for policy in sddp greedy foresight mpc cycle-charging; do
        near "$(awk -F, -v policy=$policy '$2 == policy && $3 == "cost" { sum += $4 }
            END { printf "%.2f", sum }' out/by-month.csv)" "$(cost $policy)" 1
    done

    # Other test data change the result, but no policy is trained again.
    before=$(cost sddp)
    touch mark
    backtest "$DATA" "${small[@]}" "TEST_LOAD_FLAGS=--to 2023-03-31" summary.csv
    holds "$(cost sddp) < $before"
    [ -z "$(find out -name '*.policy' -newer mark)" ]
}

@test "the village runs at 15 minutes" {
    backtest "$DATA/village" STEP=15m FORECASTS=2 NODES=2 DAYS=3 "TEST_PV_FLAGS=--to 2023-01-21" \
        summary.csv
    [ "$(grep -c ^sddp, out/trajectories.csv)" -eq $((21 * 96)) ]
    sddp_lies_between_foresight_and_the_rules
}

@test "California 2021, fitted on 2020" {
    need_reference california
    local site=$REFERENCE/california
    backtest . PV="$site/pv-2020.csv" LOAD="$site/load-2020.csv" TEST_PV="$site/pv-2021.csv" \
        TEST_LOAD="$site/load-2021.csv" SYSTEM="$REFERENCE/burkina/system.ini" summary.csv
    near "$(cost greedy)" 152.941e6 1e3
    near "$(cost foresight)" 103.177e6 1e3
    holds "$(metric sddp captured_percent out/summary.csv) >= 95"
    holds "$(cost sddp) < $(cost mpc) && $(cost sddp) < $(cost cycle-charging)"
}
