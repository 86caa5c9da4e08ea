#!/usr/bin/env bats
# The history reader, through series-tidy: dates, steps, gaps and clocks.
# shellcheck disable=SC2154 # bats sets $stderr
load helpers
load history

need_zones() {
    [ -f /usr/share/zoneinfo/Europe/London ] || skip 'no tzdata'
}

@test "the order of day and month is decided by the file's last rows, or refused" {
    rows time,mw '12/03/2021 22:00,1' '12/03/2021 23:00,2'
    refuses 'give --date-order dmy if this is 2021-03-12, or --date-order mdy if this is 2021-12-03'
    gives '12-03 22:00,1 12-03 23:00,2' --date-order mdy
    echo '13/03/2021 00:00,3' >>in.csv
    gives '03-12 22:00,1 03-12 23:00,2 03-13 00:00,3'
    refuses 'in.csv:4: there is no date 2021-13-03' --date-order mdy
    echo '03/14/2021 00:00,3' >>in.csv
    refuses 'in.csv:5: there is no date'
}

@test "dots put the day first, and a short year first is never assumed" {
    rows time,mw '01.03.21 23:00,1' '02.03.21 00:00,2'
    gives '03-01 23:00,1 03-02 00:00,2'
    rows time,mw '21-03-01 23:00,1' '21-03-02 00:00,2'
    refuses '--date-order ymd if this is 2021-03-01'
    gives '03-01 23:00,1 03-02 00:00,2' --date-order ymd
}

@test "a leap day is kept" {
    rows time,mw '2020-02-28 23:00,1' '2020-02-29 00:00,2'
    gives '2020-02-28 23:00,1 2020-02-29 00:00,2'
    rows Month,Day,Hour,MW 2,29,22,1 2,29,23,2 3,1,0,3
    gives '2024-02-29 22:00,1 2024-02-29 23:00,2 2024-03-01 00:00,3'
    refuses '2021 has no 29 February' --start-date 2021-01-01
}

@test "a typical year gets a year, also where its months come from several" {
    rows Lat,45 Lon,7 Tilt,30 Month,Day,Hour,MW 1,31,22,1 1,31,23,2 2,1,0,3 Totals,,,6
    gives '2001-01-31 22:00,1 2001-01-31 23:00,2 2001-02-01 00:00,3'
    gives '01-31 22:00,1 01-31 23:00,2 02-01 00:00,3' --start-date 2021-01-01
    rows time,mw '"Dec 31, 11:00 pm",1' '"Jan 1, 12:00 am",2'
    gives '12-31 23:00,1 2022-01-01 00:00,2' --start-date 2021-12-31
    rows time,mw ' 01/31  23:00:00,1' ' 01/31  24:00:00,2' ' 02/01  01:00:00,3'
    gives '01-31 22:00,1 01-31 23:00,2 02-01 00:00,3' --start-date 2021-01-01
    rows time,mw 20120131:2200,1 20120131:2300,2 20070201:0000,3
    gives '01-31 22:00,1 01-31 23:00,2 02-01 00:00,3' --start-date 2021-01-01
}

@test "the same month of several years is not a typical year" {
    rows time,mw '2020-01-31 22:00,1' '2020-01-31 23:00,2' '2021-01-01 00:00,3' '2021-01-01 01:00,4'
    gives '01-01 00:00,3 01-01 01:00,4' --from 2021-01-01
    refuses 'has dates of its own' --start-date 2021-01-01
}

@test "values without dates need --start-date" {
    rows 1,5 NA 0,25
    refuses '--start-date'
    gives '03-01 00:00,1.5 03-01 01:00,0.875 03-01 02:00,0.25' --start-date 2021-03-01
    rows ,kWh 0,500 1,250 2,750 Total,1500
    gives '03-01 00:00,2 03-01 00:15,1 03-01 00:30,3' --start-date 2021-03-01 --step 15m
    rows Time,MW 23:00,5 23:30,3 00:00,4
    gives '03-01 23:00,5 03-01 23:30,3 03-02 00:00,4' --start-date 2021-03-01
    rows Hour,MW 1,5 2,3 3,4
    gives '03-01 00:00,5 03-01 01:00,3 03-01 02:00,4' --start-date 2021-03-01
    rows 5 3 oops 4
    refuses "in.csv:3: the value is 'oops'" --start-date 2021-03-01
}

