# Shared by the bats suites: `load helpers`. Each test starts in an empty folder of its own.
# shellcheck disable=SC2034,SC2154 # the suites use these variables, and bats sets the others
bats_require_minimum_version 1.5.0

ROOT=$(cd "$BATS_TEST_DIRNAME/.." && pwd)
DATA=$ROOT/data
BUILD=${BUILD:-$ROOT/build}
REFERENCE=${REFERENCE:-$ROOT/../shared}
PATH=$BUILD/bin:$PATH

setup() {
    set -o pipefail
    cd "$BATS_TEST_TMPDIR" || return
}

need_reference() {
    [ -d "$REFERENCE/$1" ] || skip "no reference data in \$REFERENCE/$1"
}

# holds EXPRESSION: an awk condition, such as "$bound <= 1263293".
holds() {
    if [[ $1 =~ nan|inf ]] || ! awk "BEGIN { exit !($1) }"; then
        echo "does not hold: $1" >&2
        return 1
    fi
}

# near VALUE EXPECTED TOLERANCE
near() {
    holds "($1) - ($2) <= ($3) && ($2) - ($1) <= ($3)"
}

# contains TEXT PART
contains() {
    [[ $1 == *"$2"* ]] || {
        printf 'expected "%s" in:\n%s\n' "$2" "$1" >&2
        return 1
    }
}

# same FILE FILE: equal and not empty. A bare cmp <(...) <(...) passes when both commands fail.
same() {
    local first second
    first=$(cat "$1" && echo .) && second=$(cat "$2" && echo .) || return
    [ "$first" != . ] || { echo "both sides must have output" >&2 && return 1; }
    diff <(echo "$first") <(echo "$second")
}

# fails STATUS MESSAGE COMMAND...: it ends with that status, says so, and prints no result.
fails() {
    local expected=$1 message=$2
    shift 2
    run "-$expected" --separate-stderr "$@"
    contains "$stderr" "$message" && [ -z "$output" ]
}

# column NAME [FILE]: the values of one column of a plain CSV file.
column() {
    awk -F, -v name="$1" '
        NR == 1 { for (i = 1; i <= NF; i++) if ($i == name) at = i; if (!at) exit 1; next }
        { print $at }' "${2:--}"
}

# final COLUMN LOG: that column in the last row, such as a training log's final result.
final() {
    column "$1" "$2" | tail -n 1
}

# metric POLICY METRIC SUMMARY [FIELD]: mean (or ci_low, ci_high) from a CSV summary.
metric() {
    awk -F, -v policy="$1" -v name="$2" -v field="${4:-mean}" '
        NR == 1 { for (i = 1; i <= NF; i++) at[$i] = i }
        $1 == policy && $2 == name { print $at[field]; found = 1 }
        END { exit !found }' "$3"
}
