#!/usr/bin/env bats
# sunkeep-live over simulated days, against a real broker and tests/live/services.py on loopback.
# shellcheck disable=SC2154,SC2016 # bats sets stderr; the shims read their own $
load helpers

LIVE=$ROOT/pipelines/live/sunkeep-live
TOKEN=s3cret.T0ken/x
PASSWORD=br0ker-passw0rd

# eventually COMMAND...
eventually() {
    for _ in {1..200}; do
        "$@" 2>/dev/null && return
        sleep 0.05
    done
    "$@"
}

broker() {
    "mosquitto_$1" -h 127.0.0.1 -p "$port" -u site -P $PASSWORD "${@:2}"
}

start_broker() {
    port=$(python3 -c 'import socket; s = socket.socket(); s.bind(("127.0.0.1", 0)); print(s.getsockname()[1])')
    mosquitto_passwd -b -c passwords site $PASSWORD
    printf '%s\n' "listener $port 127.0.0.1" "password_file $PWD/passwords" "user $(id -un)" \
        'set_tcp_nodelay true' >broker.conf
    PATH=$PATH:/usr/sbin mosquitto -c broker.conf &>broker.log 3>&- &
    servers+=($!)
    eventually broker pub -t mark -r -m ready
    mosquitto_sub -h 127.0.0.1 -p "$port" -u site -P $PASSWORD -v -t '#' >received 3>&- &
    servers+=($!)
    eventually grep -q ready received
}

setup() {
    set -o pipefail
    cd "$BATS_TEST_TMPDIR" || return
    servers=()
    python3 "$ROOT/tests/live/services.py" serve >http-port 2>http.log 3>&- &
    servers+=($!)
    start_broker
    eventually test -s http-port
    mkdir tokens memory shims
    export RUNTIME_DIRECTORY=$PWD/memory no_proxy=127.0.0.1
    echo $TOKEN | tee tokens/solcast >tokens/home-assistant
    printf '%s\n' '-u site' "-P $PASSWORD" >tokens/mosquitto_pub
    cp "$ROOT/tests/live/system.ini" .
    cat >live.conf <<END
ZONE=Europe/Berlin STEP=1h MQTT=(-h 127.0.0.1 -p $port --nodelay)
HOME_ASSISTANT_URL=http://127.0.0.1:$(cat http-port)
SOLCAST_URL=\$HOME_ASSISTANT_URL NORD_POOL_URL=\$HOME_ASSISTANT_URL
series load from home_assistant sensor.load
series pv from home_assistant sensor.pv
series spot from nord_pool GER EUR
series pv_forecast from solcast roof
series pv_forecast_p10 from solcast roof
level bank from home_assistant_state sensor.level
END
}

teardown() {
    kill "${servers[@]}" 2>/dev/null || true
}

# set_scene TIME [PATH_PART FAULT]
set_scene() {
    date -d "$1" +%s >next-now
    mv next-now now
    echo "${2:-/} ${3:-none}" >next-fault
    mv next-fault fault
}

catch_up() {
    local mark=$RANDOM$RANDOM
    broker pub -q 1 -t mark -m "$mark"
    eventually grep -q "^mark $mark" received
}

# state FILTER: of the latest state that the subscriber got.
state() {
    sed -n 's|^sunkeep/state ||p' received | tail -n 1 | jq -r "$1"
}

# advises TIME [PATH_PART FAULT]: a run at TIME, such as 2024-10-27T02:00+01:00, sends its step.
advises() {
    set_scene "$@"
    "$LIVE" --now "$1 + 20 seconds" live.conf 2>>log || { tail log && false; }
    catch_up
    [ "$(state .time)" = "${1/T/ }" ]
}

warns() {
    contains "$(state '.warnings[]')" "$1"
}

# The table has every hour between two times, with the values that the services know.
has_lost_nothing() {
    python3 "$ROOT/tests/live/services.py" truth "$1" "$2" >right.csv
    same right.csv <(cut -d, -f1-4 state/site.csv | grep -F -f <(cut -d, -f1 right.csv))
}

# shim COMMAND SCRIPT: runs SCRIPT, and then the real command.
shim() {
    printf '#!/bin/bash\n%s\nexec %s "$@"\n' "$2" "$(command -v "$1")" >"shims/$1"
    chmod +x "shims/$1"
}

