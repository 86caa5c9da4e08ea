#!/usr/bin/env bats
# Habits of real meters and portals that could pass for something else. The values are made up.
# shellcheck disable=SC2154 # bats sets $stderr
load helpers
load history

# quarters HEADER FIRST LAST EXPRESSION: quarter hours i of 2021-03-01 and on, valued by awk.
quarters() {
    awk -v header="$1" -v first="$2" -v last="$3" 'BEGIN {
        print header
        for (i = first; i <= last; i++)
            printf "2021-03-%02d %02d:%02d,%s\n", 1 + i / 96, i / 4 % 24, i % 4 * 15, ('"$4"')
        }' >in.csv
}

# kwh FLAG...: the energy of a result in quarter hours.
kwh() {
    series-tidy -q in.csv "$@" | awk -F, 'NR > 1 { s += $2 } END { print s * 250 }'
}

warns() {
    run -0 --separate-stderr series-tidy in.csv "${@:2}"
    contains "$stderr" "warning: $1"
}

@test "a counter that mostly stands by keeps the energy of its rare loads" {
    quarters time,kWh 0 200 '50 + (total += i > 100 && i <= 110 ? 2.75 : 0.001)'
    near "$(kwh --cumulative)" '10 * 2.75 + 190 * 0.001' 1e-4
    quarters time,kWh 0 200 'total += i == 70 ? 2 : 0.002'
    near "$(kwh --cumulative)" '2 + 199 * 0.002' 1e-4
}

@test "a counter is recognised in a few rows, at rest, running backwards or reset hourly" {
    rows time,kWh 2021-03-01\ {00:00\,8000.1,00:15\,8000.4,00:30\,8000.5}
    refuses 'give --cumulative'
    gives '03-01 00:00,0.0012 03-01 00:15,0.0004' --cumulative
    quarters time,kWh 0 40 '8000 + (i > 20) / 10'
    refuses 'give --cumulative'
    quarters time,kWh 0 96 '900 + (total += i > 40 && i <= 60 ? -0.5 : 0.25)'
    refuses 'give --cumulative'
    refuses '--kind net-load' --cumulative
    near "$(kwh --cumulative --kind net-load)" '76 * 0.25 - 20 * 0.5' 1e-4
    quarters time,kWh 1 97 'total = (i % 4 == 1 ? 0 : total) + 1 + i % 3 / 10'
    refuses 'give --cumulative'
    near "$(kwh --cumulative)" '96 * 1.1' 1e-3
    quarters time,kW 0 9 '8000 + i * i'
    warns 'the power never falls'
}

@test "a counter in rows of intervals is read at their ends" {
    rows statistic_id,unit,start,sum a,MWh,2021-03-01\ 0{0:00\,100,1:00\,101,2:00\,104}
    gives '03-01 01:00,1 03-01 02:00,3' --cumulative
    gives '03-01 00:00,1 03-01 01:00,3' --cumulative --interval-end
    rows 'From,To,Start reading (MWh),End reading (MWh)' 2021-03-01\ 0{0:00\,01:00\,100\,101,1:00\,02:00\,101\,104,2:00\,03:00\,104\,106}
    gives '03-01 00:00,1 03-01 01:00,3' --cumulative --column 3
    gives '03-01 01:00,3 03-01 02:00,2' --cumulative --column 4
    rows start,MWh 2021-10-31\ 0{0:00\,100,1:00\,101,2:00\,103,2:00\,106,3:00\,110,4:00\,115}
    gives '10-31 01:00,1 10-31 02:00,5 10-31 03:00,4 10-31 04:00,5' --cumulative
}

