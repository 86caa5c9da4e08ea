#!/usr/bin/env bats
# Training: its bounds, rules, threads, and what a long run keeps.
load helpers
load training

OPTIMUM=1263293

# A day of three nodes an hour: too many paths to follow, and quick to train.
make_day() {
    lattice-build --stages "${1:-24}" --probabilities '0.6,0.3,0.1;0.25,0.5,0.25;0.1,0.3,0.6' --first-node 2 \
        --data "net_load_mw=330;$(awk 'BEGIN { for (t = 1; t < 24; t++) {
            m = t < 11 ? 300 - 1000 * sin(t * 0.2856) : 520
            printf "%s%.0f,%.0f,%.0f", (t > 1 ? ";" : ""), m - 140, m, m + 150 } }' | cut -d';' -f "1-$((${1:-24} - 1))")" -o day.csv
}

one_state() {
    train "$DATA/system.ini" day.csv "$@"
}

five_states() {
    train "$DATA/five-unlike.ini" day.csv "$@"
}

# stop_after SIGNAL ARGUMENT...: signals an endless run once it has logged three iterations.
stop_after() {
    local signal=$1
    shift
    rm -f log.csv
    sddp-train "$DATA/five-unlike.ini" day.csv --stop never --time-limit 120 --log log.csv "$@" 2>said 3>&- &
    until [ -f log.csv ] && [ "$(wc -l <log.csv)" -gt 3 ]; do
        kill -0 $! && sleep 0.02 || return
    done
    kill "-$signal" $!
    wait $!
}

@test "the reference lattice: the default run brackets the known optimum within 0.1 %" {
    need_reference burkina
    train "$REFERENCE/burkina/system.ini" "$REFERENCE/burkina/lattice-4day.csv"
    holds "$(final lower_bound log.csv) >= $OPTIMUM * 0.999"
    holds "$(column lower_bound log.csv | sort -g | tail -n 1) <= $OPTIMUM * (1 + 1e-6)"
    near "$(final upper_bound log.csv)" $OPTIMUM "$(final upper_halfwidth log.csv)"
    train "$REFERENCE/burkina/system.ini" "$REFERENCE/burkina/lattice-4day.csv" --gap 0.001
    near "$(final lower_bound log.csv)" "$OPTIMUM - 6" 7
}

@test "the reference lattice: SDDP proper reaches the same optimum from below" {
    need_reference burkina
    train "$REFERENCE/burkina/system.ini" "$REFERENCE/burkina/lattice-4day.csv" --method sddp
    holds "$(final lower_bound log.csv) >= $OPTIMUM * 0.999 && $(final lower_bound log.csv) <= $OPTIMUM * (1 + 1e-6)"
}

@test "the reference lattice: five unlike batteries come within 0.5 % of their known range" {
    need_reference burkina
    train "$REFERENCE/burkina/five-unlike.ini" "$REFERENCE/burkina/lattice-4day.csv" --gap 0.5
    holds "$(final lower_bound log.csv) >= 1653360 * 0.995 && $(final lower_bound log.csv) <= 1654900"
}

@test "every method and solver finds the deterministic equivalent's optimum" {
    make_day 6
    for system in system five-unlike; do
        optimum=$(equivalent "$DATA/$system.ini" day.csv --set grid.max_power=90)
        for flags in "" "--solver glpk" "--method sddp" "--exact --no-pool" "--forward 4 --cut-selection none"; do
            # shellcheck disable=SC2086 # several flags
            train "$DATA/$system.ini" day.csv --set grid.max_power=90 --gap 0.00001 $flags
            near "$(final lower_bound log.csv)" "$optimum" "1e-6 * $optimum"
        done
    done
}

@test "a sweep's certain interval holds the optimum, from any starting level" {
    make_day
    for level in 0 430 1000; do
        one_state --set "bank.initial=$level" --gap 0.00001
        optimum=$(final lower_bound log.csv)
        one_state --set "bank.initial=$level" --gap 1
        contains "$(<said)" "(certain)"
        near "$(final upper_bound log.csv)" "$optimum" "$(final upper_halfwidth log.csv) + 0.05"
        one_state --set "bank.initial=$level" --method sddp --gap 0.01
        near "$(final lower_bound log.csv)" "$optimum" "1e-4 * $optimum"
    done
}

