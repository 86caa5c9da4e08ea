#!/usr/bin/env bats
# Reading StochOptFormat. The expected values are published or worked out by hand.
load helpers
load models

# python3 may be a version manager's wrapper, which is slow to start.
setup_file() {
    PYTHON=$(python3 -c 'import sys; print(sys.executable)')
    export PYTHON
}

# variant PYTHON: writes model.json, the shop example after those statements.
variant() {
    "$PYTHON" -S - "$MODELS/shop.sof.json" "$1" >model.json <<'END'
import json, sys
model = json.load(open(sys.argv[1]))
root, nodes, subproblems = model["root"], model["nodes"], model["subproblems"]
buy, sell = subproblems["buy"]["subproblem"], subproblems["sell"]["subproblem"]
outcomes, revenue = nodes["sell"]["realizations"], sell["objective"]["function"]
def variable(name): return {"type": "Variable", "name": name}
def term(factor, name): return {"coefficient": factor, "variable": name}
def product(factor, a, b): return {"coefficient": factor, "variable_1": a, "variable_2": b}
def output(index, term): return {"output_index": index, "scalar_term": term}
def require(problem, function, kind, **fields):
    problem["constraints"].append({"function": function, "set": {"type": kind, **fields}})
exec(sys.argv[2])
print(json.dumps(model))
END
}

# gives OPTIMUM PYTHON: that variant has the optimum, also once written and read back.
gives() {
    variant "$2"
    solves "$1" model.json
    model-export model.json >again.json
    agrees "$(whole again.json)" "$1"
}

# refuses MESSAGE PYTHON
refuses() {
    variant "$2"
    fails 1 "$1" sddp-train model.json
}

@test "the two published samples give 5 and 381.853333" {
    need_reference stochoptformat
    for sample in news_vendor:5 electric:381.853333; do
        agrees "$(bound "$REFERENCE/stochoptformat/${sample%:*}.sof.json")" "${sample#*:}"
        model-export "$REFERENCE/stochoptformat/${sample%:*}.sof.json" >again.json
        solves "${sample#*:}" again.json
    done
}

@test "the shop gives the published -2.5 and -2, and shows its variables and duals" {
    gives -2 'outcomes[0]["probability"] = outcomes[1]["probability"] = 0.5'
    gives -2.5 ''
    echo 1,1 | policy-sim trained.policy --node-paths - --policies sddp --duals >path.csv
    [ "$(final demand path.csv) $(final sold path.csv) $(final dual.customers path.csv)" = "2 2 -2" ]
}

@test "random variables multiply variables, the incoming state and each other" {
    gives -8.5 'outcomes[1]["support"]["price"] = 14 / 3'
    # The stock doubles on the way, so 1.5 are bought.
    gives -4 'f = sell["constraints"][0]["function"]
f.update(type="ScalarQuadraticFunction", affine_terms=f["terms"][:2], quadratic_terms=[product(-1, "before", "price")])'
    # A square counts half: E[demand^2] = 7.75, and E[demand x price] = 5.5.
    gives 10.75 'revenue["quadratic_terms"] += [product(2, "demand", "demand"), product(1, "demand", "price")]'
}

@test "vector constraints, intervals and repeated bounds hold" {
    gives -2.25 'require(sell, {"type": "VectorAffineFunction", "constants": [0, -2.5],
    "terms": [output(2, term(0.5, "sold")), output(1, term(-1, "sold")), output(2, term(0.5, "sold"))]}, "Nonpositives", dimension=2)'
    gives -1 'require(sell, {"type": "VectorQuadraticFunction", "constants": [-2], "affine_terms": [],
    "quadratic_terms": [output(1, product(1, "price", "sold"))]}, "Nonpositives", dimension=1)'
    gives 0 'require(buy, {"type": "VectorOfVariables", "variables": ["after"]}, "Zeros", dimension=1)'
    gives -1.5 'require(sell, {"type": "ScalarAffineFunction", "constant": 1, "terms": [term(2, "sold")]}, "Interval", lower=0, upper=4)'
    gives -0.5 'require(buy, variable("after"), "GreaterThan", lower=5); require(buy, variable("after"), "LessThan", upper=1e30)'
    gives -1 'require(buy, {"type": "VectorOfVariables", "variables": ["before", "after"]}, "HyperRectangle", lower=[0, 0], upper=[0, 1])'
}

