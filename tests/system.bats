#!/usr/bin/env bats
# The system file, and what its keys do, on cases small enough to work out by hand.
# shellcheck disable=SC2016,SC2154 # dollars are money here, and bats sets $stderr
load helpers
load systems

states() {
    sddp-train -q system.ini lattice.csv "$@" | policy-show --cuts | head -n 1 | tr , '\n' |
        sed -n 's/^slope\.//p' | xargs
}

@test "a price reads the same in any unit or style" {
    path 2
    for price in 210 '210 /MWh' '0.21 /kWh' '0,21/kwh' '0.21 $/kWh' '$0.21 per kWh' '0.21 USD / kWh' \
        '210 000 /GWh' 2.1e2 '"210"' '210 ; dear' '210 # dear' $'0,21\xc2\xa0/kWh'; do
        system '[import grid]' 'max_power = 10' "cost = $price"
        costs 420
    done
}

@test "so do powers, energies and shares" {
    path -5 5
    # Stores 1.6 of 2 MWh and gives 0.8 back.
    for values in '2|4|0.8|0.5' '2000 kW|4000kWh|80%|50 %' '2e6 W|0,004 GWh|0,8|0,500' \
        '2,000.0 kw|4.000,0 KWH|.8|+0.5'; do
        IFS='|' read -r power energy in out <<<"$values"
        system "$(battery b "$energy" "$power")" "charge_efficiency = $in" \
            "discharge_efficiency = $out" "$GRID"
        costs 420
    done
}

@test "encoding, line ends, case, spacing and indentation do not matter" {
    path 2
    system '# Münchner Netz' '  [ IMPORT  grid ] ; comment' $'\tMax Power : 10' '    COST=0,1 €/kWh' \
        '[System]' 'lost-load-cost = 1 EUR/kWh' 'currency = €'
    costs 200
    # Taken for a value, this comment would be lost from the policy's copy of the system.
    printf '[system]\ncurrency =; none yet\n' >comment.ini
    fails 1 'comment.ini:2: ' sddp-train comment.ini /dev/null
    cp system.ini plain.ini
    for encoding in UTF-16 WINDOWS-1252; do
        sed 's/$/\r/' plain.ini | iconv -f UTF-8 -t $encoding >system.ini
        costs 200
    done
}

@test "long lines, long names and lists over several lines are read whole" {
    local tariff=9 name
    for hour in {0..22}; do tariff+=", $hour:00-$((hour + 1)):00 $((100 + hour)).000000"; done
    name=$(printf 'n%.0s' {1..80})
    path {1..24}
    for text in "$tariff" "${tariff//, /$', ; next\n\n    '}"; do
        system "; $tariff" "[import ${name}a]" 'max_power = 30' "cost = $text" \
            "[import ${name}b]" 'max_power = 0' 'cost = 1'
        # The sum of (h + 1)(100 + h) for h to 22, and 24 x 9.
        costs 31864
    done
}

@test "a misspelt key, kind or name gets a suggestion" {
    refused 'system.ini:2: unknown battery key "enrgy"; did you mean "energy"?' '[battery b]' 'enrgy = 1'
    refused 'system.ini:1: unknown kind of section "batery"; did you mean "battery"?' '[batery b]'
    system "$GRID"
    fails 1 'did you mean "grid"?' sddp-train system.ini lattice.csv --set gird.cost=1
    fails 1 '--set grid.cots=1: unknown import key' sddp-train system.ini lattice.csv --set grid.cots=1
}

@test "a malformed file is refused at its line" {
    refused 'system.ini: no sections' '; nothing'
    refused 'system.ini:1: "cost" stands before any section' 'cost = 1'
    refused 'system.ini:2: cannot read "energy 5"' '[battery b]' 'energy 5'
    refused 'system.ini:1: cannot read "[battery b"' '[battery b'
    refused 'system.ini:4: cost is already set on line 3' "$GRID" 'cost = 5'
    refused 'system.ini:4: the name "Grid" is already used on line 1' "$GRID" '[export Grid]'
    refused 'system.ini:4: "b" has no energy' "$GRID" '[battery b]'
    refused 'system.ini:2: energy has no value' '[battery b]' 'energy = ; later'
    for name in shed end_value cost cost.x mw x_mw system; do
        refused 'would be confused with other columns' "[generator $name]"
    done
}

