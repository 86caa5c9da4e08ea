#!/usr/bin/env bats
# Reading MSPFormat.
load helpers
load models

PLANT=$ROOT/tests/models/plant

# refuses MESSAGE problem|lattice SED: the plant, after that edit of one of its files.
refuses() {
    cp "$PLANT.problem.json" problem.json
    cp "$PLANT.lattice.json" lattice.json
    sed -i "$3" "$2.json"
    fails 1 "$1" model-export problem.json lattice.json
}

@test "values from several stages back, formulas and integers match the tree written by hand" {
    cat >tree.mod <<'END'
var size integer >= 0, <= 9;  var first >= 0, <= 2;
set A := {'low', 'high'};  set B := {('low', 'low'), ('low', 'high'), ('high', 'high')};
var stock{A} >= 0, <= 2;  var made{A} >= 0;  var short{A} >= 0;
var made2{B} >= 0;  var short2{B} >= 0;
minimize cost: 3 * size + 1.5 * first
    + sum{a in A} (if a = 'low' then 0.25 else 0.75)
        * (0.25 * stock[a] + made[a] + (if a = 'low' then 4 else 6) * short[a])
    + sum{(a, b) in B} (if a = 'high' then 0.75 else if b = 'low' then 0.2 else 0.05)
        * (made2[a, b] + (if b = 'low' then 5 else 8) * short2[a, b]);
s.t. early{a in A}: first - stock[a] + made[a] + short[a] = if a = 'low' then 2 else 5.5;
s.t. room{a in A}: made[a] <= size;
s.t. late{(a, b) in B}: (if b = 'low' then 0.8 else 0.9) * stock[a] + made2[a, b] + short2[a, b]
    >= if b = 'low' then 1 else 6;
s.t. room2{(a, b) in B}: made2[a, b] <= 0.75 * size + 0.1 * first;
END
    expected=$(optimum --math tree.mod)
    agrees "$(whole "$PLANT.problem.json" "$PLANT.lattice.json")" "$expected"
    sed -i 's/ integer//' tree.mod
    sed 's/INTEGER/CONTINUOUS/' "$PLANT.problem.json" | gzip >relaxed.problem.json.gz
    holds "$(optimum --math tree.mod) < $expected - 0.01"
    solves "$(optimum --math tree.mod)" relaxed.problem.json.gz "$PLANT.lattice.json"
}

@test "either file may come through a pipe" {
    model-export "$PLANT.problem.json" "$PLANT.lattice.json" >files.json
    gzip <"$PLANT.lattice.json" | model-export "$PLANT.problem.json" >piped.json
    same files.json piped.json
    gzip <"$PLANT.problem.json" | model-export - "$PLANT.lattice.json" >piped.json
    same files.json piped.json
}

@test "MSPLib's asset management problem gives its reference, as downloaded" {
    need_reference toolbox/msplib
    near "$(bound --gap 0.00001 "$REFERENCE"/toolbox/msplib/07_0.{problem,lattice}.json.gz)" 1.51408 0.00001
}

# Release 1.0 gave about 6.23 and 13,570, on models that were slightly altered for it.
@test "MSPLib's gas store has free directions, and its lot sizing needs feasibility cuts" {
    need_reference toolbox/msplib
    near "$(bound --iterations 5 --check-paths 0 "$REFERENCE"/toolbox/msplib/17.{problem,lattice}.json.gz)" 6.23 0.01
    near "$(bound --gap 1 "$REFERENCE"/toolbox/msplib/18.{problem,lattice}.json.gz)" 13570 140
}

@test "an inconsistent file is refused with the place" {
    refuses "no node of the lattice has 'prize'" problem 's/"ADD": "price"/"ADD": "prize"/'
    refuses "variable 'short': \"obj\": it is missing or no formula" problem 's/"MUL": 2/"DIV": 2/'
    refuses "constraint 1: stage 2 has no variable 'stock'" problem \
        's/"stage": 1, "coefficient": \["kept"/"stage": 2, "coefficient": ["kept"/'
    refuses "stage 1 has two variables called 'made'" problem 's/"stage": 2, "obj": \[1\]/"stage": 1, "obj": [1]/'
    refuses "but the lattice ends with stage 2" problem 's/"stage": 2, "obj"/"stage": 3, "obj"/'
    refuses "the type is 'SEMI'" problem 's/INTEGER/SEMI/'
    refuses "the type is 'GE'" problem 's/GEQ/GE/'
    refuses '"maximize" is missing or of the wrong type' problem 's/false/"no"/'
    refuses "lattice.json: node 'start': its successors' probabilities sum to 0.95" lattice 's/0.25/0.2/'
    refuses "successor 'late low' is no node of the next stage" lattice 's/{"low": 0.25/{"late low": 0.25/'
    refuses '"stage" is 0.5' lattice 's/"stage": 0/"stage": 0.5/'
    fails 1 "needs its .lattice.json" model-export "$PLANT.problem.json" </dev/null
    fails 1 "nor an MSPFormat problem" model-export "$PLANT.lattice.json" "$PLANT.problem.json"
    fails 1 "MSPFormat has nothing to --set" model-export "$PLANT".{problem,lattice}.json --set a=1
}
