#!/usr/bin/env bats
load helpers

site() {
    printf '%s\n' '[battery Bank #2]' 'energy = 1.200,5 kWh' 'charge_power = 5 kW' \
        'discharge_power = 4000 W' 'min_level = 10%' '[import Grid, north]' 'max_power = 11 kW' \
        'cost = 0,3 /kWh, 23:00-6:00 0.1 /kWh' '[generator =g]' 'cost = 2 kW:150, 3 kW:220' \
        '[export out]' 'max_power = column limit' 'price = -5' >system.ini
}

@test "the CSV has every key in base units, with the defaults and what was given" {
    site
    system-show --format csv --set 'bank #2.wear_cost=0.02 /kWh' system.ini >keys.csv
    while read -r row; do
        grep -qxF "$row" keys.csv
    done <<'END'
kind,name,key,value,unit,given
system,system,lost_load_cost,1000,/MWh,
battery,Bank #2,energy,1.2005,MWh,"1.200,5 kWh"
battery,Bank #2,initial,0.12005,MWh,
battery,Bank #2,wear_cost,20,/MWh,0.02 /kWh
import,"Grid, north",cost,"300, 23:00-06:00 100",/MWh,"0,3 /kWh, 23:00-6:00 0.1 /kWh"
generator,'=g,cost,"0.002:150, 0.003:220",/MWh,"2 kW:150, 3 kW:220"
generator,'=g,max_power,0.003,MW,
generator,'=g,ramp_up,,MW/h,
export,out,max_power,column limit,MW,column limit
export,out,price,-5,/MWh,'-5
END
}

@test "the table is in the site's own units" {
    site
    contains "$(system-show system.ini)" '  initial               120.05 kWh (default)'
    contains "$(system-show "$DATA/system.ini")" '  energy                1000 MWh'
}

@test "the ini form reads back as itself" {
    site
    for file in system.ini "$DATA"/*.ini "$DATA"/*/*.ini "$ROOT"/tests/fuzz/seeds/system/*.ini; do
        system-show --format ini "$file" -o once.ini
        system-show --format ini once.ini -o twice.ini
        cmp once.ini twice.ini
    done
}

@test "a bad file is refused at its line" {
    printf '[battery b]\nenrgy = 1\n' >system.ini
    fails 1 'system.ini:2: unknown battery key' system-show system.ini
}
