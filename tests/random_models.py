"""random_models.py FIRST LAST: writes, for each seed N, one random multistage LP four ways.

N.mod with N.csv is MathProg, N.json is StochOptFormat, and N.lp and N.risk.lp are deterministic
equivalents that owe nothing to sunkeep: risk-neutral, and with the risk measure below.
"""
import json
import random
import sys
from dataclasses import dataclass, field

RISK_WEIGHT, RISK_TAIL = 0.4, 0.3


@dataclass
class Row:
    terms: dict  # a variable's name: a number, or the name of a datum
    relation: str
    side: object
    switch: str = None  # a datum that is 0 where the row is absent


@dataclass
class Model:
    rng: random.Random
    maximise: bool
    draws: dict = field(default_factory=dict)  # a datum's name: its range
    bounds: dict = field(default_factory=dict)  # None is no bound
    costs: dict = field(default_factory=dict)
    rows: list = field(default_factory=list)
    initial: dict = field(default_factory=dict)
    constant: object = 0

    def number(self, low, high):
        """A fixed number, or a datum that each node draws."""
        if self.rng.random() < 0.6:
            return round(self.rng.uniform(low, high), 2)
        name = f"k{len(self.draws)}"
        self.draws[name] = (low, high)
        return name

    def variable(self, name, lower, upper, least_cost, most_cost):
        self.bounds[name] = (lower, upper)
        low, high = (-most_cost, -least_cost) if self.maximise else (least_cost, most_cost)
        self.costs[name] = self.number(low, high)
        return name

    def slack(self, least_cost, most_cost):
        return self.variable(f"s{len(self.bounds)}", 0, None, least_cost, most_cost)

    def mix(self, names):
        return {name: self.number(-1, 1) for name in names if self.rng.random() < 0.6}


def add_state(model, name, inputs):
    kind = model.rng.choice(["unbounded", "bounded", "chosen"])
    if kind == "chosen":
        # Nothing but the next stage's penalty holds it, so a stage without cuts is unbounded.
        model.variable(name, model.rng.choice([0, None]), None, -2, 2)
        terms = {name + "_prev": 1, model.slack(40, 60): 1, model.slack(40, 60): -1}
        model.rows.append(Row(terms, "=", model.number(-5, 5)))
        model.rows.append(Row({name: 1}, "=", 1, switch="last"))
        return
    terms = {name: 1, **model.mix(inputs)}
    if kind == "bounded":
        model.variable(name, model.number(-4, 0), model.number(1, 6), -2, 2)
        terms.update({model.slack(0, 9): 1, model.slack(0, 9): -1})
    else:
        model.variable(name, None, None, -2, 2)
    model.rows.append(Row(terms, "=", model.number(-3, 3)))


def make_model(rng):
    model = Model(rng, maximise=rng.random() < 0.4)
    states = [f"x{i}" for i in range(rng.choice([0, 1, 1, 1, 2, 2, 3]))]
    inputs = [model.variable(f"u{i}", model.number(-3, 0), model.number(0, 5), -4, 4)
              for i in range(rng.randint(1, 3))]
    inputs += [model.variable(name + "_prev", None, None, -1, 1) for name in states]
    for name in states:
        model.initial[name] = round(rng.uniform(-2, 2), 2)
        add_state(model, name, inputs)
    for _ in range(rng.randint(1, 3)):
        relation = rng.choice(["<=", ">="])
        terms = {**model.mix(inputs + states), model.slack(1, 8): 1 if relation == ">=" else -1}
        model.rows.append(Row(terms, relation, model.number(-4, 4), rng.choice([None, "odd"])))
    model.constant = model.number(-50, 50)
    return model


def odds(rng, count):
    weights = [rng.choice([0, 1, 2, 5]) for _ in range(count)]
    weights[rng.randrange(count)] += 1
    return [weight / sum(weights) for weight in weights]


