#!/usr/bin/env bats
# sweep.mk SITE=...
# shellcheck disable=SC2016 # the scripts expand their own variables
load helpers
load studies

# Two weeks of history and five days to replay.
setup() {
    set -o pipefail
    cd "$BATS_TEST_TMPDIR" || return
    head -n $((1 + 19 * 24)) "$DATA/village/site.csv" >site.csv
    sed 's/^count = 2/count = 1/; s/^max_power = 30 kW/max_power = 60 kW/' "$DATA/village/diesel.ini" >system.ini
}

size() {
    make -j2 -f "$ROOT/pipelines/sweep.mk" SITE=site.csv SYSTEM=system.ini OUT=out "$@"
}

# figure COLUMN X Y
figure() {
    grep -E "^($2,$3,|.*,operating_cost)" out/summary.csv | column "$1"
}

replays() {
    made size "$@" | tr ' ' '\n' | { grep ^cases/ || true; } | xargs
}

@test "a case costs its own replay, scaled to a year, and its equipment" {
    size X_VALUES='50kWh 300kWh' Y_VALUES='1 1.5'
    awk -F, -v OFS=, 'NR > 1 { $2 *= 1.5 } 1' site.csv >more-pv.csv
    site-replay system.ini more-pv.csv --policies sddp --set bank.energy=300kWh --set bank.initial=10% >steps.csv
    yearly() { column "$1" steps.csv | awk '{ sum += $1 } END { printf "%.4f", sum * 8760 / NR }'; }
    operating="$(yearly cost) - $(yearly cost.bank)"
    near "$(figure operating_cost 300kWh 1.5)" "$operating" "0.002 * ($operating)"
    near "$(figure fuel_litres 300kWh 1.5)" "$(yearly diesel.fuel_litres)" "0.002 * $(yearly diesel.fuel_litres)"
    [ "$(figure investment 300kWh 1.5)" = $((300 * 350 + 180 * 1100 + 60 * 500)) ]
    annuity=12.7833562 # 25 years at 6 %
    near "$(figure net_present_cost 300kWh 1.5)" "$(figure total_cost 300kWh 1.5) * $annuity" 0.1
    near "$(figure lcoe 300kWh 1.5)" "$(figure total_cost 300kWh 1.5) / $(yearly load_mw)" 0.01
    holds "$(figure payback_years 300kWh 1) > 1 && $(figure payback_years 300kWh 1) < 10"

    best=$(tail -n +2 out/summary.csv | sort -t, -k8,8g | head -n 1)
    [ "$(awk -F, '$7 == 1' out/summary.csv)" = "$best" ]
    near "$(grep -E '^(policy|sddp)' out/cash-flow.csv | column present_value | awk '{ s += $1 } END { printf "%.2f", s }')" \
        "$(cut -d, -f8 <<<"$best")" 0.1
    page=$(shown out/report.html)
    for part in "the best has bank.energy = ${best%%kWh*} kWh" "edge of the grid" "The greedy rule" \
        "Perfect foresight" "within 2 %" "not a whole year" "spring, summer, autumn"; do
        contains "$page" "$part"
    done
    well_formed out/*.svg
}

@test "a stopped sweep goes on, a wider grid replays its new cases, and a new price none" {
    script launcher 'case $* in *200kWh*) exit 1; esac; exec "$@"'
    run ! size -j1 X_VALUES='100kWh 200kWh' Y_VALUES=1 LAUNCH=./launcher summary.csv
    [ "$(replays X_VALUES='100kWh 200kWh' Y_VALUES=1 summary.csv)" = cases/200kWh_1.csv ]
    [ "$(replays X_VALUES='100kWh 200kWh 300kWh' Y_VALUES=1 summary.csv)" = cases/300kWh_1.csv ]
    before=$(figure capital_cost 200kWh 1)
    sed -i 's/^yearly_cost = 8 /yearly_cost = 9 /' system.ini
    [ -z "$(replays X_VALUES='100kWh 200kWh' Y_VALUES=1 X_COST=3 summary.csv)" ]
    near "$(figure capital_cost 200kWh 1)" "$before + 200 + 3 * 200" 0.001
    sed -i 's/^fuel_price = 1.4/fuel_price = 2/' system.ini
    [ "$(replays X_VALUES=100kWh Y_VALUES=1 summary.csv)" = cases/100kWh_1.csv ]
}

@test "a cap on the unserved share rules out the cheapest design" {
    sed -i 's|^lost_load_cost = .*|lost_load_cost = 0.7 /kWh|' system.ini
    grid=(X_KEY=diesel.count X_VALUES='0 1' Y_KEY=diesel.capital_cost Y_VALUES=9000/kW)
    size "${grid[@]}" summary.csv
    [ "$(column cheapest out/summary.csv | xargs)" = "1 0" ]
    read -r without with <<<"$(column unserved_percent out/summary.csv | xargs)"
    holds "$without > $with"
    size "${grid[@]}" MAX_UNSERVED="$with%" summary.csv
    [ "$(column cheapest out/summary.csv | xargs)" = "0 1" ]
    size "${grid[@]}" X_VALUES=0 MAX_UNSERVED=0.1
    [ "$(column cheapest out/summary.csv)" = 0 ]
    contains "$(cat out/summary.txt)" "No design keeps the unserved load within 0.1 %"
    fails 2 "MAX_UNSERVED must be a percentage" size MAX_UNSERVED=some
}

@test "PV and wind are axes, as factors or capacities, and any battery starts empty" {
    sed -i '1s/pv_mw/wind_mw/' site.csv
    sed -i 's/^.pv.$/[wind]/; s/^initial = .*/initial = 200 kWh/' system.ini
    size X_VALUES=100kWh Y_KEY=wind Y_VALUES='0.5 1' summary.csv
    holds "$(figure renewable_percent 100kWh 0.5) < $(figure renewable_percent 100kWh 1)"
    halved=$(figure net_present_cost 100kWh 0.5)
    size X_VALUES=100kWh Y_KEY=wind.capacity Y_VALUES=60kW summary.csv
    [ "$(figure net_present_cost 100kWh 60kW)" = "$halved" ]
}

@test "a section's name stays text" {
    sed -i 's|^.battery bank.|[battery a $(shell touch MARKER) `touch MARKER` <b>, #2]|' system.ini
    size X_VALUES=100kWh Y_VALUES=1
    [ -z "$(find . -name MARKER)" ]
    run ! grep '<b>' out/report.html
    contains "$(shown out/report.html)" 'a $(shell touch MARKER) `touch MARKER` <b>, #2'
}
