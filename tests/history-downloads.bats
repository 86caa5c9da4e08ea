#!/usr/bin/env bats
# The history reader on downloads from meters and inverters: counters, logs, sums, blocks and
# workbooks. Each file in downloads/ is made up to imitate one kind. Nearly all repeat
# 0.4, 0.2, 0.5, 0.3, 0.6, 0.2, 0.7, 0.3 in some order, whose mean is 0.4.
# shellcheck disable=SC2154 # bats sets $stderr
load helpers
load history

DOWNLOADS=$BATS_TEST_DIRNAME/downloads

download() {
    cp "$DOWNLOADS/$1.csv" in.csv
}

# amounts_to MEAN COUNT 'FIRST TIME' FLAG...: of the known values.
amounts_to() {
    local mean=$1 count=$2 first=$3
    shift 3
    series-tidy -q in.csv "$@" >out.csv
    read -r got_mean got_count < <(awk -F, 'NR > 1 && $2 != "" { s += $2; n++ } END { printf "%.9g %d\n", s / n, n }' out.csv)
    near "$got_mean / $mean" 1 1e-5
    [ "$got_count $(sed -n '2s/,.*//p' out.csv)" = "$count $first" ]
}

# counts 'READING...' 'MW...': an hourly counter in MWh, and what --cumulative makes of it.
counts() {
    tr ' ' '\n' <<<"$1" | awk 'BEGIN { print "time,MWh" }
        $1 != "_" { printf "2021-03-%02d %02d:00,%s\n", 1 + (NR + 7) / 24, (NR + 7) % 24, $1 }' >in.csv
    diff <(series-tidy -q in.csv --cumulative | column mw | paste -s -d ' ') - <<<"$2"
}

@test "gas, water, money and voltage are never chosen as power" {
    download gas_column_chosen
    refuses "from 2 'Electricity (low tariff)', 3 'Electricity (high tariff)'" --kind load --unit kWh
    [[ $stderr != *Gas* ]]
    amounts_to 0.0004 8 '2024-02-13 04:00' --unit kWh --sum --column low --column high
    for name in Gas 'Gas (kWh)' 'Gas consumption' Gasverbrauch 'Water (m3)' Voltage V Cost Amount_EUR Blindarbeit; do
        rows "time,$name" '2021-03-01 00:00,3' '2021-03-01 01:00,1'
        refuses 'no column looks like power' --unit kWh --kind load
        rows "time,$name,Strom" '2021-03-01 00:00,3,5' '2021-03-01 01:00,1,6'
        gives '03-01 00:00,5 03-01 01:00,6' --unit MWh --kind load
    done
    rows 'time,Water heater (MW)' '2021-03-01 00:00,3' '2021-03-01 01:00,1'
    gives '03-01 00:00,3 03-01 01:00,1'
    rows UOM,Therms time,Consumption '2021-03-01 00:00,3' '2021-03-01 01:00,1'
    refuses 'in.csv:1: this is not a unit of power'
    rows time,Usage,Units '2021-03-01 00:00,3,therms' '2021-03-01 01:00,1,therms'
    refuses "'therms' is not a unit of power"
    rows 'time,Import (kWh),Phase' '2021-03-01 00:00,3,7' '2021-03-01 01:00,1,8'
    refuses "several columns could hold the values; choose with --column NAME or NUMBER from 2 'Import (kWh)', 3 'Phase'" --kind load
}

@test "a counter is recognised despite its glitches, and keeps its energy" {
    download counter_zero_taken_as_energy
    refuses 'give --cumulative'
    amounts_to 0.0015 20 '2024-05-14 00:00' --cumulative
    download counter_dip_adds_energy
    refuses 'give --cumulative'
    amounts_to 0.0015 20 '2024-05-14 00:00' --cumulative
    download counter_idle_gap_unknown
    amounts_to 0.00075 16 '2024-05-14 00:00' --cumulative
    hourly time,kWh 720 '(total += 1 + i % 2) && h == 6 ? 0 : 8000 + total'
    refuses 'give --cumulative'
    amounts_to '(1079 / 719000)' 719 '2021-03-01 00:00' --cumulative
}

