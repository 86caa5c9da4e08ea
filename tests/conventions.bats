#!/usr/bin/env bats
# What every tool does alike; see sunkeep(7).
# shellcheck disable=SC2016,SC2030,SC2031 # inner shells read their own $; tests share nothing
load helpers

setup_file() {
    cd "$BATS_FILE_TMPDIR" || return
    cp "$DATA"/{pv.csv,load.csv,system.ini} "$ROOT"/pipelines/charts/costs.sql .
    pvgen -q pv.csv --samples 100 -o pv-samples.csv
    loadgen -q load.csv --samples 100 -o load-samples.csv
    netload-lattice -q pv-samples.csv --load load-samples.csv --days 3 --nodes 3 -o lattice.csv
    sddp-train -q system.ini lattice.csv -o site.policy
    policy-sim -q site.policy --paths 20 -o paths.csv
    cp "$DATA/village/diesel.ini" .
    head -n 400 "$DATA/village/site.csv" >site.csv
    site-replay -q diesel.ini site.csv --policies greedy | summarize -q --by month --format csv -o months.csv
    printf 'time,net_load_mw\n2023-03-01 06:00,300\n' >feed.csv
}

# each_job FUNCTION: calls it with a working command line for every tool.
each_job() {
    local job tools=0
    ln -s "$BATS_FILE_TMPDIR"/* .
    while read -r -u 5 -a job; do
        echo "${job[*]}"
        "$1" "${job[@]}" <feed.csv
        tools=$((tools + 1))
    done 5<<'END'
lattice-build --stages 90 --nodes 9
lattice-dot lattice.csv
lifecycle-cost diesel.ini months.csv --cash-flow
loadgen load.csv --samples 50
model-export system.ini lattice.csv --format sof
netload-lattice pv-samples.csv --load load-samples.csv
policy-dispatch site.policy
policy-show site.policy --cuts
policy-sim site.policy --paths 20
pvgen pv.csv --samples 50
sddp-train system.ini lattice.csv
series-join load=load.csv pv=pv.csv
series-tidy pv.csv
site-plan diesel.ini site.csv --hours 12
site-replay diesel.ini site.csv --policies greedy
study-report costs.sql totals=paths.csv
summarize paths.csv
system-show system.ini
END
    [ "$tools" -eq "$(find "$ROOT/tools" -name main.c | wc -l)" ]
}

describes_itself() {
    contains "$("$1" --help)" "Example:"
    [[ $("$1" --version) =~ ^$1\ \(sunkeep\)\ [0-9]+\.[0-9]+\.[0-9]+$ ]]
    fails 2 "$1: unknown option --qiuet; did you mean --quiet?" "$@" --qiuet
}

@test "--help, --version, and status 2 for bad usage" {
    each_job describes_itself
}

@test "flags are spelt out, may follow operands, and end at --" {
    ln -s "$DATA/pv.csv" ./--seed
    same <(pvgen -q --samples=3 -- --seed) <(POSIXLY_CORRECT=1 pvgen "$DATA/pv.csv" --samples 3 -qo-)
    fails 2 "unknown option --sample; did you mean --samples?" pvgen --sample 3
    fails 2 "unknown option --sampl=3" pvgen --sampl=3
    fails 2 "unknown option -seed; did you mean --seed?" pvgen -seed 3
    fails 2 "--quiet takes no value" pvgen --quiet=yes
    fails 2 "--seed needs a value, N" pvgen --seed
    fails 2 "--output needs a value, FILE" pvgen -o
}

writes_the_same_everywhere() {
    "$@" -q >direct 2>said
    [ -s direct ]
    [ ! -s said ]
    "$@" -q -o file <feed.csv >printed
    cmp direct file
    [ ! -s printed ]
    "$@" -q -o link <feed.csv
    [ -L link ]
    cmp direct target
    cat fifo >piped &
    "$@" -q -o fifo <feed.csv
    wait $!
    cmp direct piped
}

@test "the result is the same on standard output, in a file, through a link and through a FIFO" {
    ln -s target link
    mkfifo fifo
    each_job writes_the_same_everywhere
}

reports_a_failed_write() {
    fails 1 "No space left on device" "$@" -o /dev/full
    fails 1 "nowhere/out: cannot write" "$@" -o nowhere/out <feed.csv
    echo old >kept
    run -1 bash -c 'ulimit -f 0 && "$@" -o kept 2>&1 | cat && exit "${PIPESTATUS[0]}"' - "$@" <feed.csv
    contains "$output" "kept: cannot write"
    [ "$(<kept)" = old ]
    [ -z "$(find . -name '.sunkeep*')" ]
}

@test "a failed write is an error, and leaves the old file and no other" {
    each_job reports_a_failed_write
}

ends_quietly_on_a_closed_pipe() {
    python3 -c '
import os, subprocess, sys
read, write = os.pipe()
os.close(read)
sys.exit(subprocess.call(sys.argv[1:], stdout=write, restore_signals=False) != -13)' "$@" -q 2>said
    [ ! -s said ]
}

@test "a closed pipe ends a tool quietly" {
    each_job ends_quietly_on_a_closed_pipe
}

survives_little_memory() {
    local kilobytes status
    "$@" -q -o whole
    for kilobytes in 400 800 1200 1600 2400 3200 4800; do
        echo old >kept
        status=0
        (ulimit -d $kilobytes && OMP_NUM_THREADS=1 exec "$@" -q -o kept) <feed.csv 2>said || status=$?
        case $status in
        0) cmp whole kept ;;
        1) contains "$(<said)" memory && [ "$(<kept)" = old ] ;;
        *) contains "$(<said)" "error while loading shared libraries" ;;
        esac
    done
}

@test "a failed allocation is an error, and leaves the old file" {
    (ulimit -d 100000 && pvgen --version) &>/dev/null || skip "a sanitizer needs unlimited memory"
    each_job survives_little_memory
}

@test "when one stage of the pipe fails, none after it prints a result" {
    ln -s "$BATS_FILE_TMPDIR"/* .
    rest=(pv-samples.csv 'netload-lattice --load load-samples.csv' lattice.csv 'sddp-train system.ini' site.policy policy-sim paths.csv summarize)
    for first in 0 2 4 6; do
        pipe=
        for ((i = first + 1; i < 8; i += 2)); do pipe+=" | ${rest[i]}"; done
        for bytes in 0 4096; do
            run -1 --separate-stderr bash -c "head -c $bytes ${rest[first]} $pipe"
            [ -z "$output" ]
        done
    done
}

@test "control characters in a name never reach the terminal" {
    fails 1 'no?[2Jfile' pvgen $'no\e[2Jfile'
}

@test "a binary result is not written to a terminal" {
    run -0 python3 -c 'import pty, sys; pty.spawn(sys.argv[1:])' sddp-train "$DATA/system.ini" "$BATS_FILE_TMPDIR/lattice.csv"
    contains "$output" "will not write binary data to a terminal"
}
