# sunkeep-live's command line, and the configuration file with the words that it may use.
# shellcheck shell=bash disable=SC2034,SC2154 # the files of sunkeep-live share their variables

kinds=() names=() reading_flags=() intervals=() commands=()

read_command_line() {
    local usage='Usage: sunkeep-live [--now TIME] [CONFIGURATION]'
    configuration=/etc/sunkeep/live.conf
    now=$EPOCHSECONDS
    while [ $# -gt 0 ]; do
        case $1 in
        --help | -h)
            echo "$usage"
            echo "Fetches a site's series, plans, and publishes the plan; see sunkeep-live(8)."
            exit
            ;;
        --now) now=$(date -d "${2:-?}" +%s) && shift || exit 2 ;;
        -*) give_up "unknown option $1; $usage" 2 ;;
        *) configuration=$1 ;;
        esac
        shift
    done
}

clock() {
    TZ=$ZONE date -d "@$now" "$1"
}

# to_seconds VARIABLE: turns its 15m or 3h into seconds.
to_seconds() {
    local -n duration=$1
    local -A seconds_in=([m]=60 [min]=60 [h]=3600)
    [[ $duration =~ ^([0-9]{1,5})(m|min|h)$ ]] || return
    duration=$((10#${BASH_REMATCH[1]} * ${seconds_in[${BASH_REMATCH[2]}]}))
}

is_measured() {
    [[ $1 =~ ^(load|pv|wind)(_mw)?$ ]]
}

# add_command KIND NAME [every INTERVAL] [FLAG...] from COMMAND...
add_command() {
    local kind=$1 name=${2-} flags='' every place="$configuration:${BASH_LINENO[1]}"
    shift $(($# > 1 ? 2 : 1))
    # The strictest forecast service allows ten calls a day, and the price services a hundred.
    [[ $name == *_forecast* ]] && every=3h || every=1h
    [ "$kind" = series ] && ! is_measured "$name" || every=0m
    [ "$kind ${1-}" != "series every" ] || { every=${2-} && shift 2; }
    to_seconds every || give_up "$place: 'every' takes a time such as 30m or 3h" 2
    while [ $# -gt 0 ] && [ "$1" != from ]; do
        flags+=" ${1@Q}"
        shift
    done
    [ $# -gt 1 ] || give_up "$place: the form is: $kind NAME from COMMAND" 2
    shift
    kinds+=("$kind") names+=("$name") reading_flags+=("$flags") intervals+=("$every")
    commands+=("${*@Q}")
}

series() { add_command series "$@"; }
level() { add_command level "$@"; }
running() { add_command running "$@"; }
peak() { add_command peak "$@"; }

check_settings() {
    [[ $ZONE =~ ^[A-Za-z] && -f ${TZDIR:-/usr/share/zoneinfo}/$ZONE ]] ||
        give_up "$configuration: set ZONE to the site's time zone, such as Europe/Paris" 2
    [[ $SYSTEM && $FOLDER && $TOKENS ]] ||
        give_up "$configuration: SYSTEM, FOLDER and TOKENS cannot be empty" 2
    [[ $STEP =~ ^(15m|30m|1h)$ ]] || give_up "$configuration: STEP must be 15m, 30m or 1h" 2
    [[ "$TIMEOUT $EXPIRE_AFTER $CATCH_UP_DAYS" =~ ^[1-9][0-9]*( [1-9][0-9]*){2}$ ]] ||
        give_up "$configuration: TIMEOUT, EXPIRE_AFTER and CATCH_UP_DAYS must be whole numbers" 2
    [[ ${MQTT[*]} != *[[:space:]]* || ${#MQTT[@]} -gt 1 ]] || read -ra MQTT <<<"${MQTT[0]}"
    [[ ! " ${MQTT[*]}" =~ \ (-P|--pw)\  ]] ||
        give_up "$configuration: anyone could see a password in MQTT; put it in $TOKENS/mosquitto_pub" 2
}

# The times that commands may use. Measurements are asked for again from two hours before they
# were last saved whole, so an outage leaves no gap.
set_times() {
    local step=$STEP offset since=$((now - CATCH_UP_DAYS * 86400)) saved
    to_seconds step
    offset=$(($(date -u -d "$(clock '+%F %T')" +%s) - now))
    step_start=$((now - (now + offset) % step))
    TZ=UTC printf -v step_before '%(%FT%TZ)T' $((step_start - step))
    saved=$(stat -c %Y "$FOLDER/asked/measurements" 2>/dev/null) || saved=0
    ((saved - 7200 < since || saved > now)) || since=$((saved - 7200))
    TZ=UTC printf -v SINCE '%(%FT%TZ)T' $((since - (since + offset) % 3600))
    TZ=UTC printf -v NOW '%(%FT%TZ)T' "$now"
    TZ=UTC printf -v TODAY '%(%F)T' $((now + offset))
    TZ=UTC printf -v TOMORROW '%(%F)T' $((now + offset + 86400))
}

# The file is read twice, since its commands may use times that depend on its settings. All that it
# defines is exported, for the commands run in shells of their own.
read_configuration() {
    [[ -f $configuration && -r $configuration ]] ||
        give_up "$configuration cannot be read; $here/live.conf is an example to copy" 2
    configuration=$(realpath "$configuration")
    cd "${configuration%/*}/" || exit 1
    # bash would quote the line, and with it perhaps a token.
    local mistake
    mistake=$(bash -n "$configuration" 2>&1) ||
        give_up "$configuration:$(grep -o -m 1 ' line [0-9]*' <<<"$mistake"): a quote or bracket is wrong" 2
    ! grep -q $'\r' "$configuration" ||
        give_up "$configuration has Windows line ends; save it with Unix ones" 2
    set -a
    ZONE='' SYSTEM=system.ini FOLDER=${STATE_DIRECTORY:-state} TOKENS=tokens STEP=15m TOPIC=sunkeep
    TIMEOUT=30 EXPIRE_AFTER=1200 CATCH_UP_DAYS=7 MQTT=() PLAN_FLAGS=()
    SINCE='' NOW='' TODAY='' TOMORROW=''
    # shellcheck source=services.sh
    source "$here/services.sh"
    source_configuration
    check_settings
    set_times
    source_configuration
    set +a
    check_settings
    SYSTEM=$(realpath -m "$SYSTEM") FOLDER=$(realpath -m "$FOLDER") TOKENS=$(realpath -m "$TOKENS")
}

# A misspelt word would otherwise leave a series out for good.
source_configuration() {
    kinds=() names=() reading_flags=() intervals=() commands=()
    trap '[ $? != 127 ] || give_up "$configuration: correct that line" 2' ERR
    # shellcheck source=/dev/null
    source "$configuration"
    trap - ERR
}