@test "ruinous costs and an optimum near 0 keep the policy small and the interval true" {
    make_day
    for setting in system.lost_load_cost=1e9 grid.cost=0; do
        one_state --set "$setting" --set bank.initial=800 --method sddp --gap 0.001
        optimum=$(final lower_bound log.csv)
        one_state --set "$setting" --set bank.initial=800
        near "$(final upper_bound log.csv)" "$optimum" "$(final upper_halfwidth log.csv) + 1e-5 * $optimum"
        holds "$(final cuts log.csv) < 50000"
    done
}

@test "the closing line gives bound, cost with interval, gap and reason" {
    make_day
    five_states --gap 1
    [[ $(<said) =~ ^sddp-train:\ bound\ [0-9.]+,\ policy\ cost\ [0-9,]+\ \+/-\ [0-9.,]+\ \(95\ %\),\ gap\ 0\.[0-9]+\ %\;\ stopped\ after\ [0-9]+\ iterations:\ gap\ reached$ ]]
}

@test "with cut selection the bound never falls, and the policy is far smaller" {
    make_day
    five_states --forward 10 --iterations 60 --cut-selection none
    all_cuts=$(final cuts log.csv)
    bound=$(final lower_bound log.csv)
    five_states --forward 10 --iterations 60
    column lower_bound log.csv | awk 'NR > 1 && $1 < last - 1e-9 * last { exit 1 } { last = $1 }'
    holds "$(final cuts log.csv) < $all_cuts / 3"
    near "$(final lower_bound log.csv)" "$bound" "0.002 * $bound"
}

@test "--iterations alone runs exactly that many, and 0 makes no cuts" {
    make_day
    one_state --iterations 37
    [ "$(column iteration log.csv | paste -sd' ')" = "$(seq 37 | paste -sd' ')" ]
    one_state --iterations 0
    [ "$(policy-show out.policy --cuts | wc -l)" -eq 1 ]
    one_state --iterations 500 --gap 1 --method sddp
    holds "$(final iteration log.csv) < 500"
}

@test "the paper's rules stop at the first iteration that meets them" {
    make_day
    # With 25 paths the logged half-width is 2.0639 standard errors.
    for rule in pereira std pereira+std; do
        five_states --stop "$rule" --std-limit 6 --check-paths 0
        awk -F, -v rule="$rule" 'NR > 1 {
            error = $4 / 2.0639
            met = (rule == "std" || $3 - $2 <= 2 * error) && (rule == "pereira" || error <= 0.06 * $2)
            count += met
        } END { exit !(met && count == 1) }' log.csv
    done
}

@test "the stall rule stops when a window of iterations gains too little" {
    make_day
    five_states --stop stall --stall-iterations 4 --gap 0.5
    contains "$(<said)" "bound stalled"
    column lower_bound log.csv | awk '{ bound[NR] = $1; met = NR > 4 && $1 - bound[NR - 4] <= 0.0005 * $1; count += met }
        END { exit !(met && count == 1) }'
}

@test "minimum and maximum iterations and time" {
    make_day
    five_states --gap 50 --min-iterations 9
    holds "$(final iteration log.csv) == 9"
    one_state --gap 50 --min-time 0.2
    holds "$(final seconds log.csv) >= 0.2"
    five_states --stop never --time-limit 0
    contains "$(<said)" "after 1 iteration: time limit"
}

# One iteration of so many paths would take minutes. The time itself is the benchmark's to show.
@test "a time limit ends even the first iteration, and leaves a policy that runs" {
    make_day
    five_states --forward 20000 --cut-selection none --solver glpk --time-limit 0.1
    contains "$(<said)" "after 1 iteration: time limit"
    policy-sim out.policy --paths 3 | summarize -q >/dev/null
}

@test "a time limit counts the reading of the inputs" {
    make_day
    (sleep 0.3 && cat day.csv) | train "$DATA/five-unlike.ini" --stop never --time-limit 0.05
    contains "$(<said)" "after 1 iteration: time limit"
}

@test "outcomes with the same future share their cuts, and give what separate ones do" {
    lattice-build --stages 3 --data "net_load_mw=-200;$(seq -s, -300 40 620)" -o wide.csv
    optimum=$(equivalent "$DATA/five-unlike.ini" wide.csv)
    train "$DATA/five-unlike.ini" wide.csv --explore 0 --gap 0.0001 --threads 1
    near "$(final lower_bound log.csv)" "$optimum" "2e-6 * $optimum"
    policy-show out.policy --cuts >cuts.csv
    [ "$(final cuts log.csv)" -eq $(($(grep -c '^1,' cuts.csv) + $(grep -c '^2,' cuts.csv) / 24)) ]
    sddp-train -q "$DATA/five-unlike.ini" wide.csv --explore 0 --gap 0.0001 --threads 3 -o three.policy
    cmp out.policy three.policy
    cuts=$(final cuts log.csv)
    train "$DATA/five-unlike.ini" wide.csv --cuts cuts.csv --iterations 0
    [ "$(final cuts log.csv)" -eq "$cuts" ]
}