@test "successors that sum to less than 1 discount the future" {
    # The third unit still sells for 0.8 x 0.75 x 2, so 3 - 0.8 x 5.5.
    gives -1.4 'nodes["buy"]["successors"]["sell"] = 0.8'
    gives -1.25 'root["successors"]["buy"] = 0.5'
    gives -2.5 'nodes["buy"]["successors"]["sell"] = 1 - 1e-12; outcomes[0]["probability"] = 0.2500001'
}

@test "paths may differ in length, and one stage may hold unlike subproblems" {
    # Either buy and sell, or sell the one in stock at once and stop.
    gives -2.25 'root.update(state_variables={"stock": 1}, successors={"buy": 0.5, "sell": 0.5})'
    gives -2.5 'nodes["unreachable"] = {"subproblem": "none", "successors": {"unreachable": 1}}'
    gives 0 'buy["objective"] = sell["objective"] = {"sense": "feasibility"}'
}

@test "nodes of one stage may use a name for different things" {
    gives -2.5 'text = json.dumps(subproblems["buy"])
subproblems["swapped"] = json.loads(text.replace("before", "\0").replace("after", "before").replace("\0", "after"))
nodes["swapped"] = {"subproblem": "swapped", "successors": {"sell": 1}}
root["successors"] = {"buy": 0.5, "swapped": 0.5}'
}

@test "a state may pass through one variable, or be set at random" {
    gives -2 'root["state_variables"]["stock"] = 2; subproblems["buy"]["state_variables"]["stock"]["in"] = "after"'
    gives -1 'subproblems["buy"]["random_variables"] = ["after"]
nodes["buy"]["realizations"] = [{"probability": 1, "support": {"after": 1}}]'
}

# graph PYTHON: writes model.json, in which each node costs its number and has those successors.
graph() {
    variant "edges = $1"'
root.update(state_variables={}, successors={"1": 1})
model["nodes"] = {str(k): {"subproblem": str(k), "successors": {str(j): p for j, p in to.items()}}
                  for k, to in edges.items()}
model["subproblems"] = {str(k): {"state_variables": {}, "subproblem": {
    "variables": [], "constraints": [], "objective": {"sense": "min", "function": {
        "type": "ScalarAffineFunction", "terms": [], "constant": k}}}} for k in edges}'
}

@test "a cyclic graph costs what its linear equations say" {
    for case in '2;{1: {1: 0.5}}' \
        '(1 + 0.9 * 2) / (1 - 0.72);{1: {2: 0.9}, 2: {1: 0.8}}' \
        '1 + 5 / 0.4;{1: {2: 1}, 2: {3: 1}, 3: {2: 0.6}}' \
        '3.5 / (1 - 0.25 - 0.1);{1: {2: 0.5, 3: 0.5}, 2: {1: 0.5}, 3: {1: 0.2}}' \
        '(1 + 0.3 * 2) / (1 - 0.4 - 0.15);{1: {1: 0.4, 2: 0.3}, 2: {1: 0.5}}'; do
        graph "${case#*;}"
        agrees "$(bound --gap 0.00001 model.json)" "$(awk "BEGIN { printf \"%.12g\", ${case%%;*} }")" 1e-5
    done
}

