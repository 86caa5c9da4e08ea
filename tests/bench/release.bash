# The jobs that release 1.0 could do, with its tools and then with today's.
# shellcheck disable=SC2154 # tests/bench/run sets $first_release and $textbook

# since_first NAME RUNS COMMAND
since_first() {
    compare "$1" "root=$first_release; PATH=\$root/build/bin:\$PATH; $3" "$3" "$2"
}

if find_first_release; then
    train="sddp-train -o policy"
    study="rm -rf out && make -j$(nproc) OUT=out PV=pv.csv LOAD=load.csv SYSTEM=system.ini -f \"\$root\"/pipelines"
    "$first_release/build/bin/sddp-train" -q system.ini lattice.csv -o first.policy
    heading "Release 1.0, then today"
    since_first "the ten textbook iterations" 1 "$textbook"
    since_first "system.ini --gap 0.01" 9 "$train system.ini lattice.csv --gap 0.01"
    since_first "system.ini --no-pool --forward 25 --iterations 10" 5 \
        "$train system.ini lattice.csv --no-pool --forward 25 --iterations 10"
    since_first "five-unlike.ini --gap 0.25" 3 "$train five-unlike.ini lattice.csv --gap 0.25"
    since_first "the one-line pipeline" 5 \
        "pvgen pv.csv | netload-lattice --load <(loadgen load.csv) | sddp-train system.ini | policy-sim | summarize"
    since_first "simulation, 5,000 paths: totals only" 5 "policy-sim first.policy --paths 5000 --totals"
    since_first "simulation, 5,000 paths: every row summarised" 5 "policy-sim first.policy --paths 5000 | summarize"
    since_first "sweep.mk, 100 cases" 1 "$study/sweep.mk X_COST=20000 Y_COST=6e7"
    since_first "backtest.mk, a year under five policies" 1 \
        "$study/backtest.mk TEST_PV=pv-next.csv TEST_LOAD=load-next.csv"
fi
