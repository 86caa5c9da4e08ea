#!/usr/bin/env bats
# sweep.mk.
# shellcheck disable=SC2016 # the scripts expand their own variables
load helpers
load studies

SYSTEMS=$ROOT/tests/study-systems

# case_cost COLUMN X Y
case_cost() {
    paste -d, <(tail -n +2 out/summary.csv | cut -d, -f1,2) <(column "$1" out/summary.csv) |
        sed -n "s/^$2,$3,//p"
}

@test "a case costs what its own training says, for a year, plus its capital" {
    run -0 run_study sweep DAYS=2 X_VALUES='200 700 3000' X_COST=20000 Y_VALUES='0.5 1.5' Y_COST=4e7
    pvgen --samples 60 --scale 1.5 "$DATA/pv.csv" |
        netload-lattice --days 2 --nodes 3 --load out/load-scenarios.csv |
        sddp-train --set bank.energy=700 --log log.csv "$DATA/system.ini" -o /dev/null
    expected="$(final lower_bound log.csv) * 365 / 2"
    near "$(case_cost operating_cost 700 1.5)" "$expected" "0.002 * $expected"
    near "$(case_cost capital_cost 700 1.5)" "5 * 700 * 20000 + 1.5 * 4e7" 0.5
    near "$(case_cost total_cost 700 1.5)" "$(case_cost operating_cost 700 1.5) + 130000000" 0.5

    cheapest=$(tail -n +2 out/summary.csv | sort -t, -k5,5g | head -n 1)
    [ "$(grep ',1$' out/summary.csv)" = "$cheapest" ]
    contains "$(cat out/report.html)" "the cheapest has bank.energy = ${cheapest%%,*}"
    well_formed out/*.svg
}

@test "a wider grid solves only its new cases, and a price none" {
    run_study sweep X_VALUES='200 700' Y_VALUES=1
    [ -z "$(made run_study sweep X_VALUES='200 700' Y_VALUES=1)" ]
    [ "$(made run_study sweep X_VALUES='200 500 700' Y_VALUES=1 summary.csv)" = \
        "cases/500_1.csv summary.csv" ]
    [ "$(made run_study sweep X_VALUES='200 700' Y_VALUES=1 X_COST=9 summary.csv)" = summary.csv ]
    [ "$(wc -l <out/summary.csv)" = 3 ]
    [ "$(made run_study sweep X_KEY=bank.charge_power X_VALUES=200 Y_VALUES=1 summary.csv)" = \
        "cases/200_1.csv summary.csv" ]
}

@test "any two keys can be swept, with units and cost blocks" {
    run_study sweep X_KEY=grid.cost X_VALUES='0.1/kWh 100' Y_KEY=thermal.cost Y_VALUES='200 100:150,300:220'
    [ "$(case_cost total_cost '0.1\/kWh' 200)" = "$(case_cost total_cost 100 200)" ]
    [ "$(grep -c ',"100:150,300:220",' out/summary.csv)" = 2 ]
    well_formed out/*.svg
}

@test "a count on one axis multiplies the capital cost of the other" {
    run_study sweep X_VALUES=300 X_COST=7 Y_KEY=bank.count Y_VALUES='2 3' Y_COST=11 summary.csv
    [ "$(case_cost capital_cost 300 3)" = $((3 * 300 * 7 + 3 * 11)) ]
}

@test "the default values surround the first battery's size, in its unit" {
    sed 's/^energy = .*/Energy = 0,5 GWh ; each/' "$DATA/system.ini" >system.ini
    run_study sweep SYSTEM=system.ini Y_VALUES=1 summary.csv
    [ "$(column bank.energy out/summary.csv | sed -n '1p;5p;$p' | paste -sd ' ')" = "0.1GWh 0.5GWh 1GWh" ]
}

@test "a nameless battery and its quoted count are found in a file saved as UTF-16" {
    sed 's/^.battery bank./[ Battery ]/; s/= 5$/= "5"/; s/$/\r/' "$DATA/system.ini" | iconv -t UTF-16 >system.ini
    run_study sweep SYSTEM=system.ini X_VALUES=300 X_COST=7 Y_VALUES=1 summary.csv
    [ "$(column battery.energy out/summary.csv)" = 300 ]
    [ "$(column capital_cost out/summary.csv)" = $((5 * 300 * 7)) ]
}

