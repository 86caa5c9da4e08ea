#!/usr/bin/env bats
# The services' JSON, through both tools. The replies in tests/feeds are made up, and the expected
# values are worked out from them.
# shellcheck disable=SC2154 # bats sets stderr
load helpers

FEEDS=$ROOT/tests/feeds

# gives ROWS ARGUMENT...: series-join writes these rows, here parted by spaces and without dates.
gives() {
    same <(echo "$1") <(series-join -q "${@:2}" | sed '1d; s/^[^ ]* //' | paste -sd ' ')
}

@test "Solcast is in kW, stamped at the end in UTC, and has its percentiles" {
    gives "12:00+02:00,0.0026,0.0012,0.0035 13:00+02:00,0.003,0.0016,0.004" --zone Europe/Paris \
        --step 1h pv_forecast{,_p10,_p90}="$FEEDS/solcast.json"
    same <(series-tidy -q "$FEEDS/solcast.json" --column pv_estimate90 | column mw | paste -s) \
        <(printf '0.0033\t0.0037\t0.0039\t0.0041\n')
}

@test "Forecast.Solar's energy ends at its stamp, on the clock that the reply names" {
    series-join -q pv_forecast="$FEEDS/forecast-solar.json" --zone UTC -o site.csv
    [ "$(wc -l <site.csv)" -eq 25 ]
    same <(grep -v ',0$' site.csv | sed '1d; s/^[^ ]* //' | paste -sd ' ') <(echo \
        08:00+00:00,3e-05 09:00+00:00,0.0004 10:00+00:00,0.00072 11:00+00:00,0.0007 \
        12:00+00:00,0.00039 13:00+00:00,2.1e-05)
    jq '.result[] |= (to_entries | reverse | from_entries)' "$FEEDS/forecast-solar.json" >reversed.json
    same site.csv <(series-join -q pv_forecast=reversed.json --zone UTC)
    fails 1 "has no P10" series-join pv_forecast_p10="$FEEDS/forecast-solar.json"
}

@test "Nord Pool changes from hours to quarters, and its area is chosen" {
    gives "10:00+00:00,31.5 11:00+00:00,-5.5" spot="$FEEDS/nord-pool.json" --column SE3 --step 1h
    same <(series-tidy -q "$FEEDS/nord-pool.json" --kind price --column FI | column price | xargs) \
        <(echo 44 44 44 44 45 46 47 48)
    fails 1 "more than one area: SE3, FI" series-tidy "$FEEDS/nord-pool.json" --kind price
    fails 1 "holds prices, not power" series-join load="$FEEDS/nord-pool.json" --column FI
}

@test "Tibber is per kWh, and keeps the hour that comes twice" {
    gives "01:00+02:00,281.1 02:00+02:00,272.2 02:00+01:00,263.3 03:00+01:00,254.4" \
        price="$FEEDS/tibber.json"
    same <(series-tidy -q "$FEEDS/tibber.json" --kind price --column energy | column price | xargs) \
        <(echo 81 72 63 54)
    jq '{data: {viewer: {edges: [.. | objects | select(.startsAt) | {node: .}]}}}' "$FEEDS/tibber.json" >edges.json
    same <(series-tidy -q edges.json --kind price) <(series-tidy -q "$FEEDS/tibber.json" --kind price)
}

@test "aWATTar is in milliseconds; Octopus is in pence with tax, newest first" {
    gives "11:00+01:00,17.3,189 11:30+01:00,17.3,126 12:00+01:00,-8.25,126 12:30+01:00,-8.25,-21" \
        a="$FEEDS/awattar.json" b="$FEEDS/octopus.json" --zone Europe/London
}

@test "Home Assistant's states hold until the next, or until now, and its meters count up" {
    gives "10:00+00:00,0.0009 11:00+00:00,0.0024 12:00+00:00, 13:00+00:00,0.0007" --step 1h \
        load="$FEEDS/home-assistant.json" --column sensor.house_power --now 2031-06-02T14:20Z
    gives "10:00+00:00,0.0009 11:00+00:00,0.0024" --step 1h \
        load="$FEEDS/home-assistant.json" --column sensor.house_energy
    gives "10:30+00:00,0.0004 10:45+00:00,0.0024" --step 15m --from 2031-06-02T10:30 \
        --to 2031-06-02T10:45 load="$FEEDS/home-assistant.json" --column sensor.house_power
    fails 1 "sensor.house_power, sensor.house_energy" series-tidy "$FEEDS/home-assistant.json"
    sed 's/"W"/"°C"/' "$FEEDS/home-assistant.json" >warmth.json
    fails 1 "°C" series-tidy warmth.json --column sensor.house_power
}

# fetch_meter SINCE NOW [TIME=KWH]...: merges a reply into site.csv. As in Home Assistant, the state
# that stood at SINCE is stamped with that time.
fetch_meter() {
    printf '%s\n' "${@:3}" | jq -Rs --arg since "$1" --arg now "$2" '
        [split("\n")[:-1][] | split("=") | select(.[0] < $now)] |
        [[$since, map(select(.[0] <= $since))[-1][1]]] + map(select(.[0] > $since)) |
        [map({entity_id: "sensor.meter", last_changed: "2031-06-02T\(.[0])Z", state: .[1],
              attributes: {unit_of_measurement: "kWh"}})]' >reply.json
    local table=()
    [ ! -e site.csv ] || table=(site.csv)
    series-join -q "${table[@]}" pv=reply.json --step 15m --now "2031-06-02T$2Z" -o site.csv
}