@test "a reading at either end that nothing vouches for is left out" {
    for last in 9 90 904 0 1500; do
        rows time,MWh 2021-03-01\ 0{0:00\,900,1:00\,902,2:00\,904.5,3:00\,$last}
        gives '03-01 00:00,2 03-01 01:00,2.5' --cumulative
    done
    rows time,MWh 2021-03-01\ 0{0:00\,12,1:00\,120,2:00\,122,3:00\,125}
    gives '03-01 01:00,2 03-01 02:00,3' --cumulative
    quarters time,kWh 0 250 'i == 250 ? 1 : total = (i % 96 == 1 ? 0 : total) + 0.5'
    near "$(kwh --cumulative)" '249 * 0.5' 1e-4
}

@test "a daily or hourly counter keeps large loads on both sides of its resets" {
    for reset in 1 89; do # at midnight, and as UTC shows it
        local is_large="(i + 100 - $reset) % 96 < 12"
        quarters time,kWh 0 420 "total = (i % 96 == $reset ? 0 : total) + (use = $is_large ? 3 : 0.01) \",\" use"
        sed -i '1s/$/,used/' in.csv
        near "$(kwh --cumulative --column kWh)" "$(awk -F, 'NR > 2 { s += $3 } END { print s }' in.csv)" 1e-3
    done
    hourly time,MWh 98 'total = (h == 1 ? 0 : total) + (i == 49 || i == 50 ? 11 : 0.25)'
    gives '03-03 00:00,11 03-03 01:00,11' --cumulative --from 2021-03-03 --to '2021-03-03 01:00'
    quarters time,kWh 0 96 'total = (i % 4 == 1 ? 0 : total) + (i % 20 == 1 ? 6 : 1)'
    near "$(kwh --cumulative)" '5 * 6 + 91' 1e-3
    hourly time,kWh 40 'total = (i == 28 ? 0 : total) + (h > 7 && h < 18) * (i < 24 ? 0.1 : 2)' # a dull day, then sun
    gives '03-02 06:00,0 03-02 07:00,0.002' --cumulative --from '2021-03-02 06:00' --to '2021-03-02 07:00'
    hourly time,MWh 98 'total = h ? total + 1 + i % 2 : 0'
    warns 'the file lacks what the meter counted just before it was reset' --cumulative
}

@test "a register that never moved is not a steady load" {
    for name in 'Import kWh' kWh; do
        quarters "time,$name" 0 7 32.123
        refuses 'give --cumulative'
        [ "$(kwh --cumulative)" = 0 ]
        near "$(kwh --per-interval)" '8 * 32.123' 1e-3
    done
}

@test "a column of durations gives each row its length" {
    for lengths in '1800 3600 7200' '1.800 3.600 7.200' '0.5 1.000 2' '30 60 120' '0:30:00 1:00:00 2:00:00' 'PT30M PT1H PT2H'; do
        read -r half one two <<<"$lengths"
        rows Start,Duration,MWh "2021-03-01 "{"00:00,$half,1","00:30,$one,3","01:30,$half,2","02:00,$two,2"}
        gives '03-01 00:00,2 03-01 00:30,3 03-01 01:00,3 03-01 01:30,4 03-01 02:00,1 03-01 02:30,1 03-01 03:00,1 03-01 03:30,1'
    done
    rows 'End,Duration (min),MWh' 2021-03-01\ 0{1:00\,60\,1,1:30\,30\,2,2:00\,30\,3}
    gives '03-01 00:00,1 03-01 00:30,1 03-01 01:00,4 03-01 01:30,6'
}

@test "the hour that clocks repeat may have finer steps the second time" {
    rows 'Start,Duration (min),MWh' 2021-10-31\ 0{1:00\,60\,1,2:00\,60\,2,2:00\,30\,2,2:30\,30\,4,3:00\,60\,5}
    gives '10-31 01:00,1 10-31 02:00,4 10-31 03:00,5' --step 1h
    gives '10-30 23:00,1 10-31 00:00,2 10-31 01:00,6 10-31 02:00,5' --step 1h --from-zone Europe/Berlin --to-zone UTC
}

