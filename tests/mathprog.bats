#!/usr/bin/env bats
# Stage models in MathProg. The expected values are worked out by hand.
# shellcheck disable=SC2154 # bats sets stderr
load helpers
load models

# stages N: a lattice with one node in each stage.
stages() {
    lattice-build --stages "$1" --nodes 1 -q >lattice.csv
}

# refuses MESSAGE [OPTION]...: the model on standard input, on two stages.
refuses() {
    cat >model.mod
    [ -e lattice.csv ] || stages 2
    fails 1 "$1" sddp-train model.mod lattice.csv "${@:2}"
}

reservoir() {
    cat >model.mod <<'END'
param inflow;  param level_init := 5;
var level >= 0, <= 8;  var level_prev;  var release >= 0;  var fuel >= 0;
minimize cost: 5 * fuel;
s.t. water: level <= level_prev + inflow - release;
s.t. demand: release + fuel >= 6;
END
    printf '%s\n' stage,node,inflow,p1,p2 1,1,6,0.5,0.5 2,1,2,, 2,2,10,, >lattice.csv
}

@test "buying at 1 to sell at 2 gives the published -2 and -2.5" {
    cat >model.mod <<'END'
param stage; param demand;
var bought >= 0; var bought_prev; var sold >= 0, <= demand;
minimize cost: bought - 2 * sold;
s.t. stock: sold <= bought_prev;
END
    printf '%s\n' stage,node,demand,p1,p2 1,1,0,0.5,0.5 2,1,2,, 2,2,3,, >lattice.csv
    solves -2 model.mod lattice.csv
    sed -i s/0.5,0.5/0.25,0.75/ lattice.csv
    solves -2.5 model.mod lattice.csv
    agrees "$(bound model.mod <lattice.csv)" -2.5
}

@test "the reservoir starting empty gives the published 10" {
    reservoir
    solves 0 model.mod lattice.csv
    solves 10 model.mod lattice.csv --set level_init=0
    sed -i 's/param level_init := 5;//' model.mod
    solves 10 model.mod lattice.csv
}

@test "a maximising model with a constant keeps its sense everywhere" {
    reservoir
    sed -i 's/minimize cost: 5 \* fuel/maximize profit: 7 + inflow - 5 * fuel/' model.mod
    solves 16 model.mod lattice.csv --set level_init=0
    policy-sim trained.policy --exact --policies sddp | summarize --format csv >summary.csv
    agrees "$(metric sddp cost summary.csv)" 16
}

@test "stage, stages, node, hours and time are known" {
    cat >model.mod <<'END'
param stage; param stages; param node; param hours; param time;
minimize cost: 10000 * stage + 1000 * stages + 100 * node + 10 * hours + time;
END
    printf '%s\n' stage,node,time,hours,p1,p2 1,1,06:00,0.5,0.25,0.75 2,1,06:30,2,, 2,2,06:30,2,, \
        >lattice.csv
    solves 34312.5 model.mod lattice.csv
}

@test "a value comes from --set, else the model, else the lattice, else the default" {
    cat >model.mod <<'END'
param a := 1; param b; param c default 3; param d default 4; param unused;
param mode symbolic := "plain";
minimize cost: (1000 * a + 100 * b + 10 * c + d) * (if mode = "it's twice" then 2 else 1);
data; param b := 2;
END
    printf '%s\n' stage,node,a,C 1,1,9,7 >lattice.csv
    solves 1274 model.mod lattice.csv
    solves 5678 model.mod lattice.csv --set a=0 --set a=5 --set b=6 --set d=8
    solves 2448 model.mod lattice.csv --set c=2 --set "mode=it's twice"
    run -0 model-export model.mod lattice.csv -o model.json
    contains "$output" "model.mod:1: 'a' has a value in the model, so the lattice's is not used"
}

@test "a column in another case serves only where no parameter has its very name" {
    cat >model.mod <<'END'
param d; param D default 2; param q{1..1}; param Q{1..1} default 4; param rain{1..1};
param inflow default 6;
minimize cost: d + 10 * D + 100 * q[1] + 1000 * Q[1] + 1e4 * rain[1] + 1e5 * inflow;
END
    printf '%s\n' 'stage,node,d,q[1],Rain[1],inflw' 1,1,1,3,5,0 >lattice.csv
    agrees "$(whole model.mod lattice.csv)" 654321 1e-9
    run -0 model-export model.mod lattice.csv -o model.json
    [ "$output" = "model-export: model.mod:2: 'inflow' takes its default, not the lattice's column 'inflw'" ]
}