@test "each fault of a counter gives what the meter rose" {
    counts '0 0 900 902 905 0' '2 3'                          # zeros at both ends
    counts '900 902 0 0 908 909' '2 2 2 2 1'                  # zeros
    counts '900 902 3.5 906 909' '2 2 2 3'                    # a wrong digit
    counts '900 902 4294967 4294967 908 909' '2 2 2 2 1'      # a spike
    counts '900 902 930 906 908 909' '2 2 2 2 1'              # a reading too high
    counts '900 902 870 871 908 909' '2 2 2 2 1'
    counts '900 902 901 901.5 905 907' '2 0 0 3 2'            # steps back
    counts '900 902 905 1 4 6' '2 3 1 3 2'                    # a reset by day
    counts '900 902 _ _ _ 910 911' '2 2 2 2 2 1'              # a gap
    counts '900 902 unavailable 908 909' '2 3 3 1'
    counts '900 902 904 500 502 504' '2 2 2 2 2'              # another meter
    run -0 series-tidy in.csv --cumulative
    contains "$output" 'warning: the meter goes on from another reading'
    counts '900 902 904 75000 75002 75004' '2 2 2 2 2'
}

@test "a counter's energy is conserved at irregular times and through clock changes" {
    total() { series-tidy -q in.csv --cumulative --step 1h | awk -F, 'NR > 1 { s += $2 } END { print s }'; }
    rows time,MWh 2021-03-01T00:07:11,100 2021-03-01T00:41:00,103 2021-03-01T00:52:30,104 2021-03-01T05:13:02,111
    [ "$(total)" = 11 ]
    rows time,MWh '2021-10-31 01:30,100' '2021-10-31 02:00,101' '2021-10-31 02:30,103' '2021-10-31 02:00,106' \
        '2021-10-31 02:30,110' '2021-10-31 03:00,115'
    gives '10-31 01:30,2 10-31 02:00,12 10-31 02:30,16' --cumulative
    rows time,MWh 2021-03-28T00:00+01:00,100 2021-03-28T01:00+01:00,101 2021-03-28T03:00+02:00,105 2021-03-28T04:00+02:00,107
    gives '03-28 00:00,1 03-28 01:00,2 03-28 02:00,2 03-28 03:00,2' --cumulative
    gives '03-27 23:00,1 03-28 00:00,4 03-28 01:00,2' --cumulative --to-zone UTC
}

@test "values that are no counter are not read as one, and the advice works" {
    hourly time,MWh 48 '5 + i * 7 % 5 - i % 3'
    refuses 'unlike a meter that counts up' --cumulative
    hourly time,MWh 48 'total += h > 9 && h < 15 ? -2 : 1'
    refuses '--kind net-load' --cumulative
    gives '03-01 08:00,1 03-01 09:00,-2' --cumulative --kind net-load --from '2021-03-01 08:00' --to '2021-03-01 09:00'
    hourly time,MWh 30 'i * i'
    refuses 'or --per-interval'
    gives '03-01 00:00,0 03-01 01:00,1 03-01 02:00,4' --per-interval --to '2021-03-01 02:00'
}

@test "a log of changes is held with --hold, which a warning names" {
    download change_only_power_not_held
    amounts_to 0.000273778 8 '2024-05-14 00:00' --unit W --step 1h --hold
    sed -i 1s/last_changed/time/ in.csv
    run -0 --separate-stderr series-tidy in.csv --unit W
    contains "$stderr" 'warning: this looks like a log of changes; if each value holds until the next, give --hold'
    rows time,MW '2021-03-01 00:00,4' '2021-03-01 03:30,2' '2021-03-01 05:00,unavailable' '2021-03-01 08:00,1' '2021-03-01 12:00,1'
    refuses 'or give --hold'
    gives '03-01 02:00,4 03-01 03:00,3 03-01 04:00,2 03-01 05:00, 03-01 06:00, 03-01 07:00, 03-01 08:00,1' \
        --hold --from '2021-03-01 02:00' --to '2021-03-01 08:00'
}

