#!/usr/bin/env bash
# record.sh COMMAND...: what a study was made from: settings, warnings, inputs, programs and commands.
set -euo pipefail
steps=$OUT/.steps
list=$(tr -s ' ' '\n' <"$steps/list" | awk '!seen[$0]++')

list_file() {
    local sum
    sum=$(sha256sum <"$1")
    printf '%s  %s\n' "${sum%% *}" "$2"
}

# Only programs known to answer are asked for their version: a swapped-in stage might set to work.
list_program() {
    local name=${1##*/} version
    if [[ $name == gnuplot || $1 -ef ${tools%/*}/$name && $name =~ $our_tools ]]; then
        version=$("$1" --version)
        list_file "$1" "${version%%$'\n'*}"
    else
        list_file "$1" "$1"
    fi
}

printf 'Study: %s.mk\n\nSettings\n%s\n' "$STUDY" "$(<"$steps/settings")"

for step in $list; do
    printf '%s\n' "$(<"$steps/$step.warnings")"
done | awk 'NF && !seen[$0]++ { print (count++ ? "" : "\nWarnings\n") $0 }'

printf '\nInputs (SHA-256)\n'
for name in $INPUTS; do
    list_file "${!name}" "$name=${!name}"
done

printf '\nPrograms (SHA-256)\n'
tools=$(type -P sddp-train)
our_tools='^((series|netload|sddp|policy|site|system|study|lifecycle)-[a-z]+|pvgen|loadgen|summarize)$'
for command; do
    "$PIPELINES"/run/command-files.sh "$command"
done | sort -u | while IFS= read -r file; do
    list_program "$file"
done

printf '\nCommands\n'
for step in $list; do
    IFS= read -r -d '' command <"$steps/$step" || true
    # shellcheck disable=SC2016 # the record shows the variable, as the commands do
    printf '%s > "$OUT"/%s\n' "${command% \#*}" "$step"
done
