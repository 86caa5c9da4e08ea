# The paper's case and the studies built on it.
# shellcheck disable=SC2154 # tests/bench/run sets $reference

goals_heading "The paper's case"
goal "system.ini --gap 0.01" 9 1/200 50 "sddp-train system.ini lattice.csv --gap 0.01 -o policy"
goal "system.ini --no-pool --forward 25 --iterations 10" 5 1/40 100 \
    "sddp-train system.ini lattice.csv --no-pool --forward 25 --iterations 10 --log log -o policy"
printf '  its bound: %.0f%s\n' "$(tail -n 1 log | cut -d, -f2)" \
    "$([ ! -d "$reference/burkina" ] || echo ' (goal: at least 1200000)')"
goal "five-unlike.ini --gap 0.25" 3 1/6 200 "sddp-train five-unlike.ini lattice.csv --gap 0.25 -o policy"
goal "the one-line pipeline" 5 1/20 100 \
    "pvgen pv.csv | netload-lattice --load <(loadgen load.csv) | sddp-train system.ini | policy-sim | summarize"

study="rm -rf out && make -j$(nproc) OUT=out PV=pv.csv LOAD=load.csv SYSTEM=system.ini -f \"\$root\"/pipelines"
goal "sweep.mk, 100 cases" 3 1 - "$study/sweep.mk X_COST=20000 Y_COST=6e7"
goal "backtest.mk, a year under five policies" 3 3 - \
    "$study/backtest.mk TEST_PV=pv-next.csv TEST_LOAD=load-next.csv"
