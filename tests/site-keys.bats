#!/usr/bin/env bats
# Switched generators, tariffs, peaks and the batteries' limits, on cases worked out by hand.
# shellcheck disable=SC2016,SC2154 # dollars are money here, and bats sets $stderr
load helpers
load models
load systems

DIESEL=$'[generator g]\nmax_power = 10\nmin_power = 4\ncost = 10'

# dated START NET_LOAD...: a lattice of one path, hourly from that time.
dated() {
    path "${@:2}"
    seq -f "$1 UTC +%g hours" 0 $(($# - 2)) | date -u -f - '+%F %R' | sed 1itime |
        paste -d, - <(cut -d, -f1,2,4- lattice.csv) >dated.csv
    mv dated.csv lattice.csv
}

# with NAME VALUE...: adds a column to the lattice.
with() {
    printf '%s\n' "$@" | paste -d, - lattice.csv >wider.csv
    mv wider.csv lattice.csv
}

# best EXPECTED: the exported integer problem and the trained policy both cost that.
best() {
    agrees "$(whole system.ini lattice.csv)" "$1"
    agrees "$(sddp-train -q system.ini lattice.csv --gap 0.00001 |
        policy-sim -q --paths 1 --policies sddp --totals | column cost)" "$1"
}

# understood KEY VALUE [FLAG...]
understood() {
    contains "$(system-show --format ini system.ini "${@:3}")"$'\n' "$1 = $2"$'\n'
}

@test "a switched generator runs hard and stops, where greedy follows the load" {
    path 2 2 2 2
    system "$(battery b 10 10)" "$DIESEL" 'running_cost = 30 /h' 'start_cost = 5'
    best $((5 + 30 + 8 * 10))
    shows greedy g.mw '4 0 4 0'
    shows greedy cost.g '75 0 75 0'
    shows no-battery spill_mw '2 2 2 2'
    shows no-battery g.starts '1 0 0 0'
}

@test "cycle-charging keeps a set running until the level is reached, or there is a surplus" {
    system '[system]' 'cycle_charging_level = 50%' "$(battery b 30 6)" "$DIESEL" 'start_cost = 0'
    path 2 2 2 2
    shows cycle-charging g.mw '8 8 8 0'
    path 2 -1 2
    shows cycle-charging g.on '1 0 0'
}

@test "sets are switched one by one, and keep their least up and down times" {
    path 15 0 0 5
    system '[system]' 'lost_load_cost = 1000' "$DIESEL" 'count = 2' 'start_cost = 0' 'min_up_time = 90 min'
    shows greedy g.on '2 2 0 1'
    best $((10 * (15 + 8 + 5)))
    echo 'min_down_time = 2 h' >>system.ini
    shows greedy shed_mw '0 0 0 5'
    best $((10 * (15 + 8 + 4 + 5)))
}

@test "fuel adds to the costs, and is counted in litres" {
    path 0.1 0
    system '[generator g]' 'max_power = 200 kW' 'fuel_price = 1.2 /L' 'fuel_slope = 0.25 L/kWh' \
        'fuel_idle = 5 L/h' 'running_cost = 2 /h'
    shows sddp g.fuel_litres '30 0'
    best 38
    sddp-train -q system.ini lattice.csv | policy-sim -q --paths 1 --policies sddp --totals >totals.csv
    [ "$(column g.running_hours totals.csv)" = 1 ]
}

@test "at a negative price it buys what it can use, and wastes nothing but PV" {
    path 1 -2
    system "$(battery b 1 5)" 'charge_efficiency = 0.5' '[import grid]' 'max_power = 50' 'cost = -10'
    best -30
    # With 3 MW of PV and 1 of load, it curtails the PV and imports the load.
    with pv_mw 0 3
    best -40
    echo 'charge_from = pv' | sed -i '2r /dev/stdin' system.ini
    best -20
}

@test "an export that pays more than an import is served from the battery, never from the import" {
    path 1 1
    system "$(battery b 4 4)" "$GRID" '[export out]' 'max_power = 10' 'price = 150'
    best $((5 * 100 - 3 * 150))
    shows sddp grid.mw '5 0'
}

@test "a step that straddles a change of tariff is never refused" {
    path 1 1
    system '[import grid]' 'max_power = 9' 'cost = 200, 00:30-05:30 70' \
        '[export out]' 'max_power = 5, 00:30-05:30 0' 'price = 150'
    best $((135 + 70))
}

@test "a formula takes a factor and a last term, which may be a schedule" {
    path 1 1
    with day-ahead 100 -50
    while IFS='|' read -r formula costs; do
        system '[import g]' 'max_power = 1' "cost = $formula"
        shows greedy cost "$costs"
    done <<'END'
column day-ahead|100 -50
1,5*column day-ahead+0.01/kWh|160 -65
-2 * Column Day-Ahead - 10|-210 90
column day-ahead + 5, 01:00-02:00 20|105 -30
column day-ahead - 5, 01:00-02:00 20|95 -70
END
    for formula in 'column spot * 2' '10 + column spot' '2 column spot' 'column a + 2 * column b'; do
        refused 'a formula is [FACTOR *] column NAME' '[import g]' "cost = $formula"
    done
    refused 'no column "spot"; add it, or name one that it has: net_load_mw' \
        '[import g]' 'max_power = 1' 'cost = 2 * column spot'
}

@test "ranges name months and days, and the one that names more wins" {
    dated '2024-05-31 22:00' 1 1 1 1 # a Friday
    while IFS='|' read -r schedule costs; do
        system '[import g]' 'max_power = 1' "cost = $schedule"
        shows greedy cost "$costs"
    done <<'END'
1, weekdays 23:00-01:00 2|1 2 1 1
1, Saturday, Sunday 3|1 1 3 3
1, nov-may 4|4 4 1 1
1, jun-sep sat-sun 00:00-01:00 5, weekends 3, 22:00-02:00 2|2 2 5 3
mon-fri 6, sat sun 7, sat 01:00-01:30 9|6 6 7 8
END
    refused 'overlaps an earlier range' '[import g]' 'cost = 1, jun 2, weekdays 3'
    refused 'no range covers 00:00 on every day' '[import g]' 'cost = weekdays 2'
    refused 'cannot read "mon-fry 07:00-09:00 2"' '[import g]' 'cost = 1, mon-fry 07:00-09:00 2'
}

@test "a lattice without dates must say which days it stands for" {
    refused 'it depends on the day of the week, but the lattice has no dates' \
        '[import g]' 'max_power = 1' 'cost = 1, weekends 2'
    costs 2 --set system.lattice_days=sun
    costs 2 --day-type weekend
    costs 1 --day-type weekday
    # A replay knows the date.
    [ "$(printf 'time,net_load_mw\n2024-06-01 00:00,1\n' | policy-dispatch -q p.policy | column cost)" = 2 ]
}

@test "a peak is charged as it rises, in each range and each month" {
    path 2 5 3
    system "$GRID" 'peak_cost = 1 /kW'
    shows greedy cost.grid.peak '2000 3000 0'
    sed -i 's|1 /kW|1 /kW/month, 02:00-03:00 2 /kW|' system.ini
    shows greedy cost.grid.peak '2000 3000 6000'
    dated '2024-05-31 22:00' 5 2 3 4
    shows greedy cost.grid.peak '5000 0 3000 1000'
    path 2 6 1
    system "$(battery b 10 10)" "$GRID" 'peak_cost = 1 /kW'
    best $((4000 + 900))
}

@test "no default makes shedding the way around a peak or a start, and a low price gets a warning" {
    path 1 0.01
    system "$GRID" 'peak_cost = 50 /kW'
    shows sddp shed_mw '0 0'
    contains "$(sddp-train system.ini lattice.csv --set system.lost_load_cost=2000 -o p.policy 2>&1)" \
        'shedding load is a cheap way to avoid the peak charge of "grid"'
    path 0.01
    system "$DIESEL" 'start_cost = 5000'
    shows sddp shed_mw 0
}

@test "the battery catches what the inverter clips" {
    path -5 6
    with pv_mw 8 0
    system '[system]' 'inverter_power = 4' "$(battery b 3 10)" 'end_value = 1' "$GRID" \
        '[export out]' 'max_power = 10' 'price = 200'
    best $((-200 + 300))
    shows sddp spill_mw '1 0'
    sed -i 's/^energy = 3/energy = 30/' system.ini
    shows greedy b.discharge_mw '0 4'
}

@test "the ceiling holds, and the reserve is used only to prevent shedding" {
    path -9 8 13 5
    system "$(battery b 10 10)" 'max_level = 90%' 'reserve = 40%' "$GRID"
    shows greedy b.stored_mwh '9 4 1 1'
    best $((100 * (3 + 10 + 5)))
}

@test "a battery exports only from above its level, and charges only from where it may" {
    path 0 1
    system "$(battery b 10 10)" 'initial = 10' 'export_above = 40%' "$GRID" \
        '[export out]' 'max_power = 10' 'price = 50'
    best -300
    sed -i 's/40%/100%/' system.ini
    best 0
    path -1 0 5
    system "$(battery b 10 10)" 'charge_from = PV' '[import grid]' 'max_power = 9' 'cost = 10, 02:00-03:00 100'
    best 400
}

@test "modes past the limit are refused at once" {
    refused 'system.ini:1: with "g", the switched generators can stand in more than 256 ways' \
        "$DIESEL" 'start_cost = 1' 'count = 300'
    refused 'at steps of 60 minutes; use fewer and larger sets' \
        "$DIESEL" 'start_cost = 1' 'count = 4' 'min_up_time = 8 h' 'min_down_time = 8 h'
    refused 'more than 256 ways' "$DIESEL" 'start_cost = 1' 'min_up_time = 100 years'
}

@test "keys that do not go together are refused" {
    while IFS='|' read -r line message; do
        refused "$message" "$DIESEL" "$line"
    done <<'END'
min_up_time = 2 h|the generator is never switched off
fuel_price = 1 /L|no fuel is burnt
fuel_slope = 0.25|such as 0.246 L/kWh
running_cost = 5 /kWh|a cost for each hour
life = 3000 cycles|only a battery's life may be in cycles
END
    refused 'off at the start' "$DIESEL" 'start_cost = 1' 'initial_power = 5'
    refused 'has no fuel_price' '[generator g]' 'max_power = 1' 'fuel_slope = 0.2 L/kWh'
    refused 'initial: 10 MWh is more than the max_level' "$(battery b 10 1)" 'max_level = 9' 'initial = 10'
    refused 'expected any or pv' "$(battery b 10 1)" 'charge_from = grid'
    refused 'a price of power' "$GRID" 'peak_cost = 12 /kWh'
    refused 'a price of power' "$GRID" 'peak_cost = 120 /kW/year'
    system "$GRID" 'peak_cost = 1' '[generator grid.peak]' 'max_power = 1' 'cost = 1'
    sddp-train -q system.ini lattice.csv -o p.policy
    fails 1 'two columns of the results would be called cost.grid.peak' policy-sim p.policy
}

@test "the keys for sizing are read, and --set resizes PV from the file's capacity" {
    system "$(battery b 10 1)" 'initial = 5' 'yearly_cost = 10 /kWh/year' 'life = 3 000 cycles, 15 years' \
        '[pv]' 'capacity = 3000 kWp' 'capital_cost = $1200 /kWp'
    understood yearly_cost '10 /kWh'
    understood life '15 years, 3000 cycles'
    understood capital_cost '1200 /kW'
    understood measured_capacity '3000 kW' --set pv.capacity=4 --set pv.capacity=5
    understood '; initial' '0 kWh' --set b.initial=
    understood scale 0.5 --set wind.scale=50%
    fails 1 'does not say what capacity is behind' system-show system.ini --set wind.capacity=2
}
