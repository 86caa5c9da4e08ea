#!/usr/bin/env bats
# What MathProg models may not do, and that sparing translations changes no model. The expected
# values are worked out by hand, or are glpsol's.
load helpers
load models

setup() {
    set -o pipefail
    cd "$BATS_TEST_TMPDIR" || return
    printf '%s\n' stage,node,p1 1,1, >one.csv
}

# refuses MESSAGE: the model on standard input.
refuses() {
    cat >model.mod
    fails 1 "$1" timeout 60 model-export model.mod one.csv
}

# gives OPTIMUM [LATTICE]: the model on standard input.
gives() {
    cat >model.mod
    solves "$1" model.mod "${2:-one.csv}"
}

@test "functions of chance and of the clock are refused, except in a report" {
    for call in 'Uniform(0, 10)' 'Uniform01()' 'Normal(5, 1)' 'Normal01()' 'Irand224()'; do
        refuses "model.mod:1: ${call%%(*}() would give one number" \
            <<<"param demand := $call; var x >= demand; minimize cost: x;"
    done
    refuses "gmtime()" <<<'var x >= gmtime(); minimize cost: x;'
    gives 2 <<<'param Normal := 2; var x >= Normal; minimize cost: x; printf "%g", Uniform01();
        solve; param when := gmtime();'
}

@test "a huge range is refused at once, but not a test of membership or a long step" {
    refuses "model.mod:1: a range has 1e+09 members, past the limit of 10000000" \
        <<<'var x{1..1e9} >= 0; minimize cost: sum{i in 1..1e9} x[i];'
    refuses "a range has 2e+09 members" <<<'set S := 1..2e9; var x{S} >= 0; minimize cost: x[1];'
    refuses "a range has 1e+12 members" \
        <<<'param n := 1e6; var x >= sum{t in 0 .. n by 0.000001} t; minimize cost: x;'
    gives 10 <<<'param n in 1..1e9, := 4; var x >= n + card({0..5e9 by 1e9}); minimize cost: x;'
    gives 3 <<<'var x >= card({2e9..2000000002}); minimize cost: x;'
}

@test "a long chain of definitions gives its value or a refusal, never a crash" {
    chain() {
        awk -v n="$1" 'BEGIN { print "param p1 := 1;"
            for (i = 2; i <= n; i++) print "param p" i " := p" i - 1 " + 1;"
            print "var x >= p" n "; minimize cost: x;" }'
    }
    chain 1500 | gives 1500
    ulimit -s 2048
    chain 20000 | refuses "definitions rest on each other too deeply"
}

@test "the tabbing data format serves the model and its report together" {
    gives 5 <<'END'
set F; param price{F};
var x{F} >= 1;
minimize cost: sum{f in F} price[f] * x[f];
solve;
set NOTED := F; param note{NOTED}; param total := sum{f in F} note[f] * x[f];
data;
param : F : price note := a 2 7  b 3 8;
END
    gives 14.5 <<'END'
param low; param high{1..2}; param cost{1..2};
var x{i in 1..2} >= high[i];
minimize total: low + sum{i in 1..2} cost[i] * x[i];
data;
param low := 1;
param default 3 : high cost := 1 2 .  2 . 2.5e0;
END
}

@test "an input table is refused whatever names it mentions" {
    refuses "model.mod:2: a stage model reads no tables" <<'END'
set OUT default {}; param toll{OUT};
table t IN "CSV" "tolls.csv": OUT <- [k], toll;
var x >= 1;
minimize cost: x + sum{k in OUT} toll[k];
END
    gives 1 <<<'set IN := {1}; table t "alias" {k in IN} OUT "CSV" "out.csv": k;
        var x >= 1; minimize cost: x;'
    [ ! -e out.csv ]
}