@test "Brazil over three months has msppy's optimum" {
    need_reference toolbox
    train "$REFERENCE"/toolbox/{brazil.mod,brazil-3.csv} --gap 0.0001
    near "$(final lower_bound log.csv)" 782309.1 1
}

# The optimum lies between 20.66 and 20.8 million, by the bound and the policy of a long run.
@test "Brazil over twelve months trains cleanly on ten seeds" {
    need_reference toolbox
    for seed in $(seq 10); do
        train "$REFERENCE"/toolbox/{brazil.mod,brazil-12.csv} --iterations 20 --check-paths 10 --seed "$seed" --threads 1
        [ "$(wc -l <said)" -eq 1 ]
        holds "$(final lower_bound log.csv) > 18e6 && $(final lower_bound log.csv) < 20.66e6"
    done
}

@test "the cost has as many digits as its interval deserves" {
    echo 'param c; var x >= 1; minimize cost: c * x;' >fixed.mod
    lattice-build --stages 1 --data c=1234.56789 | train fixed.mod
    contains "$(<said)" "policy cost 1,234.56789 +/- 0 (certain)"
}

@test "the same bytes for any thread count, and others for another seed" {
    make_day
    for job in "system.ini --gap 0.01" "five-unlike.ini --gap 0.5" "five-unlike.ini --iterations 4 --solver glpk --check-paths 10"; do
        for threads in 1 2 5; do
            # shellcheck disable=SC2086 # a file and its flags
            sddp-train -q "$DATA"/$job --threads $threads -o $threads.policy <day.csv
        done
        cmp 1.policy 2.policy
        cmp 1.policy 5.policy
    done
    five_states --iterations 4 --seed 1
    first=$(final lower_bound log.csv)
    five_states --iterations 4 --seed 2
    holds "$first != $(final lower_bound log.csv)"
}

@test "SIGINT and SIGTERM leave a policy that runs, and its gap" {
    make_day
    for signal in INT TERM; do
        stop_after "$signal" -o "$signal.policy"
        contains "$(<said)" ": interrupted"
        contains "$(<said)" "(95 %), gap"
        policy-sim "$signal.policy" --paths 3 | summarize -q >/dev/null
    done
}

@test "after a kill, the checkpoint resumes and no half-made file is left" {
    make_day
    status=0
    stop_after KILL --checkpoint saved.policy -o out.policy || status=$?
    [ "$status" -eq 137 ]
    [ ! -e out.policy ]
    train --resume saved.policy --iterations 0
    saved=$(final lower_bound log.csv)
    iterations=$(final iteration log.csv)
    five_states --resume saved.policy --iterations 5
    holds "$(final lower_bound log.csv) > $saved && $(final iteration log.csv) == $iterations + 5"
}

@test "a policy does not resume on another model, lattice or risk measure" {
    make_day
    one_state
    fails 1 "another model or lattice" sddp-train "$DATA/system.ini" day.csv --resume out.policy --set grid.cost=99
    fails 1 "another risk measure" sddp-train --resume out.policy --risk-weight 0.5
    sed '4s/,0.25,0.5,0.25$/,0.5,0.25,0.25/' day.csv >other.csv
    fails 1 "another model or lattice" sddp-train "$DATA/system.ini" other.csv --resume out.policy
}

@test "cuts from CSV prove the same bound" {
    make_day
    five_states --iterations 6
    bound=$(final lower_bound log.csv)
    policy-show out.policy --cuts >cuts.csv
    five_states --cuts cuts.csv --iterations 0
    near "$(final lower_bound log.csv)" "$bound" 0.001
    fails 1 "cuts.csv: these cuts give a bound of" sddp-train "$DATA/five-unlike.ini" day.csv --cuts cuts.csv --set grid.cost=40
}

@test "trial points from good trajectories give a good bound without an iteration" {
    make_day
    one_state --gap 0.001
    optimum=$(final lower_bound log.csv)
    policy-sim out.policy --policies sddp --paths 200 >paths.csv
    one_state --trial-points paths.csv --iterations 0
    near "$(final lower_bound log.csv)" "0.995 * $optimum" "0.00501 * $optimum"
}

