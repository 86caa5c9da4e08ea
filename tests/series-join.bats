#!/usr/bin/env bats
# shellcheck disable=SC2154 # bats sets stderr
load helpers

# series HEADER START MINUTES COUNT VALUE: VALUE is awk's, of the row i and its hour of the day h.
series() {
    echo "time,$1"
    seq -f "$2 UTC + %.0f minutes" 0 "$3" $(($3 * ($4 - 1))) | date -u -f - '+%F %H:%M' |
        awk "{ i = NR - 1; h = substr(\$2, 1, 2) + 0; print \$0 \",\" ($5) }"
}

SUN='h > 5 && h < 19 ? 7 - (h > 12 ? h - 12 : 12 - h) : 0'

@test "each file has its own flags, a price is held, and the step is the measurements'" {
    series "a,b" 2024-06-01T12:00 30 4 '100 + i "," 200 + 100 * i' >meter.csv
    series "kW" 2024-06-01T12:00 15 4 'i + 1' >roof.csv
    series "Price (EUR/kWh)" 2024-06-01T12:00 60 3 '0.25 - 0.2 * i' >prices.csv
    series-join -q load=meter.csv --column b --unit Wh pv=roof.csv spot=prices.csv \
        limit=meter.csv --unit=kW --column a -o site.csv
    same site.csv - <<'END'
time,load_mw,pv_mw,spot,limit
2024-06-01 12:00,0.0004,0.0015,250,0.1
2024-06-01 12:30,0.0006,0.0035,250,0.101
2024-06-01 13:00,0.0008,,50,0.102
2024-06-01 13:30,0.001,,50,0.103
2024-06-01 14:00,,,-150,
2024-06-01 14:30,,,-150,
END
    same <(series-join -q site.csv --step 1h --to '2024-06-01 13:00') - <<'END'
time,load_mw,pv_mw,spot,limit
2024-06-01 12:00,0.0005,0.0025,250,0.1005
2024-06-01 13:00,0.0009,,50,0.1025
END
}

