#!/usr/bin/env bats
# site-plan's flags and formats. The quality of its decisions is the planner's, tested elsewhere.
# shellcheck disable=SC2016,SC2154 # awk programs; bats sets stderr
load helpers
load site-replay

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

@test "a set that was started or stopped lately is held for the rest of its least time" {
    printf '%s\n' '[generator set]' 'max_power = 3 kW' 'min_power = 1 kW' 'running_cost = 0' \
        'min_up_time = 4 h' 'min_down_time = 3 h' >>system.ini
    sets() { plan --hours 5 --level bank=0 "$@" | column set.sets_to_run | xargs; }
    # The plan starts at midnight. A dear set stops as soon as it may, and a free one starts.
    dear=(--set set.cost=2/kWh --running set=1)
    [ "$(sets "${dear[@]}")" = "0 0 0 0 0" ]
    [ "$(sets "${dear[@]}" --started 'set=2024-10-25 23:00')" = "1 1 1 0 0" ]
    [ "$(sets "${dear[@]}" --started 'set=2024-10-25T19:00Z')" = "1 0 0 0 0" ]
    [ "$(sets "${dear[@]}" --started 'set=2024-10-25 20:10')" = "1 0 0 0 0" ]
    [ "$(sets "${dear[@]}" --started 'set=2024-10-25 20:00')" = "0 0 0 0 0" ]
    [ "$(sets --set set.cost=2/kWh --set set.count=3 --running set=3 \
        --started 'set=2024-10-25 23:00' --started 'set=2024-10-25 22:00')" = "2 2 1 0 0" ]
    free=(--set set.cost=0 --set set.min_power=0 --set bank.energy=0 --running set=0)
    [ "$(sets "${free[@]}" --stopped 'set=2024-10-25 23:00')" = "0 0 1 1 1" ]
    [ "$(sets "${free[@]}" --stopped 'set=2024-10-25 12:00')" = "1 1 1 1 1" ]
    fails 1 "names no switched generator" plan --set set.cost=0 --started 'grid=2024-10-25 23:00'
    fails 1 "after the plan's first step" plan --set set.cost=0 --stopped 'set=2024-10-26 01:00'
}

@test "a generator's order is a whole number of sets, even where the futures differ" {
    site-plan -q "$DATA"/village/{diesel.ini,site.csv} --at '2022-07-01 12:00' -o plan.csv
    column diesel.on plan.csv | grep -q '\.'
    [ "$(column diesel.sets_to_run plan.csv | sort -u | xargs)" = "0 1" ]
}

@test "no level undoes another, even where an export pays more than an import costs" {
    site-plan -q "$DATA"/house/{system.ini,site.csv} --at '2022-05-14 00:00' --set feed-in.price=0.2/kWh |
        by_name '{ low = v("bank.charge_to_mwh"); high = v("bank.export_to_mwh")
            if (low > v("bank.hold_mwh") || v("bank.hold_mwh") > high ||
                low > v("bank.store_to_mwh") || v("bank.store_to_mwh") > high) { print; exit 1 } }' -
}

@test "a level outside the battery's range is taken as it is, with a warning" {
    plan --set bank.min_level=25% --at '2024-10-26 12:00' --level bank=10% --format json -o plan.json
    jq -e '.steps[0]."bank.stored_mwh" == 0.0008' plan.json
    contains "$(jq '.warnings[]' plan.json)" "bank is below its min_level"
    contains "$(plan --set bank.max_level=90% --level bank=100% --format json | jq '.warnings[]')" \
        "bank is above its max_level"
    [ "$(plan --set bank.min_level=25% --level bank=25% --format json | jq '.warnings | length')" = 0 ]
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

@test "each range of a peak charge has its own --peak, which --fallback carries through other hours" {
    peaks() {
        plan --hours 1 --set 'grid.peak_cost=5/kW, 07:00-20:00 50/kW' "$@" | tee plan.csv |
            grep -oE '(,[^,]*){3}$' | cut -c2- | xargs
    }
    both="grid.limit_mw,grid.peak1_mw,grid.peak_mw"
    [ "$(peaks --peak grid=4kW)" = "$both 0.004,0.004,0.004" ]
    [ "$(peaks --peak grid.peak=6kW --peak grid.peak1=2kW --at '2024-10-26 06:00')" = "$both 0.006,0.002,0.006" ]
    mv plan.csv earlier.csv
    [ "$(peaks --fallback earlier.csv --at '2024-10-26 07:00')" = "$both 0.002,0.002,0.006" ]
    # A plan without those columns still gives its limit.
    sed -E 's/(,[^,]*){2}$//' earlier.csv >limit.csv
    [ "$(first grid.limit_mw --set grid.peak_cost=50/kW --fallback limit.csv --at '2024-10-26 07:00')" = 0.006 ]
}

@test "prices that end at 23:00, as Britain's do, are not overdue; an hour sooner they are" {
    overdue() {
        head -n "$1" site.csv | site-plan -q system.ini --level bank=0 --overdue-only --format json |
            jq -r '.warnings[]'
    }
    [ -z "$(overdue 384)" ]
    contains "$(overdue 383)" "spot is unknown in 2 steps from 2024-10-26 22:00"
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
    # It needs no history, and its own prices are not estimated.
    sed -n '1p; 362p' site.csv | site-plan system.ini --lattice lattice.csv --at 2024-10-26 \
        --zone Europe/Paris --level bank=0 --hours 99 --format json -o plan.json
    jq -e '.warnings == [] and (.steps | length) == 48' plan.json
}