@test "17,520 bare values are one year or two, as their daily cycle shows" {
    cycle() { awk -v n="$1" -v day="$2" 'BEGIN { for (i = 0; i < n; i++) print 5 + sin(6.2831853 * i / day) }' >in.csv; }
    cycle 17520 48
    contains "$(series-tidy -q in.csv --start-date 2021-01-01 | tail -n 1)" '2021-12-31 23:30'
    cycle 17520 24
    contains "$(series-tidy -q in.csv --start-date 2021-01-01 | tail -n 1)" '2022-12-31 23:00'
    cycle 960 96
    refuses 'give --step 15m' --start-date 2021-01-01
}

@test "an empty line among bare values never shifts the hours silently" {
    hourly mw 24 '2 + i % 3'
    cp in.csv timed.csv
    cut -d, -f2 timed.csv | sed '3s/.*//' >in.csv
    series-tidy -q in.csv --start-date 2021-03-01 | tail -n +2 | diff - <(tail -n +2 timed.csv)
    cut -d, -f2 timed.csv | sed 3G >in.csv
    series-tidy -q in.csv --start-date 2021-03-01 | tail -n +2 | diff - <(tail -n +2 timed.csv)
    hourly mw 47 '2 + i % 3'
    run -0 series-tidy <(cut -d, -f2 in.csv) --start-date 2021-03-01
    contains "$output" 'warning: 47 values are not whole days'
    rows 5 '' 3 4
    refuses 'in.csv:2: without times, it is unclear' --start-date 2021-03-01
}

@test "a day per row, under any names for its steps" {
    hourly time,mw 48 '1 + i * 7 % 11'
    mv in.csv expected.csv
    for header in "Date,$(seq -s, -f %02g:00 0 23)" "Date,$(seq -s, -f %g:00 1 24)" \
        "Date,$(seq -s, -f %g:00 1 23),0:00" "Date,$(seq -s, 1 24),Total" "Date,$(seq -s, 0 23)" \
        "Day,$(seq -s, -f HE%02g 1 25)" ''; do
        echo "$header" | tee in.csv
        awk -F'[ ,]' -v total="${header##*,}" 'NR > 1 {
            printf "%s%s", $2 == "00:00" ? $1 "," : ",", $3
            if ($2 == "23:00") print total == "Total" ? ",99" : "" }' expected.csv >>in.csv
        series-tidy -q in.csv | diff - expected.csv
    done
}

@test "settlement periods follow the clock through days of 46 and 50" {
    periods() { awk -v day="$1" -v n="$2" 'BEGIN { print "Date,Settlement period,Load"; for (p = 1; p <= n; p++) print day "," p "," p * 10 }' >in.csv; }
    periods 01-MAR-2021 48
    gives '03-01 23:00,470 03-01 23:30,480' --from '2021-03-01 23:00'
    periods 28-MAR-2021 46
    gives '03-28 00:30,20 03-28 01:00,23.333333 03-28 01:30,26.666667 03-28 02:00,30' --from '2021-03-28 00:30' --to '2021-03-28 02:00'
    periods 31-OCT-2021 50
    gives '10-31 00:30,20 10-31 01:00,40 10-31 01:30,50 10-31 02:00,70' --from '2021-10-31 00:30' --to '2021-10-31 02:00'
    need_zones
    gives '10-30 23:00,10 10-30 23:30,20 10-31 00:00,30 10-31 00:30,40 10-31 01:00,50 10-31 01:30,60 10-31 02:00,70' \
        --from-zone Europe/London --to-zone UTC --to '2021-10-31 02:00'
}

@test "--interval-end and --interval-start overrule the file" {
    rows time,mw '2021-03-01 00:15,1' '2021-03-01 00:30,2'
    gives '03-01 00:00,1 03-01 00:15,2' --interval-end
    sed -i '1s/time/interval end/' in.csv
    gives '03-01 00:00,1 03-01 00:15,2'
    gives '03-01 00:15,1 03-01 00:30,2' --interval-start
}

@test "of two unnamed times the first is the start, though only the second changes its date" {
    rows '2021-03-01 22:00,2021-03-01 23:00,1' '2021-03-01 23:00,2021-03-02 00:00,2'
    gives '03-01 22:00,1 03-01 23:00,2'
}

@test "days that end at midnight draw a warning" {
    hourly time,load 25 '1 + i % 5'
    sed -i 2d in.csv
    run -0 --separate-stderr series-tidy in.csv
    contains "$stderr" 'give --interval-end'
}