@test "non-linear terms and cycles without a discount are refused by name" {
    refuses "constraint 4: only a Variable can be Integer" \
        'require(sell, sell["constraints"][0]["function"], "Integer")'
    refuses "set Semicontinuous" 'require(buy, variable("after"), "Semicontinuous", lower=1, upper=2)'
    refuses "set SecondOrderCone" 'sell["constraints"][2]["set"]["type"] = "SecondOrderCone"'
    refuses "objective: the quadratic term 'sold' * 'before' is non-linear" \
        'revenue["quadratic_terms"].append(product(1, "sold", "before"))'
    refuses "constraint 'goods': a function of type ScalarNonlinearFunction" \
        'sell["constraints"][0]["function"]["type"] = "ScalarNonlinearFunction"'
    refuses "the cycle through node 'buy' has no discount" 'nodes["sell"]["successors"] = {"buy": 1}'
    refuses "the cycle through node 'sell' has no discount" 'nodes["sell"]["successors"] = {"sell": 1}'
}

@test "an inconsistent file is refused with the place" {
    refuses "node 'buy': unknown key \"sucessors\"; did you mean \"successors\"?" \
        'nodes["buy"]["sucessors"] = nodes["buy"].pop("successors")'
    refuses "successor 'sel' is no node" 'nodes["buy"]["successors"] = {"sel": 1}'
    refuses "root: its successors' probabilities sum to 1.5" 'root["successors"]["sell"] = 0.5'
    refuses "the root has no successors" 'root["successors"] = {}'
    refuses "realizations' probabilities sum to 0.95" 'outcomes[0]["probability"] = 0.2'
    refuses "a probability lies from 0 to 1" 'outcomes[0]["probability"] = -1'
    refuses "node 'sell', realization 2: support: \"price\" is missing" 'del outcomes[1]["support"]["price"]'
    refuses "'sold' is no random variable" 'outcomes[0]["support"]["sold"] = 1'
    refuses "'demand' is 3, outside its bounds" 'require(sell, variable("demand"), "LessThan", upper=2)'
    refuses "there is no subproblem 'x'" 'nodes["sell"]["subproblem"] = "x"'
    refuses "there is no variable 'x'" 'require(buy, variable("x"), "LessThan", upper=1)'
    refuses "two variables are called 'sold'" 'sell["variables"].append({"name": "sold"})'
    refuses "the root has no state 'stock'" 'root["state_variables"] = {}'
    refuses "state_variables: \"cash\" is missing" 'root["state_variables"]["cash"] = 0'
    refuses "'buy' minimises and 'sell' maximises" 'sell["objective"]["sense"] = "max"'
    refuses "do not fit the set" 'sell["constraints"][2]["set"]["dimension"] = 3'
    refuses "\"constant\" is of the wrong type" 'revenue["constant"] = "1"'
    refuses "this is StochOptFormat 0.2" 'model["version"] = {"major": 0, "minor": 2}'
    refuses "this is not StochOptFormat" 'model = buy'
}

@test "broken JSON is refused with its line" {
    head -n 20 "$MODELS/shop.sof.json" >model.json
    fails 1 "model.json:21: " sddp-train model.json
    sed 's/"upper": 10/"upper": NaN/' "$MODELS/shop.sof.json" >model.json
    fails 1 "model.json:25: invalid token" sddp-train model.json
    sed 's/"price": 2/"demand": 2/' "$MODELS/shop.sof.json" >model.json
    fails 1 "model.json:11: duplicate object key" sddp-train model.json
    printf '[%.0s' {1..65} >model.json
    fails 1 "model.json:1: JSON is nested more than 64 deep" sddp-train model.json
}

@test "a small file that describes a huge model is refused" {
    refuses "past the limit of 1000" \
        'nodes["sell"]["realizations"] = [{**outcomes[0], "probability": 1 / 1001}] * 1001'
    refuses "more than 100000000 variables, constraints and coefficients" \
        'nodes["sell"]["realizations"] = [{**outcomes[0], "probability": 1 / 1000}] * 1000
revenue["affine_terms"] = [term(1, "sold")] * 100001'
}

@test "it takes neither a lattice nor --set" {
    fails 1 "has its own lattice" sddp-train "$MODELS/shop.sof.json" "$MODELS/stock.csv"
    fails 1 "nothing to --set" sddp-train "$MODELS/shop.sof.json" --set price=3
}
