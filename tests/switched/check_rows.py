"""Checks the rows of one simulated path against the physics and the bill of a random site."""
from datetime import timedelta

NOISE = 2e-6  # rows have about seven digits


def at_most(low, high, what):
    assert low <= high + NOISE * (1 + abs(high)), f"{what}: {low} is over {high}"


def same(one, other, what, scale=1):
    assert abs(one - other) <= 5 * NOISE * (scale + abs(other)), f"{what}: {one} is not {other}"


class Path:
    def __init__(self, site):
        self.site = site
        self.levels = {battery.name: battery.initial for battery in site.batteries}
        self.peaks = [0] * len(site.peak_prices)
        self.running, self.starts, self.stops = 0, [], []

    def check(self, row):
        """Returns the row's cost, having worked it out anew."""
        site, t = self.site, int(row["stage"]) - 1
        self.stage = site.stages[t]
        self.node = self.stage.nodes[int(row["node"]) - 1]
        self.hours = self.stage.minutes / 60
        self.row = row
        cost = self.hours * site.lost_load * self.get("shed_mw") + self.check_grid(t)
        cost += sum(self.check_battery(b, t + 1 == len(site.stages)) for b in site.batteries)
        cost += sum(map(self.check_generator, site.generators))
        self.check_bus()
        same(self.get("cost"), cost, "the bill", scale=1000)
        same(self.get("cost"), sum(self.get(name) for name in row if name.startswith("cost.")),
             "the parts of the bill", scale=1000)
        return cost * site.size

    def get(self, column):
        return float(self.row[column]) / self.site.size

    def check_grid(self, t):
        site, bought, sold = self.site, self.get("buy.mw"), self.get("sell.export_mw")
        assert min(bought, sold) == 0, "it imports and exports"
        at_most(bought, site.buy_limit, "import")
        at_most(sold, site.sell_limit, "export")
        cost = self.hours * (site.buy_price(self.stage, self.node) * bought
                             - (self.node.spot + site.premium) * sold)
        if site.starts_month(t):
            self.peaks = [0] * len(self.peaks)
        for w in site.counted_peaks(self.stage):
            cost += site.peak_prices[w] * max(0, bought - self.peaks[w])
            self.peaks[w] = max(self.peaks[w], bought)
        return cost

    def check_battery(self, battery, is_last):
        into, out, level = (self.get(f"{battery.name}.{column}")
                            for column in ("charge_mw", "discharge_mw", "stored_mwh"))
        assert min(into, out) == 0, "it charges and discharges"
        at_most(into, battery.charge, "charge")
        at_most(out, battery.discharge, "discharge")
        at_most(level, battery.top, "level")
        at_most(battery.lowest, level, "least level")
        kept = (1 - battery.leak) ** self.hours * (self.levels[battery.name] - battery.lowest)
        if self.row["policy"] != "no-battery":
            gained = self.hours * (battery.eta * into - out / battery.mu)
            same(level, battery.lowest + kept + gained, "level")
        self.levels[battery.name] = level
        return (self.hours * battery.wear * out
                + is_last * battery.worth * (battery.initial - level))

    def check_generator(self, generator):
        sets = int(self.row["g.on"]) if generator.switched else 1
        at_most(sets * generator.least, self.get("g.mw"), "least output")
        at_most(self.get("g.mw"), sets * generator.most, "output")
        now, started = self.stage.start, max(0, sets - self.running)
        self.starts += [now] * started
        self.stops += [now] * max(0, self.running - sets)
        self.running = sets
        must_run = sum(now < time + timedelta(hours=generator.up) for time in self.starts)
        must_rest = sum(now < time + timedelta(hours=generator.down) for time in self.stops)
        assert must_run <= sets <= generator.count - must_rest, "a least time is broken"
        return (self.hours * (generator.fuel * self.get("g.mw") + generator.running * sets)
                + generator.starting * started)

    def flow(self, column, counts=lambda battery: True):
        return sum(self.get(f"{b.name}.{column}") for b in self.site.batteries if counts(b))

    def check_bus(self):
        site, node, spill = self.site, self.node, self.get("spill_mw")
        stored = self.flow("charge_mw") - self.flow("discharge_mw")
        made = sum(self.get("g.mw") for _ in site.generators)
        same(node.pv - spill + made + self.get("buy.mw") + self.get("shed_mw"),
             node.load + stored + self.get("sell.export_mw"), "the balance")
        at_most(spill, node.pv + sum(self.running * g.least for g in site.generators), "spill")
        at_most(max(0, node.pv - spill) - stored, site.inverter, "the inverter")
        at_most(self.flow("charge_mw", lambda b: b.pv_only),
                max(0, node.pv - min(node.load, site.inverter)), "charge from PV")
        unmet = max(0, node.load - min(node.pv, site.inverter))
        supply = site.buy_limit + sum(g.count * g.most for g in site.generators)
        at_most(self.get("shed_mw"), unmet, "shedding")
        at_most(self.flow("discharge_mw", lambda b: self.levels[b.name] < b.export_above - NOISE),
                unmet, "discharge below export_above")
        at_most(self.flow("discharge_mw", lambda b: self.levels[b.name] < b.reserve - NOISE),
                max(0, unmet - supply), "discharge of the reserve")
