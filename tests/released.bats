#!/usr/bin/env bats
# Files of past releases, which every later one must open; see released/README.md.
load helpers

V1=$ROOT/tests/released/1.0
V2=$ROOT/tests/released/2.0
SWITCHED_OPTIMUM=48.33917549
STORAGE_OPTIMUM=63617.99699
GENERAL_OPTIMUM=1015.760225

# expected_cost POLICY_FILE POLICY
expected_cost() {
    policy-sim -q --exact "$1" --policies "$2" | summarize --format csv | metric "$2" cost -
}

# has POLICY_FILE ROW...
has() {
    policy-show --format csv "$1" >summary.csv
    shift
    for row; do grep -qxF "$row" summary.csv; done
}

trained_bound() {
    sddp-train -q --log log.csv -o trained.policy "$@"
    final lower_bound log.csv
}

@test "1.0: the policies give back their cuts and lattice" {
    for name in storage separate general; do
        policy-show --cuts "$V1/$name.policy" | diff - "$V1/$name-cuts.csv"
        policy-show --lattice "$V1/$name.policy" | diff - "$V1/lattice.csv"
    done
}

@test "1.0: the policies keep their settings and training figures" {
    has "$V1/storage.policy" currency,EUR states,3 'months,"1,2,11,12"' day_type,weekday bound,63617.9969875 certain,1
    has "$V1/separate.policy" states,5 risk_weight,0.4 risk_tail,0.25 iterations,3 seed,9 'stop_reason,iteration limit' estimate,
    has "$V1/general.policy" model,general sense,max estimate,1015.76022477 halfwidth,0
}

@test "1.0: the policies run at their recorded cost" {
    near "$(expected_cost "$V1/storage.policy" sddp)" "$STORAGE_OPTIMUM" 0.05
    near "$(expected_cost "$V1/general.policy" sddp)" "$GENERAL_OPTIMUM" 1e-4
    near "$(expected_cost "$V1/general.policy" foresight)" 1023.240351 1e-4
    for name in storage separate; do
        near "$(expected_cost "$V1/$name.policy" greedy)" 130648.913 0.05
        near "$(expected_cost "$V1/$name.policy" foresight)" 62883.999 0.05
    done
}

@test "1.0: the system, the model and the lattice train to their optima" {
    near "$(trained_bound "$V1/system.ini" "$V1/lattice.csv" --gap 0.00001)" "$STORAGE_OPTIMUM" 0.05
    near "$(trained_bound "$V1/general.mod" "$V1/lattice.csv" --gap 0.00001)" "$GENERAL_OPTIMUM" 1e-3
    policy-show --system "$V1/storage.policy" >stored.ini
    near "$(trained_bound stored.ini "$V1/lattice.csv" --cuts "$V1/storage-cuts.csv" --iterations 0)" "$STORAGE_OPTIMUM" 0.05
}

@test "1.0: the scenario table and the trajectories give their recorded results" {
    policy-sim -q "$V1/storage.policy" --netload "$V1/scenarios.csv" | summarize --format csv >replay.csv
    near "$(metric greedy net_load_mwh replay.csv)" 262.366856 1e-4
    near "$(metric greedy cost replay.csv)" 34578.874 0.05
    summarize --format csv "$V1/trajectories.csv" >summary.csv
    near "$(metric sddp cost summary.csv)" 55377.180 0.001
    near "$(metric greedy cost summary.csv)" 104365.027 0.001
}

@test "2.0: the policies give back their cuts, lattices and settings" {
    for name in cycle integer; do
        policy-show --cuts "$V2/$name.policy" | diff - "$V2/$name-cuts.csv"
        policy-show --lattice "$V2/$name.policy" | diff - "$V2/$name.csv"
    done
    policy-show --lattice "$V2/modes.policy" | diff - "$V2/lattice.csv"
    has "$V2/modes.policy" 'start,2024-06-03 14:00+02:00' states,4 convex,0 cuts,1259 bound,45.3873352106
    has "$V2/separate.policy" states,5 convex,1 'stop_reason,bound stalled'
    has "$V2/cycle.policy" sense,max cycle_to,2 cycle_discount,0.6
    has "$V2/integer.policy" states,4 feasibility_cuts,1 'risk_weight,0;3:0.5' bound,19.125
    fails 1 "is not convex, so it has no cuts" policy-show --cuts "$V2/modes.policy"
}

@test "2.0: the policies run at their recorded cost" {
    near "$(expected_cost "$V2/modes.policy" sddp)" 48.682846 1e-4
    near "$(expected_cost "$V2/separate.policy" sddp)" 50.8964 1e-4
    near "$(expected_cost "$V2/integer.policy" sddp)" 15.75 1e-6
    near "$(trained_bound --resume "$V2/cycle.policy" --iterations 0)" 9.28403 1e-5
    near "$(policy-show "$V2/modes.policy" --stage 2 --grid 2 | column value | tail -n 1)" 23.834832 1e-6
}

@test "2.0: the system, the models and the lattices train to their optima" {
    near "$(trained_bound "$V2/system.ini" "$V2/lattice.csv" --gap 1)" "0.995 * $SWITCHED_OPTIMUM" "0.005 * $SWITCHED_OPTIMUM"
    holds "$(trained_bound "$V2/system.ini" "$V2/lattice.csv" --no-pool) <= $SWITCHED_OPTIMUM"
    holds "$(final upper_bound log.csv) >= $SWITCHED_OPTIMUM - 1e-6"
    near "$(trained_bound "$V2/cycle.mod" "$V2/cycle.csv" --gap 0.001)" 9.28405 0.00005
    near "$(trained_bound "$V2/integer.mod" "$V2/integer.csv" --risk-weight '0;3:0.5' --risk-tail 0)" 19.125 1e-6
}
