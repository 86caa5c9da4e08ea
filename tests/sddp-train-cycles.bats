#!/usr/bin/env bats
# Infinite horizons. The first three problems and their values are from SDDP.jl's examples.
load helpers
load training

# reservoir COST: a level between 5 and 15 that serves a demand, with fuel for the rest.
reservoir() {
    cat >reservoir.mod <<END
param stage; param inflow; param demand; param level_init := 10;
var level >= 5, <= 15; var level_prev; var hydro >= 0; var fuel >= 0; var spill >= 0;
minimize cost: $1;
s.t. water: level = level_prev + inflow - hydro - spill;
s.t. supply: hydro + fuel = demand;
END
}

# reaches OPTIMUM ROUNDING PERCENT: the bound is below it, and the stated cost within that gap of it.
reaches() {
    contains "$(<said)" "gap reached"
    holds "$(final lower_bound log.csv) <= $1 + $2 && $(final lower_bound log.csv) >= $1 - $2 - $3 / 100 * $1"
    near "$(final upper_bound log.csv)" "$1" "$2 + $3 / 100 * $1"
}

@test "one stage that repeats" {
    reservoir '10 * spill + fuel'
    lattice-build --stages 1 --noise inflow=0,5,10 --noise demand=7.5,5,2.5 --cycle-to 1 --discount 0.9 -o cycle.csv
    train reservoir.mod cycle.csv --gap 0.001
    reaches 119.167 0.0005 0.001
}

@test "three stages that repeat, on any number of threads and from a file" {
    reservoir 'spill + stage * fuel'
    lattice-build --stages 3 --noise inflow=0,3,10 --noise demand=7.5,5,2.5 --cycle-to 1 --discount 0.95 -o cycle.csv
    train reservoir.mod cycle.csv --gap 0.001 --threads 1
    reaches 236.4366 0.00005 0.001
    sddp-train -q reservoir.mod cycle.csv --gap 0.001 --threads 3 -o three.policy
    cmp out.policy three.policy
    contains "$(policy-show three.policy)" "back to stage 1, with a discount of 0.95"
    policy-show three.policy --cuts >cuts.csv
    train reservoir.mod cycle.csv --cuts cuts.csv --iterations 0
    near "$(final lower_bound log.csv)" 236.4366 0.003
    train --resume three.policy --gap 0.001
    reaches 236.4366 0.00005 0.001
}

@test "a free state whose cost has no floor" {
    printf '%s\n' 'param x_init := 1; var x; var x_prev; minimize cost: x; s.t. stays: x = x_prev;' >stay.mod
    lattice-build --stages 1 --cycle-to 1 --discount 0.5 -o cycle.csv
    train stay.mod cycle.csv
    reaches 2 1e-9 0
    sed 's/x = x_prev/x <= x_prev/' stay.mod >fall.mod
    fails 1 "may improve without limit at stage 1" sddp-train fall.mod cycle.csv
    fails 1 "a cycle" sddp-train stay.mod cycle.csv --exact
}

@test "a first stage outside the cycle, a Markov chain and profits agree with the horizon written out" {
    cat >trade.mod <<'END'
param stage; param price; param fade default 1; param stock_init := 1;
var stock >= 0, <= 7; var stock_prev; var buy >= 0, <= 2; var sell >= 0, <= 3;
maximize profit: fade ^ max(0, floor(stage / 2) - 1) * (price * sell - 1.1 * price * buy);
s.t. kept: stock = 0.97 * stock_prev + buy - sell;
END
    chain=(--probabilities '0.7,0.3;0.4,0.6' --first-node 1)
    lattice-build --stages 3 "${chain[@]}" --data 'price=3;2,5;1,7' --cycle-to 2 --discount 0.6 -o cycle.csv
    lattice-build --stages 61 "${chain[@]}" --data "price=3$(printf ';2,5;1,7%.0s' $(seq 30))" -o long.csv
    train trade.mod long.csv --set fade=0.6 --gap 0.0001
    optimum=$(final lower_bound log.csv)
    train trade.mod cycle.csv --gap 0.001
    near "$(final lower_bound log.csv)" "$optimum * 1.000005" "$optimum * 0.000007"
}

@test "the interval of an unfinished policy lies above the optimum, and its bound below" {
    reservoir 'spill + stage * fuel'
    lattice-build --stages 3 --noise inflow=0,3,10 --noise demand=7.5,5,2.5 --cycle-to 1 --discount 0.95 -o cycle.csv
    for seed in 1 2 3; do
        train reservoir.mod cycle.csv --iterations 1 --seed $seed
        holds "$(final lower_bound log.csv) < 236.4366"
        holds "$(final upper_bound log.csv) + 1.5 * $(final upper_halfwidth log.csv) > 236.4366"
    done
}

# With no chance and a battery that can shift the whole surplus, each day imports 100 - 0.9 x 50 MWh.
@test "a storage system whose day repeats" {
    cat >site.ini <<'END'
[battery bank]
energy = 80
charge_power = 60
discharge_power = 60
charge_efficiency = 0.9
[import grid]
max_power = 200
cost = 10
END
    lattice-build --stages 2 --data 'net_load_mw=100;-50' --cycle-to 1 --discount 0.98 -o day.csv
    train site.ini day.csv --gap 0.01
    reaches "(1000 + 550 * 0.98 / 0.02)" 1e-6 0.01
}