@test "at clock changes the skipped hour is filled and the repeated one averaged" {
    rows time,mw '2021-03-28 00:00,1' '2021-03-28 01:00,2' '2021-03-28 03:00,4'
    gives '03-28 00:00,1 03-28 01:00,2 03-28 02:00,3 03-28 03:00,4'
    rows time,mw '2021-10-31 01:30,1' '2021-10-31 02:00,2' '2021-10-31 02:30,3' '2021-10-31 02:00,4' \
        '2021-10-31 02:30,5' '2021-10-31 03:00,6'
    gives '10-31 01:30,1 10-31 02:00,3 10-31 02:30,4 10-31 03:00,6'
    need_zones
    local utc='10-30 23:30,1 10-31 00:00,2 10-31 00:30,3 10-31 01:00,4 10-31 01:30,5 10-31 02:00,6'
    gives "$utc" --from-zone Europe/Berlin --to-zone UTC
    tail -n +2 in.csv | tac >newest-first.csv
    mv newest-first.csv in.csv
    gives "$utc" --from-zone Europe/Berlin --to-zone UTC
}

@test "a clock change shows that labels end their intervals" {
    rows time,mw '2021-03-28 01:30,1' '2021-03-28 02:00,2' '2021-03-28 03:30,5'
    gives '03-28 01:00,1 03-28 01:30,2 03-28 02:00,3 03-28 02:30,4 03-28 03:00,5'
}

@test "an hour that ends on the new clock began on the old one" {
    rows 'Hour ending,MW' '3/14/2021 1 a.m. CST,1' '3/14/2021 3 a.m. CDT,2' '3/14/2021 4 a.m. CDT,4'
    gives '03-14 00:00,1 03-14 01:00,2 03-14 02:00,3 03-14 03:00,4'
    rows 'End,MW' 2021-11-07T01:00-05:00,1 2021-11-07T01:00-06:00,2 2021-11-07T02:00-06:00,4 2021-11-07T03:00-06:00,5
    gives '11-07 00:00,1 11-07 01:00,3 11-07 02:00,5'
    gives '11-07 05:00,1 11-07 06:00,2 11-07 07:00,4 11-07 08:00,5' --to-zone UTC
}

@test "so did one whose label has no offset" {
    rows End,MW '2021-10-31 01:30,1' '2021-10-31 02:00,2' '2021-10-31 02:30,3' '2021-10-31 02:00,4' \
        '2021-10-31 02:30,5' '2021-10-31 03:00,6'
    gives '10-31 01:00,1 10-31 01:30,2 10-31 02:00,4 10-31 02:30,5'
    need_zones
    gives '10-30 23:00,1 10-30 23:30,2 10-31 00:00,3 10-31 00:30,4 10-31 01:00,5 10-31 01:30,6' \
        --from-zone Europe/Berlin --to-zone UTC
    rows End,MW '2021-10-31 01:00,1' '2021-10-31 02:00,2' '2021-10-31 02:00,7' '2021-10-31 03:00,4'
    gives '10-30 22:00,1 10-30 23:00,2 10-31 00:00,7 10-31 01:00,4' --from-zone Europe/Berlin --to-zone UTC
    rows End,MW '2021-03-28 01:00,1' '2021-03-28 03:00,7' '2021-03-28 04:00,4'
    gives '03-27 23:00,1 03-28 00:00,7 03-28 01:00,4' --from-zone Europe/Berlin --to-zone UTC
}

@test "a time that comes twice by day is refused" {
    rows time,mw '2021-03-01 11:00,1' '2021-03-01 12:00,2' '2021-03-01 12:00,3'
    refuses 'in.csv:4: 2021-03-01 12:00 already has another value, on line 3'
}

@test "PV in UTC goes onto a clock with summer time, or a fixed one" {
    rows time,mw '2021-03-28 00:00,2' '2021-03-28 01:00,4' '2021-03-28 02:00,6'
    gives '03-27 16:00,2 03-27 17:00,4 03-27 18:00,6' --from-zone UTC --to-zone UTC-8
    gives '03-28 05:00,2 03-28 06:00,3 03-28 07:00,5 03-28 08:00,6' --from-zone UTC --to-zone +05:30
    refuses 'name it with --from-zone' --to-zone UTC
    need_zones
    gives '03-28 01:00,2 03-28 02:00,3 03-28 03:00,4 03-28 04:00,6' --from-zone UTC --to-zone Europe/Paris
    rows time,mw 2021-03-01T00:00Z,1 2021-03-01T10:00+09:00,2
    gives '03-01 00:00,1 03-01 01:00,2'
}