@test "a placeholder is no measurement" {
    rows time,MW,Quality 2021-03-01\ 0{0:00\,2\,OK,1:00\,0\,Missing,2:00\,4\,OK,3:00\,0\,OK,4:00\,7\,Missing}
    gives '03-01 00:00,2 03-01 01:00,3 03-01 02:00,4 03-01 03:00,0 03-01 04:00,7'
    rows time,MW 2021-03-01\ 0{0:00\,2,1:00\,-1,2:00\,4}
    gives '03-01 00:00,2 03-01 01:00,3 03-01 02:00,4' --kind load
    gives '03-01 00:00,2 03-01 01:00,-1 03-01 02:00,4' --kind net-load
}

@test "a meter's multiplier is not passed over in silence" {
    rows Multiplier,40 time,MW 2021-03-01\ 0{0,1}:00,2
    warns 'the multiplier of 40 is not applied'
    rows time,MW,Multiplier 2021-03-01\ 0{0,1}:00,2,80
    warns 'the multiplier of 80 is not applied'
    rows time,MW,Multiplier 2021-03-01\ 0{0,1}:00,2,1
    run -0 series-tidy in.csv
    [[ $output != *warning* ]]
}

@test "a title may say that the times are in UTC" {
    for title in 'Time zone: UTC' Timezone,UTC; do
        rows "$title" time,MW 2021-03-01\ 0{0:00\,1,1:00\,2}
        gives '03-01 01:00,1 03-01 02:00,2' --to-zone Europe/Berlin
    done
    rows 'Time zone: (UTC+01:00) Berlin' time,MW 2021-03-01\ 0{0,1}:00,2
    refuses 'name it with --from-zone' --to-zone UTC
}

@test "a ratio is read only on request, and milliwatts come with a warning" {
    quarters 'time,Yield (MWh/MWp)' 0 1 1
    refuses 'name this one with it and give the --unit'
    gives '03-01 00:00,4 03-01 00:15,4' --column Yield --unit MWh
    quarters time,mW 0 1 1
    warns 'mW is read as milliwatts; if megawatts are meant, give --unit MW'
    gives '03-01 00:00,1 03-01 00:15,1' --unit MW
}

@test "a title alone parts blocks, but a note does not" {
    rows Import time,MW 2021-03-01\ 0{0,1}:00,1 Export 2021-03-01\ 0{0,1}:00,2
    refuses "--where TEXT from 'Import', 'Export'"
    gives '03-01 00:00,2 03-01 01:00,2' --where Export
    rows time,MW Roof 2021-03-01\ 00:00,1 'Page 2' 2021-03-01\ 01:00,3 Barn 2021-03-01\ 0{0,1}:00,2
    gives '03-01 00:00,1 03-01 01:00,3' --where Roof
    gives '03-01 00:00,3 03-01 01:00,5' --sum --where Roof --where Barn
}

@test "a day per row may have a quality beside each value" {
    rows "Date$(printf ',%02d:00,Quality' {0..23})" 2021-03-0{1,2}"$(printf ',%d,A' {1..24})"
    gives '03-01 23:00,24 03-02 00:00,1' --unit MW --from '2021-03-01 23:00' --to '2021-03-02 00:00'
    sed -i 's/Quality/Export/g; s/,A/,7/g' in.csv
    refuses 'several columns'
}

@test "in a sum of logged counters, one that stops does not end the others" {
    rows entity_id,state,last_changed a,{100\,2021-03-01T00:00Z,102\,2021-03-01T01:00Z} \
        b,{200\,2021-03-01T00:00Z,201\,2021-03-01T01:00Z,204\,2021-03-01T02:00Z}
    gives '03-01 00:00,3 03-01 01:00,3' --sum --where a --where b --cumulative --unit MWh
}

