#!/usr/bin/env bats
# study.mk, and through it the rules that all studies share.
# shellcheck disable=SC2016,SC2154 # $ stands for itself in names and scripts; bats sets stderr
load helpers
load studies

@test "a study gives the summary of the same tools run by hand, and says where the report is" {
    run -0 run_study study SEED=7
    contains "$output" "The report is in out/report.html"
    contains "$output" "$(cat out/summary.txt)"
    pvgen --samples 60 --seed 7 "$DATA/pv.csv" |
        netload-lattice --days 1 --nodes 3 --seed 7 \
            --load <(loadgen --samples 60 --seed 7 "$DATA/load.csv") |
        sddp-train --seed 7 "$DATA/system.ini" |
        policy-sim --policies sddp,greedy,foresight --paths 20 --seed 7 --totals |
        summarize --format csv | cmp - out/summary.csv
}

@test "a second run does nothing, and a new folder gets the same summary and report" {
    run_study study
    run_study study -q
    [ -z "$(made run_study study)" ]
    run_study study -j1 OUT=again
    cmp out/summary.csv again/summary.csv
    cmp out/report.html again/report.html
}

@test "a changed setting or a lost file remakes exactly what it touches" {
    run_study study
    [ "$(made run_study study PATHS=21)" = \
        "costs.csv costs.svg record.txt report.html summary.csv summary.txt totals.csv" ]
    [ "$(made run_study study PATHS=21 TITLE=Other)" = report.html ]
    rm out/lattice.svg
    [ "$(made run_study study PATHS=21 TITLE=Other)" = "lattice.svg record.txt report.html" ]
    rm out/sddp-training.csv
    run_study study sddp-training.csv
    [ -s out/sddp-training.csv ]
}

@test "inputs count by their content, not by their date" {
    cp "$DATA/system.ini" "$DATA/load.csv" .
    small() { run_study study SYSTEM=system.ini LOAD=load.csv out/summary.csv; }
    small
    touch system.ini load.csv
    [ -z "$(made small)" ]
    sed -i 's/^cost = 100/cost = 90/' system.ini
    touch -d 2001-01-01 system.ini
    [ "$(made small)" = "sddp.policy summary.csv totals.csv" ]
    sed -i '$d' load.csv
    [ "$(made small)" = \
        "lattice.csv load-history.csv load-scenarios.csv sddp.policy summary.csv totals.csv" ]
}

@test "a swapped stage runs again when its command or its script changes" {
    script 'my model' 'exec pvgen "$@"'
    run_study study lattice.csv
    [ "$(made run_study study PVGEN="sh './my model'" lattice.csv)" = "lattice.csv pv-scenarios.csv" ]
    [ -z "$(made run_study study PVGEN="sh './my model'" lattice.csv)" ]
    script 'my model' 'exec pvgen --scale 2 "$@"'
    [ "$(made run_study study PVGEN="sh './my model'" lattice.csv)" = "lattice.csv pv-scenarios.csv" ]
}

@test "a stage that fails or prints nothing leaves no file, and an older one as it was" {
    script half 'echo scenario,00:00; exit 3'
    run -2 run_study study PVGEN=./half
    contains "$output" "pv-scenarios.csv was not made: status 3 from ./half"
    [ ! -e out/pv-scenarios.csv ]
    run -2 run_study study PVGEN=true
    contains "$output" "nothing on standard output from true"

    run_study study sddp.policy
    cp -r out before
    script late 'sddp-train --iterations 1 "$@"; exit 1'
    run -2 run_study study TRAIN=./late sddp.policy
    diff -r before out
}

@test "an interrupted stage is not taken for finished, even if it ends well" {
    # The step's own process has its number in the name of its folder.
    script interrupted 'kill -TERM "${ALSO##*-}"; sddp-train "$@"'
    run -2 run_study study TRAIN=./interrupted sddp.policy
    [ ! -e out/sddp.policy ]
    [ -z "$(find out -name 'new-*')" ]
}

@test "paths may hold spaces, quotes and signs, those of the pipelines too" {
    local odd='it'\''s a "b" $x $(shell touch hit) `touch hit` #%;:=,*\é'
    mkdir -- "$odd" "my pipelines"
    cp "$DATA/pv.csv" "$odd/$odd.csv"
    cp "$DATA/load.csv" ./-load.csv
    cp -r "$ROOT/pipelines" "my pipelines/it's"
    odd_study() {
        make -j2 -f "my pipelines/it's/study.mk" PV="$odd/$odd.csv" LOAD=-load.csv \
            SYSTEM="$DATA/system.ini" OUT="$odd/out $odd" SAMPLES=60 NODES=3 DAYS=1 PATHS=20 "$@"
    }
    odd_study
    odd_study -q
    run_study study summary.csv
    cmp out/summary.csv "$odd/out $odd/summary.csv"
    [ -z "$(find . -name hit)" ]
}