@test "--set refuses what is no scalar parameter or no number" {
    reservoir
    fails 1 "did you mean 'level_init'?" sddp-train model.mod lattice.csv --set levelinit=1
    fails 1 "no scalar parameter 'fuel'" sddp-train model.mod lattice.csv --set fuel=1
    fails 1 "write PARAM=VALUE" sddp-train model.mod lattice.csv --set inflow
    for value in nan inf "" "1; param x := 2"; do
        fails 1 "is not a number" sddp-train model.mod lattice.csv --set "inflow=$value"
    done
}

@test "states with two subscripts start from an indexed or a scalar x_init" {
    cat >model.mod <<'END'
set PAIRS dimen 2;
var x "an alias" {(i, j) in PAIRS: j > 0}; var x_prev{(i, j) in PAIRS: j > 0};
var y{1..3}; var y_prev{1..3};
param x_init{(i, j) in PAIRS} := 10 * j;
param y_init := 0.5;
minimize cost: sum{(i, j) in PAIRS: j > 0} x[i, j] + sum{k in 1..3} y[k];
subject to doubling{(i, j) in PAIRS: j > 0}: x[i, j] = 2 * x_prev[i, j];
adding{k in 1..3}: y[k] = y_prev[k] + k;
data;
set PAIRS := ('a, b', 1) (c, 2) (c, 0);
END
    stages 2
    solves 201 model.mod lattice.csv
    contains "$(policy-show trained.policy --cuts)" "\"slope.x['a, b',1]\""
}

@test "an indexed parameter takes the columns named like its members" {
    cat >model.mod <<'END'
param load{{"north", "far south"}, 1..2} default 0;
minimize cost: load["north", 1] + 10 * load["far south", 2] + 100 * load["north", 2];
END
    printf '%s\n' "stage,node,\"load[north,1]\",\"load['far south',2]\"" 1,1,3,4 >lattice.csv
    solves 43 model.mod lattice.csv
}

@test "a state that its own stage never uses keeps its bounds" {
    cat >model.mod <<'END'
var x{i in 1..2} >= 0, <= 3 * i; var x_prev{1..2};
var y >= -1, <= 1; var y_prev;
var idle; var idle_prev; var never{1..2}; var never_prev{1..2};
maximize gain: x_prev[1] + x_prev[2] - y_prev;
END
    stages 3
    solves 20 model.mod lattice.csv
}

@test "variables, states and constraints may exist at only some stages and nodes" {
    cat >model.mod <<'END'
param stage; param node;
var x{1..stage} >= 0, <= 5; var x_prev{1..stage - 1};
var bonus{1..node} >= 0, <= 1;
maximize early{1..1: stage = 1}: -x[1];
maximize late{1..1: stage > 1}: sum{i in 1..stage - 1} 2 * x_prev[i] + sum{i in 1..node} bonus[i];
s.t. cap{1..1: node = 2}: x[1] <= 1;
END
    lattice-build --stages 3 --nodes 2 -q >lattice.csv
    solves 24 model.mod lattice.csv
}

@test "x_prev_prev reaches back two stages" {
    cat >model.mod <<'END'
var x; var x_prev; var x_prev_prev;
param x_init := 1; param x_prev_init := 2;
minimize cost: x;
s.t. sum_of_two: x = x_prev + x_prev_prev;
END
    stages 4
    solves 25 model.mod lattice.csv
}

@test "bounds on x_prev hold, and cost nothing where they cannot bind" {
    reservoir
    model-export model.mod lattice.csv >plain.json
    sed -i 's/var level_prev;/var level_prev >= 0, <= 8;/' model.mod
    model-export model.mod lattice.csv | cmp - plain.json
    fails 1 "stage 1, node 1 is infeasible with incoming state level = 9" \
        sddp-train model.mod lattice.csv --set level_init=9
    echo 'var x >= 0, <= 9; var x_prev <= 4; maximize gain: x_prev;' >model.mod
    agrees "$(whole model.mod lattice.csv)" 4
}