@test "four days with the autumn clock change and every fault of a feed: it advises and loses nothing" {
    advises 2024-10-25T14:00+02:00
    advises 2024-10-25T21:00+02:00
    [ "$(state '.warnings[]' | grep -vc 'days of history')" = 0 ]
    # In the dear evening the battery serves the load, and on a cheap night the grid charges it.
    holds "$(state .bank_discharge) > 0.5 && $(state .bank_charge) == 0"
    advises 2024-10-26T04:00+02:00
    holds "$(state .bank_charge) > 1 && $(state .bank_charge_to_percent) > 40"
    near "$(state .grid_price)" "0.12 - 0.020 + $(($(cat now) / 3600 % 5)) / 1000" 1e-9
    near "$(state .bank_charge)" "1000 * $(column bank.charge_mw state/plan.csv | sed -n 1p)" 0.001

    advises 2024-10-26T08:00+02:00 history down
    warns "load was not updated: curl"
    advises 2024-10-26T11:00+02:00 rooftop refused
    warns "the service says: Nobody knows Bearer [token]"
    advises 2024-10-26T14:00+02:00 date=2024-10-27 cut
    warns "spot was not updated: this is JSON that is cut off"
    advises 2024-10-26T17:00+02:00 DayAhead late
    warns "spot was not updated: the reply is empty"
    echo TIMEOUT=2 >>live.conf
    advises 2024-10-27T00:00+02:00 DayAhead slow
    sed -i /^TIMEOUT/d live.conf
    warns "no answer came within 2 seconds"
    warns "spot is unknown in 25 steps from 2024-10-27 00:00+02:00 on, so it is estimated"
    grep -q 'no answer came' state/plan.html

    advises 2024-10-27T02:00+02:00
    advises 2024-10-27T02:00+01:00
    cp state/site.csv before.csv
    advises 2024-10-27T14:00+01:00 / absurd
    for name in load pv spot pv_forecast; do warns "$name was not updated"; done
    warns "the earlier plan"
    same <(cut -d, -f1-4 before.csv) <(cut -d, -f1-4 state/site.csv)
    advises 2024-10-27T20:00+01:00
    advises 2024-10-28T15:00+01:00
    has_lost_nothing 2024-10-25T00:00+02:00 2024-10-28T15:00+01:00

    # Solcast allows ten calls a day, however many series they fill and whether or not they fail.
    awk '/rooftop/ { if (calls++ && $1 - last < 3 * 3600) exit 1; last = $1 } END { if (calls < 5) exit 1 }' requests
    run ! grep -rF -e $TOKEN -e $PASSWORD log received state memory
}

@test "Home Assistant finds each sensor, in kW and with an expiry; no token is on a command line" {
    for command in curl mosquitto_pub sed timeout site-plan; do
        shim $command "echo \"\$0 \$*\" >>$PWD/command-lines"
    done
    set_scene 2024-03-31T01:00+01:00
    PATH=$PWD/shims:$PATH "$LIVE" --now 2024-03-31T01:00:20+01:00 live.conf
    grep -q curl command-lines
    run ! grep -F -e s3cret -e $PASSWORD command-lines
    advises 2024-03-31T03:00+02:00
    has_lost_nothing 2024-03-31T00:00+01:00 2024-03-31T03:00+02:00

    # A subscriber that comes late gets the sensors, but no set-point that may be stale.
    broker sub -v -t '#' -T mark --retained-only -W 1 >retained || true
    run ! grep -v '^homeassistant/sensor/sunkeep_[a-z_]*/config ' retained
    cut -d ' ' -f 2- retained | jq -s . >sensors.json
    jq -e 'all(.expire_after == 1200 and .state_topic == "sunkeep/state")
           and (map(.unique_id) | unique | length) == length' sensors.json
    jq -e '.[] | select(.name == "bank charge") | .unit_of_measurement == "kW" and .device_class == "power"' sensors.json
    same <(jq -r '.[].value_template' sensors.json | sed -E 's/.*json[^a-z]*([a-z_]*).*/\1/' | sort) \
        <(state 'del(.time) | keys[]' | sort)
}

@test "a generator that is seen to start is kept on for its least time" {
    printf '%s\n' '[generator diesel]' 'max_power = 2 kW' 'min_power = 1 kW' 'cost = 3 /kWh' \
        'start_cost = 1' 'min_up_time = 3 h' >>system.ini
    echo "running diesel from cat $PWD/diesel" >>live.conf
    echo off >diesel
    advises 2024-10-25T14:00+02:00
    grep -q 'Leave diesel off' state/plan.html
    echo on >diesel
    for hour in 15 16; do
        advises 2024-10-25T$hour:00+02:00
        [ "$(state .diesel_running)" = 1 ]
    done
    contains "$(tr -s ' \n' ' ' <state/plan.html)" "Run 1 set of diesel."
    advises 2024-10-25T17:00+02:00
    [ "$(state .diesel_running)" = 0 ]
}