@test "PV that peaks far from noon draws a warning, until it is moved" {
    hourly time,Solar_MW 72 '(h >= 17 || h < 1) * 5'
    run -0 --separate-stderr series-tidy in.csv
    contains "$stderr" 'warning: PV peaks at about 21:00'
    run -0 --separate-stderr series-tidy in.csv --from-zone UTC --to-zone UTC-8
    [[ $stderr != *warning* ]]
}

@test "gaps of two hours are filled, longer ones stay unknown" {
    rows time,mw '2021-03-01 00:00,0' '2021-03-01 01:00,1' '2021-03-01 04:00,4' '2021-03-01 05:00,5' '2021-03-01 09:00,9'
    gives '03-01 00:00,0 03-01 01:00,1 03-01 02:00,2 03-01 03:00,3 03-01 04:00,4 03-01 05:00,5 03-01 06:00, 03-01 07:00, 03-01 08:00, 03-01 09:00,9'
    series-tidy -q in.csv >once.csv
    series-tidy -q once.csv | diff - once.csv
}

@test "nights that an inverter never logs are 0; one missing night is unknown" {
    hourly time,mw 120 'h < 7 || h > 17 ? 0 : 36 - (h - 12) ^ 2 - 10'
    mv in.csv whole.csv
    grep -v ',0$' whole.csv >in.csv
    series-tidy -q in.csv | tail -n +2 | diff - <(sed -n '9,115p' whole.csv)
    sed '21,30d' whole.csv >in.csv
    [ "$(series-tidy -q in.csv | grep -c ',$')" = 10 ]
}

@test "half-hourly energy on quarter-hourly rows has a step of 30 minutes" {
    rows time,MWh '2021-03-01 00:00,1' '2021-03-01 00:15,' '2021-03-01 00:30,3' '2021-03-01 00:45,' \
        '2021-03-01 01:00,2' '2021-03-01 01:15,'
    gives '03-01 00:00,2 03-01 00:30,6 03-01 01:00,4'
}