@test "comments and strings that look like declarations are not" {
    cat >model.mod <<'END'
# var fuel_prev; param inflow := 0; it's a comment, même en français
/* solve; end;
   var n integer; */
param note symbolic := "; end; # /* var x_prev; ";
param other symbolic := 'it''s; solve;';
var fuel "solve; {" >= length(note) + length(other);
minimize cost: fuel; # data;
end;
What follows isn't read: var x integer; "
END
    stages 1
    solves 36 model.mod lattice.csv
    run -0 model-export model.mod lattice.csv -o model.json
    contains "$output" "model.mod:9: the text after 'end;' is not read"
}

@test "reports reach neither standard output nor a file" {
    reservoir
    model-export model.mod lattice.csv >plain.json
    cat >>model.mod <<'END'
display inflow; printf "noise" > "printed.txt";
for {i in 1..2} printf "%d", i;
for {i in 1..2}: { check inflow > 0; for {j in 1..2} { display j; } }
table before {i in 1..2} OUT "CSV" "table.csv": i;
solve;
param width; param val := fuel.val;
printf "%g", val >> "printed.txt"; check fuel > 1e9;
data; param width := 3;
end;
END
    model-export model.mod lattice.csv | cmp - plain.json
    [ ! -e printed.txt ]
    [ ! -e table.csv ]
    sed -i s/1,1,6/1,1,0/ lattice.csv
    fails 1 "model.mod:8: stage 1, node 1: check" model-export model.mod lattice.csv
}

@test "a model saved by Windows reads the same" {
    reservoir
    model-export model.mod lattice.csv >plain.json
    sed 's/$/\r/' model.mod | iconv -t UTF-16 >WINDOWS.MOD
    model-export WINDOWS.MOD lattice.csv | cmp - plain.json
}

@test "non-linear terms are refused by name and line" {
    refuses "model.mod:3: multiplication of linear forms not allowed at 'minimize c : x * y ;'; a non-linear" \
        <<<$'var x; /* two\nlines */ var y;\nminimize c: x * y;'
    for term in "x ^ 2" "abs(x)" "1 / x" "max(x, 0)" "if x > 0 then 1"; do
        refuses "non-linear" <<<"var x; minimize c: $term;"
    done
}

@test "errors point to the user's line" {
    reservoir
    refuses "model.mod:3: fule not defined" <<<$'var fuel; var fuel_prev;\n\nminimize c: fule;'
    refuses "model.mod:2: 'inflows' has no value, and the lattice no such column; did you mean 'inflow'?" \
        <<<$'\nparam inflows;\nminimize c: inflows;'
    refuses "model.mod:3: stage 2, node 1: 1 / 0; floating-point zero divide" \
        <<<$'param inflow; var x; var x_prev;\nminimize c: x;\ns.t. d: x >= 1 / (inflow - 2);'
    refuses "model.mod:4: q not a parameter" <<<$'minimize c: 1;\ndata;\n\nparam q := 1;'
    refuses "model.mod:2: stage 1, node 1: no value for x_init[2]" \
        <<<$'var x{1..2}; var x_prev{1..2};\nparam x_init{1..2};\nminimize c: x[1];\ndata; param x_init := 1 5;'
    refuses "model.mod:3: syntax error" <<<$'var x; minimize c: x;\ndisplay x\ns.t. lost: x >= 1;'
    refuses "model.mod:2: this comment never ends" <<<$'var x;\n/* minimize\nc: x;'
    refuses "model.mod:2: a string is not closed" <<<$'\nparam s symbolic := "a;\n";'
    refuses "model.mod:1: there is a character outside printable ASCII" <<<'var x ≥ 0;'
}

