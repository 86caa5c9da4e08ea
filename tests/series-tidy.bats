#!/usr/bin/env bats
# The history reader, through series-tidy: layouts, numbers, units and columns.
# shellcheck disable=SC2154 # bats sets $stderr
load helpers
load history

@test "every quirky file gives the same times and values as the clean one" {
    for file in "$HISTORIES"/*.csv; do
        echo "$file"
        series-tidy -q "$file" | diff - "$HISTORIES/clean.csv"
    done
}

@test "so does each in UTF-16, with a BOM, with CRLF or CR, and without a last line end" {
    for name in semicolons titles quotes japanese sep-line; do
        file=$HISTORIES/$name.csv
        iconv -f UTF-8 -t UTF-16 "$file" >marked
        iconv -f UTF-8 -t UTF-16BE "$file" >big-endian
        { printf '\xef\xbb\xbf' && sed 's/$/\r/' "$file"; } >windows
        tr '\n' '\r' <"$file" >mac
        head -c -1 "$file" >unended
        for variant in marked big-endian windows mac unended; do
            echo "$name $variant"
            series-tidy -q <"$variant" | diff - "$HISTORIES/clean.csv"
        done
    done
}

@test "a Windows-1252 header is found by its name in any case and spacing" {
    printf 'Date;Prix \x80;\xc9nergie  \xe9t\xe9\n2021-03-01 00:00;9;1,5\n2021-03-01 01:00;9;2\n' >in.csv
    gives '03-01 00:00,1.5 03-01 01:00,2' --column 'énergie ÉTÉ'
}

@test "every mark for a missing value is a gap, filled on a line" {
    for mark in '' - n/e NA NaN null '#N/A' unavailable -9999; do
        rows time,mw '2021-03-01 00:00,1' "2021-03-01 01:00,$mark" '2021-03-01 02:00,4'
        gives '03-01 00:00,1 03-01 01:00,2.5 03-01 02:00,4'
    done
}

@test "1.234 and 1,234 are settled by a later number, or refused" {
    rows 'time;mw' '2021-03-01 00:00;1.234' '2021-03-01 01:00;2.345' '2021-03-01 02:00;987'
    refuses "in.csv:2: the value is '1.234', where the mark may set off decimals or thousands; give --decimal"
    gives '03-01 00:00,1234 03-01 01:00,2345 03-01 02:00,987' --decimal comma
    gives '03-01 00:00,1.234 03-01 01:00,2.345 03-01 02:00,987' --decimal point
    echo '2021-03-01 03:00;0,5' >>in.csv
    gives '03-01 00:00,1234 03-01 01:00,2345 03-01 02:00,987 03-01 03:00,0.5'
    echo '2021-03-01 04:00;0.5' >>in.csv
    refuses 'in.csv:6: the value is '\''0.5'\'', but other numbers have a decimal comma'
}

@test "decimal commas that split a comma-separated row are refused" {
    rows time,mw '2021-03-01 00:00,1,5' '2021-03-01 01:00,2,25'
    refuses 'in.csv:2: this row has more cells than the header'
}

@test "each unit gives MW, from the header or the flag; energy is per interval" {
    for case in W:6e-06 kW:0.006 MW:6 GW:6000 Wh:2.4e-05 kWh:0.024 MWh:24 GWh:24000; do
        rows "time,value_${case%:*}" '2021-03-01 00:00,6' '2021-03-01 00:15,6'
        gives "03-01 00:00,${case#*:} 03-01 00:15,${case#*:}"
        sed -i '1s/.*/time,value/' in.csv
        gives "03-01 00:00,${case#*:} 03-01 00:15,${case#*:}" --unit "${case%:*}"
    done
}

