"""Seeded random sites that use every key of docs/model.md, and a check of their trajectories.

    random_sites.py write SEED    writes system.ini, lattice.csv and feed.csv
    random_sites.py check SEED    checks the rows on standard input: paths of that lattice
    random_sites.py follow SEED   likewise, for the answers to feed.csv

The check knows only the manual: it shares no code and no arithmetic with the tools.
"""
import csv
import random
import sys
from datetime import datetime, timedelta
from types import SimpleNamespace

STAGES = 5
SLACK = 2e-6
MIDNIGHT = datetime(2024, 6, 1)  # a Friday in May turns into a Saturday in June


class Site:
    """Powers and energies are in units of `size` MW, and money in units of `size`."""

    def __init__(self, seed):
        self.random = random.Random(seed)
        self.size = 10.0 ** self.random.randint(-3, 3)
        self.minutes = self.random.choice([30, 60, 120])
        self.hours = self.minutes / 60
        self.lost_load = self.random.choice([900, 20000])
        self.inverter = self.maybe(0.3, 0.4, 1.2, None)
        self.batteries = [self.battery(f"b{i}") for i in range(self.random.choice([0, 1, 1, 1, 2]))]
        self.generators = [self.generator(i) for i in range(self.random.choice([0, 0, 1, 1, 2]))]
        self.import_limit = self.maybe(0.8, 0.2, 1.5, 0)
        self.export_limit = self.maybe(0.7, 0.2, 1.5, 0)
        self.factor = self.between(1, 1.2)
        self.fees = [self.between(0, 60) for _ in range(3)]
        self.bonus = self.maybe(0.4, 20, 90, -10)
        self.peak_costs = [self.maybe(0.4, 50, 400, 0), self.maybe(0.3, 50, 400, 0)]
        self.lowest_spot = self.random.choice([-150, 20])
        start = MIDNIGHT - timedelta(minutes=self.minutes * self.random.randint(1, 3))
        self.times = [start + timedelta(minutes=self.minutes * t) for t in range(STAGES)]
        self.nodes = [[self.weather(1) for _ in range(2 if t else 1)] for t in range(STAGES)]
        self.feed = [self.weather(2) for _ in range(STAGES)]

    def between(self, low, high):
        return round(self.random.uniform(low, high), 2)

    def maybe(self, chance, low, high, otherwise):
        return self.between(low, high) if self.random.random() < chance else otherwise

    def weather(self, spread):
        return SimpleNamespace(
            pv=self.maybe(0.6, 0, 1.6 * spread, 0), load=self.between(0.1, 1.3 * spread),
            spot=self.between(self.lowest_spot * spread, 200))

    def battery(self, name):
        return SimpleNamespace(
            name=name, energy=self.between(1, 3), power=self.between(0.3, 1.2),
            efficiency=self.maybe(0.8, 0.8, 0.97, 1), leak=self.maybe(0.2, 0.01, 0.05, 0),
            low=self.maybe(0.4, 0.05, 0.15, 0), high=self.maybe(0.3, 0.8, 0.95, 1),
            initial=self.between(0.15, 0.8), reserve=self.maybe(0.3, 0.2, 0.6, 0),
            export_above=self.random.choice([0, 0, 0, 1, self.between(0.3, 0.7)]),
            pv_only=self.random.random() < 0.25, wear=self.maybe(0.5, 1, 30, 0),
            worth=self.maybe(0.6, 20, 150, 0))

    def generator(self, index):
        most = self.between(0.4, 1)
        held = index == 0
        return SimpleNamespace(
            name=f"g{index}", count=self.random.choice([1, 1, 2]), most=most,
            least=self.maybe(0.8, 0.1, 0.3, 0), cost=self.between(20, 150),
            running=self.maybe(0.7, 1, 40, 0), start=self.maybe(0.7, 1, 60, 0),
            fuel=self.maybe(0.4, 0.2, 0.6, 0), ramp=self.maybe(0.15, 0.1, 0.4, None),
            up=self.random.choice([0, 1.5, 3]) * self.hours * held,
            down=self.random.choice([0, 2, 3]) * self.hours * held)

    def fee(self, time):
        """The mean over a step of the schedule in system_lines, minute by minute."""
        def at(moment):
            if moment.month == 6 and moment.weekday() >= 5 and moment.hour < 1:
                return self.fees[2]
            late = (moment.hour, moment.minute) >= (23, 15) or moment.hour < 2
            return self.fees[1] if late else self.fees[0]
        return sum(at(time + timedelta(minutes=m)) for m in range(self.minutes)) / self.minutes

    def peak_ranges(self, time):
        """Those that the step touches: 1 is from 23:00 to 01:00, and 0 the rest."""
        return {int((time + timedelta(minutes=m)).hour in (23, 0)) for m in range(self.minutes)}

    def system_lines(self):
        k = self.size
        yield f"[system]\nlost_load_cost = {self.lost_load}"
        if self.inverter:
            yield f"inverter_power = {self.inverter * k:g}"
        for b in self.batteries:
            yield f"[battery {b.name}]\nenergy = {b.energy * k:g}"
            yield f"charge_power = {b.power * k:g}\ndischarge_power = {b.power * k:g}"
            yield f"charge_efficiency = {b.efficiency}\ndischarge_efficiency = {b.efficiency}"
            yield f"self_discharge = {b.leak}/h\nwear_cost = {b.wear}\nend_value = {b.worth}"
            for key, share in [("min_level", b.low), ("max_level", b.high), ("initial", b.initial),
                               ("reserve", b.reserve), ("export_above", b.export_above)]:
                yield f"{key} = {100 * share:g}%"
            yield f"charge_from = {'pv' if b.pv_only else 'any'}"
        for g in self.generators:
            yield f"[generator {g.name}]\ncount = {g.count}\ncost = {g.cost}"
            yield f"max_power = {g.most * k:g}\nmin_power = {g.least * k:g}"
            yield f"running_cost = {g.running * k:g} /h\nstart_cost = {g.start * k:g}"
            yield f"min_up_time = {g.up:g} h\nmin_down_time = {60 * g.down:g} min"
            if g.fuel:
                yield f"fuel_price = {g.fuel} /L\nfuel_slope = 0.25 L/kWh"
                yield f"fuel_idle = {20 * k:g} L/h"
            if g.ramp:
                yield f"ramp_up = {g.ramp * k:g}\nramp_down = {g.ramp * k:g}"
        yield f"[import buy]\nmax_power = {self.import_limit * k:g}"
        yield (f"cost = {self.factor} * column spot + {self.fees[0]}, 23:15-02:00 {self.fees[1]}, "
               f"jun-aug weekends 00:00-01:00 {self.fees[2]}")
        yield f"peak_cost = {self.peak_costs[0]}, 23:00-01:00 {self.peak_costs[1]}"
        yield f"[export sell]\nmax_power = {self.export_limit * k:g}"
        yield f"price = column spot {'+' if self.bonus > 0 else '-'} {abs(self.bonus)}"

    def cells(self, t, now):
        return (f"{self.times[t]:%Y-%m-%d %H:%M},{(now.load - now.pv) * self.size:g},"
                f"{now.pv * self.size:g},{now.spot}")

    def write(self):
        with open("system.ini", "w") as file:
            print(*self.system_lines(), sep="\n", file=file)
        with open("lattice.csv", "w") as file:
            print("stage,node,hours,time,net_load_mw,pv_mw,spot,p1,p2", file=file)
            for t, nodes in enumerate(self.nodes):
                for n, now in enumerate(nodes):
                    onward = "," if t == STAGES - 1 else ["0.7,0.3", "0.4,0.6"][n]
                    print(f"{t + 1},{n + 1},{self.hours},{self.cells(t, now)},{onward}", file=file)
        with open("feed.csv", "w") as file:
            print("time,net_load_mw,pv_mw,spot", file=file)
            print(*(self.cells(t, now) for t, now in enumerate(self.feed)), sep="\n", file=file)