@test "a change is not smeared over a longer step than the one asked for" {
    rows time,MW 2021-03-01\ {10:00\,0,10:30\,1,11:00\,0,11:45\,2,12:15\,2}
    gives '03-01 11:30,0 03-01 11:45,2' --hold --step 15m --from '2021-03-01 11:30' --to '2021-03-01 11:45'
}

@test "sensors whose irregular times interleave are not averaged" {
    rows entity_id,state,last_changed a,1,2021-03-01T00:00:07Z b,9,2021-03-01T00:03:41Z a,2,2021-03-01T00:19:00Z \
        b,8,2021-03-01T00:26:13Z a,1,2021-03-01T00:58:59Z
    refuses "--where TEXT from 'a', 'b'"
    sed -i '/^b/d; s/^a/sensor.gas_meter/' in.csv
    run -0 --separate-stderr series-tidy in.csv
    contains "$stderr" 'warning: by its name, the sensor does not measure electric power'
}

@test "only PV has its missing nights filled" {
    download load_nights_zeroed
    amounts_to 0.00107143 28 '2024-05-14 12:00'
    sed -i 1s/Load/Power/ in.csv
    amounts_to 0.00107143 28 '2024-05-14 12:00'
    amounts_to '(0.03 / 79)' 79 '2024-05-14 12:00' --kind pv
}

@test "an odd row, or a short run at another step, neither moves nor rescales the file" {
    download start_column_read_as_end
    gives '2024-11-03 00:30,0.0016 2024-11-03 00:45,0.0008' --to '2024-11-03 00:45'
    gives '2024-11-03 06:45,0.0008 2024-11-03 07:00,0.0028' --from-zone America/Chicago --to-zone UTC \
        --from '2024-11-03 06:45' --to '2024-11-03 07:00'
    download short_hourly_run_doubled
    amounts_to 0.0008 32 '2024-05-14 00:00'
    hourly time,MWh 48 '6 + i % 2 * 2'
    mv in.csv even.csv
    for edit in 2s/00:00/00:23/ 12s/10:00/10:23/ '12s/.*/2021-03-01 10:00,3\n2021-03-01 10:30,3/'; do
        sed "$edit" even.csv >in.csv
        same <(series-tidy -q in.csv) <(series-tidy -q even.csv)
    done
    rows time,MWh '2021-03-01 00:00,4' '2021-03-01 01:00,4' 2021-03-01\ 0{2,3,4}:{00,30},2
    [ "$(series-tidy -q in.csv | column mw | uniq -c | tr -s ' ')" = ' 10 4' ]
    sed -i 's/,4/,2/' in.csv # now two rows are missing
    [ "$(series-tidy -q in.csv | column mw | uniq -c | tr -s ' ')" = ' 10 4' ]
}

@test "--sum adds columns, rows or files; without it the last flag wins, with a warning" {
    download tariff_columns
    amounts_to 0.0004 8 '2024-02-13 03:00' --sum --column 2 --column 3
    amounts_to 0.000225 8 '2024-02-13 03:00' --column 2 --column 3
    run -0 --separate-stderr series-tidy in.csv --column 2 --column 3
    contains "$stderr" "warning: of several --column flags only the last, '3', counts; give --sum"
    refuses 'are one column' --sum --column 2 --column T1
    refuses '--sum adds 2 to' --sum --column 2
    rows time,id,MW 2021-03-01\ 0{0..5}:00,a,1 2021-03-01\ 0{0,1,5}:00,b,2
    gives '03-01 00:00,3 03-01 01:00,3 03-01 02:00, 03-01 03:00, 03-01 04:00, 03-01 05:00,3' --sum --where a --where b
    rows time,day_MW,night_MW 2021-03-01\ 0{0,1}:00,4,
    gives '03-01 00:00,4 03-01 01:00,4' --sum --column night --column day
    rows time,kW 2021-03-01\ 00:{00,30},500
    mv in.csv east.csv
    rows time,MWh 2021-03-01\ 0{0,1}:00,2
    gives '03-01 00:00,2.5 03-01 00:30,2.5' east.csv --sum
}

