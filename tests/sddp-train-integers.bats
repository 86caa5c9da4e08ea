#!/usr/bin/env bats
# Integer variables, and models without complete recourse. The first three problems are from
# SDDP.jl's examples, with optima by enumeration.
load helpers
load training

# The seeds of the random models; SEEDS='1 500' tries more.
read -r FIRST LAST <<<"${SEEDS:-1 6}"

closes_at() {
    contains "$(<said)" "gap reached"
    near "$(final lower_bound log.csv)" "$1" 1e-5
    near "$(final upper_bound log.csv)" "$1" 1e-5
}

simulated_cost() {
    policy-sim -q out.policy --exact --policies sddp --totals | summarize -q --format csv | metric sddp cost -
}

@test "bounded integer states: a knapsack after a first choice" {
    cat >knapsack.mod <<'END'
param stage; param w1; param w2;
var x{1..2} integer, >= 0, <= 5; var x_prev{1..2}; var y{1..4} binary;
minimize cost: if stage = 1 then -1.5 * x[1] - 4 * x[2] else -16 * y[1] - 19 * y[2] - 23 * y[3] - 28 * y[4];
s.t. first{1..1: stage = 2}: 2 * y[1] + 3 * y[2] + 4 * y[3] + 5 * y[4] <= w1 - x_prev[1];
s.t. second{1..1: stage = 2}: 6 * y[1] + y[2] + 3 * y[3] + 2 * y[4] <= w2 - x_prev[2];
END
    lattice-build --stages 2 --data 'w1=0;5,5,15,15' --data 'w2=0;5,15,5,15' -o two.csv
    train knapsack.mod two.csv
    closes_at -57
    near "$(simulated_cost)" -57 1e-6
    # The optimum takes x = (0, 2), which leaves -49 for the second stage.
    near "$(policy-show out.policy --state 'x[1]=0' --state 'x[2]=2' | sed '1s/"//g' | column value)" -49 1e-5
}

@test "binary states: two rooms to let" {
    cat >rooms.mod <<'END'
param stage; param asked; param free_init := 1;
var free{1..2} binary; var free_prev{1..2}; var accept{1..2} binary;
maximize rent: sum{r in 1..2} (r + stage - 1) * accept[r];
s.t. taken{r in 1..2}: free[r] = free_prev[r] - accept[r];
s.t. wanted{r in 1..2}: accept[r] <= if r = asked then 1 else 0;
END
    lattice-build --stages 5 --noise asked=1,2 -o five.csv
    train rooms.mod five.csv
    closes_at 7.25
    train rooms.mod five.csv --forward 2
    closes_at 7.25
}

@test "a continuous state leaves a gap, which is stated as it is" {
    cat >steer.mod <<'END'
param stage; param w; param x_init := 2;
var x; var x_prev; var u binary; var size >= 0;
minimize cost: 0.9 ^ (stage - 1) * size;
s.t. moves: x = x_prev + 2 * u - 1 + w; s.t. above: size >= x; s.t. below: size >= -x;
END
    noise=0.30896537,0.27182774,0.09611179,0.24645864,0.52042245
    lattice-build --stages 8 --noise "w=$noise,-${noise//,/,-}" -o eight.csv
    train steer.mod eight.csv
    contains "$(<said)" "bound stalled"
    holds "$(final lower_bound log.csv) >= 1.16 && $(final lower_bound log.csv) <= 3.25863"
    holds "$(final upper_halfwidth log.csv) < 0.1"
    near "$(final upper_bound log.csv)" 3.25863 "2 * $(final upper_halfwidth log.csv) + 0.02"
}

# random_model SEED STATES SETUPS: two stocks that share a plant, with no slack anywhere. STATES and
# SETUPS are "integer," or empty.
random_model() {
    cat >plant.mod <<END
param demand{1..2}; param price{1..2}; param room; param stock_init := 2;
var stock{1..2} $2 >= 0, <= 6; var stock_prev{1..2};
var make{1..2} >= 0; var setup{1..2} $3 >= 0, <= 1;
minimize cost: sum{k in 1..2} (price[k] * make[k] + 4 * setup[k] + 0.6 * stock[k]);
s.t. kept{k in 1..2}: stock[k] = stock_prev[k] + make[k] - demand[k];
s.t. started{k in 1..2}: make[k] <= 5 * setup[k];
s.t. least{k in 1..2}: make[k] >= 2 * setup[k];
s.t. plant: make[1] + make[2] + 1.5 * (setup[1] + setup[2]) <= room;
END
    awk -v seed="$1" -v tight=$(($1 % 3 == 0)) 'function draw(count) { seed = (seed * 16807 + 12345) % 2147483647; return int(seed / 7) % count }
    BEGIN {
        print "stage,node,demand[1],demand[2],price[1],price[2],room,p1,p2"
        for (t = 1; t <= 4; t++)
            for (node = 1; node <= 1 + (t > 1); node++) {
                p = (1 + draw(3)) / 4
                print t "," node "," draw(4) "," draw(4) "," draw(5) - 1 "," draw(6) "," (tight ? draw(4) : t == 1 ? 11 : 2 + draw(7)) "," (t < 4 ? p "," 1 - p : ",")
            }
    }' >plant.csv
    model-export plant.mod plant.csv --format lp -o whole.lp
    glpsol --lp whole.lp -w whole.sol >/dev/null
    optimum=$(awk '$1 == "s" && ($5 $6 == "ff" || $2 $5 == "mipo") { print $NF }' whole.sol)
}

