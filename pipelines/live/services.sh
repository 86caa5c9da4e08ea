# Commands for the configuration file that fetch from the known services.
# shellcheck shell=bash

HOME_ASSISTANT_URL=http://homeassistant.local:8123
SOLCAST_URL=https://api.solcast.com.au
FORECAST_SOLAR_URL=https://api.forecast.solar
NORD_POOL_URL=https://dataportal-api.nordpoolgroup.com
TIBBER_URL=https://api.tibber.com
AWATTAR_URL=https://api.awattar.de
OCTOPUS_URL=https://api.octopus.energy

# curl_option NAME TEXT: a line of curl's configuration, with each {token:FILE} filled in.
curl_option() {
    local rest=$2 text='' token
    while [[ $rest =~ \{token:([[:alnum:]_.-]+)\} ]]; do
        token=''
        read -r token 2>/dev/null <"$TOKENS/${BASH_REMATCH[1]}"
        token=${token%$'\r'}
        [ -n "$token" ] || { echo "no token can be read in $TOKENS/${BASH_REMATCH[1]}" >&2 && return 1; }
        text+=${rest%%"${BASH_REMATCH[0]}"*}$token
        rest=${rest#*"${BASH_REMATCH[0]}"}
    done
    text+=$rest
    text=${text//\\/\\\\}
    printf '%s = "%s"\n' "$1" "${text//\"/\\\"}"
}

# get [-H HEADER] [-d DATA] [-u USER:PASSWORD] URL...: curl, which is told all through a pipe, so
# that a token shows in no list of processes.
get() {
    local options='' name
    while [ $# -gt 0 ]; do
        case $1 in
        -H) name=header && shift ;;
        -d) name=data-raw && shift ;;
        -u) name=user && shift ;;
        *) name=url ;;
        esac
        options+=$(curl_option "$name" "${1-}")$'\n' || return
        shift
    done
    printf '%s' "$options" | curl --disable --config - --silent --show-error --fail-with-body \
        --fail-early --globoff --compressed --user-agent sunkeep
}

# home_assistant ENTITY
home_assistant() {
    get -H 'Authorization: Bearer {token:home-assistant}' \
        "$HOME_ASSISTANT_URL/api/history/period/$SINCE?filter_entity_id=$1&end_time=$NOW&minimal_response"
}

# home_assistant_pv ENTITY: while the inverter is unavailable its power is 0, and its meter stands.
home_assistant_pv() {
    home_assistant "$1" | jq -c '(arrays[] | select(length > 0)) |= ([.[].state | tonumber?] as $known
        | if $known != [] and (.[0].attributes.unit_of_measurement // "" | endswith("Wh"))
          then .[0].state = $known[0] | .[-1].state = $known[-1]
          else map(.state = ([.state | tonumber?][0] // 0)) end)' 2>/dev/null
}

# home_assistant_state ENTITY: its present value and unit.
home_assistant_state() {
    get -H 'Authorization: Bearer {token:home-assistant}' "$HOME_ASSISTANT_URL/api/states/$1" |
        jq -r '.state + " " + (.attributes.unit_of_measurement // "")' 2>/dev/null
}

# solcast RESOURCE_ID
solcast() {
    get -H 'Authorization: Bearer {token:solcast}' \
        "$SOLCAST_URL/rooftop_sites/$1/forecasts?format=json&hours=72"
}

# forecast_solar LATITUDE LONGITUDE TILT AZIMUTH KWP
forecast_solar() {
    get "$FORECAST_SOLAR_URL/estimate/$1/$2/$3/$4/$5?time=iso8601"
}

# nord_pool AREA CURRENCY: tomorrow's reply is empty until its prices are out.
nord_pool() {
    local url="$NORD_POOL_URL/api/DayAheadPrices?market=DayAhead&deliveryArea=$1&currency=$2"
    get "$url&date=$TODAY" "$url&date=$TOMORROW"
}

# tibber [HOURLY]
tibber() {
    local prices="priceInfo(resolution: ${1:-QUARTER_HOURLY}) { today { total energy startsAt } tomorrow { total energy startsAt } }"
    get -H 'Authorization: Bearer {token:tibber}' -H 'Content-Type: application/json' \
        -d "{\"query\": \"{ viewer { homes { currentSubscription { $prices } } } }\"}" \
        "$TIBBER_URL/v1-beta/gql"
}

awattar() {
    get "$AWATTAR_URL/v1/marketdata?start=$(date -d "$SINCE" +%s)000&end=$(date -d "$NOW + 2 days" +%s)000"
}

# octopus PRODUCT TARIFF
octopus() {
    get "$OCTOPUS_URL/v1/products/$1/electricity-tariffs/$2/standard-unit-rates/?period_from=$SINCE&page_size=1500"
}