@test "what cannot work is refused by name" {
    fails 2 "PV is not set" make -f "$ROOT/pipelines/study.mk"
    fails 2 "LOAD: there is no file lost.csv" run_study study LOAD=lost.csv
    fails 2 "PV: . is not a readable plain file" run_study study PV=.
    fails 2 "OUT must name a folder" run_study study OUT=$'a\tb'
    fails 2 "POLICIES must list sddp and the BASELINE" run_study study POLICIES=sddp,mpc
    fails 2 "POLICIES must list sddp and the BASELINE" run_study study BASELINE=sddp
    touch stage.mod
    fails 2 "SYSTEM must be a system file" run_study study SYSTEM=stage.mod
    cp "$DATA/pv.csv" pv-history.csv
    fails 2 "it would replace PV" run_study study -s PV=pv-history.csv OUT=.
    cmp "$DATA/pv.csv" pv-history.csv
}

@test "PV and load take their own history flags, from one file" {
    paste -d, "$DATA/pv.csv" "$DATA/load.csv" |
        awk -F, 'NR == 1 { print "time,roof  $a,meter"; next } { print $1 "," $2 * 1000 "," $4 }' >both.csv
    run_study study PV=both.csv LOAD=both.csv PV_FLAGS="--column 'roof  \$a' --unit kW" \
        LOAD_FLAGS='--column meter --unit MW' pv-history.csv load-history.csv
    series-tidy "$DATA/pv.csv" | cmp - out/pv-history.csv
    series-tidy "$DATA/load.csv" | cmp - out/load-history.csv
}

@test "a scenario table may stand for a history" {
    pvgen --samples 50 "$DATA/pv.csv" >table.csv
    fails 2 "PV_FLAGS are for a history" run_study study PV=table.csv PV_FLAGS='--unit kW'
    sed '1s/$/,notes/; $s/$/,cloudy/; $a total,9,9,9,9,9,9,9,9,9,9,9,9,99999,9,9,9,9,9,9,9,9,9,9,9' table.csv >noted.csv
    run_study study PV=noted.csv OUT=noted pv-profile.csv
    run_study study PV=table.csv pv-profile.csv
    cmp out/pv-profile.csv noted/pv-profile.csv
    near "$(awk -F, '$1 == "history" && $2 == 12 { print $3 }' out/pv-profile.csv)" \
        "$(column 12:00 table.csv | awk '{ sum += $1 } END { print sum / NR }')" 0.01
}

@test "the record holds settings, checksums, versions and commands" {
    script mine 'exec loadgen "$@"'
    run_study study SEED=42 LOADGEN=./mine
    record=$(cat out/record.txt)
    contains "$record" "SEED=42"
    contains "$record" "$(sha256sum <"$DATA/pv.csv" | cut -c1-64)  PV=$DATA/pv.csv"
    contains "$record" "$(sha256sum ./mine)"
    contains "$record" "$(sddp-train --version | head -n 1)"
    contains "$record" "$(gnuplot --version)"
    contains "$record" './mine --day-type weekday --samples 60 --step 1h --seed 42 "$OUT"/load-history.csv'
}

@test "installed, the studies find their tools and need only make, bash, awk, gnuplot and coreutils" {
    mkdir -p prefix/share/sunkeep system
    cp -r "$ROOT/pipelines" prefix/share/sunkeep/
    ln -s "$BUILD/bin" prefix/bin
    for program in make bash awk gnuplot cat cksum dirname head mkdir mv nproc realpath rm \
        sha256sum sort tr; do
        ln -s "$(type -P "$program")" system/
    done
    for name in study sweep; do
        run -0 --separate-stderr env -u BUILD PATH="$PWD/system" make -j2 \
            -f "prefix/share/sunkeep/pipelines/$name.mk" PV="$DATA/pv.csv" LOAD="$DATA/load.csv" \
            SYSTEM="$DATA/system.ini" SAMPLES=60 NODES=3 DAYS=1 PATHS=20 X_VALUES=500 Y_VALUES=1
        [[ $stderr != *"not found"* && -s $name/report.html ]]
    done
}

@test "-n lists all that a change would remake and makes nothing, and -B remakes all" {
    run_study study summary.csv
    [ "$(run_study study -n SEED=2 summary.csv | grep -c 'run/step.sh')" = 6 ]
    run ! run_study study -q PATHS=21 summary.csv
    [ -z "$(made run_study study summary.csv)" ]
    touch out/sddp.policy
    [ "$(made run_study study summary.csv)" = "summary.csv totals.csv" ]
    [ "$(made run_study study -B lattice.csv | wc -w)" = 5 ]
}