# solves_or_refuses FLAG...: as glpsol does with the whole tree.
solves_or_refuses() {
    if [ -z "$optimum" ]; then
        fails 1 "is infeasible" sddp-train plant.mod plant.csv "$@"
        refused=$((refused + 1))
        return
    fi
    train plant.mod plant.csv --gap 0.000001 "$@"
    closes_at "$optimum"
    near "$(simulated_cost)" "$optimum" 1e-5
    policy-show out.policy --format csv | grep -x feasibility_cuts,0 >/dev/null || cut=$((cut + 1))
}

@test "random linear models without complete recourse match the whole tree" {
    cut=0 refused=0
    for seed in $(seq "$FIRST" "$LAST"); do
        echo "seed $seed"
        random_model "$seed" "" ""
        solves_or_refuses
        solves_or_refuses --forward 1 --solver glpk
        sed -i 's/>= 0, <= 6;/>= 0;/; s/price\[k\] \* make\[k\] +/price[k] * make[k] + 1e-30 * stock_prev[k] +/' plant.mod
        model-export plant.mod plant.csv --format lp -o whole.lp
        glpsol --lp whole.lp -w whole.sol >/dev/null
        optimum=$(awk '$1 == "s" && $5 $6 == "ff" { print $NF }' whole.sol)
        solves_or_refuses --forward 1
    done
    holds "$cut > 0 && $refused > 0"
}

@test "random models with integer states match the whole tree" {
    cut=0 refused=0
    for seed in $(seq "$FIRST" "$LAST"); do
        echo "seed $seed"
        random_model "$seed" integer, integer,
        solves_or_refuses
        solves_or_refuses --forward 2
    done
    holds "$cut > 0 && $refused > 0"
}

@test "with continuous states, the bound and the policy's exact cost lie either side of the optimum" {
    for seed in $(seq "$FIRST" "$LAST"); do
        echo "seed $seed"
        random_model "$seed" "" integer,
        sed -i 's/var make/var buy{1..2} >= 0; &/; s/(price/(9 * buy[k] + price/; s/+ make\[k\] - demand/+ buy[k] &/' plant.mod
        optimum=$(model-export plant.mod plant.csv --format lp -o whole.lp && glpsol --lp whole.lp -w whole.sol >/dev/null && awk '$1 == "s" { print $NF }' whole.sol)
        train plant.mod plant.csv
        holds "$(final lower_bound log.csv) <= $optimum + 1e-6 && $(final upper_bound log.csv) >= $optimum - 1e-6"
        near "$(simulated_cost)" "$(final upper_bound log.csv)" 1e-5
    done
}

# Stage 3 needs 9 in store and each stage can add 4, so stage 1 must leave 5.
@test "feasibility cuts go through a policy file and a table" {
    cat >store.mod <<'END'
param need; param price;
var level >= 0, <= 20; var level_prev; var buy >= 0, <= 6;
minimize cost: price * buy;
s.t. kept: level = level_prev + buy - need; s.t. slow{1..1: price < 3}: buy <= 4;
END
    lattice-build --stages 3 --data 'need=0;0;1,13' --data 'price=3;1;2,2' -o three.csv
    train store.mod three.csv
    closes_at "15 + 4 + 4"
    policy-show out.policy --cuts >cuts.csv
    contains "$(<cuts.csv)" "1,1,5,-1,1,0"
    train store.mod three.csv --cuts cuts.csv --iterations 0
    near "$(final lower_bound log.csv)" 23 1e-9
    lattice-build --stages 3 --data 'need=0;0;1,15' --data 'price=3;1;2,2' -o three.csv
    fails 1 "stage 3, node 2 is infeasible" sddp-train store.mod three.csv
}