@test "a header's case matters only where the model has both spellings" {
    printf '%s\n' 'STAGE,NODE,INFLOW[UPPER],"Load[FAR-SOUTH,'"'new TOWN'"']",toll[a],toll[A],P1' \
        1,1,3,40,500,6000, >header.csv
    gives 13043 header.csv <<'END'
set DAMS := {"upper"}; param inflow{DAMS};
set ZONES; param load{ZONES, {"New Town"}}; param toll{{'a', 'A'}};
var x >= inflow["upper"] + sum{z in ZONES} load[z, "New Town"] + 2 * toll['a'] + 2 * toll['A'];
minimize cost: x;
data; set ZONES := far-South;
END
}

@test "a gzipped or piped model is told by its content" {
    local sample=$ROOT/tests/models/root-name.sof.json
    gzip <"$sample" >plain.sof.json.gz
    solves 3 plain.sof.json.gz
    agrees "$(bound - <plain.sof.json.gz)" 3
    agrees "$(bound <(cat "$sample"))" 3
    printf '%s\n' '# A comment.' 'var x >= 4; minimize cost: x;' | gzip >model.mod.gz
    gzip one.csv
    solves 4 model.mod.gz one.csv.gz
    agrees "$(zcat model.mod.gz | bound - one.csv.gz)" 4
    agrees "$(whole - "$MODELS/hydro-thermal.csv" <"$MODELS/hydro-thermal.mod")" \
        "$(whole "$MODELS/hydro-thermal.mod" "$MODELS/hydro-thermal.csv")"
}

# The one node in 23 that lies on the far side of a kink is what sampling would miss.
@test "data that act by a kink, a jump or a product give each node its own model" {
    values=$(seq -s , 10 31),0
    lattice-build --stages 1 --noise "d=$values" --noise "e=1,$(seq -s , 2 23)" >many.csv
    while read -r statements; do
        echo "param d; param e; $statements" >model.mod
        # A model that reads its node's number is translated at every node.
        { echo 'param node; check node > 0;' && cat model.mod; } >each.mod
        agrees "$(whole model.mod many.csv)" "$(whole each.mod many.csv)" 1e-12
    done <<'END'
var x >= d; var y >= 0; minimize c: (e / 3) * x + 0.7 * y + d; s.t. r: (1 + d) * y >= 2 - e / 30;
var x >= 2 * d + e; var y >= d - 0.3 * e; minimize c: x + y;
var x >= d * e; minimize c: x;
var x >= 1 / (1 + d); minimize c: x;
var x >= max(d, 1); minimize c: x;
var x >= abs(d - 1); minimize c: x;
var x >= ((d - 1) ^ 2) ** 0.5; minimize c: x;
var x >= d less 1; minimize c: x;
var x >= max{k in 0..1} (k * (d - 1)); minimize c: x;
var x >= if d > 0.5 then d else 9; minimize c: x;
param f := 2 * d; param g := f + 1; var x >= 0; minimize c: x; s.t. r{1..1: g < 2}: x >= 9;
var y >= 0, <= d; var x >= if y.ub < 1 then 9 else 0; minimize c: x + y;
var x integer >= d / 2 + 0.01; minimize c: x;
var x binary >= (1 - d) / 2; minimize c: x;
var x >= 1e9 + d / 1e7; minimize c: 1e3 * (x - 1e9);
END
}

@test "stages that scale their data differently do not take each other's slopes" {
    lattice-build --stages 3 --noise "d=$(seq -s , 1 12)" >many.csv
    # The mean of d is 6.5.
    gives $((65 * (1 + 4 + 9) / 10 + 3 * 7)) many.csv \
        <<<'param stage; param d; var x >= stage ^ 2 * d + 7; minimize c: x;'
    gives 25.5 many.csv <<<'param stage; param d; var x >= stage + d; minimize c: x;'
}

@test "a restriction or a check is tested at every node" {
    lattice-build --stages 1 --noise "d=$(seq -s , 10 20),0,$(seq -s , 21 31)" >many.csv
    for rule in 'param d > 0;' 'param d; check d != 0;' 'param d <> 17;' 'param d; param f > 0, := d;'; do
        echo "$rule var x >= d $([[ $rule != *f* ]] || echo + f); minimize c: x;" >model.mod
        fails 1 "stage 1, node $([[ $rule == *17* ]] && echo 8 || echo 12)" model-export model.mod many.csv
    done
}
