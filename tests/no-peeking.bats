#!/usr/bin/env bats
# No policy but foresight may use what it cannot know yet.
# shellcheck disable=SC2016 # awk programs
load helpers
load site-replay

# rows_to TIME TRAJECTORIES
rows_to() {
    awk -F, -v last="$1" 'NR > 1 && $4 <= last' "$2"
}

# unmoved TIME PROGRAM ARGUMENT...: editing site.csv changes later rows, but none up to that time.
unmoved() {
    local time=$1
    edit "$2" >changed.csv
    shift 2
    [ -e paths.csv ] || site-replay -q "$@" site.csv --policies "$CAUSAL" -o paths.csv
    site-replay -q "$@" changed.csv --policies "$CAUSAL" -o changed-paths.csv
    same <(rows_to "$time" paths.csv) <(rows_to "$time" changed-paths.csv)
    run -1 cmp -s paths.csv changed-paths.csv
}

# A short history with gaps that end at the very step of a plan, where filling them would leak.
house() {
    cut_site house 2022-05-01 2022-05-21 |
        edit 'if ($1 ~ /05-17 1[12]|05-09/) $2 = $3 = ""; if ($1 ~ /05-1[08] 23/) $4 = $5 = ""' - >site.csv
}

@test "later PV and load change no row" {
    house
    for time in '2022-05-17 00:00' '2022-05-17 13:00' '2022-05-17 16:00'; do
        unmoved "$time" "if (\$1 > \"$time\") { \$2 *= 0.1; \$3 = 0.012 }" "$HOUSE" --from 2022-05-16 --to 2022-05-18
    done
}

@test "later gaps, and the end of the table, change no row" {
    house
    unmoved '2022-05-17 13:00' 'if ($1 > "2022-05-17 13:00" && NR % 3) $2 = $3 = ""' "$HOUSE"
    unmoved '2022-05-17 13:00' 'if ($1 >= "2022-05-19") exit' "$HOUSE"
}

@test "tomorrow's prices and forecast are unknown until day_ahead_at, and used from then on" {
    house
    change='{ $4 *= 0.2; $5 = 900 - 3 * $5 }'
    unmoved '2022-05-18 12:00' "if (\$1 >= \"2022-05-19\") $change" "$HOUSE" --from 2022-05-16
    run -1 cmp -s <(rows_to '2022-05-18 23:00' paths.csv | cut -d, -f1-12) \
        <(rows_to '2022-05-18 23:00' changed-paths.csv | cut -d, -f1-12)
    rm paths.csv
    unmoved '2022-05-18 19:00' "if (\$1 >= \"2022-05-19\") $change" "$HOUSE" --from 2022-05-18 \
        --set system.day_ahead_at=19:30 --plan-every 4h
}

@test "a later peak changes no row, before or after the turn of the month" {
    cut_site business 2022-03-14 2022-04-02 >site.csv
    for time in '2022-03-31 13:00' '2022-04-01 00:00'; do
        unmoved "$time" "if (\$1 > \"$time\") { \$2 = 0; \$3 *= 1.7 }" "$BUSINESS" --from 2022-03-31
    done
}

@test "later load starts no generator sooner, even with last year in the table" {
    { cut_site village 2022 2023 && cut_site village 2022 2022-01-20 | sed '1d; s/^2022/2023/'; } >site.csv
    unmoved '2023-01-17 13:00' 'if ($1 > "2023-01-17 13:00") { $2 = 0; $3 *= 1.5 }' "$VILLAGE" \
        --from 2023-01-17 --to 2023-01-18
}

@test "the levels of an hour do not know its second half" {
    cut_site business 2022-03-01 2022-03-17 >site.csv
    unmoved '2022-03-16 07:00' 'if ($1 > "2022-03-16 07:00") { $2 = 0; $3 *= 1.7 }' "$BUSINESS" \
        --from 2022-03-16 --follow-levels 1h
}

@test "foresight does peek, so these tests can fail" {
    house
    edit 'if ($1 >= "2022-05-19") $5 = 900' >changed.csv
    for table in site changed; do
        site-replay -q "$HOUSE" $table.csv --policies foresight | rows_to '2022-05-18 23:00' - >$table.rows
    done
    run -1 cmp -s site.rows changed.rows
}
