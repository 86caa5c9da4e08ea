#!/usr/bin/env bats
# shellcheck disable=SC2154 # bats sets $stderr
load helpers

# table ROWS STEPS MINUTES VALUE [FIRST]: a scenario table; VALUE is awk of row r and hour h.
table() {
    awk -v rows="$1" -v steps="$2" -v step="$3" -v first="${5:-0}" "BEGIN {
        printf \"scenario\"
        for (s = 0; s < steps; s++) printf \",%02d:%02d\", first + s * step / 60, s * step % 60
        for (r = 1; r <= rows; r++) {
            printf \"\\n%d\", r
            for (s = 0; s < steps; s++) { h = first + s * step / 60; printf \",%.9g\", ($4) }
        }
        print \"\" }"
}

# history DAYS VALUE [YEAR]: hourly from 1 January; VALUE is awk of day d (from 0) and hour h.
history() {
    seq 0 $(($1 - 1)) | sed "s/.*/${3:-2023}-01-01 + & days/" | date -uf - +%F | awk "
        BEGIN { print \"time,mw\" }
        { d = NR - 1; for (h = 0; h < 24; h++) printf \"%s %02d:00,%s\\n\", \$1, h, ($2) }"
}

# stage N COLUMN: that column for the nodes of one stage of lattice.csv, on one line.
stage() {
    awk -F, -v n="$1" 'NR == 1 || $1 == n' lattice.csv | column "$2" | paste -sd' '
}

# expected N: the mean net load at a stage, following the probabilities from the first node.
expected() {
    awk -F, -v n="$1" '
        NR == 1 { for (i = 1; i <= NF; i++) if ($i == "p1") p = i; odds[1, 1] = 1; next }
        $1 == n { mean += odds[n, $2] * $5 }
        { for (i = p; i <= NF; i++) odds[$1 + 1, i - p + 1] += odds[$1, $2] * $i }
        END { printf "%.10g\n", mean }' lattice.csv
}

valid() {
    lattice-dot lattice.csv >/dev/null
}

@test "bins hold equal counts, nodes are their means, and moves are counted" {
    printf '%s\n' scenario,00:00,08:00,16:00 1,1,10,7 2,2,20,9 3,3,30,50 4,4,60,3 5,5,70,60 \
        6,9,110,100 >net.csv
    run -0 netload-lattice -q --netload net.csv --days 1 --nodes 2
    [ "$output" = "stage,node,time,hours,net_load_mw,p1,p2
1,1,00:00,8,4,0.5,0.5
2,1,08:00,8,20,0.666666666667,0.333333333333
2,2,08:00,8,80,0.333333333333,0.666666666667
3,1,16:00,8,6.33333333333,,
3,2,16:00,8,70,," ]
}

@test "the defaults are four days of ten nodes from sunrise, which night noise does not move" {
    table 50 24 60 '(h >= 7 && h < 18 ? 300 + r : 0.5 + (h == 2) * 0.3)' >pv.csv
    table 50 24 60 '400 + 3 * r' >load.csv
    netload-lattice --load load.csv <pv.csv >lattice.csv
    [ "$(wc -l <lattice.csv)" -eq $((2 + 95 * 10)) ]
    [ "$(stage 1 time)" = 07:00 ]
    near "$(stage 1 net_load_mw)" "476.5 - 325.5" 1e-9
    near "$(expected 96)" 476 1e-6
}

@test "PV and load pair independently even if their rows rise together" {
    table 2000 2 720 'r * (h == 12)' >pv.csv
    table 2000 2 720 r >load.csv
    netload-lattice pv.csv --load load.csv --start 00:00 --days 2 --nodes 2 >lattice.csv
    # The difference of two uniform variables has a mean distance of a third of their range.
    for n in 2 4; do
        read -r low high <<<"$(stage $n net_load_mw)"
        near "$low" -666.7 35
        near "$high" 666.7 35
    done
}

@test "samples keep their row to the table's end and then go on in any other" {
    table 2000 4 720 r >net.csv
    netload-lattice -q --netload net.csv --days 3 --nodes 2 >lattice.csv
    [ "$(stage 2 p1) $(stage 3 p1) $(stage 5 p1)" = "1 0 1 0 1 0" ]
    near "$(stage 4 p1 | cut -d' ' -f1)" 0.5 0.05
}

@test "tables of unequal rows, days, steps and first columns line up by the clock" {
    table 3 96 15 '(h >= 6 && h < 18) * (8 * h + r)' >pv.csv
    table 12 48 60 '500 + h % 24 + r' 5 >load.csv
    run -0 --separate-stderr netload-lattice pv.csv --load load.csv --days 3 -o lattice.csv
    contains "$stderr" "pv.csv: steps of 15 minutes are averaged to 60"
    [ "$(stage 1 time) $(stage 1 hours)" = "06:00 1" ]
    near "$(expected 53)" "516.5 - 8 * 10.375 - 2" 1e-6
    near "$(expected 70)" 509.5 1e-6
}

@test "ties, a constant step and counts that do not divide give a valid lattice" {
    table 23 4 360 '(h == 6 ? 0.1 : h == 12 ? (r > 20) * 5 : r * r)' >net.csv
    netload-lattice -q --netload net.csv --days 2 --nodes 5 >lattice.csv
    valid
    [ "$(stage 2 net_load_mw)" = 0.1 ]
    [ "$(stage 3 net_load_mw)" = "0 3" ]
    [ "$(stage 4 node)" = "1 2 3 4 5" ]
    near "$(expected 8)" "24 * 47 / 6" 1e-6
}

@test "fewer samples than nodes give a node each" {
    table 3 24 60 'r + h' >net.csv
    run -0 --separate-stderr netload-lattice --netload net.csv --start 22:00 -o lattice.csv
    contains "$stderr" "a stage has at most 3"
    [ "$(stage 3 net_load_mw)" = "1 2 3" ]
}

@test "any step that divides a day works" {
    table 20 288 5 'r + h' >net.csv
    netload-lattice --netload net.csv --start 23:55 --days 2 --nodes 2 >lattice.csv
    [ "$(final stage lattice.csv) $(final time lattice.csv)" = "576 23:50" ]
    near "$(final hours lattice.csv)" "1 / 12" 1e-11
}

@test "the seed decides the bytes" {
    table 40 24 60 'r * h % 17' >net.csv
    netload-lattice -q --netload net.csv >a.csv
    netload-lattice -q --netload net.csv --seed 1 | cmp - a.csv
    netload-lattice -q --netload net.csv --seed 2 >b.csv
    run -1 cmp a.csv b.csv
}

@test "sizes that suggest a wrong unit, and swapped files, get a warning" {
    table 20 24 60 '(h > 6 && h < 18) * 900' >pv.csv
    table 20 24 60 '0.4' >small.csv
    table 20 24 60 '400' >load.csv
    run -0 --separate-stderr netload-lattice pv.csv --load small.csv
    contains "$stderr" "PV peaks at 900 MW but load at 0.4 MW"
    run -0 --separate-stderr netload-lattice load.csv --load pv.csv
    contains "$stderr" "are PV and load swapped?"
    run -0 --separate-stderr netload-lattice pv.csv --load load.csv
    [ -z "$stderr" ]
}

@test "bad usage has status 2" {
    fails 2 "give --load" netload-lattice pv.csv
    fails 2 "one or the other" netload-lattice pv.csv --netload net.csv
    fails 2 "not a time of day" netload-lattice --netload net.csv --start 24:00
    fails 2 nodes netload-lattice --netload net.csv --nodes 0
    fails 2 "with --forecasts" netload-lattice --netload net.csv --months 1
    fails 2 "past the limit" netload-lattice --netload net.csv --forecasts 400
}

@test "bad data has status 1 and leaves the output as it was" {
    table 5 24 60 r >net.csv
    table 5 12 60 r >half.csv
    table 5 300 7 r >odd.csv
    table 5 24 60 '1.7e308 * (r % 2 ? 1 : -1)' >huge.csv
    history 5 'd + h' >short.csv
    echo kept >out.csv
    fails 1 "half.csv: its 12 steps" netload-lattice --netload half.csv -o out.csv
    fails 1 "odd.csv" netload-lattice --netload odd.csv -o out.csv
    fails 1 "huge.csv:2:" netload-lattice --netload huge.csv -o out.csv
    fails 1 "no step starts at 06:30" netload-lattice --netload net.csv --start 06:30 -o out.csv
    fails 1 "fewer --days" netload-lattice --netload net.csv --days 100000 -o out.csv
    fails 1 "pvgen or loadgen" netload-lattice --netload short.csv -o out.csv
    fails 1 "needs histories" netload-lattice --netload net.csv --forecasts 4 -o out.csv
    fails 1 "too few days" netload-lattice --netload short.csv --forecasts 4 -o out.csv
    [ "$(cat out.csv)" = kept ]
}

@test "a forecast carries what the morning says about tomorrow through hours that say nothing" {
    # Only the load at 06:00 varies, and it stays high or low for ten days.
    history 100 '(h == 6 && int(d / 10) % 2 ? 340 : 100)' >net.csv
    netload-lattice -q --netload net.csv --forecasts 2 --nodes 1 --drift 0 --days 3 \
        --start 00:00 >lattice.csv
    valid
    [ "$(stage 48 net_load_mw)" = "100 100" ]
    # The level changes on 9 days of the 97, so the two forecasts are near 101 and 109.
    read -r low high <<<"$(stage 48 forecast_mw)"
    near "$low" 101 0.4
    near "$high" 109 0.4
    for n in 20 24 25 26 49; do
        holds "$(stage $n p1 | cut -d' ' -f1) > 0.97"
    done
    near "$(stage 54 p1 | cut -d' ' -f1)" 0.9 0.03
}

@test "the forecast's formula gives the class means, and every day is the same" {
    history 200 '50 + 40 * sin(d / 9) + h' >net.csv
    netload-lattice -q --netload net.csv --forecasts 3 --drift 0 --days 3 >lattice.csv
    same <(awk -F, '$1 > 25 && $1 < 48' lattice.csv | cut -d, -f2-) \
        <(awk -F, '$1 > 49 && $1 < 72' lattice.csv | cut -d, -f2-)
    # At 23:00 after a day of 50 + h, the next day's mean is 61.5.
    forecast=$(awk -F, '$1 == 24 && $2 == 1 {
        print $7 + 73 * $8 + 71.5 * $9 + 69 * $10 + 64.5 * $11 + 58.5 * $12 + 52.5 * $13 }' lattice.csv)
    near "$forecast" 61.5 0.5
}

@test "histories pair by the time of year, skip gaps, and drift as far as asked" {
    history 365 '(h >= 8 && h < 16) * (d < 120 ? 100 : 300)' 2019 >pv.csv
    history 365 '(d == 40 ? "" : d < 120 ? 400 : 900)' >load.csv
    run -0 --separate-stderr netload-lattice pv.csv --load load.csv --forecasts 1 --nodes 4 \
        --months 2 --drift 0 -o lattice.csv
    contains "$stderr" "load.csv: days left out for a gap in or next to them: 4"
    [ "$(stage 1 time) $(stage 27 net_load_mw) $(stage 37 net_load_mw)" = "08:00 300 400" ]
    netload-lattice -q pv.csv --load load.csv --forecasts 1 --nodes 4 --months 7 >lattice.csv
    read -r low _ _ high <<<"$(stage 37 net_load_mw)"
    near "$low" "900 - 0.75 * 90" 5
    near "$high" "900 + 0.75 * 90" 5
}

@test "months that the history lacks take the nearest days, with a warning" {
    history 90 '(d < 45 ? 7 : 11)' >net.csv
    run -0 --separate-stderr netload-lattice --netload net.csv --forecasts 8 --months 5 --drift 0 \
        -o lattice.csv
    contains "$stderr" "the chosen months have only 0 usable days"
    [ "$(stage 30 net_load_mw)" = 11 ]
    netload-lattice -q --netload net.csv --forecasts 8 --months 11 --drift 0 >lattice.csv
    [ "$(stage 30 net_load_mw)" = 7 ]
}

@test "the authors' samples give the optimum of the reference lattice" {
    need_reference burkina
    netload-lattice "$REFERENCE/burkina/pv-scenarios.csv" \
        --load "$REFERENCE/burkina/load-scenarios.csv" >lattice.csv
    [ "$(stage 1 time)" = 06:00 ]
    near "$(stage 1 net_load_mw)" 331.0126 1e-4
    sddp-train -q "$REFERENCE/burkina/system.ini" lattice.csv --log log.csv -o /dev/null
    near "$(final lower_bound log.csv)" 1263293 4000
}