@test "sizes, prices and densities in a header are not its unit" {
    for header in 'Roof 5 kW (Wh)' 'Roof 5kWp Wh' 'EnergyWh' 'watt-hours'; do
        rows "time,$header" '2021-03-01 00:00,3000' '2021-03-01 00:30,1000'
        gives '03-01 00:00,0.006 03-01 00:30,0.002'
    done
    rows 'time,kWh/h' '2021-03-01 00:00,3000' '2021-03-01 00:30,1000'
    gives '03-01 00:00,3 03-01 00:30,1'
    for header in 'EUR/MWh' 'Irradiance (W/m2)' 'Electricity [J]' 'PV (kWh/kWp)' 'W / qm' 'kWh per m2' kW/kW; do
        rows "time,$header" '2021-03-01 00:00,3000' '2021-03-01 00:30,1000'
        refuses 'is not in W|kW'
    done
    rows time,Temperature '2021-03-01 00:00,3' '2021-03-01 00:30,1'
    refuses 'no column looks like power'
}

@test "a unit is found however it is joined to the name, and never loses its prefix" {
    for case in 'Leistung / kW:0.006' Power/kW:0.006 Energie/kWh:0.012 PVkW:0.006 PV1kW:0.006 GüçkW:0.006 \
        功率kW:0.006 activePowerKw:0.006 loadkw:0.006 Solar/MWh:12 Load/GW:6000 PVMW:6 'Мощность/кВт:0.006' \
        AvgW:6e-06 SystemW:6e-06 PeakW:6e-06 'Peak W:6e-06' sumWh:1.2e-05 'kWh/30min:0.012' mw:6 load_mw:6 Mw:6 mW:6e-09 'Use (mWh):1.2e-08' 'Inverter 1 kW:0.006'; do
        rows "time,${case%:*}" '2021-03-01 00:00,6' '2021-03-01 00:30,6'
        echo "$case"
        gives "03-01 00:00,${case#*:} 03-01 00:30,${case#*:}"
    done
    for header in Flow '5kW roof' 'Roof 5 kW east' PEAKW Zużytków; do
        rows "time,$header" '2021-03-01 00:00,6' '2021-03-01 00:30,6'
        contains "$(series-tidy in.csv 2>&1)" 'MW assumed'
    done
    for header in 万kW '実績(万kW)' 'ct / kWh (€)' 'Rate (p/kWh)' DKK/MWh; do
        rows "time,$header" '2021-03-01 00:00,6' '2021-03-01 00:30,6'
        refuses 'is not in W|kW'
    done
}

@test "a comma within a value is noticed whatever follows it" {
    rows time,W,status '2021-03-01 10:00,950,ok' '2021-03-01 11:00,1,250,ok'
    refuses 'in.csv:3: this row has more cells' --column W
    rows time,W,other '2021-03-01 10:00,950,' '2021-03-01 11:00,1,250,'
    refuses 'in.csv:3: this row has more cells' --column W
    for header in time,kW,note 'time,kW,,'; do
        rows "$header" '2021-03-01 10:00,1,5,' '2021-03-01 11:00,2,75,'
        refuses 'in.csv:2: this row has more cells' --column kW
    done
    rows time,a,b '2021-03-01 10:00,1,5,' '2021-03-01 11:00,2,75,'
    gives '03-01 10:00,1 03-01 11:00,2' --column a
}

@test "quoted numbers that look grouped by points are not taken for decimals" {
    rows time,mw '2021-03-01 10:00,"950"' '2021-03-01 11:00,"1.250"'
    refuses 'give --decimal'
    gives '03-01 10:00,950 03-01 11:00,1250' --decimal comma
}

@test "a sunny name does not win over the column that is power" {
    for name in 'Solar radiation' SolarRad Solareinstrahlung 'Solar elevation' 'PV current' 'Solar savings' \
        'PV curtailed (kW)'; do
        rows "time,$name,AC output (MW)" '2021-03-01 10:00,800,1' '2021-03-01 11:00,900,2'
        gives '03-01 10:00,1 03-01 11:00,2' --kind pv
    done
    rows 'time,Solar thing,AC output (MW)' '2021-03-01 10:00,800,1' '2021-03-01 11:00,900,2'
    refuses 'several columns' --kind pv
    rows 'time,Solar,Consumption' '2021-03-01 10:00,8,1' '2021-03-01 11:00,9,2'
    gives '03-01 10:00,8 03-01 11:00,9' --kind pv
    gives '03-01 10:00,1 03-01 11:00,2' --kind load
}