@test "a value that is doubtful or impossible is refused" {
    while IFS='|' read -r line message; do
        refused "$message" "$(battery b 10 5)" "$line"
        contains "$stderr" "system.ini:5: ${line%% *}: "
    done <<'END'
wear_cost = 1,000|can mean
wear_cost = $0.05|expected a price
wear_cost = 5 ct/kWh|expected a price
wear_cost = -1|is negative
wear_cost = nan|cannot read
wear_cost = 1e13|too large
charge_efficiency = 95|such as 0.95 or 95%
charge_efficiency = 0|too low
initial = 5 kW|expected an energy
initial = 11|more than the energy
min_level = 101%|more than the energy
count = 1.5|a whole number
count = 1001|more than 1000
self_discharge = 2%|with its period
END
    refused 'less than the minimum' "$(battery b 10 5)" 'min_level = 20%' 'initial = 1'
    refused 'expected a price' '[system]' 'currency = €' 'lost_load_cost = 2 $/kWh'
    refused 'set lost_load_cost' '[generator g]' 'max_power = 1' 'cost = 150 /kWh'
}

@test "--set replaces or adds a key, and the policy keeps it" {
    path 12
    system "$GRID"
    costs 1900 --set grid.cost=5 --set 'Grid.cost = 0,05 /kWh' --set system.lost_load_cost=700
    near "$(policy-sim -q p.policy --paths 1 --policies greedy | column cost)" 1900 1e-6
    fails 1 '--set grid.cost: cannot read "x"' sddp-train system.ini lattice.csv --set grid.cost=x
    fails 1 'line break' sddp-train system.ini lattice.csv --set $'grid.cost=1\n[import more]'
}

@test "cost blocks fill in order, and the minimum output is paid for" {
    path 250 10
    for blocks in '100:150, 300:220' '100:150,300:220' '100 MW: 0,15 /kWh, 0,3 GW: 0,22 /kWh' \
        '100,0:150,0, 300,0:220'; do
        system '[generator g]' "cost = $blocks" 'min_power = 40'
        costs $((15000 + 150 * 220 + 40 * 150))
    done
    refused 'the price falls at 100 MW' '[generator g]' 'cost = 100:220, 300:150'
    refused 'does not end above' '[generator g]' 'cost = 100:150, 100:220'
    refused 'blocks end at 100 MW' '[generator g]' 'cost = 100:150' 'max_power = 300'
}

@test "tariffs and outages follow the clock, past midnight and within a step" {
    path 1 1 1 1
    system '[import grid]' 'cost = 100, 22:00-01:00 10, 01:00 – 01:30 20' 'max_power = 5, 03:00-04:00 0'
    shows sddp cost '10 60 100 1000'
    refused 'overlaps an earlier range' '[import g]' 'cost = 1, 7:00-9:00 2, 8:00-10:00 3'
    refused 'no range covers 00:00' '[import g]' 'cost = 7:00-24:00 2'
    refused 'such as 80, 17:00-21:00 250' '[import g]' 'cost = 00:00 80, 07:30 150'
    system '[import grid]' 'max_power = 1' 'cost = 1, 7:00-9:00 2'
    fails 1 'has no time' sddp-train system.ini <(printf 'stage,node,net_load_mw\n1,1,5\n')
    refused 'system.ini:3: cost: the lattice has no column "spot"' '[import g]' 'max_power = 1' 'cost = column spot'
}

@test "an export may pay more than an import that is out" {
    path -3 2
    system '[import grid]' 'max_power = 5, 0:00-1:00 0' 'cost = 100' \
        '[export out]' 'max_power = 2' 'price = 50, 0:00-1:00 120'
    costs -40
}

@test "self-discharge, the minimum level and wear" {
    path 0 0 10
    system "$(battery b 10 10)" 'initial = 100%' 'min_level = 2' 'self_discharge = 50%/hour' \
        'wear_cost = 7' "$GRID"
    shows greedy b.stored_mwh '6 4 2'
    shows greedy cost.b '0 0 7'
    path 0{,,,}{,,,,,}
    system "$(battery b 10 10)" 'initial = 10' 'self_discharge = 10 % per day' 'end_value = 1'
    costs 1
}

@test "the end value keeps energy back, and is charged to every policy alike" {
    path 3 3
    system "$(battery b 10 2)" 'initial = 4' 'end_value = 150' "$GRID"
    shows sddp b.stored_mwh '6 8'
    shows sddp cost '500 -100'
    shows greedy cost.end_value '0 600'
}

@test "a ramp limit starts a generator early, and it cannot stop at once" {
    path 0 6 0
    system '[generator g]' 'max_power = 10' 'cost = 10' 'ramp_up = 40%/h' 'ramp_down = 50 kW/min'
    shows sddp g.mw '2 6 3'
    shows greedy g.mw '0 4 1'
}

