#!/usr/bin/env bats
load helpers
load generators

@test "the example histories are what their generator makes" {
    for file in {,village/}{pv,load}{,-next}.csv; do
        "$BUILD/synthetic-year" "$file" | cmp - "$DATA/$file"
        contains "$(head -n 1 "$DATA/$file")" synthetic
    done
    for file in {house,business,village}/site.csv; do
        "$BUILD/synthetic-year" "$file" | cmp - "$DATA/$file"
    done
}

@test "the example year is at the scale of the paper's samples" {
    # Their mean daily energies are 9,449 MWh of PV and 11,889 MWh of weekday load.
    mean() { daily_sums | awk '{ sum += $1 } END { print sum / NR }'; }
    near "$(as_days "$DATA/pv.csv" | mean)" 9449 500
    near "$(as_days "$DATA/load.csv" .. weekday | mean)" 11889 200
    holds "$(as_days "$DATA/load.csv" .. weekend | mean) < 11000"
    as_days "$DATA/pv.csv" >days.csv
    holds "$(extreme max days.csv) <= 1872 && $(extreme max days.csv 2-6,21-) == 0"
}

@test "weather and load persist from day to day" {
    for file in pv load; do
        near "$(as_days "$DATA/$file.csv" | daily_sums | successive | correlation)" 0.65 0.15
    done
}

@test "the house has negative prices, and a forecast that is good but not perfect" {
    holds "$(column spot "$DATA/house/site.csv" | grep -c ^-) > 100"
    near "$(awk -F, 'NR > 1 { pv += $2; error += $2 > $4 ? $2 - $4 : $4 - $2 } END { print error / pv }' \
        "$DATA/house/site.csv")" 0.25 0.1
}
