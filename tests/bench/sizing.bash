# Sizing on whole years.
# shellcheck disable=SC2154 # tests/bench/run sets $reference

island=$reference/league/ouessant-island
goals_heading Sizing
if [ -d "$island" ]; then
    ln -s "$island/site.csv" island.csv
    sed 's|^.battery.*|&\ncapital_cost = 350 /kWh\nyearly_cost = 10 /kWh\nlife = 15 years, 3000 cycles|' \
        "$island/system.ini" >island.ini
    printf '[pv]\ncapacity = 3000 kW\ncapital_cost = 1200 /kW\nyearly_cost = 20 /kW\n' >>island.ini
    goal "Ouessant, 6 x 6 designs under three policies" 1 20 - \
        "make -f \"\$root\"/pipelines/sweep.mk OUT=island SITE=island.csv SYSTEM=island.ini \
        X_VALUES='1 2 4 6 8 10' Y_VALUES='0.5 0.75 1 1.25 1.5 2'"
else
    echo "skipped: no reference data in \$REFERENCE/league"
fi