@test "what cannot be a stage model is refused" {
    refuses "model.mod:1: the model has no objective" <<<'var x >= 0;'
    refuses "'b' is a second objective beside 'a'" <<<'var x >= 0; minimize a: x; minimize b: 2 * x;'
    refuses "both minimises and maximises" <<<'var x; minimize a: x; maximize b: x;'
    refuses "'levl_prev' is the previous value of nothing" <<<'var level; var levl_prev; minimize c: 0;'
    refuses "indexed differently" <<<'var x; var x_prev{1..2}; minimize c: x;'
    refuses "there is 'x_prev[3]' but no 'x[3]'" <<<'var x{1..2}; var x_prev{1..3}; minimize c: x[1];'
    refuses "reads no tables" <<<'set S; table t IN "CSV" "s.csv": S <- [a]; minimize c: 0;'
    refuses "'a' is defined by itself" <<<'param a := a + 1; minimize c: a;'
    refuses "'d' is defined by itself" <<<'param d{i in 1..2, j in 1..2} := 2 * d[i, j]; minimize c: d[1, 1];'
    refuses "'f' is defined by itself" <<<'param f{i in 1..2} := f[3 - i]; minimize c: f[1];'
    refuses "previous value with var" <<<'var x; param x_prev; minimize c: x + x_prev;'
    refuses "'x' has a coefficient or bound of 1e+20" <<<'var x >= 0; minimize c: 1e30 * x;'
    refuses "two members are called 'x[1]'" <<<'var x{{1, 1 + 1e-15}}; minimize c: x[1] + x[1 + 1e-15];'
    refuses "are reserved" <<<'var x; minimize c: x; s.t. sunkeep_limit: x >= 1;'
    refuses "the model is empty" <<<'# nothing'
    printf '%s\n' stage,node,p1,p2 0,1,0.5,0.5 1,1,, 1,2,, >lattice.csv
    refuses "the first value of 'x' differs" <<<'param node; param x_init := node; var x; var x_prev; minimize c: 0;'
}

@test "a recursive parameter and an infinite bound are fine" {
    cat >model.mod <<'END'
param f{n in 0..5} := if n = 0 then 1 else n * f[n - 1];
var x >= f[5], <= Infinity; var y >= -1e30, <= 1e30;
minimize cost: x + y;
s.t. floor_of_y: y >= -1;
END
    stages 1
    solves 119 model.mod lattice.csv
}

@test "a misspelt x_init gets a warning" {
    reservoir
    sed -i s/level_init/levle_init/ model.mod
    run -0 model-export model.mod lattice.csv -o model.json
    contains "$output" "model.mod:1: 'levle_init' starts no state"
}

@test "formulas up to the limits are read, and larger ones refused" {
    repeat() { awk -v text="$1" -v count="$2" 'BEGIN { while (count--) printf "%s", text }'; }
    stages 1
    echo "var x >= 1; minimize c: $(repeat x+ 4900) x;" >model.mod
    agrees "$(whole model.mod lattice.csv)" 4901
    echo "minimize c: $(repeat 'if 1 then ' 3300) $(repeat '(' 40) 7 $(repeat ')' 40);" >model.mod
    agrees "$(whole model.mod lattice.csv)" 7
    refuses "more than 10000 words" <<<"var x; minimize c: $(repeat x+ 5000) x;"
    refuses "more than 100 brackets" <<<"minimize c: $(repeat '(' 101)"
    refuses "more than 2000 states" <<<'var x{1..2001}; var x_prev{1..2001}; minimize c: x[1];'
}

@test "an infeasible or unbounded stage is reported, and its LP can be dumped" {
    reservoir
    sed -i 's/var fuel >= 0;/var fuel >= 0, <= 1;/; s/inflow - release/inflow - release; s.t. drain: level <= 1/' model.mod
    run -1 --separate-stderr sddp-train model.mod lattice.csv --dump-lp stage.lp -o failed.policy
    contains "$stderr" "stage 2, node 1 is infeasible with incoming state level = "
    contains "$stderr" recourse
    contains "$(glpsol --lp stage.lp)" "NO PRIMAL FEASIBLE"
    refuses "is unbounded" <<<'var x; var x_prev; minimize c: x;'
    refuses "is infeasible" <<<'var x >= 2, <= 1; minimize c: x;'
    refuses "is infeasible" <<<'var x; minimize c: x; s.t. d: 2 <= x <= 1;'
    refuses "is infeasible" <<<'var x >= 0; minimize c: x; s.t. d: 0 * x >= 1;'
}

@test "a node need only have recourse from the nodes that can reach it" {
    cat >model.mod <<'END'
param stage; param node;
var x >= 0, <= 10; var x_prev;
minimize cost: x;
s.t. own_level: x = 3 * node;
s.t. same_branch{1..1: stage = 3}: x_prev = 3 * node;
END
    printf '%s\n' stage,node,p1,p2 1,1,0.5,0.5 2,1,1,0 2,2,0,1 3,1,, 3,2,, >lattice.csv
    solves 12 model.mod lattice.csv
    agrees "$(bound model.mod lattice.csv --forward 2)" 12
}