@test "--column finds a name in any row of the header" {
    rows ';Total yield;Power' ';Counter;Analog' 'dd.MM.yyyy HH:mm;MWh;MW' '01.03.2021 10:00;70;1,5' '01.03.2021 11:00;72;2'
    gives '03-01 10:00,1.5 03-01 11:00,2' --column Power
}

@test "lines that are each one quoted cell get advice" {
    sed 's/.*/"&"/' "$HISTORIES/clean.csv" >in.csv
    refuses 'the whole line is one quoted cell'
}

@test "a glitch is named, and not blamed on the clock" {
    hourly time,W 96 'i == 26 ? "4294967295" : (h > 6 && h < 18) * 900'
    run -0 --separate-stderr series-tidy in.csv --kind pv
    contains "$stderr" 'warning: 4,295 MW at 2021-03-02 02:00 is over 100 times'
    [[ $stderr != *noon* ]]
}

@test "several columns are listed, and chosen by name, part of a name or number" {
    rows 'time,Load forecast,North load,South load' '2021-03-01 00:00,9,1,3' '2021-03-01 01:00,9,2,4'
    refuses "choose with --column NAME or NUMBER from 3 'North load', 4 'South load'"
    gives '03-01 00:00,1 03-01 01:00,2' --column north
    gives '03-01 00:00,3 03-01 01:00,4' --column 4
    gives '03-01 00:00,9 03-01 01:00,9' --column 'Load forecast'
    refuses "several columns are called 'load'" --column load
    refuses "no column of values is 'West'" --column West
    refuses "no column of values is '1'" --column 1
}

@test "pvgen and loadgen each take their own column of a shared file" {
    { echo 'time,PV forecast (MW),Production (MW),Consumption (MW),Grid import (MW)' &&
        paste -d, "$DATA/pv.csv" "$DATA/load.csv" | awk -F, '/^20/ { print $1 ",1," $2 "," $4 ",2" }'; } >in.csv
    same <(pvgen -q --samples 5 in.csv) <(pvgen -q --samples 5 "$DATA/pv.csv")
    same <(loadgen -q --samples 5 in.csv) <(loadgen -q --samples 5 "$DATA/load.csv")
}

@test "rows of several series are refused with their labels, and --where picks one" {
    rows 'Meter,Value,Kind,End time' '77,4000,Import (kW),13-03-2021 13:00' '77,0,Export (kW),13-03-2021 13:00' \
        '77,2000,Import (kW),13-03-2021 12:30' '77,500,Export (kW),13-03-2021 12:30'
    refuses "--where TEXT from 'Import (kW)', 'Export (kW)'" --column Value
    gives '03-13 12:00,2 03-13 12:30,4' --column Value --where 'import (kW)'
    refuses "no row has a cell 'Gas'" --column Value --where Gas
}

@test "a damaged row is named, wherever it stands" {
    for line in 2 3 5; do
        sed "${line}s/-03-/-0x-/" "$HISTORIES/clean.csv" >in.csv
        refuses "in.csv:$line: cannot read '2021-0x-"
        for value in 12..5 inf 0x10 1e999 '3 MWp'; do
            sed "${line}s/,.*/,$value/" "$HISTORIES/clean.csv" >in.csv
            refuses "in.csv:$line: the value is '$value', which is not a number"
        done
    done
    rows time,mw '2021-03-01 00:00,1' '2021-03-01 01:00,2' ',3' '2021-03-01 03:00,4'
    refuses "in.csv:4: cannot read '' as a time"
    rows time,mw '2021-03-01 01:00,2' '2021-03-01 02:00,3' '1 Mar 03:00:,4'
    refuses "in.csv:4: cannot read '1 Mar 03:00:' as a time"
    rows time,mw 'soon,1' '2021-03-01 01:00,2' '2021-03-01 02:00,3'
    refuses "in.csv:2: cannot read 'soon' as a time"
    rows time,mw '1.III.2021 0:00,1' '1.III.2021 1:00,2'
    refuses "in.csv:2: cannot read '1.III.2021 0:00' as a time"
    rows time,mw '2021-02-28 23:00,1' '2021-02-29 00:00,2'
    refuses 'in.csv:3: there is no date 2021-02-29'
    rows time,mw '2021-03-01 00:00,1' '2021-03-01 01:00,1e300'
    refuses 'in.csv:3: 1e300 is too large'
    rows time,mw '2021-03-01 00:00,1' '2021-03-01 01:00,"2' '2021-03-01 02:00,3'
    refuses 'in.csv:3: a quote (") opens here'
    printf 'time,mw,price\n2021-03-01 00:00,123,5\n2021-03-01 01:00,124,5\n2021-03-01 02:00,12' >in.csv
    refuses 'in.csv:4: the file ends in the middle of this row'
    rows time,pv '2021-03-01 00:00,1' '2021-03-01 01:00,2' time,load '2021-03-01 02:00,4'
    refuses 'in.csv:4: another table starts here'
}