@test "a register's lost value is a gap, not the other register's 0" {
    rows time,day_MW,night_MW 2021-03-01\ 0{0:00\,0\,2,1:00\,0\,,2:00\,0\,4,3:00\,5\,0,4:00\,6\,0}
    gives '03-01 00:00,2 03-01 01:00,3 03-01 02:00,4 03-01 03:00,5 03-01 04:00,6' --sum --column day --column night
    rows time,day_MW,night_MW 2021-03-01\ 0{0:00\,\,2,1:00\,\,0,2:00\,\,4,3:00\,5\,}
    gives '03-01 00:00,2 03-01 01:00,0 03-01 02:00,4 03-01 03:00,5' --sum --column day --column night
}

@test "a maximum, a part of the load or one string of PV is not chosen in silence" {
    quarters 'time,Import MWh,L1 max W' 0 1 '1 ",9000"'
    gives '03-01 00:00,4 03-01 00:15,4' --kind load
    for names in 'Import kWh,Oven kWh' 'Active energy Wh,Returned energy Wh' 'Consumed directly (Wh),From grid (Wh)'; do
        quarters "time,$names" 0 1 '1 "," i'
        refuses 'several columns could hold the values' --kind load
    done
    quarters 'time,PV1 power (W),Pac (W)' 0 1 '1 "," i'
    refuses "from 2 'PV1 power (W)', 3 'Pac (W)'" --kind pv
    for name in 'Max V' Uac Spanning 'State of Charge' Bedrag Kaasu; do
        quarters "time,$name" 0 1 i
        refuses 'no column looks like power' --unit kW
    done
}

@test "gas that a row or a title names is refused, unless --where asks for it" {
    quarters 'time,TYPE,USAGE (MWh)' 0 1 '"Natural gas usage,1"'
    refuses "in.csv:2: the file calls this 'Natural gas usage', which is not electric power"
    gives '03-01 00:00,4 03-01 00:15,4' --where 'Natural gas usage'
    rows Resource,Gas time,MWh 2021-03-01\ 0{0,1}:00,1
    refuses "give --where 'Gas'"
    gives '03-01 00:00,1 03-01 01:00,1' --where Gas
    sed -i '1s/.*/Utility,Coast Gas and Electric/' in.csv
    gives '03-01 00:00,1 03-01 01:00,1'
}

@test "tables side by side each have their own times" {
    rows 'MWh;;;MWh;;' 'Date;Time;A;Date;Time;B' '2021-03-01;00:00;1;2021-03-02;05:00;7' \
        '2021-03-01;00:30;2;2021-03-02;06:00;8' '2021-03-01;01:00;1;;;'
    gives '03-01 00:00,2 03-01 00:30,4 03-01 01:00,2' --column A
    gives '03-02 05:00,7 03-02 06:00,8' --column B
    refuses 'these columns have different times' --sum --column A --column B
    rows 'time,A (MW),time,B (MW)' '2021-03-01 00:00,1,2021-03-01 00:00,7' '2021-03-01 01:00,2,2021-03-01 01:00,8'
    gives '03-01 00:00,8 03-01 01:00,10' --sum --column A --column B
    rows 'Time of A,A (MW),Date,Clock,B (MW)' '2021-03-01 00:00,1,02.03.2021,05:00,7' '2021-03-01 01:00,2,02.03.2021,05:30,8'
    gives '03-01 00:00,1 03-01 01:00,2' --column A
    gives '03-02 05:00,7 03-02 05:30,8' --column B
    rows 'A (MW),t1,B (MW),t2' '1,2021-03-01 00:00,7,2021-03-02 05:00' '2,2021-03-01 01:00,8,2021-03-02 06:00'
    gives '03-02 05:00,7 03-02 06:00,8' --column B
    rows 'time,A (MW),updated,B (MW)' '2021-03-01 00:00,1,2021-03-02 05:00,7' '2021-03-01 01:00,2,2021-03-02 06:00,8'
    gives '03-01 00:00,7 03-01 01:00,8' --column B
}