@test "a new value replaces an old one; a gap neither erases one nor is filled" {
    series mw 2024-06-01T00:00 60 4 '11 + i' >old.csv
    series mw 2024-06-01T02:00 60 6 'i == 1 || i == 3 ? "" : 21 + i' >new.csv
    series-join -q load=old.csv -o site.csv
    series-join -q site.csv load=new.csv -o site.csv
    [ "$(column load_mw site.csv | paste -sd /)" = 11/12/21/14/23//25/26 ]
    same site.csv <(series-join -q load=old.csv LOAD_MW=new.csv)
    same site.csv <(series-join -q - load=new.csv <site.csv)
}

@test "+= and -= add up files, each in its own unit and step, and a plain repeat is warned of" {
    series "Import (kWh),Export (kWh)" 2024-06-01T12:00 30 6 '0.5 + i "," (i == 5 ? "" : 0.25)' >meter.csv
    series "PV (W)" 2024-06-01T12:00 60 3 '3000 + 1000 * i' >roof.csv
    series-join -q load=meter.csv --column 2 load+=roof.csv load-=meter.csv --column 3 \
        pv=roof.csv pv+=roof.csv --step 1h -o site.csv
    [ "$(cut -d, -f2- site.csv | xargs)" = "load_mw,pv_mw 0.0045,0.006 0.0095,0.008 ,0.01" ]
    # The sum replaces what the table had, so merging it twice does no harm.
    same site.csv <(series-join -q site.csv pv=roof.csv pv+=roof.csv)
    fails 2 "must follow" series-join site.csv pv+=roof.csv
    fails 2 "must follow" series-join load=roof.csv pv+=roof.csv
    run -0 --separate-stderr series-join pv=roof.csv pv=roof.csv
    contains "$stderr" "to add them up, write pv_mw+=roof.csv"
}

@test "under --zone, days of 23 and 25 hours lose and invent nothing" {
    for start in 2024-03-30 2024-10-26; do
        series price "$start" 60 72 '40 + i' | sed '2,$s/,/Z,/' >utc.csv
        series-join -q spot=utc.csv --zone Europe/Berlin -o site.csv
        same <(column time site.csv) \
            <(column time utc.csv | TZ=Europe/Berlin date -f - '+%F %H:%M%:z')
        same <(column spot site.csv) <(seq 40 111)
        sed 's/+0.:00//; 1s/spot/mw/' site.csv >local.csv
        same <(series-join -q site.csv load=local.csv --zone Europe/Berlin | column load_mw) <(seq 40 111)
    done
}

@test "hourly steps start on the site's hours where its offset is a half" {
    series kW 2024-06-01T06:00 30 5 '2 * i + 1' | sed '2,$s/,/Z,/' >utc.csv
    same <(series-join -q load=utc.csv --zone Asia/Kolkata --step 1h) - <<'END'
time,load_mw
2024-06-01 12:00+05:30,0.004
2024-06-01 13:00+05:30,0.008
END
}

@test "different clocks are refused by name, and the advice works" {
    series mw 2024-03-31T00:00 60 4 'i + 1' >plain.csv
    sed '2,$s/,/Z,/; 1s/mw/price/' plain.csv >utc.csv
    fails 1 "the times of utc.csv have a UTC offset, and those of plain.csv have none" \
        series-join -q load=plain.csv spot=utc.csv
    series-join -q load=plain.csv spot=utc.csv --zone UTC+1 | grep -x '2024-03-31 01:00+01:00,2,1'
    series-join -q load=plain.csv -o site.csv
    fails 1 "values at 2024-03-31 02:00, a time that the clock of --zone skips" \
        series-join -q site.csv --zone Europe/Paris
    series-join -q site.csv --zone UTC+1 | series-join -q - --zone Europe/Paris |
        grep -x '2024-03-31 03:00+02:00,3'
    run -0 --separate-stderr series-join spot=utc.csv
    contains "$stderr" "name the site's clock with --zone"
}

@test "units, clocks and dates that look wrong together get a warning, and right ones none" {
    series kW 2024-06-01 60 240 "$SUN" >pv.csv
    series kW 2024-06-01 60 240 '1 + i % 3' >load.csv
    run -0 --separate-stderr series-join load=load.csv pv=pv.csv pv_forecast=pv.csv
    [[ $stderr != *warning* ]]
    run -0 --separate-stderr series-join load=load.csv pv=pv.csv --unit MW
    contains "$stderr" "times load_mw, so their units look wrong together"
    run -0 --separate-stderr series-join pv=pv.csv pv_forecast=pv.csv --interval-end
    contains "$stderr" "pv_forecast_mw runs 60 minutes ahead of pv_mw"
    run -0 --separate-stderr series-join load=load.csv pv=<(sed s/^2024/2023/ pv.csv)
    contains "$stderr" "no time in common"
    run -0 --separate-stderr series-join laod=load.csv
    contains "$stderr" "did you mean load="
}

@test "--skip-absurd leaves out a wild value, and refuses a wild series" {
    series-join -q load=<(series kW 2024-06-01 60 48 '1 + i % 3') -o site.csv
    series kW 2024-06-03 60 3 'i == 1 ? 65535 : 2' >glitch.csv
    [ "$(series-join -q site.csv load=glitch.csv --skip-absurd | column load_mw | tail -n 3 |
        paste -sd /)" = 0.002//0.002 ]
    run -0 --separate-stderr series-join site.csv load=glitch.csv
    contains "$stderr" "up to 65.5"
    for unit in MW W; do
        fails 1 "is the unit right?" series-join -q site.csv --skip-absurd \
            load=<(series $unit 2024-06-03 60 24 2)
    done
    fails 1 "far from now" series-join -q site.csv --skip-absurd --now 2024-06-03 \
        spot=<(series price 2034-06-03 60 24 50)
}

@test "with --now the future has the latest forecast, and the past that of the day before" {
    for fetch in 1 2 3; do series kW 2024-06-02T10:00 60 4 $fetch >$fetch.csv; done
    forecast() { column load_forecast_mw site.csv | paste -sd /; }
    series-join -q load_forecast=1.csv --now 2024-06-01T18:00 -o site.csv
    series-join -q site.csv load_forecast=2.csv --now 2024-06-02T06:00 -o site.csv
    [ "$(forecast)" = 0.002/0.002/0.002/0.002 ]
    series-join -q site.csv load_forecast=3.csv load=3.csv --now 2024-06-02T12:05 -o site.csv
    [ "$(forecast)" = 0.001/0.001/0.003/0.003 ]
    [ "$(column load_mw site.csv | paste -sd /)" = 0.003/0.003// ]
    series-join -q site.csv --now 2024-06-03 -o site.csv
    [ "$(forecast)" = 0.001/0.001/0.001/0.001 ]
}

@test "bad names and files are refused, and the table stays" {
    series-join -q load="$DATA/load.csv" --to 2023-01-02 -o site.csv
    cp site.csv before.csv
    fails 2 "'load.csv' is not NAME=FILE" series-join site.csv load.csv
    fails 2 "'@a' cannot name a series" series-join @a=load.csv
    fails 2 "'time' cannot name" series-join time=load.csv
    fails 1 "absent.csv" series-join site.csv pv=absent.csv -o site.csv
    same site.csv before.csv
}

@test "a table with a column of text is left as it is, with advice" {
    printf '%s\n' time,load_mw,remarks '2024-06-01 12:00,1,' '2024-06-01 13:00,2,storm' | tee before.csv >site.csv
    fails 1 "if 'remarks' is a column of remarks, move it" series-join site.csv -o site.csv
    same site.csv before.csv
    same <(cut -d, -f1,2 site.csv | series-join -q -) <(cut -d, -f1,2 site.csv)
}