@test "daily totals and coarse steps are refused with advice" {
    rows date,kWh 2021-03-01,31 2021-03-02,12 2021-03-03,27
    refuses 'daily or monthly totals'
    rows time,kWh '2021-01-01 00:00,31' '2021-02-01 00:00,12' '2021-03-01 00:00,27'
    refuses 'daily or monthly totals'
    rows month,kWh 2021-01,31 2021-02,12 2021-03,27
    refuses 'daily or monthly totals'
    rows time,mw '2021-03-01 00:00,1' '2021-03-01 03:00,2' '2021-03-01 06:00,1'
    refuses '3 hours or more apart'
}

@test "a cumulative meter is refused, and --cumulative takes its differences" {
    hourly time,kWh 48 'total += 1000 + 500 * (i % 2)'
    refuses 'like a cumulative meter; give --cumulative'
    series-tidy -q --cumulative in.csv >out.csv
    hourly time,mw 47 '1.5 - 0.5 * (i % 2)'
    diff in.csv out.csv
}

@test "so is one that starts again every midnight" {
    hourly time,kWh 72 'total = h ? total + (h >= 9 && h <= 16) * 100 * h : 0'
    refuses 'like a cumulative meter'
    series-tidy -q --cumulative in.csv >out.csv
    hourly time,mw 71 '(h >= 8 && h <= 15) * (h + 1) / 10'
    diff in.csv out.csv
}

@test "a meter that reads 0 for a moment adds no spike" {
    rows time,MWh '2021-03-01 00:00,900' '2021-03-01 01:00,902' '2021-03-01 02:00,0' \
        '2021-03-01 03:00,906' '2021-03-01 04:00,908'
    gives '03-01 00:00,2 03-01 01:00,2 03-01 02:00,2 03-01 03:00,2' --cumulative
}

@test "gzip is unpacked from a file or a pipe, and damage is never taken for the end" {
    gzip -c "$HISTORIES/clean.csv" >in.csv
    series-tidy -q in.csv | diff - "$HISTORIES/clean.csv"
    { head -n 2 "$HISTORIES/clean.csv" | gzip && tail -n +3 "$HISTORIES/clean.csv" | gzip; } |
        series-tidy -q | diff - "$HISTORIES/clean.csv"
    gzip -c "$DATA/pv.csv" >whole.gz
    for cut in 4 9000; do
        head -c "-$cut" whole.gz >in.csv
        refuses 'the gzip data are cut off'
    done
    { head -c -8 whole.gz && printf 12345678; } >in.csv
    refuses 'the gzip data are damaged'
}

@test "files that are not tables say what they are" {
    printf 'PK\3\4\24\0\0\0' >in.csv
    refuses 'xlsx workbook or a zip archive, not text; save the sheet as CSV'
    for json in '{"outputs": []}' '[{"time": 1}]' '[1.5, 2]'; do
        rows "$json"
        refuses "in.csv: this is JSON, but no reply of Solcast, Forecast.Solar, Nord Pool, Tibber, aWATTar, Octopus or Home Assistant's history; convert it to CSV, as with jq's @csv"
    done
    rows '['
    refuses 'in.csv: this is JSON that is cut off; fetch it again'
    rows '<?xml version="1.0"?>'
    refuses 'this is XML'
    printf 'time,mw\n2021-03-01 00:00,1\n\0\0\0\0' >in.csv
    refuses 'in.csv:3: this is binary data'
    : >in.csv
    refuses 'is empty'
    rows time,mw
    refuses 'no rows of numbers'
    fails 1 'is a folder' series-tidy .
    fails 1 'absent.csv: cannot open' series-tidy absent.csv
}