@test "repeated headers, blocks and several files are one series" {
    download daily_files_joined
    amounts_to 0.0004 8 '2024-05-14 20:00'
    head -n 10 "$DOWNLOADS/daily_files_joined.csv" >first.csv
    tail -n 10 "$DOWNLOADS/daily_files_joined.csv" >in.csv
    amounts_to 0.0004 8 '2024-05-14 20:00' first.csv
    sed 's/0,4/0,9/' in.csv >other.csv
    refuses 'other.csv:7: 2024-05-15 00:00 already has another value, on line 7 of in.csv' other.csv
    download import_export_blocks
    amounts_to 0.0004 8 '2024-05-14 20:00' --column Import
    gives '2024-05-14 20:00,0' --column Export --to '2024-05-14 20:00'
    refuses "choose with --column NAME from 'Import (kWh)', 'Export (kWh)'"
    refuses "no column of values is 'Solar'" --column Solar
}

@test "a column is followed by its name, and a block is picked by its title" {
    rows 'time,a (MW),b (MW)' '2021-03-01 00:00,1,9' '2021-03-01 01:00,2,9' 'time,b (MW),a (kW)' '2021-03-01 02:00,9,3000'
    gives '03-01 00:00,1 03-01 01:00,2 03-01 02:00,3' --column a
    rows Meter,Shed time,MW 2021-03-01\ 0{0,1}:00,1 Meter,Barn time,MW 2021-03-01\ 0{0,1}:00,2
    refuses "--where TEXT from 'Shed', 'Barn'"
    gives '03-01 00:00,2 03-01 01:00,2' --where Barn
    rows time,MW 2021-03-01\ 0{0,1}:00,1 'Outage,see the log' 2021-03-01\ 0{2,3}:00,2
    refuses 'in.csv:4: another table starts here' --column MW
}

@test "NEM12 is read by channel, and null days are unknown" {
    download nem12
    amounts_to 0.0008 96 '2024-05-14 00:00' --where E1
    amounts_to 0.0008 96 '2024-05-13 14:00' --where E1 --to-zone UTC
    refuses "--where TEXT from 'E1', 'B1'"
    refuses "no row has a cell 'E2'; choose --where TEXT from 'E1', 'B1'" --where E2
    sed '5s/0000000000,E1B1,B1,B1/1111111111,E1,E1,E1/' "$DOWNLOADS/nem12.csv" >in.csv
    refuses "from 'E1+0000000000', 'E1+1111111111'" --where E1
    amounts_to 0.00008 96 '2024-05-14 00:00' --where E1+1111111111
    sed '3s/,A,/,V,/; 3a 400,1,8,N,,\n400,9,48,A,,' "$DOWNLOADS/nem12.csv" >in.csv
    amounts_to 0.0008 88 '2024-05-14 04:00' --where E1
    sed '3s/,0.4//' "$DOWNLOADS/nem12.csv" >in.csv
    refuses 'in.csv:3: this day does not have 48 values' --where E1
}

@test "preambles, revision dates, comments, decimal hours and times as columns" {
    download preamble_taken_as_header
    amounts_to 0.0004 8 '2024-05-14 00:00' --column Consumption
    amounts_to 0.0004 8 '2024-05-14 00:00' --column 4
    download revision_stamp_taken_as_time
    amounts_to 0.0004 8 '2024-05-14 20:00'
    download comment_with_quotes
    amounts_to 0.0004 8 '2024-05-14 09:00'
    download wide_decimal_hours
    amounts_to 0.0004 144 '2024-05-14 00:00' --unit kW
    download times_as_columns
    amounts_to 0.0004 8 '2024-05-14 00:00' --where sensor.grid_in
    refuses "--where TEXT from 'sensor.grid_in', 'sensor.roof'"
    sed -i '2s/kWh/m³/' in.csv
    refuses "'m³' is not a unit of power" --where sensor.grid_in
}

