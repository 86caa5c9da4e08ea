#!/usr/bin/env bats
load helpers
load models

# Names that no format takes as they are, every kind of bound, and a constant, maximised.
# Each of its two stages is worth 100 + 2 + 7 + 5 - 1 + 6 + 7 - 1.5 = 124.5.
awkward() {
    cat >model.mod <<'END'
set NAMES := {"a b", "a_b", 'é"\', "=1+1"};
var x{NAMES} >= 0, <= 0.5;
var free; var e1 <= -4; var constant >= -5, <= -2; var bounds = 1; var objective; var inf;
var state >= 1.5; var state_prev; var unused;
maximize profit:
    100 + sum{n in NAMES} x[n] + free - constant - bounds - objective + inf - state;
s.t. range_up: -1 <= free <= 7;
s.t. range_down: -6 <= objective <= 9;
s.t. st: inf - e1 <= 11;
s.t. empty: 0 * free >= -1;
END
    lattice-build --stages 2 --nodes 2 -q >lattice.csv
}

@test "glpsol solves the LP and MPS files to the model's optimum, constant and sense included" {
    awkward
    solves 249 model.mod lattice.csv
    run -0 model-export model.mod lattice.csv --format mps -o whole.mps
    contains "$output" "glpsol --max"
    agrees "$(optimum --freemps whole.mps --max)" 249
    model-export model.mod lattice.csv >model.json
    solves 249 model.json
}

@test "a model without variables or constraints, and an infeasible one, stay what they are" {
    lattice-build --stages 2 --nodes 1 -q >lattice.csv
    echo 'minimize cost: -3;' >model.mod
    solves -6 model.mod lattice.csv
    model-export model.mod lattice.csv --format mps >whole.mps
    agrees "$(optimum --freemps whole.mps)" -6
    echo 'var x; minimize cost: x; s.t. never: 2 <= x <= 1;' >model.mod
    for format in lp mps; do
        model-export model.mod lattice.csv --format "$format" >whole
        contains "$(glpsol "--${format/mps/freemps}" whole)" "NO PRIMAL FEASIBLE"
    done
}

@test "a storage system keeps its optimum in all three formats" {
    for system in system.ini five-unlike.ini; do
        expected=$(bound "$DATA/$system" "$MODELS/day.csv" --exact --gap 0.00001)
        agrees "$(whole "$DATA/$system" "$MODELS/day.csv")" "$expected"
        model-export "$DATA/$system" "$MODELS/day.csv" --format mps >whole.mps
        agrees "$(optimum --freemps whole.mps)" "$expected"
        model-export "$DATA/$system" <"$MODELS/day.csv" >system.json
        solves "$expected" system.json
    done
}

@test "the reference case keeps its optimum through StochOptFormat" {
    need_reference burkina
    model-export "$REFERENCE/burkina/system.ini" "$REFERENCE/burkina/lattice-4day.csv" >case.json
    agrees "$(bound case.json --gap 0.01)" 1263293 1e-4
}

@test "what it writes passes the StochOptFormat schema" {
    need_reference stochoptformat
    awkward
    model-export model.mod lattice.csv >awkward.json
    model-export "$DATA/system.ini" "$MODELS/day.csv" >system.json
    model-export "$REFERENCE/stochoptformat/electric.sof.json" >electric.json
    # As in `make deps`, either Python will do: another may stand before the system's on PATH.
    python=python3
    $python -c 'import jsonschema' 2>/dev/null || python=/usr/bin/python3
    check=("$python" "$ROOT/tests/check_sof.py" "$REFERENCE/stochoptformat/sof-1.schema.json")
    "${check[@]}" awkward.json system.json electric.json
    sed s/Interval/LessThan/ system.json >wrong.json
    run -1 "${check[@]}" wrong.json
    contains "$output" ValidationError
}

@test "too large a tree is refused, and an existing file kept" {
    lattice-build --stages 100 --data 'price=1;1,2' -q >lattice.csv
    echo before >whole.lp
    fails 1 "too large" model-export "$MODELS/stock.mod" lattice.csv --format lp -o whole.lp
    [ "$(cat whole.lp)" = before ]
    lattice-build --stages 16 --nodes 2 -q >lattice.csv
    echo 'var x{1..400} >= 0; minimize cost: sum{i in 1..400} x[i];' >model.mod
    fails 1 "equivalent is too large" model-export model.mod lattice.csv --format mps
}

@test "bad usage and a failed write are reported" {
    fails 2 "--format" model-export "$MODELS/shop.sof.json" --format csv
    fails 2 "MODEL" model-export
    for format in sof lp mps; do
        fails 1 "No space left" model-export "$MODELS/storage.mod" "$MODELS/day.csv" \
            --format "$format" -o /dev/full
    done
}

@test "integer variables are written in every format, from MathProg and from StochOptFormat" {
    # By hand: n = 4 and the switch on give 4 + 10, against 3.5 + 3 when relaxed.
    printf '%s\n' stage,node,p1 1,1, >one.csv
    echo 'var n integer >= 0.5; var on binary; minimize c: n + 10 * on;
        s.t. a: 2 * n >= 7; s.t. b: on >= 0.3;' >model.mod
    agrees "$(whole model.mod one.csv)" 14
    model-export model.mod one.csv --format mps >whole.mps
    agrees "$(optimum --freemps whole.mps)" 14
    model-export model.mod one.csv >model.json
    agrees "$(whole model.json)" 14
    sed 's/"Integer"/"ZeroOne"/; s/"Integer"/"ZeroOne"/; s/"lower":7.0/"lower":1.0/' model.json >binary.json
    agrees "$(whole binary.json)" 11
    run -1 grep validation_scenarios model.json
}

@test "noise becomes realizations where it is in right-hand sides, and the optimum stays" {
    echo 'param inflow; param price; var level >= 0, <= 8; var level_prev; var fuel >= 0;
        minimize cost: price * fuel; s.t. water: level <= level_prev + inflow + fuel - 6;' >model.mod
    lattice-build --stages 4 --probabilities '.9,.1;.3,.7' --first-node 2 --data price=3,5 \
        --noise 'inflow=6;2,4,10' --noise-probabilities '1;.2,.3,.5' >within.csv
    lattice-build --stages 4 --noise price=3,5 --noise inflow=2,10 >priced.csv
    for case in within:6 priced:0; do
        model-export model.mod "${case%:*}.csv" >model.json
        [ "$(grep -c '"realizations"' model.json)" = "${case#*:}" ]
        solves "$(whole model.mod "${case%:*}.csv")" model.json
    done
}

@test "a cycle is written as discounted successors, and has no deterministic equivalent" {
    echo 'param d; var x >= d; minimize cost: x;' >model.mod
    lattice-build --stages 2 --data 'd=1;2' --cycle-to 2 --discount 0.75 >cycle.csv
    model-export model.mod cycle.csv >model.json
    grep -qF '"2.1":{"subproblem":"2.1","successors":{"2.1":0.75}}' model.json
    model-export model.json >again.json
    same model.json again.json
    fails 1 "has a cycle" model-export model.json --format lp
}
