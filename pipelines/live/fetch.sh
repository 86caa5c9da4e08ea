# Runs the configuration's commands side by side, each no more often than its interval allows.
# shellcheck shell=bash disable=SC2154 # the files of sunkeep-live share their variables

# For each command, the first one that is the same: several series may share a reply.
fetched_by=()

# A service may quote a token in its error. sed gets them through a pipe, not as arguments.
hide_tokens() {
    sed -f <(echo "$token_patterns")
}

find_token_patterns() {
    grep -hos '[^[:space:]"]\{8,\}[[:space:]"]*$' "$TOKENS"/* |
        sed 's/[[:space:]"]*$//; s/[][\/.*^$]/\\&/g; s/.*/s\/&\/[token]\/g/'
}

# A call is noted before it is made, so that a failure or a kill counts too. The note is the time
# of an empty file, which a full disk still takes.
take_turn() {
    local note=$FOLDER/asked/series-$1 last
    [ "$2" -gt 0 ] || return 0
    last=$(stat -c %Y "$note" 2>/dev/null) || last=0
    # The timer's random delay must not make a call wait for the next run.
    ((now - last >= $2 - 60 || last - now >= $2)) || return
    touch -d "@$now" "$note"
}

# fetch INDEX: leaves the reply, what the command said, and its exit status. The command reaches
# its shell through a pipe, so that it shows in no list of processes.
fetch() {
    exec 9<&-
    timeout --kill-after=2 "$TIMEOUT" bash -o pipefail <(echo "${commands[$1]}") \
        2>"$work/errors-$1" </dev/null | head -c 65M | hide_tokens >"$work/reply-$1"
    echo $? >"$work/status-$1"
}

fetch_all() {
    local -A first=() turns=()
    local i turn
    token_patterns=$(find_token_patterns)
    for i in "${!commands[@]}"; do
        fetched_by[i]=${first[${commands[i]}]:=$i}
        [ "${fetched_by[i]}" = "$i" ] || continue
        turn=${names[i]//[^[:alnum:]]/_}
        turns[$turn]+=+
        if take_turn "$turn${turns[$turn]#+}" "${intervals[i]}"; then
            fetch "$i" &
        fi
    done
    wait
}

# failure_of INDEX: says why that command failed, and is false if it did not.
failure_of() {
    local status said
    read -r status <"$work/status-$1"
    case $status in
    0) [ ! -s "$work/reply-$1" ] && echo "the reply is empty" ;;
    124 | 137) echo "no answer came within $TIMEOUT seconds" ;;
    *)
        said=$(hide_tokens <"$work/errors-$1" | tail -n 1 | head -c 200 | tr -cd '[:print:]')
        echo "${said:-its command ended with status $status}$(series-tidy "$work/reply-$1" 2>&1 >/dev/null |
            sed -n 's/.*\(; the service says\)/\1/p')"
        ;;
    esac
}
