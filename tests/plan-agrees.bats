#!/usr/bin/env bats
# site-plan and site-replay share one planner, so they must come to the same decisions.
# shellcheck disable=SC2016 # awk programs
load helpers
load site-replay

# plan_at TIME UNTIL ARGUMENT...: plans from site.csv as it would have stood, published up to UNTIL.
plan_at() {
    edit "if (\$1 >= \"$2\") exit; if (\$1 >= \"$1\") \$2 = \$3 = \"\"" | site-plan -q "${@:3}"
}

# in_row TIME COLUMN FILE
in_row() {
    by_name "v(\"time\") == \"$1\" { print v(\"$2\") }" "$3"
}

@test "a plan's lattice has the mean net load that the replay foresaw" {
    cut_site house 2022-05-01 2022-05-22 >site.csv
    site-replay "$HOUSE" site.csv --from '2022-05-18 13:00' --to 2022-05-18 --policies mpc -o paths.csv
    plan_at '2022-05-18 13:00' 2022-05-20 "$HOUSE" -o plan.csv
    for hour in 13 16 19 23; do
        near "$(in_row "2022-05-18 $hour:00" net_load_mw plan.csv)" \
            "$(in_row "2022-05-18 $hour:00" net_load_expected_mw paths.csv)" 3e-5
    done
}

@test "the replay's decision is what the plan's levels ask for at the real net load" {
    cut_site house 2022-01-20 2022-03-01 >site.csv
    site-replay "$HOUSE" site.csv --from 2022-02-20 --to 2022-02-26 --policies sddp --plan-every 6h \
        --follow-levels 1h -o paths.csv
    : >moves
    for day in 21 23 25; do
        for hours in '05 06' '12 13' '17 18'; do
            read -r before hour <<<"$hours"
            level=$(in_row "2022-02-$day $before:00" bank.stored_mwh paths.csv)
            plan_at "2022-02-$day $hour:00" "2022-02-$((day + 1 + (10#$hour >= 13)))" "$HOUSE" \
                --level "bank=$level MWh" -o plan.csv
            # The rule of site-plan(1), for a battery of 5 kW and 95 %.
            by_name 'function flow(to) { return to > level ? (to - level) / 0.95 : (to - level) * 0.95 }
                function min(a, b) { return a < b ? a : b }
                function max(a, b) { return a > b ? a : b }
                NR == 2 { time = v("time"); level = '"$level"'
                          charge = flow(v("bank.charge_to_mwh")); store = flow(v("bank.store_to_mwh"))
                          hold = flow(v("bank.hold_mwh")); sell = flow(v("bank.export_to_mwh")) }
                NR > FNR && v("time") == time {
                    mw = min(max(-v("net_load_mw"), min(hold, 0)), max(store, 0))
                    mw = charge > 0 ? max(mw, charge) : sell < 0 ? min(mw, sell) : mw
                    mw = min(max(mw, -0.005), 0.005)
                    print mw, v("bank.charge_mw") - v("bank.discharge_mw") }' plan.csv paths.csv >>moves
        done
    done
    cat moves
    awk '($1 - $2) ^ 2 > 1e-14 { exit 1 } { up += $1 > 0; down += $1 < 0 } END { exit !(NR == 9 && up && down) }' moves
}

@test "told the net load of its first step, a plan decides as the replay did" {
    # Where all days are alike it is told so by the history.
    awk 'BEGIN { print "time,pv_mw,load_mw,spot"
        for (h = 0; h < 20 * 24; h++) printf "2023-05-%02d %02d:00,%g,%g,%g\n", 1 + h / 24, h % 24,
            (h % 24 >= 10 && h % 24 < 15) * 0.0017, 0.0006 + (h % 24 > 17) * 0.0009, 130 + 120 * sin(h % 24 / 1.9) }' >site.csv
    site-replay "$HOUSE" site.csv --from 2023-05-17 --to 2023-05-17 --policies sddp -o paths.csv
    plan_at '2023-05-17 00:00' 2023-05-18 "$HOUSE" -o plan.csv
    for hour in 00 03 06 09 12; do
        for name in bank.stored_mwh grid.mw feed-in.export_mw; do
            near "$(in_row "2023-05-17 $hour:00" $name plan.csv)" "$(in_row "2023-05-17 $hour:00" $name paths.csv)" 1e-6
        done
    done
}

@test "a table that ended years ago gives no plan" {
    cut_site house 2022-05-01 2022-05-22 >site.csv
    fails 1 "none for two years" site-plan "$HOUSE" site.csv --at '2202-05-22 00:00'
}