@test "sensors that take turns at regular times are not one series, but a new meter goes on" {
    quarters time,device,MW 0 5 '(i % 2 ? "b" : "a") "," 1 + i % 2'
    refuses "--where TEXT from 'a', 'b'"
    quarters time,Direction,MW 0 5 '(i == 3 ? "Export" : "Import") ",1"'
    refuses "--where TEXT from 'Import', 'Export'"
    quarters time,serial,MW 0 3 '(i > 1 ? "b" : "a") ",1"'
    gives '03-01 00:00,1 03-01 00:15,1 03-01 00:30,1 03-01 00:45,1'
}

@test "--where picks a numbered inverter, not a value, and a block by the name of its times" {
    rows time,Inverter,Status,MW 2021-03-01\ 0{0,1}:00,{1\,2\,2,2\,1\,1}
    gives '03-01 00:00,1 03-01 01:00,1' --where 2 --column MW
    rows time,serial,Tariff,MW 2021-03-01\ 0{0,1}:00,77,{1\,5,2\,6}
    gives '03-01 00:00,6 03-01 01:00,6' --where 2 --column MW
    rows 'Account 5' 'Day 1' 'Energy Delivered time,MWh' 2021-03-01\ 0{0,1}:00,1 'Day 1' 'Energy Received time,MWh' 2021-03-01\ 0{0,1}:00,2
    refuses "--where TEXT from 'Energy Delivered time', 'Energy Received time'"
    gives '03-01 00:00,2 03-01 01:00,2' --where 'Energy Received time'
}

@test "times from one step past midnight to midnight are ends" {
    quarters time,MWh 1 96 '1 + i % 2'
    gives '03-01 00:00,8 03-01 00:15,4' --to '2021-03-01 00:15'
    gives '03-01 00:15,8' --to '2021-03-01 00:15' --interval-start
    quarters time,MWh 1 50 '1 + i % 2'
    warns 'the times begin one step past midnight; if they mark the end of each interval, give --interval-end'
    rows 'Type de donnees;Unite' 'Courbe de charge;MW' 'Horodate;Valeur' 2021-03-01T05:{00,30}':00+01:00;2'
    gives '03-01 04:30,2 03-01 05:00,2'
    rows 'Til;Fra;MWh' '2021-03-01 06:00;2021-03-01 05:00;1' '2021-03-01 07:00;2021-03-01 06:00;2'
    gives '03-01 05:00,1 03-01 06:00,2'
}

@test "a day's total, or a longer interval, among short steps is spread over its length" {
    quarters time,MWh 192 240 1
    sed -i '1a 2021-03-01 00:00,48\n2021-03-02 00:00,72' in.csv
    gives '03-01 23:45,2 03-02 00:00,3' --from '2021-03-01 23:45' --to '2021-03-02 00:00'
    sed -i 's/,48$/,1/' in.csv # now it is a quarter hour before a gap
    gives '03-01 00:00,4' --to '2021-03-01 23:00'
    rows start,end,MWh '2021-03-01 00:00,2021-03-01 01:00,1' '2021-03-01 01:00,2021-03-01 04:00,6' '2021-03-01 04:00,2021-03-01 05:00,1'
    gives '03-01 00:00,1 03-01 01:00,2 03-01 02:00,2 03-01 03:00,2 03-01 04:00,1'
}

@test "gzip and workbooks that unpack without end are refused" {
    python3 -c 'import gzip, sys
sys.stdout.buffer.write(gzip.compress(b"time,mw\n2021-03-01 00:00,1\n") + gzip.compress((b" " * 60000 + b"\n") * 20) * 900)' >in.csv
    refuses 'unpacks to more than the limit of 1 GB'
    python3 -c 'import zipfile as z
with z.ZipFile("in.csv", "w", z.ZIP_DEFLATED) as a:
    a.writestr("xl/workbook.xml", "<w><sheet name=\"A\" id=\"1\"/></w>")
    a.writestr("xl/_rels/workbook.xml.rels", "<r><Relationship Id=\"1\" Target=\"a.xml\"/></r>")
    a.writestr("xl/sharedStrings.xml", "<s><si><t>" + "x" * 3000 + "</t></si></s>")
    a.writestr("xl/a.xml", "<s>" + "<row><c t=\"s\"><v>0</v></c></row>" * 95000 + "</s>")'
    refuses 'has more than the limit of 256 MB of text'
}