def make_stages(model, rng):
    """Each stage is a list of regimes, each with its odds from the regimes before, and outcomes."""
    stages, count = [], rng.choice([1, 2, 3, 3, 4, 4])
    for stage in range(count):
        width = rng.randint(1, 2)
        arrivals = [odds(rng, width) for _ in (stages[-1] if stages else [0])]
        stages.append([{
            "arrival": [row[regime] for row in arrivals],
            "switches": {"last": int(stage == count - 1), "odd": (stage + regime) % 2},
            "outcomes": [(chance, {name: round(rng.uniform(*span), 2)
                                   for name, span in model.draws.items()})
                         for chance in odds(rng, rng.randint(1, 2))]} for regime in range(width)])
    return stages


def nodes_of(regimes, before):
    """(probability, regime, data) of each node of a stage, coming from regime `before`."""
    return [(regime["arrival"][before] * chance, index, {**data, **regime["switches"]})
            for index, regime in enumerate(regimes) for chance, data in regime["outcomes"]]


def mathprog(model):
    def formula(terms):
        return " + ".join(f"({factor}) * {name}" for name, factor in terms.items())
    lines = [f"param {name};" for name in [*model.draws, "last", "odd"]]
    lines += [f"param {name}_init := {value};" for name, value in model.initial.items()]
    for name, bounds in model.bounds.items():
        sides = zip([">=", "<="], bounds)
        limits = [f"{sign} {bound}" for sign, bound in sides if bound is not None]
        lines.append(f"var {name} {', '.join(limits)};")
    sense = "maximize" if model.maximise else "minimize"
    lines.append(f"{sense} total: {formula(model.costs)} + ({model.constant});")
    for i, row in enumerate(model.rows):
        domain = f"{{1..{row.switch}}}" if row.switch else ""
        lines.append(f"s.t. r{i}{domain}: {formula(row.terms)} {row.relation} {row.side};")
    return "\n".join(lines)


def lattice(model, stages):
    def onward(stage, regime):
        chances = [node[0] for node in nodes_of(stages[stage], regime)] if stages[stage:] else []
        return chances + [""] * (4 - len(chances))
    names = [*model.draws, "last", "odd"]
    rows = [["stage", "node", *names, "p1", "p2", "p3", "p4"],
            [0, 1, *[""] * len(names), *onward(0, 0)]]
    for stage, regimes in enumerate(stages, 1):
        for node, (_, regime, data) in enumerate(nodes_of(regimes, 0), 1):
            rows.append([stage, node, *map(data.get, names), *onward(stage, regime)])
    return "\n".join(",".join(map(str, row)) for row in rows)


def polynomial(terms, constant, sign):
    """The terms plus sign x constant, in MathOptFormat."""
    affine = [{"variable": name, "coefficient": factor}
              for name, factor in terms.items() if not isinstance(factor, str)]
    if isinstance(constant, str):
        affine, constant = affine + [{"variable": constant, "coefficient": sign}], 0
    return {"type": "ScalarQuadraticFunction", "constant": sign * constant, "affine_terms": affine,
            "quadratic_terms": [{"variable_1": factor, "variable_2": name, "coefficient": 1}
                                for name, factor in terms.items() if isinstance(factor, str)]}


def rows_at(model, switches):
    bounds = [Row({name: 1}, relation, bound) for name, pair in model.bounds.items()
              for relation, bound in zip([">=", "<="], pair) if bound is not None]
    return bounds + [row for row in model.rows if not row.switch or switches[row.switch]]


def subproblem(model, switches):
    sets = {"=": {"type": "EqualTo", "value": 0}, "<=": {"type": "LessThan", "upper": 0},
            ">=": {"type": "GreaterThan", "lower": 0}}
    return {
        "state_variables": {name: {"in": name + "_prev", "out": name} for name in model.initial},
        "random_variables": list(model.draws),
        "subproblem": {
            "version": {"major": 1, "minor": 2},
            "variables": [{"name": name} for name in [*model.draws, *model.bounds]],
            "objective": {"sense": "max" if model.maximise else "min",
                          "function": polynomial(model.costs, model.constant, 1)},
            "constraints": [{"function": polynomial(row.terms, row.side, -1),
                             "set": sets[row.relation]} for row in rows_at(model, switches)]}}


