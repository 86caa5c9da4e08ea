"""check_sites.py alone|together|unlike|none FIRST LAST: trains and simulates those seeds' random
sites in the present folder, and compares them with tree.mod as solved by GLPK."""
import csv
import random
import subprocess
import sys
from collections import defaultdict
from itertools import groupby
from pathlib import Path

import check_rows
from random_site import FEATURES, Site

POLICIES = "sddp,foresight,mpc,greedy,cycle-charging,peak-shaving,no-battery"


def run(*command):
    result = subprocess.run(command, capture_output=True, text=True, timeout=300)
    assert result.returncode == 0, result.stdout[-2000:] + result.stderr
    return result.stdout


def solve_tree(site):
    Path("tree.dat").write_text(site.tree_text())
    log = run("glpsol", "-m", Path(__file__).with_name("tree.mod"), "-d", "tree.dat", "--cuts")
    assert "INTEGER OPTIMAL" in log, log
    return float(Path("optimum.txt").read_text())


def gap_percent(site):
    """Caps on two peaks multiply, so their gap is dear to close."""
    return [0.0001, 0.05, 3][len(site.peak_prices)]


def train(site):
    """The bound, and the least and the most that the policy is said to cost."""
    Path("system.ini").write_text(site.system_text())
    Path("lattice.csv").write_text(site.lattice_text())
    run("sddp-train", "system.ini", "lattice.csv", "--gap", str(gap_percent(site)),
        "--threads", "1", "--log", "log.csv", "-o", "p.policy")
    last = list(csv.DictReader(Path("log.csv").open()))[-1]
    cost, halfwidth = float(last["upper_bound"]), float(last["upper_halfwidth"])
    return float(last["lower_bound"]), cost - halfwidth, cost + halfwidth


def simulate(site):
    """Each policy's expected cost, with every row checked on the way."""
    text = run("policy-sim", "p.policy", "--exact", "--threads", "1", "--policies", POLICIES)
    costs = defaultdict(float)
    for (policy, _), rows in groupby(csv.DictReader(text.splitlines()),
                                     lambda row: (row["policy"], row["path"])):
        path = check_rows.Path(site)
        for row in rows:
            try:
                costs[policy] += float(row["probability"]) * path.check(row)
            except AssertionError as fault:
                raise AssertionError(f"{fault}, in {row}") from None
    assert sorted(costs) == sorted(POLICIES.split(","))
    return costs


def check(site):
    optimum, (bound, least, promised) = solve_tree(site), train(site)
    costs = simulate(site)
    noise = 2e-6 * (abs(optimum) + 1000 * site.size)
    figures = f"optimum {optimum}, bound {bound}, promised {promised}, {dict(costs)}"
    assert bound <= optimum + noise, f"the bound is too high: {figures}"
    assert least - noise <= costs["sddp"] <= promised + noise, f"the cost is misstated: {figures}"
    assert costs["foresight"] <= optimum + noise, f"foresight is beaten: {figures}"
    is_known = all(len(stage.nodes) == 1 for stage in site.stages)
    for policy, cost in costs.items():
        may_be_less = policy == "no-battery" or (policy == "foresight" and not is_known)
        assert may_be_less or cost >= optimum - noise, f"{policy} beats the optimum: {figures}"
    if len(site.batteries) < 2:
        allowed = gap_percent(site) / 100 * abs(optimum) + noise
        assert promised - bound <= allowed, f"the gap is open: {figures}"


def main(kind, first, last):
    for seed in range(int(first), int(last) + 1):
        draws = random.Random(f"{kind} {seed}")
        features = {FEATURES[seed % len(FEATURES)]}
        if kind != "alone":
            features |= set(draws.sample(FEATURES, draws.choice([2, 4, 8, len(FEATURES)])))
        print(kind, seed, *sorted(features), flush=True)
        check(Site(f"{kind} {seed}", features, {"unlike": 2, "none": 0}.get(kind, 1)))


main(*sys.argv[1:])