@test "watt-minutes and tens of watts are not watts" {
    for name in 'Energy (W-min)' 'Energy (watt-seconds)' 'Power (x10 W)'; do
        hourly "time,$name" 4 '1 + i % 2'
        series-tidy in.csv 2>&1 >/dev/null | grep -F 'warning: the file states no unit'
    done
}

@test "import and export that take turns in one column are not one series" {
    hourly 'time,kWh,Register' 8 '1 + i % 2 "," (i < 2 ? "Import night" : i < 4 ? "Import day" : "Export day")'
    refuses "in.csv:6: the energy flows the other way here"
    gives '03-01 00:00,0.001 03-01 01:00,0.002 03-01 02:00,0.001 03-01 03:00,0.002' \
        --sum --where 'Import night' --where 'Import day'
    hourly 'time,kWh,Register' 2 '1 + i "," (i ? "Import day" : "Import night")'
    gives '03-01 00:00,0.001 03-01 01:00,0.002'
}

@test "heat is not chosen as load, and a lone column of export or PV draws a warning" {
    for name in 'Fernwärme (kWh)' 'Heat (kWh)' 'Thermal energy (kWh)'; do
        hourly "time,$name" 4 '1 + i % 2'
        refuses 'no column looks like power or energy' --kind load
    done
    hourly 'time,kWh,Fuel' 4 '1 + i % 2 ",Natural Gas"'
    refuses 'not electric power' --kind load
    for name in 'Export (kWh)' 'PV yield (kWh)'; do
        hourly "time,$name" 4 '1 + i % 2'
        series-tidy in.csv --kind load 2>&1 >/dev/null | grep -F 'is generation or export, not load'
    done
    hourly 'time,Heat pump (kWh)' 2 '1 + i'
    gives '03-01 00:00,0.001 03-01 01:00,0.002' --kind load
}

@test "a column of values wins over codes that never change, flags and limits" {
    hourly 'time,Valeur,Unité,Etat,Indice de vraisemblance' 2 '1000 + i * 1000 ",W,0," i'
    gives '03-01 00:00,0.001 03-01 01:00,0.002' --kind load
    hourly 'time,geoid,value' 2 '"3," 50 + i'
    gives '03-01 00:00,50 03-01 01:00,51' --kind price
    hourly 'time,House (kW),Feed limit (kW),PV indicator' 2 '1 + i ",5," i'
    gives '03-01 00:00,0.001 03-01 01:00,0.002'
}

@test "--column tells A+ from A-, and a counter beside power is listed by name" {
    hourly 'time,Energy A+ (kWh),Energy A- (kWh)' 2 '1 + i "," 5 + i'
    gives '03-01 00:00,0.001 03-01 01:00,0.002' --column A+
    gives '03-01 00:00,0.005 03-01 01:00,0.006' --column A-
    hourly 'time,Energy A- (kWh)' 2 '1 + i'
    refuses "no column of values is 'A+'" --column A+
    hourly ',Total yield,Power\n,Counter,Analog\ntime,kWh,kW' 2 '100 + i ",1"'
    refuses "2 'Total yield', 3 'Power'"
}

@test "the limit of an inverter's register means unknown, however many nights it lasts" {
    hourly 'time,Yield (kWh)' 72 'h < 6 || h > 18 ? "429496729.5" : 5000 + 12 * int(i / 24) + h - 6'
    [ "$(series-tidy -q in.csv --cumulative | awk -F, '{ sum += $2 } END { print sum }')" = 0.036 ]
}