@test "an inverter that sleeps makes nothing, and two roofs are added as the manual shows" {
    cat >>live.conf <<'END'
home_assistant() {
    jq -n --arg unit "$1" '[[["07", "unavailable"], ["09", "2"], ["10", "5"], ["11", "unavailable"]] |
        map({entity_id: "a", last_changed: "2024-10-25T\(.[0]):00Z", state: .[1], attributes: {unit_of_measurement: $unit}})]'
}
series power from home_assistant_pv kW
series meter from home_assistant_pv kWh
END
    sed -i '/^series pv_forecast/d; s/ sensor[.]load$/ kW/; /sensor[.]pv$/d' live.conf
    sed -n '/^roofs()/,/^series/{s/\\\\/\\/; p}' "$ROOT/docs/man/sunkeep-live.8.scd" >>live.conf
    advises 2024-10-25T14:00+02:00
    grep -E '^(time|2024-10-25 1[0-4])' state/site.csv >day.csv
    [ "$(column power day.csv | xargs)" = "0 0.002 0.005 0" ]
    [ "$(column meter day.csv | xargs)" = "0 0.003 0 0" ]
    # Each roof forecasts 3 * 170 W / 0.9.
    near "$(column pv_forecast_mw day.csv | tail -n 1)" '2 * 510 / 0.9e6' 1e-9
    echo 'series power from home_assistant_pv W' >>live.conf
    advises 2024-10-25T15:00+02:00
    warns "a second line for power replaces the first"
}

@test "a full disk, a kill and two runs at once corrupt nothing" {
    advises 2024-10-25T09:00+02:00
    cp state/site.csv before.csv
    for file in site.csv plan.csv plan.html; do ln -s /dev/full "state/.$file.new"; done
    advises 2024-10-25T14:00+02:00
    warns "site.csv could not be saved: No space left on device"
    same before.csv state/site.csv
    # Tomorrow's prices came while the disk was full, and do not come again.
    advises 2024-10-25T15:00+02:00 DayAhead down
    grep -q '^2024-10-26 23:00+02:00,,,9' state/site.csv

    cp state/site.csv before.csv
    set_scene 2024-10-25T16:00+02:00
    shim sync 'truncate -s 1000 "$1"; kill -KILL 0'
    PATH=$PWD/shims:$PATH run setsid --wait "$LIVE" --now 2024-10-25T16:00+02:00 live.conf
    [ "$status" -ne 0 ]
    same before.csv state/site.csv
    for seconds in 0.1 0.25 0.5; do
        timeout -s KILL $seconds "$LIVE" --now 2024-10-25T16:00+02:00 live.conf 2>>log || true
        has_lost_nothing 2024-10-25T00:00+02:00 2024-10-25T15:00+02:00
        [ "$(wc -l <state/plan.csv)" -eq 49 ]
        tail -n 1 state/plan.html | grep -q '</html>'
    done

    set_scene 2024-10-25T17:00+02:00 history slow
    eventually flock -n state true
    "$LIVE" --now 2024-10-25T17:00+02:00 live.conf 2>>log 3>&- &
    first=$!
    eventually grep -q "^$(cat now)" requests
    run -0 "$LIVE" --now 2024-10-25T17:00+02:00 live.conf
    contains "$output" "another run is under way"
    set_scene 2024-10-25T17:00+02:00
    wait $first
    has_lost_nothing 2024-10-25T00:00+02:00 2024-10-25T17:00+02:00
    [ -z "$(ls memory)" ]
}

@test "without a plan nothing is sent and the page says why; without a broker the plan is still written" {
    set_scene 2024-10-25T09:00+02:00 / down
    run -1 "$LIVE" --now 2024-10-25T09:00+02:00 live.conf
    contains "$output" "no plan could be made"
    grep -q 'No plan could be made' state/plan.html
    catch_up
    run ! grep sunkeep received

    kill "${servers[1]}"
    set_scene 2024-10-25T14:00+02:00
    echo 'series odd from sh -c "echo \"<b>bold\" >&2; exit 3"' >>live.conf
    run -1 "$LIVE" --now 2024-10-25T14:00+02:00 live.conf
    grep -q 'the plan was not published' state/plan.html
    grep -q 'odd was not updated: &#60;b&#62;bold' state/plan.html
    grep -q 'Levels for bank' state/plan.html
}

@test "a mistake in the configuration is named" {
    while IFS='|' read -r message line; do
        cat live.conf - <<<"$line" >wrong.conf
        fails 2 "$message" "$LIVE" wrong.conf
    done <<'END'
set ZONE|ZONE=Europe/Berlyn
wrong.conf:10: the form is: series NAME from COMMAND|series wind get x
'every' takes a time|series wind every day from get x
line 10: serie: command not found|serie wind from get x
a quote or bracket is wrong|series wind from get 'x
cannot be empty|FOLDER=
anyone could see a password|MQTT+=(-P secret)
END
    [ ! -e requests ]
}