def stochoptformat(model, stages):
    def successors(stage, before):
        return {f"{stage}/{index}": regime["arrival"][before]
                for index, regime in enumerate(stages[stage] if stages[stage:] else [])}
    nodes, subproblems = {}, {}
    for stage, regimes in enumerate(stages):
        for index, regime in enumerate(regimes):
            name = f"{stage}/{index}"
            subproblems[name] = subproblem(model, regime["switches"])
            nodes[name] = {"subproblem": name, "successors": successors(stage + 1, index),
                           "realizations": [{"probability": chance, "support": data}
                                            for chance, data in regime["outcomes"]]}
    return json.dumps({"version": {"major": 1, "minor": 0}, "nodes": nodes,
                       "root": {"state_variables": model.initial, "successors": successors(0, 0)},
                       "subproblems": subproblems})


def equivalent(model, stages, weight):
    """Nested: a node's value is its cost plus the risk measure of its children's values, with
    CVaR as the least of threshold + expected excess / tail (Rockafellar and Uryasev)."""
    rows, sign = [], -1 if model.maximise else 1

    def add(terms, relation, side):
        rows.append((terms, relation, side))

    def add_future(path, stage, before):
        measure = {f"future{path}": -1}
        for i, (chance, regime, data) in enumerate(nodes_of(stages[stage], before)):
            if chance > 0:
                child = f"{path}_{i}"
                add_node(child, path, stage, regime, data)
                add({f"excess{child}": 1}, ">=", 0)
                add({f"excess{child}": 1, f"value{child}": -1, f"threshold{path}": 1}, ">=", 0)
                measure.update({f"value{child}": (1 - weight) * chance, f"threshold{path}": weight,
                                f"excess{child}": weight * chance / RISK_TAIL})
        add(measure, "=", 0)

    def add_node(path, parent, stage, regime, data):
        def valued(terms, scale=1):
            return {name + path: scale * data.get(factor, factor) for name, factor in terms.items()}
        for name, start in model.initial.items():
            add({f"{name}_prev{path}": 1, **({name + parent: -1} if parent else {})}, "=",
                0 if parent else start)
        for row in rows_at(model, data):
            add(valued(row.terms), row.relation, data.get(row.side, row.side))
        add({f"value{path}": 1, f"future{path}": -1, **valued(model.costs, -sign)}, "=",
            sign * data.get(model.constant, model.constant))
        if stages[stage + 1:]:
            add_future(path, stage + 1, regime)
        else:
            add({f"future{path}": 1}, "=", 0)

    add_future("", 0, 0)
    lines = ["Maximize\n -future" if model.maximise else "Minimize\n future", "Subject To"]
    lines += ["".join(f" {factor:+} {name}" for name, factor in terms.items())
              + f" {relation} {side}" for terms, relation, side in rows]
    free = sorted({name for terms, _, _ in rows for name in terms})
    return "\n".join(lines + ["Bounds"] + [f" {name} free" for name in free] + ["End"])


def main():
    for seed in range(int(sys.argv[1]), int(sys.argv[2]) + 1):
        rng = random.Random(seed)
        model = make_model(rng)
        stages = make_stages(model, rng)
        for ending, text in [("mod", mathprog(model)), ("csv", lattice(model, stages)),
                             ("json", stochoptformat(model, stages)),
                             ("lp", equivalent(model, stages, 0)),
                             ("risk.lp", equivalent(model, stages, RISK_WEIGHT))]:
            with open(f"{seed}.{ending}", "w", encoding="ascii") as file:
                print(text, file=file)


main()