@test "risk aversion raises the bound, and says which rule it uses" {
    make_day
    one_state
    neutral=$(final upper_bound log.csv)
    one_state --risk-weight 0.5 --risk-tail 0.25
    contains "$(<said)" "stops when the bound stalls"
    holds "$(final lower_bound log.csv) > 1.05 * $neutral"
    fails 2 "use --stop stall" sddp-train "$DATA/system.ini" day.csv --risk-weight 0.5 --stop gap
}

# Stage 2 costs 1 or 3, and stage 3 costs 10, 20 or 60, all equally likely.
@test "each stage has its own risk measure, and a tail of 0 is the worst case" {
    echo 'param c; var x >= 1; minimize cost: c * x;' >fixed.mod
    lattice-build --stages 3 --nodes 2,3 --data 'c=0;1,3;10,20,60' -o three.csv
    bound_is() {
        train fixed.mod three.csv "${@:2}"
        near "$(final lower_bound log.csv)" "$1" 1e-9
    }
    bound_is "3 + 60" --risk-tail 0
    bound_is "3 + 30" --risk-tail 0 --risk-weight '1;1;0'
    bound_is "2 + (30 + 60) / 2" --risk-tail 0 --risk-weight '0;3:0.5'
    bound_is "3 + (60 + 20 / 2) / 1.5" --risk-weight 1 --risk-tail '0;3:0.5'
    contains "$(policy-show out.policy --format csv)" 'risk_tail,0;3:0.5'
    contains "$(policy-show out.policy)" 'from stage 3, a weight of 1 on the worst 50 %'
    fails 1 "another risk measure" sddp-train --resume out.policy --risk-tail 0
    fails 1 "name stage 4" sddp-train fixed.mod three.csv --risk-weight '0;4:1'
    fails 2 "out of order" sddp-train fixed.mod three.csv --risk-weight '0;1:1'
    fails 2 "not from 0 to 1" sddp-train fixed.mod three.csv --risk-weight 2
}

@test "a stage that is unbounded until it has cuts needs no guess" {
    # Borrow any amount now; repay 0.5 a unit up to 4,000 units, and 3 a unit beyond.
    cat >loan.mod <<'END'
param stage;
var debt >= 0; var debt_prev; var excess >= 0;
minimize cost: if stage = 1 then -debt else 0.5 * debt_prev + 2.5 * excess;
s.t. limit: excess >= debt_prev - 4000;
END
    lattice-build --stages 2 -o two.csv
    train loan.mod two.csv
    near "$(final lower_bound log.csv)" -2000 1e-6
    sed 's/2\.5 \*/0.4 */' loan.mod >endless.mod
    fails 1 "stage 1, node 1 is unbounded" sddp-train endless.mod two.csv
}

@test "an infeasible stage is named with its state, and its LP can be written" {
    cat >dry.mod <<'END'
param demand; param level_init := 5;
var level >= 0, <= 8; var level_prev;
minimize cost: level;
s.t. water: level = level_prev - demand;
END
    lattice-build --stages 2 --data 'demand=2;1,4' -o two.csv
    echo old >out.policy
    fails 1 "stage 2, node 2 is infeasible with incoming state level = 3; every stage needs recourse" \
        sddp-train dry.mod two.csv --dump-lp stage.lp -o out.policy
    [ "$(<out.policy)" = old ]
    contains "$(glpsol --lp stage.lp)" "NO PRIMAL FEASIBLE"
}

@test "a node need not be feasible from states that never lead to it" {
    cat >stock.mod <<'END'
param change;
var level >= 0; var level_prev;
minimize cost: level;
s.t. stock: level = level_prev + change;
END
    lattice-build --stages 3 --probabilities 0.5,0.5 --probabilities '1,0;0,1' --data 'change=0;2,9;-1,-7' -o three.csv
    for flags in --exact "--forward 1"; do
        # shellcheck disable=SC2086 # a flag and its value
        train stock.mod three.csv $flags
        near "$(final lower_bound log.csv)" "(2 + 1 + 9 + 2) / 2" 1e-9
    done
}

@test "flags that do not go together are refused" {
    make_day
    fails 2 "takes no --forward" sddp-train "$DATA/system.ini" day.csv --exact --forward 3
    fails 2 "--min-iterations is above" sddp-train "$DATA/system.ini" day.csv --iterations 2 --min-iterations 3
    fails 1 "needs exactly one state" sddp-train "$DATA/five-unlike.ini" day.csv --method sweep
    fails 1 "too large" sddp-train "$DATA/system.ini" day.csv --exact
}