@test "a battery's count is found however its keys are spelt" {
    sed 's/^.battery bank./[battery Main Bank]/' "$DATA/system.ini" >system.ini
    run_study sweep SYSTEM=system.ini X_KEY=main_bank.Energy X_VALUES=300 X_COST=7 Y_VALUES=1 summary.csv
    [ "$(column capital_cost out/summary.csv)" = $((5 * 300 * 7)) ]
    run_study sweep X_KEY=Bank.energy X_VALUES=300 X_COST=7 Y_KEY=bank.Count Y_VALUES=3 Y_COST=11 summary.csv
    [ "$(column capital_cost out/summary.csv)" = $((3 * 300 * 7 + 3 * 11)) ]
}

@test "a system in the wrong unit is warned of in the report" {
    sed -E 's/^(.*power = [0-9]+).*/\1 kW/' "$DATA/system.ini" >system.ini
    run_study sweep SYSTEM=system.ini X_VALUES='1 2' Y_VALUES=1
    grep -q 'class="warning">.*check the units' out/report.html
}

@test "the launcher gets each case, and changes no result" {
    script launcher 'echo "$1 $2" >>launched; shift; exec "$@"'
    run_study sweep X_VALUES='200 700' Y_VALUES='1 2' LAUNCH="./launcher 'a b'" summary.csv
    [ "$(uniq -c launched | tr -s ' ')" = " 4 a b sddp-train" ]
    run_study sweep X_VALUES='200 700' Y_VALUES='1 2' LAUNCH="./launcher 'a b'" currency.txt
    [ "$(uniq -c launched | tr -s ' ')" = " 5 a b sddp-train" ]
    run_study sweep X_VALUES='200 700' Y_VALUES='1 2' OUT=direct summary.csv
    cmp out/summary.csv direct/summary.csv
}

@test "bad axes are refused by name" {
    fails 2 "X_VALUES has 5 twice" run_study sweep X_VALUES='5 5'
    fails 2 "X_VALUES: 5;6 is no value" run_study sweep X_VALUES='5;6'
    fails 2 "write each without spaces" run_study sweep X_VALUES='5 kWh'
    fails 2 "Y_VALUES: 2MW is not a factor" run_study sweep Y_VALUES=2MW
    fails 2 "all as numbers in one unit" run_study sweep X_VALUES='5kWh 1MWh' X_COST=3
    fails 2 "X_COST must be a plain number" run_study sweep X_COST=3,5
    fails 2 "give the values of bank.wear_cost as X_VALUES" run_study sweep X_KEY=bank.wear_cost
    fails 2 "are both pv" run_study sweep X_KEY=pv
    fails 2 enrgy run_study sweep -s X_KEY=bank.enrgy X_VALUES=5 Y_VALUES=1
    [ ! -e out/summary.csv ]
}

@test "a name in the system file stays text, also as X_KEY" {
    local name='a "$OUT"/$(shell "$OUT"/touch "$OUT"/MARKER) b'
    run_study sweep SYSTEM="$SYSTEMS/name-runs-command.ini" Y_VALUES=1
    [ "$(wc -l <out/summary.csv)" = 11 ]
    contains "$(shown out/report.html)" "the cheapest has $name.energy = "
    run_study sweep SYSTEM="$SYSTEMS/name-runs-command.ini" X_KEY="$name.charge_power" X_VALUES=50 Y_VALUES=1
    contains "$(shown out/report.html)" "the cheapest has $name.charge_power = 50 MW"
    [ -z "$(find . -name MARKER)" ]
}

@test "the system file is read as the tools read it" {
    run_study sweep SYSTEM="$SYSTEMS/hash-in-name.ini" X_VALUES=300 X_COST=7 Y_VALUES=1 summary.csv
    [ "$(column 'Bank #2.energy' out/summary.csv)" = 300 ]
    [ "$(column capital_cost out/summary.csv)" = $((5 * 300 * 7)) ]
    run_study sweep SYSTEM="$SYSTEMS/grouped-number.ini" Y_VALUES=1 summary.csv
    [ "$(column bank.energy out/summary.csv | sed -n '1p;$p' | paste -sd ' ')" = "240.1 2401" ]
    run_study sweep SYSTEM="$SYSTEMS/cp1252-name.ini" X_VALUES=300 Y_VALUES=1 summary.csv
    [ "$(column Küche.energy out/summary.csv)" = 300 ]
    sed 's/^.battery bank./[battery 01]/' "$DATA/system.ini" >system.ini
    run_study sweep SYSTEM=system.ini X_VALUES=300 X_COST=7 Y_VALUES=1 summary.csv
    [ "$(column 01.energy out/summary.csv),$(column capital_cost out/summary.csv)" = 300,10500 ]
    echo 'energi = 5' >>system.ini
    fails 2 "energi" run_study sweep SYSTEM=system.ini
}