@test "greedy stores, then exports, then spills, and its orders differ only in who works" {
    path -3 -10 2 20
    system "$(battery b 3 2)" 'count = 2' "$GRID" '[export out]' 'max_power = 4' 'price = 1'
    shows greedy b.stored_mwh '3 6 4 0'
    shows greedy out.export_mw '0 4 0 0'
    shows greedy spill_mw '0 3 0 0'
    shows greedy shed_mw '0 0 0 6'
    # The first battery gave its 2 MW before, so it has only 1 left.
    shows greedy-fifo shed_mw '0 0 0 7'
}

@test "cycle-charging runs only the sources it needs, flat out, up to the set level" {
    path 2 1 7 1
    system '[system]' 'cycle_charging_level = 50%' "$(battery b 10 10)" \
        '[generator g]' 'max_power = 6' 'cost = 200' '[import grid]' 'max_power = 4' 'cost = 100'
    shows cycle-charging grid.mw '4 0 4 0'
    shows cycle-charging g.mw '0 0 6 0'
    shows cycle-charging b.stored_mwh '2 1 4 3'
    path 5
    shows cycle-charging b.stored_mwh 5
    path 4.5
    shows cycle-charging g.mw 5.5
}

@test "batteries pool only where they are in proportion" {
    path 1 1
    system "$(battery a 4 1)" 'count = 2' "$(battery b '12000 kWh' 3)" "$(battery c 4 2)" \
        "$(battery none 0 1)" "$GRID"
    [ "$(states)" = 'pool[a].stored_mwh c.stored_mwh' ]
    [ "$(states --set b.initial=1)" = 'a.stored_mwh b.stored_mwh c.stored_mwh' ]
    [ "$(states --no-pool)" = 'a[1].stored_mwh a[2].stored_mwh b.stored_mwh c.stored_mwh' ]
}

@test "the marginal price and the value of stored energy are those of the next source" {
    path 1 5
    system "$(battery b 10 10)" 'initial = 2' 'discharge_efficiency = 0.5' "$GRID"
    sddp-train -q system.ini lattice.csv | policy-sim -q --paths 1 --policies sddp --duals >rows.csv
    [ "$(column marginal_price rows.csv | xargs)" = '100 100' ]
    [ "$(column b.stored_value rows.csv | xargs)" = '50 50' ]
}

@test "likely slips of unit get a warning, and the examples get none" {
    warns() {
        run -0 --separate-stderr sddp-train "$2" lattice.csv -o p.policy "${@:3}"
        contains "$stderr" "$1"
    }
    path 0.04 -0.08
    warns 'the batteries supply 1000 MW but the net load peaks at 0.08 MW' "$DATA/system.ini"
    [[ $(sddp-train "$DATA/village/system.ini" lattice.csv -o p.policy 2>&1) != *warning* ]]
    path 400 -800
    warns 'the whole system supplies 0.115 MW' "$DATA/village/system.ini"
    warns 'load will be shed instead' "$DATA/system.ini" --set system.lost_load_cost=2
    warns 'initial = 0.5 of "bank" is read as MWh' "$DATA/system.ini" --set bank.initial=0.5
    warns 'reserve = 0.2 of "bank" is read as MWh' "$DATA/system.ini" --set bank.reserve=0.2
    warns 'is read as per MW' "$DATA/village/system.ini" --set grid.peak_cost=12
    warns 'read as a decimal point' "$DATA/system.ini" --set bank.energy=1.000
    [[ $(sddp-train "$DATA/five-unlike.ini" lattice.csv -o p.policy 2>&1) != *warning* ]]
}

@test "a name stays text in the trajectories" {
    path 1
    system '[import =1+1, "x" #2]' 'max_power = 1' 'cost = 1'
    contains "$(sddp-train -q system.ini lattice.csv | policy-sim -q --paths 1)" \
        ",\"'=1+1, \"\"x\"\" #2.mw\","
}

@test "a system too large for its lattice is refused before it is built" {
    awk 'BEGIN {
        print "stage,node,net_load_mw,p1"
        for (t = 1; t <= 20000; t++) print t ",1,1," (t < 20000 ? 1 : "")
    }' >lattice.csv
    system "$(battery b 1 1)" 'count = 1000'
    fails 1 'system.ini: on 20000 nodes the system has more than' sddp-train system.ini lattice.csv --no-pool
}