@test "a meter that reports seldom keeps its energy over overlapping replies, and up to now" {
    # 0.2 kWh in every 20 minutes is 0.6 kW.
    readings=(09:45=7.0 10:05=7.2 10:25=7.4 10:45=7.6 11:05=7.8 11:25=8.0 11:45=8.2 12:05=8.4 12:25=8.6)
    fetch_meter 10:00 12:05 "${readings[@]}"
    [ "$(column pv_mw site.csv | uniq -c | xargs)" = "7 0.0006" ]
    fetch_meter 11:00 12:45 "${readings[@]}"
    [ "$(column pv_mw site.csv | uniq -c | xargs)" = "10 0.0006" ]
    # When its report is overdue, it has stood still.
    fetch_meter 11:00 13:05 "${readings[@]}"
    [ "$(column pv_mw site.csv | tail -n 3 | xargs)" = "0.0004 0 0" ]
}

@test "a meter's reading for now keeps its exact time" {
    # 0.05 kWh in every five minutes is 0.6 kW, up to a moment off that rhythm.
    readings=(09:58=7.00 10:03=7.05 10:08=7.10 10:13=7.15 10:18=7.20 10:23=7.25 10:28=7.30 10:33=7.35 10:38=7.40 10:43=7.45)
    fetch_meter 10:00 10:46 "${readings[@]}"
    [ "$(column pv_mw site.csv | uniq -c | xargs)" = "2 0.0006" ]
}

@test "a day of prices near 0 is not taken for a wrong unit" {
    day() {
        jq -n --argjson first "$1" --argjson price "$2" '{object: "list", data: [range(24) | ($first + 3600 * .) * 1000 |
            {start_timestamp: ., end_timestamp: (. + 3600000), marketprice: $price, unit: "Eur/MWh"}]}'
    }
    series-join -q spot=<(day 1717200000 92) -o site.csv
    series-join -q site.csv spot=<(day 1717286400 0.2) --skip-absurd -o site.csv
    [ "$(column spot site.csv | uniq -c | xargs)" = "24 92 24 0.2" ]
}

@test "a day's yield that is reset and then rests at 0 has made nothing" {
    fetch_meter 20:00 23:01 16:00=19.4 22:00=0
    [ "$(column pv_mw site.csv | uniq -c | xargs)" = "12 0" ]
}

@test "errors and empty replies are named as such" {
    while IFS='|' read -r message reply; do
        echo "$reply" >reply.json
        fails 1 "$message" series-tidy reply.json
    done <<'END'
error reply, not data; the service says: No calls left|{"response_status":{"error_code":"TooManyRequests","message":"No calls left"}}
the service says: Slow down|{"result":"Slow down","message":{"code":429,"type":"error","text":"Slow down"}}
the service says: bad token|{"errors":[{"message":"bad token"}],"data":null}
the service says: Not found.|{"detail":"Not found."}
the service says: Invalid datetime|{"message":"Invalid datetime"}
the service says: Bad request|{"title":"Bad request","status":400,"errors":{"date":["is wrong"]}}
is empty; Solcast|{"forecasts":[]}
is empty; Nord Pool|{"multiAreaEntries":[]}
is empty; aWATTar|{"object":"list","data":[]}
is empty; Octopus|{"count":0,"next":null,"results":[]}
is empty; Tibber|{"data":{"viewer":{"homes":[{"currentSubscription":null}]}}}
is empty; Home Assistant|[]
is empty: 'a.b' is unavailable|[[{"entity_id":"a.b","state":"unknown","last_changed":"2031-06-02T10:00Z"}]]
is empty|{}
no reply of Solcast|{"rows":[[1,2]]}
END
}

@test "a reply that is cut off anywhere is refused" {
    for bytes in 20 61 62 100 150 200; do
        head -c "$bytes" "$FEEDS/awattar.json" >reply.json
        fails 1 "cut off" series-tidy reply.json
    done
}

@test "one page of several is named, and pages in a row are read as one" {
    jq '.results |= .[:2] | .next = "page=2"' "$FEEDS/octopus.json" >first.json
    jq '.results |= .[2:] | .previous = "page=1"' "$FEEDS/octopus.json" >last.json
    for page in first last; do
        run -0 --separate-stderr series-tidy $page.json
        contains "$stderr" "one page of several"
    done
    run -0 --separate-stderr series-tidy <(cat first.json last.json)
    [[ $stderr != *page* ]]
    same <(echo "$output") <(series-tidy -q "$FEEDS/octopus.json")
    fails 1 "two values" series-tidy <(cat first.json && sed 's/12\.6/13.6/' first.json)
}

@test "real replies give the values that come with them" {
    need_reference feeds
    series-join -q pv_forecast="$REFERENCE/feeds/solcast.json" | grep -m 1 -x '2024-12-26 17:00+00:00,0'
    series-join -q spot="$REFERENCE/feeds/nordpool.json" -o spot.csv
    [ "$(sed -n 2p spot.csv)" = "2024-11-04 23:00+00:00,21.54" ]
    near "$(column spot spot.csv | awk '{ sum += $1 } END { print sum / 24 }')" 77.38 0.005
    series-join -q pv_forecast="$REFERENCE/feeds/forecast-solar.json" -o pv.csv
    near "$(awk -F, '/^2024-04-26/ { sum += $2 } END { print sum * 1e6 }' pv.csv)" 6660 0.01
    near "$(awk -F, '/^2024-04-27/ { sum += $2 } END { print sum * 1e6 }' pv.csv)" 5338 0.01
}