@test "resampling keeps the energy, from any step" {
    for step in 1 5 10 12 20 30 60; do
        awk -v step="$step" 'BEGIN { print "time,MWh"; for (m = 0; m < 180; m += step)
            printf "2021-03-01 %02d:%02d,%d\n", m / 60, m % 60, 1 + m * m % 7 }' >in.csv
        energy=$(awk -F, 'NR > 1 { s += $2 } END { print s }' in.csv)
        for to in 15m:4 30m:2 1h:1; do
            series-tidy -q in.csv --step "${to%:*}" >out.csv
            near "$(awk -F, 'NR > 1 { s += $2 } END { printf "%.9g", s }' out.csv) / ${to#*:}" "$energy" 1e-4
            [ "$(wc -l <out.csv)" = $((1 + 3 * ${to#*:})) ]
        done
    done
}

@test "a meter that changes its step keeps its power" {
    hourly time,MWh 24 8
    printf '2021-03-02 00:%s,2\n' 00 15 30 45 >>in.csv
    seq -f '2021-03-02 %02g' 1 4 | sed 's/.*/&:00,2\n&:15,2\n&:30,2\n&:45,2/' >>in.csv
    sed -i '4d; 8d' in.csv
    series-tidy -q in.csv >out.csv
    [ "$(column mw out.csv | uniq -c | tr -s ' ')" = ' 116 8' ]
}

@test "power logged when it changes holds until the next reading" {
    rows entity,state,last_changed a,4,2021-03-01T00:00:00.2Z a,8,2021-03-01T00:07:30Z \
        a,2,2021-03-01T00:22:30Z a,2,2021-03-01T00:37:31Z a,2,2021-03-01T00:45:00Z
    gives '03-01 00:00,6 03-01 00:15,5 03-01 00:30,2 03-01 00:45,2' --step 15m
    refuses 'the times are irregular' --unit kWh
    printf 'b,%s\n' 1,2021-02-28T20:00:10Z 3,2021-02-28T20:14:00Z >>in.csv
    refuses "--where TEXT from 'a', 'b'"
}

@test "--from and --to take whole days" {
    hourly time,mw 72 '1 + i % 5'
    series-tidy -q in.csv --from 2021-03-02 --to 2021-03-02 | tail -n +2 | diff - <(grep 03-02 in.csv)
    refuses 'no values lie between' --from 2022-01-01
}

@test "real settlement periods and hour-ending labels land on their hours in UTC" {
    need_reference exports
    need_zones
    # In UTC nothing is repeated or skipped, so the values must come out just as they stand.
    same_rows() {
        series-tidy -q "$REFERENCE/exports/$1" --column "$2" --unit MW --from-zone "$3" --to-zone UTC >out.csv
        [ "$(sed -n '2s/,.*//p' out.csv)" = "$4" ]
        column mw out.csv | paste - raw | awk '$1 != $2 { exit 1 }'
    }
    column ND "$REFERENCE/exports/uk_demanddata_2019.csv" >raw
    same_rows uk_demanddata_2019.csv ND Europe/London '2019-01-01 00:00'
    awk -F'"' 'NR > 1 { sub(",", "", $(NF - 1)); print $(NF - 1) }' "$REFERENCE/exports/ercot_native_load_2020.csv" >raw
    same_rows ercot_native_load_2020.csv ERCOT America/Chicago '2020-01-01 06:00'
    column Grid_Supply_kW <(tr -d '\r' <"$REFERENCE/exports/aew_plant_b.csv") >raw
    same_rows aew_plant_b.csv Grid_Supply_kW Europe/Zurich '2018-12-31 22:45'
    awk -F'"' 'NR > 1 && $6 != "" { print $6 }' "$REFERENCE/exports/entsoe_load_ch_2020.csv" >raw
    same_rows entsoe_load_ch_2020.csv 3 Europe/Zurich '2019-12-31 23:00'
}

@test "ends are known by more names, and by a last time of 23:59" {
    for name in Intervallende 'Date To (UTC)' 'Interval Ends' Finish Till 'Fecha final' Päättymisaika; do
        rows "$name,MW" '2021-03-01 07:00,1' '2021-03-01 08:00,2'
        gives '03-01 06:00,1 03-01 07:00,2'
    done
    rows 'Time converted to UTC,MW' '2021-03-01 07:00,1' '2021-03-01 08:00,2'
    gives '03-01 07:00,1 03-01 08:00,2'
    awk 'BEGIN { print "time,MW"
        for (i = 1; i < 48; i++) printf "2021-03-01 %02d:%02d,%d\n", i / 2, i % 2 * 30, 1 + i % 2
        print "2021-03-01 23:59,7" }' >in.csv
    [ "$(series-tidy -q in.csv | sed -n '2p; $p' | paste -s -d ' ')" = '2021-03-01 00:00,2 2021-03-01 23:30,7' ]
}

@test "a word may part date and time, and UTC may have a cell of its own" {
    for word in at à kl. klo; do
        rows time,MW "01.03.2021 $word 06:00,1" "01.03.2021 $word 07:00,2"
        gives '03-01 06:00,1 03-01 07:00,2'
    done
    rows 'Date;From;Zone;MW' '01.03.2021;06:00;UTC;1' '01.03.2021;07:00;UTC;2'
    gives '03-01 07:00,1 03-01 08:00,2' --to-zone Europe/Berlin
}

@test "an hour and its quarter are counted in two columns" {
    for first in 0 1; do
        awk -v first="$first" 'BEGIN { print "Date,Hour Ending,Interval,MW"
            for (i = 0; i < 96; i++) printf "2021-03-01,%d,%d,%d\n", first + i / 4, 1 + i % 4, i % 7 }' >in.csv
        [ "$first" = 1 ] || sed -i '1s/ Ending//' in.csv
        [ "$(series-tidy -q in.csv | sed -n '3p; $p' | paste -s -d ' ')" = '2021-03-01 00:15,1 2021-03-01 23:45,4' ]
    done
}

@test "the end of the whole download, in each row, does not make the times starts" {
    awk 'BEGIN { print "Date de fin;Horodate;MW"
        for (i = 1; i <= 48; i++)
            printf "2021-03-02 00:00:00;2021-03-%02d %02d:%02d:00;%d\n", 1 + i / 48, i / 2 % 24, i % 2 * 30, i % 5 }' >in.csv
    [ "$(series-tidy -q in.csv | sed -n '2p; $p' | paste -s -d ' ')" = '2021-03-01 00:00,1 2021-03-01 23:30,3' ]
}