@test "a zone's abbreviation gives the offset" {
    download zone_abbreviation_ignored
    amounts_to 36.666667 6 '2024-11-03 05:00' --to-zone UTC
    rows 'Time (UTC),MW' 2021-03-01\ 0{0,1}:00,1
    gives '03-01 02:00,1 03-01 03:00,1' --to-zone UTC+2
}

@test "columns are listed by names that tell them apart, and each name works" {
    download names_above_type_row
    refuses "from 2 'Total yield', 3 'AC power', 4 'DC power'"
    amounts_to 0.0004 8 '2024-05-14 09:00' --column 'AC power'
    rows ',East,East,West,West' ',Yield,Power,Yield,Power' 'time,MWh,MW,MWh,MW' 2021-03-01\ 0{0,1}:00,1,2,3,4
    refuses "3 'East Power MW', 4 'West Yield MWh', 5 'West Power MW'"
    gives '03-01 00:00,4 03-01 01:00,4' --column 'West Power MW'
    download same_column_twice
    amounts_to 0.4 8 '2024-05-14 00:00' --column 'Demand (MW)'
    sed -i '$s/,0.3$/,0.9/' in.csv
    refuses "several columns are called 'Demand (MW)'" --column 'Demand (MW)'
}

@test "a workbook is read from a file or a pipe, by its longest sheet or the one named" {
    workbook() { "$BATS_TEST_DIRNAME/write_workbook.py" in.csv "$@"; }
    hourly time,mw 48 '1.234 + i % 3'
    mv in.csv whole.csv
    rows 'Made by,"Smith, ""Solar"" & Co"' && mv in.csv notes.csv
    workbook Notes=notes.csv Data=whole.csv
    same <(series-tidy -q <in.csv) whole.csv
    head -n 25 whole.csv >first.csv
    sed 2,25d whole.csv >second.csv
    workbook Monday=first.csv Tuesday=second.csv
    same <(series-tidy -q in.csv) whole.csv
    same <(series-tidy -q 'in.csv#tuesday') second.csv
    sed -i 1s/mw/kw/ second.csv
    workbook PV=first.csv Load=second.csv
    refuses "name one of 'in.csv#PV', 'in.csv#Load'"
    fails 1 'no such sheet' series-tidy 'in.csv#Wind'
    sed -i '7s/,.*/,oops/' first.csv
    workbook PV=first.csv
    refuses "in.csv:7: the value is 'oops'"
    truncate -s -30 in.csv
    refuses 'damaged or cut-off'
}

@test "a zip archive gives its one file, and what unpacks without end is refused" {
    cp "$HISTORIES/clean.csv" a.csv
    python3 -m zipfile -c in.csv a.csv
    same <(series-tidy -q in.csv) a.csv
    cp a.csv b.csv
    python3 -m zipfile -c in.csv a.csv b.csv
    refuses "name one of 'in.csv#a.csv', 'in.csv#b.csv'"
    same <(series-tidy -q 'in.csv#b.csv') a.csv
    mkdir xl
    echo '<!DOCTYPE a [<!ENTITY b "c">]><workbook/>' >xl/workbook.xml
    python3 -m zipfile -c in.csv xl
    refuses 'has a DOCTYPE'
    python3 -c 'import zipfile as z
with z.ZipFile("in.csv", "w", z.ZIP_DEFLATED, compresslevel=1) as a, a.open("a.csv", "w") as f:
    for _ in range(260): f.write(b"1" * 2**20)'
    refuses 'unpacks to more than the limit'
}

@test "a known series comes back from random mixtures of layouts and faults" {
    run -0 --separate-stderr python3 -B "$BATS_TEST_DIRNAME/random_histories.py" 0 200
    holds "${output% *} >= 190"
}

@test "the reader's files do not include each other in a circle" {
    cd "$ROOT/lib/series/history"
    grep -o 'include "series/history/[a-z_0-9]*' ./*.[ch] | sed -E 's|^\./([a-z_0-9]*)\..:.*/|\1 |' >"$BATS_TEST_TMPDIR/edges"
    holds "$(wc -l <"$BATS_TEST_TMPDIR/edges") > 50"
    tsort "$BATS_TEST_TMPDIR/edges"
}