@test "endless or oversized input is refused at its limit" {
    fails 1 'line is longer than the limit' series-tidy <(yes 1 | tr -d '\n')
    fails 1 'line is longer than the limit' series-tidy /dev/zero
    fails 1 'empty rows' series-tidy <(yes '')
    fails 1 'no rows of numbers' series-tidy <(yes words)
    fails 1 'rows that are not data' series-tidy <(cat "$HISTORIES/clean.csv" && yes words)
    fails 1 'field is longer than the limit' series-tidy <(printf 'time,%070000d\n' 1)
    fails 1 'columns' series-tidy <(seq -s, 300000)
    rows time,mw '2021-03-01 00:00,1' '2021-03-01 00:01,1' '2021-03-01 00:02,1' '2121-03-01 00:03,1'
    refuses '2121-03-01 00:03 (line 5) is too many steps'
}

@test "one line says what was read, and an assumed unit is a warning" {
    rows time,Load '2021-03-01 00:00,10' '2021-03-01 02:00,30' '2021-03-01 03:00,40' '2021-03-01 07:00,50'
    run -0 --separate-stderr series-tidy in.csv
    contains "${stderr_lines[1]}" "in.csv: warning: the file states no unit for column 'Load', so it is read as MW"
    [ "${stderr_lines[0]}" = "series-tidy: in.csv: column 'Load', MW assumed (else give --unit), step 60 min, 2021-03-01 00:00 to 2021-03-01 07:00, mean 30 MW, peak 50 MW, 1 short gap filled, 1 long gap (3 steps unknown)" ]
}

@test "a header cannot drive the terminal" {
    rows $'time,\e[2Jx\e]0;title\a mw' '2021-03-01 00:00,1' '2021-03-01 01:00,2'
    run -0 series-tidy in.csv
    [[ $output != *$'\e'* ]]
}

@test "bad flags are bad usage, and a failure keeps the old output" {
    for flags in '--unit kVA' '--step 2h' '--from 1/2/2021' '--date-order ydm' '--to-zone Mars/Base' \
        '--from-zone UTC' '--interval-end --interval-start' '--from 2021-03-02 --to 2021-03-01'; do
        # shellcheck disable=SC2086 # several words
        fails 2 "${flags%% *}" series-tidy "$HISTORIES/clean.csv" $flags
    done
    echo old >out.csv
    fails 1 'is empty' series-tidy /dev/null -o out.csv
    [ "$(cat out.csv)" = old ]
    fails 1 'cannot write' series-tidy -q "$HISTORIES/clean.csv" -o /dev/full
}

@test "real exports give their known means and counts, and fit a generator" {
    need_reference exports
    local checked=0
    while IFS=$'\037' read -r file kind name unit mean count _; do
        flags=(--unit "$unit" --column "$name")
        [ -n "$name" ] || flags=(--unit "$unit" --start-date 2017-01-01)
        echo "$file $name"
        series-tidy -q "$REFERENCE/exports/$file" "${flags[@]}" >out.csv
        read -r got_mean got_count < <(awk -F, 'NR > 1 && $2 != "" { s += $2; n++ } END { printf "%.9g %d\n", s / n, n }' out.csv)
        near "$got_mean / $mean" 1 0.0001
        near "$got_count" "$count" 1
        "${kind}gen" -q --samples 3 "$REFERENCE/exports/$file" "${flags[@]}" >samples.csv
        [ "$(wc -l <samples.csv)" = 4 ]
        checked=$((checked + 1))
    done < <(tail -n +2 "$REFERENCE/exports/expected.tsv" | tr '\t' '\037')
    holds "$checked >= 15"
}
