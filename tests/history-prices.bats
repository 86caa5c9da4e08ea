#!/usr/bin/env bats
# series-tidy --kind price. The headers and times are as the markets write them; the prices are
# made up, and come out as they went in, times 10 from c/kWh or 1,000 from /kWh.
# shellcheck disable=SC2154 # bats sets $stderr
load helpers
load history

prices() {
    gives "$@" --kind price
    [ "$(series-tidy -q in.csv --kind price "${@:2}" | sed -n 1p)" = time,price ]
}

@test "ENTSO-E: the skipped hour is not invented, and the repeated one keeps both prices" {
    local header='"MTU (CET/CEST)","Day-ahead Price [EUR/MWh]","Currency","BZN|BE"'
    rows "$header" '"28.03.2021 01:00 - 28.03.2021 02:00","10.5","EUR"' '"28.03.2021 02:00 - 28.03.2021 03:00","",""' \
        '"28.03.2021 03:00 - 28.03.2021 04:00","-30","EUR"'
    prices '03-28 01:00,10.5 03-28 03:00,-30'
    prices '03-28 00:00,10.5 03-28 01:00,-30' --to-zone UTC
    for second in 20 30; do
        rows "$header" '"31.10.2021 01:00 - 31.10.2021 02:00","10","EUR"' '"31.10.2021 02:00 - 31.10.2021 03:00","20","EUR"' \
            "\"31.10.2021 02:00 - 31.10.2021 03:00\",\"$second\",\"EUR\"" '"31.10.2021 03:00 - 31.10.2021 04:00","40","EUR"'
        prices "10-31 01:00,10 10-31 02:00,20 10-31 02:00,$second 10-31 03:00,40"
        prices "10-30 23:00,10 10-31 00:00,20 10-31 01:00,$second 10-31 02:00,40" --to-zone UTC
        series-tidy -q in.csv --kind price >once.csv
        same <(series-tidy -q once.csv --kind price) once.csv
    done
}

@test "ENTSO-E's newer form: zones on some rows, an empty intraday column, two auctions" {
    row() { echo "\"31/10/2021 $1 - 31/10/2021 $2\",\"BZN|DE-LU\",\"Sequence ${4:-1}\",\"$3\",\"\",\"\""; }
    {
        echo '"MTU (CET/CEST)","Area","Sequence","Day-ahead Price (EUR/MWh)","Intraday Period (CET/CEST)","Intraday Price (EUR/MWh)"'
        row 01:30:00 '02:00:00 (CEST)' 11
        row '02:00:00 (CEST)' '02:30:00 (CEST)' 12
        row '02:30:00 (CEST)' '02:00:00 (CET)' 13
        row '02:00:00 (CET)' '02:30:00 (CET)' 14
        row '02:30:00 (CET)' 03:00:00 15
        row 03:00:00 03:30:00 16
    } >in.csv
    local utc='10-30 23:30,11 10-31 00:00,12 10-31 00:30,13 10-31 01:00,14 10-31 01:30,15 10-31 02:00,16'
    prices "$utc" --to-zone UTC
    prices '10-31 02:00,12.5 10-31 02:00,14.5' --step 1h
    row 03:00:00 03:30:00 99 2 >>in.csv
    refuses "--where TEXT from 'Sequence 1', 'Sequence 2'" --kind price
    prices "$utc" --to-zone UTC --where 'Sequence 1'
}

@test "Nord Pool, old and new" {
    cp "$BATS_TEST_DIRNAME/downloads/price_read_as_power.csv" in.csv
    [ "$(series-tidy -q in.csv | column price | awk '{ s += $1 } END { print s / NR }')" = 40.25 ]
    refuses 'is a price' --kind load
    refuses 'is a price' --kind load --unit MW
    rows 'Elspot Prices in NOK/MWh;;;' 'Data was last updated 31-12-2021;;;' ';Hours;SYS;Oslo' \
        $'13-03-2021;00\xc2\xa0-\xc2\xa001;1,5;410,25' $'13-03-2021;01\xc2\xa0-\xc2\xa002;2,5;1 020,5'
    refuses "from 3 'SYS', 4 'Oslo'" --kind price
    prices '03-13 00:00,410.25 03-13 01:00,1020.5' --column Oslo
    rows 'Delivery Start (CET);Delivery End (CET);SE3 Price (EUR)' '01.07.2021 00:00:00;01.07.2021 01:00:00;31.5' \
        '01.07.2021 01:00:00;01.07.2021 01:15:00;40' '01.07.2021 01:15:00;01.07.2021 01:30:00;50'
    prices '06-30 22:30,31.5 06-30 22:45,31.5 06-30 23:00,40 06-30 23:15,50' --to-zone UTC --from '2021-06-30 22:30'
}