class Path:
    """Follows one policy along one path."""

    def __init__(self, site):
        self.site = site
        self.levels = {b.name: b.initial * b.energy for b in site.batteries}
        self.sets = {g.name: [0] for g in site.generators}
        self.above_least = {g.name: 0 for g in site.generators}
        self.peaks = [0, 0]
        self.row = {}
        self.bill = {}

    def expect(self, holds, what):
        if not holds:
            sys.exit(f"{what}, in {self.row}")

    def at_most(self, value, limit, what):
        self.expect(value <= limit + SLACK * (1 + abs(limit)), f"{what}: {value} > {limit}")

    def equal(self, value, expected, what):
        self.at_most(value, expected, what)
        self.at_most(expected, value, what)

    def field(self, name):
        return float(self.row[name]) / self.site.size

    def flow(self, name, limit):
        self.expect(self.field(name) >= 0, f"{name} is negative")
        self.at_most(self.field(name), limit, name)
        return self.field(name)

    def batteries(self, now, lacking, shortfall):
        """Returns what they give to the bus."""
        hours, given = self.site.hours, 0
        from_reserve = for_load = from_pv = 0
        for b in self.site.batteries:
            charge = self.flow(f"{b.name}.charge_mw", b.power)
            discharge = self.flow(f"{b.name}.discharge_mw", b.power)
            level, low = self.flow(f"{b.name}.stored_mwh", b.high * b.energy), b.low * b.energy
            self.expect(charge == 0 or discharge == 0, "it charges and discharges")
            self.at_most(low, level, "min_level")
            kept = 1 if self.row["policy"] == "no-battery" else (1 - b.leak) ** hours
            gain = hours * (charge * b.efficiency - discharge / b.efficiency)
            self.equal(level, low + kept * (self.levels[b.name] - low) + gain, "storage balance")
            from_reserve += discharge * (level < b.reserve * b.energy - SLACK)
            for_load += discharge * (level < b.export_above * b.energy - SLACK)
            from_pv += charge * b.pv_only
            if b.wear:
                self.bill[b.name] = hours * b.wear * discharge
            self.levels[b.name] = level
            given += discharge - charge
        self.at_most(from_reserve, max(lacking, 0), "reserve")
        self.at_most(for_load, shortfall, "export_above")
        self.at_most(from_pv, now.pv - (now.load - shortfall), "charge_from")
        return given

    def switching(self, g, sets):
        """Returns the starts."""
        history = self.sets[g.name]
        changes = [after - before for before, after in zip(history, history[1:])]
        ages = [(len(changes) - t) * self.site.hours for t in range(len(changes))]
        held_on = sum(c for c, age in zip(changes, ages) if c > 0 and age < g.up)
        held_off = sum(-c for c, age in zip(changes, ages) if c < 0 and age < g.down)
        self.expect(held_on <= sets <= g.count - held_off, "min_up_time or min_down_time")
        history.append(sets)
        return max(sets - history[-2], 0)

    def generator(self, g):
        """Returns its output, and how much of that may be spilled."""
        hours, sets = self.site.hours, int(self.row[f"{g.name}.on"])
        output = self.flow(f"{g.name}.mw", sets * g.most)
        self.at_most(sets * g.least, output, "min_power")
        starts = self.switching(g, sets)
        self.equal(int(self.row[f"{g.name}.starts"]), starts, "starts")
        rise = output - sets * g.least - self.above_least[g.name]
        self.above_least[g.name] += rise
        if g.ramp:
            self.at_most(rise, hours * g.ramp * sets, "ramp_up")
            self.at_most(-rise, hours * g.ramp * self.sets[g.name][-2], "ramp_down")
        litres = hours * (250 * output + 20 * sets)
        if g.fuel:
            self.equal(self.field(f"{g.name}.fuel_litres"), litres, "litres")
        self.bill[g.name] = (hours * (g.cost * output + g.running * sets) + g.start * starts
                             + g.fuel * litres)
        return output, output if g.ramp else sets * g.least

    def grid(self, time, now):
        """Returns what it gives to the bus."""
        site = self.site
        bought = self.flow("buy.mw", site.import_limit)
        sold = self.flow("sell.export_mw", site.export_limit)
        self.expect(bought == 0 or sold == 0, "it imports and exports")
        self.bill["buy"] = site.hours * bought * (site.factor * now.spot + site.fee(time))
        self.bill["sell"] = -site.hours * sold * (now.spot + site.bonus)
        if time == MIDNIGHT:
            self.peaks = [0, 0]
        if any(site.peak_costs):
            self.bill["buy.peak"] = 0
            for r in site.peak_ranges(time):
                self.bill["buy.peak"] += site.peak_costs[r] * max(bought - self.peaks[r], 0)
                self.peaks[r] = max(bought, self.peaks[r])
        return bought - sold

    def step(self, row, time, now, is_last):
        site, self.row, self.bill = self.site, row, {}
        inverter = site.inverter or float("inf")
        shortfall = max(now.load - min(now.pv, inverter), 0)
        supply = site.import_limit + sum(g.count * g.most for g in site.generators)
        stored = self.batteries(now, shortfall - supply, shortfall)
        made = [self.generator(g) for g in site.generators]
        shed = self.flow("shed_mw", shortfall)
        spill = self.flow("spill_mw", now.pv + sum(forced for _, forced in made))
        others = self.grid(time, now) + sum(output for output, _ in made) + shed
        self.equal(self.field("net_load_mw"), now.load - now.pv, "net load")
        self.equal(now.load + spill, now.pv + stored + others, "power balance")
        self.at_most(max(now.pv - spill, 0) + stored, inverter, "inverter_power")
        self.bill["shed"] = site.hours * site.lost_load * shed
        if any(b.worth for b in site.batteries):
            self.bill["end_value"] = is_last * sum(
                b.worth * (b.initial * b.energy - self.levels[b.name]) for b in site.batteries)
        self.expect({f"cost.{name}" for name in self.bill}
                    == {name for name in row if name.startswith("cost.")}, "the bill's items")
        for name, cost in self.bill.items():
            self.equal(self.field(f"cost.{name}") / 100, cost / 100, f"cost.{name}")
        self.equal(self.field("cost") / 100, sum(self.bill.values()) / 100, "cost")


def check(site, on_lattice):
    rows = list(csv.DictReader(sys.stdin))
    if not rows or len(rows) % STAGES:
        sys.exit(f"{len(rows)} rows are not whole paths")
    for row in rows:
        t = int(row["stage"]) - 1
        if t == 0:
            path = Path(site)
        now = site.nodes[t][int(row["node"]) - 1] if on_lattice else site.feed[t]
        path.step(row, site.times[t], now, on_lattice and t == STAGES - 1)


if __name__ == "__main__":
    if sys.argv[1] == "write":
        Site(int(sys.argv[2])).write()
    else:
        check(Site(int(sys.argv[2])), sys.argv[1] == "check")
