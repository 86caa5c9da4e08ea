#!/usr/bin/env bats
# The summaries here are made up, so that each figure can be worked out on paper.
# shellcheck disable=SC2154 # bats sets $stderr
load helpers

# The first two sections are the Ouessant example of Microgrids.py.
setup() {
    set -o pipefail
    cd "$BATS_TEST_TMPDIR" || return
    cat >system.ini <<'END'
[battery bank]
energy = 5000 kWh
charge_power = 5000 kW
discharge_power = 5000 kW
capital_cost = 350 /kWh
yearly_cost = 10 /kWh
life = 15 years
[pv]
capacity = 3000 kW
capital_cost = 1200 /kW
yearly_cost = 20 /kW
life = 25 years
[generator diesel]
max_power = 900 kW
count = 2
cost = 240
running_cost = 0
[system]
project_years = 25
discount_rate = 5%
END
}

# months 'YYYY-MM:DAYS ...' METRIC=PER_DAY...: a summary in which every day is alike.
months() {
    awk -v months="$1" -v metrics="hours=24 load_mwh=20 bank.charge_mwh=0 diesel.mwh=0 ${*:2}" 'BEGIN {
        for (i = split(metrics, list); i; i--) if (split(list[i], pair, "=") && !(pair[1] in daily)) daily[pair[1]] = pair[2]
        print "month,policy,metric,mean"
        for (i = split(months, list); i; i--) if (split(list[i], month, ":")) for (name in daily)
            printf "%s,sddp,%s,%.12g\n", month[1], name, daily[name] * (name ~ /peak$/ ? 1 : month[2])
    }'
}

YEAR=$(printf '2021-%s ' 01:31 02:28 03:31 04:30 05:31 06:30 07:31 08:31 09:30 10:31 11:30 12:31)

figure() {
    lifecycle-cost -q system.ini summary.csv "${@:2}" | column "$1"
}

# payments KIND ITEM COLUMN [FLAG...]
payments() {
    lifecycle-cost -q system.ini summary.csv --cash-flow "${@:4}" | grep -E "^policy|,$1,$2," | column "$3"
}

worth() {
    payments "$1" "$2" present_value "${@:3}" | awk '{ sum += $1 } END { printf "%.2f", sum }'
}

@test "the published costs of a battery and of PV" {
    months "$YEAR" >summary.csv
    near "$(worth investment bank)" 1750000 500
    near "$(worth replacement bank)" 842000 500
    near "$(worth upkeep bank)" 705000 500
    near "$(worth salvage bank)" -172000 500
    near "$(figure net_present_cost --set pv.scale=0)" 3124000 500
    near "$(figure net_present_cost --set bank.count=0)" 4445637 0.5
    near "$(figure net_present_cost --set bank.count=0 --set pv.capacity=6MW)" "2 * 4445637" 1
}

@test "operation, cost per MWh, and the shares served and renewable" {
    months "$YEAR" diesel.mwh=6 cost.diesel=1500 diesel.fuel_litres=1400 shed_mwh=1 cost.shed=700 >summary.csv
    annuity=14.0939446 # (1 - 1.05^-25) / 0.05
    near "$(figure operating_cost)" "2200 * 365" 0.01
    near "$(figure net_present_cost --extra-cost 900)" "$(worth '.*' '(bank|pv)') + (2200 * 365 + 900) * $annuity" 1
    near "$(figure lcoe)" "$(figure net_present_cost) / $annuity / (19 * 365)" 1e-5
    near "$(figure unserved_percent)" 5 1e-9
    near "$(figure renewable_percent)" "100 * 13 / 19" 1e-6
    near "$(figure fuel_litres)" "1400 * 365" 1e-6
}

@test "a life ends by years, cycles or running hours, whichever comes first" {
    months "$YEAR" bank.charge_mwh=5.5 bank.discharge_mwh=4.5 cost.bank=30 diesel.running_hours=20 >summary.csv
    [ "$(payments replacement bank year --set 'bank.life=15 years, 3000 cycles' | xargs)" = "9 17 25" ]
    [ "$(payments replacement bank year --set 'bank.life=15 years, 9000 cycles' | xargs)" = 15 ]
    sets=(--set diesel.capital_cost=400/kW --set 'diesel.life=20 years, 40000 hours')
    [ "$(payments replacement diesel year "${sets[@]}" | xargs)" = "11 22" ]
    near "$(payments salvage diesel amount "${sets[@]}")" "-720000 * (3 - 25 * 3650 / 40000)" 0.01
    # Wear is paid once: as a cost, or as replacements.
    near "$(figure operating_cost)" "30 * 365" 1e-6
    [ "$(figure operating_cost --set 'bank.life=3000 cycles')" = 0 ]
}

@test "each month of the calendar counts once, and so does its peak charge" {
    printf '[import grid]\nmax_power = 1\ncost = 100\npeak_cost = 9 /kW\n' >>system.ini
    {
        months "${YEAR#* } 2022-06:30 2022-07:2" grid.mwh=1 cost.grid=100 cost.grid.peak=4000
        months 2021-01:17 grid.mwh=3 cost.grid=300 cost.grid.peak=9000 | tail -n +2
    } >summary.csv
    run -0 --separate-stderr lifecycle-cost system.ini summary.csv
    near "$(column operating_cost <<<"$output")" "31 * 300 + 334 * 100 + 9000 + 11 * 4000" 1e-6
    [ -z "$stderr" ]
}

@test "under a year is scaled up, with a warning that names what is missing" {
    months "2021-03:31 2021-04:30 2021-05:31 2021-06:30 2021-07:31 2021-08:31" cost.diesel=70 >summary.csv
    run -0 --separate-stderr lifecycle-cost system.ini summary.csv
    near "$(column operating_cost <<<"$output")" "70 * 365" 1e-6
    contains "$stderr" "January to February, September to December: that is winter, autumn in the north, or spring, summer"
}

@test "payback is counted against a baseline" {
    months "$YEAR" cost.diesel=5000 |
        lifecycle-cost system.ini --set bank.count=0 --set pv.scale=0 --cash-flow >without.csv
    months "$YEAR" cost.diesel=2000 >summary.csv
    near "$(figure payback_years --baseline without.csv)" "5350000 / (3000 * 365 - 110000)" 1e-6
    [ -z "$(figure payback_years)" ]
    [ -z "$(figure payback_years --baseline without.csv --extra-cost 900000)" ]
    fails 1 "no year of a project of 20 years" lifecycle-cost system.ini summary.csv --baseline without.csv --set system.project_years=20
    fails 1 "up to year 25" lifecycle-cost system.ini summary.csv --baseline <(head -n 9 without.csv)
}

@test "what is not this system's monthly summary is refused" {
    fails 1 "summarize --by month" lifecycle-cost system.ini <(printf 'policy,metric,mean\nsddp,cost,5\n')
    fails 1 "has no diesel.mwh" lifecycle-cost system.ini <(months "$YEAR" | sed s/diesel/other/)
    fails 1 "has no hours" lifecycle-cost system.ini <(months "$YEAR" hours=0)
    fails 1 "'2021-13' is not YYYY-MM" lifecycle-cost system.ini <(months 2021-13:30)
    fails 1 "no figures" lifecycle-cost system.ini <(months '')
}