@test "SMARD, aWATTar, Octopus and AEMO" {
    rows 'Datum von;Datum bis;Deutschland/Luxemburg [€/MWh] Originalauflösungen;DE/AT/LU [€/MWh] Originalauflösungen' \
        '01.03.2021 00:00;01.03.2021 01:00;1.050,25;-' '01.03.2021 01:00;01.03.2021 02:00;-5,01;-'
    prices '03-01 00:00,1050.25 03-01 01:00,-5.01'
    rows start_timestamp,end_timestamp,marketprice,unit 1614556800000,1614560400000,42.5,Eur/MWh
    prices '03-01 00:00,42.5'
    run -0 --separate-stderr series-tidy in.csv --kind price
    contains "$stderr" 'warning: the times are in UTC'
    rows 'Period from,Period to,Agile Import price (p/kWh),Agile Export price (p/kWh)' \
        '13/03/2021 00:00,13/03/2021 00:30,22.26,10.61' '13/03/2021 00:30,13/03/2021 02:00,-1.5,10.79'
    prices '03-13 00:00,222.6 03-13 00:30,-15 03-13 01:00,-15 03-13 01:30,-15' --column import
    rows REGION,SETTLEMENTDATE,TOTALDEMAND,RRP,PERIODTYPE 'SA1,2021/09/30 '{22:30,23:00,23:30}':00,1300,60,TRADE' \
        'SA1,2021/10/01 00:00:00,1300,70,TRADE' 'SA1,2021/10/01 00:'{05,10,15}':00,1200,-999.99,TRADE'
    prices '09-30 23:15,60 09-30 23:30,70 09-30 23:45,70 10-01 00:00,-999.99' --step 15m --from '2021-09-30 23:15'
    prices '09-30 12:00,60 09-30 13:00,65' --step 1h --to-zone UTC
    gives '09-30 22:00,1300 09-30 23:00,1300' --step 1h --kind load
}

@test "a price is held over its interval, also where the step changes, and never interpolated" {
    rows time,price 2021-03-01\ 0{0,1}:00,8 2021-03-01\ 02:{00,15}',20' '2021-03-01 02:30,' '2021-03-01 02:45,40' 2021-03-01\ 03:{00,15,45},50
    prices '03-01 01:30,8 03-01 01:45,8 03-01 02:00,20 03-01 02:15,20 03-01 02:30, 03-01 02:45,40 03-01 03:00,50 03-01 03:15,50 03-01 03:30, 03-01 03:45,50' \
        --from '2021-03-01 01:30'
    prices '03-01 00:00,8 03-01 01:00,8' --step 1h
    hourly time,price 96 '20 + i % 7'
    printf '2021-03-05 00:%s\n' 00,11 15,12 30,13 45,14 >>in.csv
    prices '03-04 23:45,24 03-05 00:00,11 03-05 00:15,12 03-05 00:30,13 03-05 00:45,14' --from '2021-03-04 23:45'
}

@test "units of price, from the header or the flag" {
    for case in EUR/MWh:25 '$/kWh:25000' 'Preis (ct/kWh):250' öre/kWh:250 price_eur_mwh:25 'Cents per kWh:250' 'Price per kWh:25000'; do
        rows "time,${case%:*}" 2021-03-01\ 0{0,1}:00,25
        prices "03-01 00:00,${case#*:} 03-01 01:00,${case#*:}"
        refuses '--kind price'
    done
    rows time,value 2021-03-01\ 0{0,1}:00,0.25
    prices '03-01 00:00,250 03-01 01:00,250' --unit /kWh
    prices '03-01 00:00,2.5 03-01 01:00,2.5' --unit c/kWh
    run -0 --separate-stderr series-tidy in.csv --kind price
    contains "$stderr" 'warning: nearly all prices are under 2 per MWh'
    fails 2 'does not suit a price' series-tidy in.csv --kind price --unit kW
    fails 2 'does not suit power' series-tidy in.csv --kind load --unit /MWh
}

@test "a price is never read as power, nor power as a price" {
    hourly time,price 72 '20 + h'
    fails 1 'is a price' loadgen in.csv
    refuses 'is a price' --column price --kind pv
    hourly 'time,Load (MW)' 3 5
    refuses 'no column looks like a price' --kind price
    refuses 'is power or energy, not a price' --kind price --column 2
}

@test "cents are known wherever the header names them, and suspected where it does not" {
    for name in 'Preis (€ct/kWh)' 'Prix (c€/kWh)' 'Prix (centimes/kWh)' 'Cena (gr/kWh)' 'Rappen/kWh' \
        price_per_kwh_cents 'Price per kWh (p)' 'kWh-Preis in Cent'; do
        hourly "time,$name" 2 '20 + i'
        gives '03-01 00:00,200 03-01 01:00,210' --kind price
    done
    for name in 'EUR/kWh in zone C' 'Most recent price per kWh'; do
        hourly "time,$name" 2 '0.2 + i / 10'
        gives '03-01 00:00,200 03-01 01:00,300' --kind price
    done
    hourly 'time,Price per kWh' 2 '20 + i'
    series-tidy in.csv --kind price 2>&1 >/dev/null | grep -F 'if they are cents, give --unit c/kWh'
    gives '03-01 00:00,200 03-01 01:00,210' --unit c/kWh
}
