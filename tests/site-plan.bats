#!/usr/bin/env bats
# site-plan's flags and formats. The quality of its decisions is the planner's, tested elsewhere.
# shellcheck disable=SC2154 # bats sets stderr
load helpers

# A steady load of 1 kW for 15 days, then two days of prices: 50 until 04:00, else 400.
setup() {
    set -o pipefail
    cd "$BATS_TEST_TMPDIR" || return
    seq -f '2024-10-11 00:00+02:00 + %.0f hours' 0 407 | TZ=Europe/Paris date -f - '+%F %H:%M%:z' |
        awk 'BEGIN { print "time,load_mw,spot" }
             { print $0 "," (NR <= 360 ? 0.001 : "") "," ($2 < "04" ? 50 : 400) }' >site.csv
    cat >system.ini <<'END'
[system]
lost_load_cost = 5 /kWh
currency = €
[battery bank]
energy = 8 kWh
charge_power = 2 kW
discharge_power = 2 kW
charge_efficiency = 1
discharge_efficiency = 1
wear_cost = 0.01 /kWh
[import grid]
max_power = 9 kW
cost = column spot
END
}

plan() {
    site-plan -q system.ini site.csv "$@"
}

# first COLUMN ARGUMENT...: in the plan's first row.
first() {
    plan "${@:2}" | column "$1" | sed -n 1p
}

@test "it starts after the last load, fills the battery on a cheap night, and then serves the load" {
    plan --level bank=0 -o plan.csv
    same <(column time plan.csv) <(column time site.csv | tail -n 48)
    # Four cheap hours at 2 kW just fill 8 kWh.
    near "$(column bank.stored_mwh plan.csv | sed -n 4p)" 0.008 1e-5
    near "$(column grid.mw plan.csv | sed -n 1p)" 0.003 5e-5
    near "$(first bank.discharge_mw --at '2024-10-26 22:10' --level bank=50%)" 0.001 5e-5
    [ "$(plan --hours 5 | wc -l)" -eq 6 ]
}

@test "a level is an energy or a share, and one that cannot be is refused" {
    same <(plan --level bank=25%) <(plan --level 'Bank=2 kWh')
    near "$(first bank.stored_mwh --level bank=1.5kWh) - $(first bank.charge_mw --level bank=1.5kWh)" 0.0015 1e-9
    fails 1 "--level bank=55: that is more than 0.008 MWh" plan --level bank=55
    fails 1 "write it as bank=65%" plan --level bnak=5%
    fails 1 "the system has no switched generator" plan --running grid=1
    fails 1 "no import with a peak charge" plan --peak grid=1kW
    fails 2 "not a time" plan --at noon
}

@test "--peak and --running reach the plan" {
    near "$(first grid.mw --level bank=0 --set grid.peak_cost=50/kW --peak grid=2.5kW)" 0.0025 1e-4
    holds "$(first grid.mw --level bank=0 --set grid.peak_cost=50/kW --peak grid=0) < 0.002"
    # Power at 0.03 /kWh is worth having, but not worth a start.
    printf '%s\n' '[generator set]' 'max_power = 3 kW' 'cost = 0.03 /kWh' 'start_cost = 500' >>system.ini
    [ "$(first set.on --running set=1)" = 1 ]
    [ "$(first set.on --running set=0)" = 0 ]
    fails 1 "only 1 of these sets" plan --running set=2
}

@test "--fallback stands in for a reading that is absent or nonsense, and says so" {
    plan --level bank=0 -o earlier.csv
    plan --at '2024-10-26 02:00' --level "bank=$(column bank.stored_mwh earlier.csv | sed -n 2p)" -o right.csv
    same right.csv <(plan --at '2024-10-26 02:00' --fallback earlier.csv)
    run -0 --separate-stderr site-plan system.ini site.csv --at '2024-10-26 02:00' \
        --fallback earlier.csv --level bank=unavailable
    same right.csv <(echo "$output")
    contains "$stderr" "as the earlier plan expected"
    contains "$(plan --fallback absent.csv --format json | jq '.warnings[]')" "initial level"
}

@test "JSON has the rows of the CSV, the table is in kW, and a warning stays text" {
    plan --level bank=0 --warning $'a "b"\n\xff' --format json -o plan.json
    [ "$(jq -r '.at, .warnings[0]' plan.json)" = $'2024-10-26 00:00+02:00\na "b"??' ]
    plan --level bank=0 -o plan.csv
    same <(jq -r '.steps[0] | keys_unsorted | join(",")' plan.json) <(head -n 1 plan.csv)
    same <(jq '.steps[]."bank.stored_mwh"' plan.json | xargs printf '%.9f\n') \
        <(column bank.stored_mwh plan.csv | xargs printf '%.9f\n')
    plan --level bank=0 --format table -o table.txt
    contains "$(sed -n 3p table.txt | xargs)" "kW €/kWh kW kW kW kWh"
    contains "$(sed -n 4p table.txt | xargs)" "2024-10-26 00:00+02:00 1.00 0.050 3.00 2.00 0 2.00"
}

@test "--zone follows a clock change past the table's end" {
    same <(head -n 370 site.csv | site-plan -q system.ini --zone Europe/Paris | column time) \
        <(column time site.csv | tail -n 48)
}

@test "the lattice that was planned on gives the same plan" {
    plan --lattice-out lattice.csv -o plan.csv
    same <(column bank.stored_mwh plan.csv) \
        <(plan --lattice lattice.csv | column bank.stored_mwh)
}
