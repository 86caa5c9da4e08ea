#!/usr/bin/env bats
# Replays of sites whose batteries cannot be pooled, beside switched generators or a peak charge.
# shellcheck disable=SC2016 # awk programs
load helpers
load site-replay

# with_old_battery SYSTEM: the example site, and a slow and lossy battery beside its own.
with_old_battery() {
    cat "$1"
    printf '%s\n' '[battery old]' 'energy = 150 kWh' 'charge_power = 17 kW' 'discharge_power = 21 kW' \
        'charge_efficiency = 0.84' 'discharge_efficiency = 0.91' 'initial = 70 kWh' 'reserve = 30 kWh' \
        'self_discharge = 0.002 /hour' 'wear_cost = 0.04 /kWh'
}

# check_rows SUPPLY: the bus balances, and the old battery keeps its limits and conserves energy.
check_rows() {
    by_name '
        function off(a, b) { return (a - b) ^ 2 > 1e-14 }
        { into = v("old.charge_mw"); out = v("old.discharge_mw"); hours = v("hours")
          if (v("stage") == 1) level = 0.07
          level = 0.998 ^ hours * level + hours * (0.84 * into - out / 0.91)
          supply = '"$1"' + out - into + v("bank.discharge_mw") - v("bank.charge_mw") + v("shed_mw")
          if (off(supply - v("spill_mw"), v("net_load_mw")) || off(level, v("old.stored_mwh")) ||
              into * out || into > 0.017001 || out > 0.021001 || level > 0.150001 ||
              (out && level < 0.029999)) { print; exit 1 }
          level = v("old.stored_mwh"); used += out }
        END { if (!used) exit 1 }' paths.csv
}

@test "beside diesel sets, the plan keeps the physics and beats both rules" {
    with_old_battery "$VILLAGE" >system.ini
    cut_site village 2022-03-01 2022-03-29 | site-replay -q system.ini --policies sddp,greedy,cycle-charging -o paths.csv
    check_rows 'v("diesel.mw")'
    holds "$(cost sddp paths.csv) < $(cost greedy paths.csv)"
    holds "$(cost sddp paths.csv) < $(cost cycle-charging paths.csv)"
}

@test "under a peak charge, the plan keeps the physics and beats both rules" {
    with_old_battery "$BUSINESS" >system.ini
    cut_site business 2022-02-15 2022-03-15 | site-replay -q system.ini --policies sddp,greedy,peak-shaving -o paths.csv
    check_rows 'v("grid.mw") - v("feed-in.export_mw")'
    holds "$(cost sddp paths.csv) < $(cost greedy paths.csv)"
    holds "$(cost sddp paths.csv) < $(cost peak-shaving paths.csv)"
}
