"""A seeded random site and lattice, written for the tools and, as a tree, for tree.mod.

Powers and energies are in units of `size` MW, so that the MILP is well scaled at every size.
"""
import random
from datetime import datetime, timedelta
from types import SimpleNamespace as Record

FEATURES = ("switched", "timers", "sets", "fuel", "negative", "dear_export", "formula", "calendar",
            "peak", "windows", "inverter", "ceiling", "reserve", "pv_only", "export_above")
NO_LIMIT = 100


def minutes_of(stage):
    return [stage.start + timedelta(minutes=m) for m in range(stage.minutes)]


class Site:
    def __init__(self, seed, features, battery_count):
        self.draws = random.Random(seed)
        self.features = features
        self.size = 10.0 ** self.draws.randint(-3, 3)
        self.lost_load = self.draws.choice([900, 5000, 20000])
        self.inverter = self.number(0.4, 1.5) if "inverter" in features else NO_LIMIT
        self.batteries = [self.draw_battery(f"b{i}") for i in range(battery_count)]
        self.generators = self.draw_generators()
        self.draw_grid()
        self.draw_lattice()

    def number(self, low, high):
        """Round as often as not, since ties and shared kinks hide there."""
        return round(self.draws.uniform(low, high), self.draws.choice([1, 4]))

    def sometimes(self, value, otherwise=0):
        return value if self.draws.random() < 0.5 else otherwise

    def draw_battery(self, name):
        has, energy = self.features, self.number(1, 4)
        lowest = self.sometimes(round(0.1 * energy, 5))
        top = round(energy * self.number(0.7, 0.9), 5) if "ceiling" in has else energy

        def level():
            return round(lowest + self.number(0.1, 0.9) * (top - lowest), 5)
        return Record(
            name=name, energy=energy, top=top, lowest=lowest, initial=level(),
            charge=self.number(0.3, 2), discharge=self.number(0.3, 2),
            eta=self.sometimes(self.number(0.7, 1), 1), mu=self.sometimes(self.number(0.7, 1), 1),
            leak=self.sometimes(0.03), wear=self.sometimes(self.number(0, 30)),
            worth=self.sometimes(self.number(0, 150)), pv_only=int("pv_only" in has),
            reserve=level() if "reserve" in has else 0,
            export_above=self.sometimes(level(), top) if "export_above" in has else 0)

    def draw_generators(self):
        has = self.features
        switched = int(bool(has & {"switched", "timers", "sets", "fuel"}))
        most, fuelled = self.number(0.6, 2), "fuel" in has
        generator = Record(
            name="g", switched=switched, count=2 if "sets" in has else 1, most=most,
            least=round(most * self.number(0, 0.7), 5) * (switched or self.sometimes(1)),
            cost=self.number(60, 250), running_cost=switched * self.number(0, 120),
            starting=switched * self.number(0, 150),
            up=self.draws.choice([0, 1, 1.5]) if "timers" in has else 0,
            down=self.draws.choice([0.75, 2]) if "timers" in has else 0,
            fuel_price=fuelled * 1.2, slope=fuelled * self.number(50, 90),
            idle=fuelled * self.number(5, 30))
        generator.fuel = generator.cost + generator.fuel_price * generator.slope
        generator.running = generator.running_cost + generator.fuel_price * generator.idle
        return [generator] if switched or self.sometimes(True) else []

    def draw_grid(self):
        has = self.features
        self.buy_limit, self.sell_limit = self.number(0.3, 2.5), self.number(0.2, 2)
        self.factor = self.number(1, 1.3) if "formula" in has else 1
        self.fee = self.number(5, 60) if "formula" in has else 0
        self.late_fee = self.number(70, 150) if "calendar" in has else None
        self.premium = self.number(20, 120) if "dear_export" in has else -self.number(0, 50)
        self.peak_prices = [self.number(20, 900)] if has & {"peak", "windows"} else []
        self.peak_prices += [self.number(20, 900)] if "windows" in has else []

    def draw_lattice(self):
        self.dated = "calendar" in self.features or self.sometimes(True)
        start = datetime(2025, 1, 31, self.draws.choice([21, 22, 23]))  # a Friday
        uneven, usual = self.sometimes(True), self.draws.choice([30, 60])
        widths = self.draws.choice([[1, 2, 2, 2], [2, 1, 3, 1], [1, 1, 2, 1, 2], [1] * 7, [2, 3]])
        self.stages = []
        for t, width in enumerate(widths):
            minutes = self.draws.choice([30, 60]) if uneven else usual
            minutes = 30 if start.minute else minutes
            nodes = [self.draw_node() for _ in range(width)]
            arrival = [self.draw_odds(width) for _ in range(widths[t - 1] if t else 1)]
            self.stages.append(Record(start=start, minutes=minutes, nodes=nodes, arrival=arrival))
            start += timedelta(minutes=minutes)

    def draw_node(self):
        return Record(load=self.number(0, 2.5), pv=self.sometimes(self.number(0, 3)),
                      spot=self.number(-200 if "negative" in self.features else 60, 260))

    def draw_odds(self, count):
        cuts = [0] + sorted(self.draws.sample(range(1, 8), count - 1)) + [8]
        return [(high - low) / 8 for low, high in zip(cuts, cuts[1:])]

    def buy_price(self, stage, node):
        fees = [self.late_fee if self.late_fee and time.month == 2 and time.weekday() > 4
                and time.hour < 1 else self.fee for time in minutes_of(stage)]
        return self.factor * node.spot + sum(fees) / len(fees)

    def counted_peaks(self, stage):
        windowed = len(self.peak_prices) > 1
        return {int(windowed and time.hour in (23, 0)) for time in minutes_of(stage)
                if self.peak_prices}

    def starts_month(self, t):
        return self.dated and t > 0 and self.stages[t].start.month != self.stages[t - 1].start.month

    def system_text(self):
        size, text = self.size, f"[system]\nlost_load_cost = {self.lost_load}\n"
        if self.inverter < NO_LIMIT:
            text += f"inverter_power = {self.inverter * size * 1000} kW\n"
        text += "".join(map(self.battery_text, self.batteries))
        text += "".join(map(self.generator_text, self.generators))
        text += f"[import buy]\nmax_power = {self.buy_limit * size}\n"
        text += f"cost = {self.factor} * column spot + {self.fee}"
        text += f", feb weekends 00:00-01:00 {self.late_fee}\n" if self.late_fee else "\n"
        if self.peak_prices:
            text += f"peak_cost = {self.peak_prices[0] / 1000} /kW"
            text += "".join(f", 23:00-01:00 {price} /MW" for price in self.peak_prices[1:]) + "\n"
        return text + (f"[export sell]\nmax_power = {self.sell_limit * size}\nprice = column spot "
                       f"{'-' if self.premium < 0 else '+'} {abs(self.premium)}\n")

    def battery_text(self, battery):
        sized = {"energy": battery.energy, "charge_power": battery.charge,
                 "discharge_power": battery.discharge, "initial": battery.initial,
                 "min_level": battery.lowest, "reserve": battery.reserve or None,
                 "max_level": battery.top if battery.top < battery.energy else None,
                 "export_above": battery.export_above or None}
        return (f"[battery {battery.name}]\ncharge_efficiency = {battery.eta}\n"
                f"discharge_efficiency = {battery.mu}\nself_discharge = {battery.leak} /hour\n"
                f"wear_cost = {battery.wear}\nend_value = {battery.worth}\n"
                f"charge_from = {'pv' if battery.pv_only else 'any'}\n"
                + "".join(f"{key} = {value * self.size}\n" for key, value in sized.items()
                          if value is not None))

    def generator_text(self, generator):
        size = self.size
        text = (f"[generator g]\nmax_power = {generator.most * size}\n"
                f"min_power = {generator.least * size}\ncost = {generator.cost}\n")
        if generator.switched:
            text += (f"running_cost = {generator.running_cost * size} /h\n"
                     f"start_cost = {generator.starting * size}\ncount = {generator.count}\n"
                     f"min_up_time = {generator.up} h\nmin_down_time = {generator.down} h\n")
        if generator.fuel_price:
            text += (f"fuel_price = {generator.fuel_price} /L\n"
                     f"fuel_slope = {generator.slope / 1000} L/kWh\n"
                     f"fuel_idle = {generator.idle * size} L/h\n")
        return text

    def lattice_text(self):
        def odds(t, i):
            row = self.stages[t].arrival[i] if t < len(self.stages) else []
            return row + [""] * (3 - len(row))
        rows = [["stage,node,time,hours,net_load_mw,pv_mw,spot,p1,p2,p3"]]
        if len(self.stages[0].nodes) > 1:
            rows.append([0, 1, "", "", "", "", ""] + odds(0, 0))
        for t, stage in enumerate(self.stages):
            time = stage.start.strftime("%Y-%m-%d %H:%M" if self.dated else "%H:%M")
            rows += [[t + 1, i + 1, time, stage.minutes / 60, (node.load - node.pv) * self.size,
                      node.pv * self.size, node.spot] + odds(t + 1, i)
                     for i, node in enumerate(stage.nodes)]
        return "".join(",".join(map(str, row)) + "\n" for row in rows)

    def unfold(self):
        """The nodes of the tree, numbered from 1, each with the numbers of those before it."""
        tree, front = [], [Record(number=0, index=0, probability=1, way=[])]
        for t, stage in enumerate(self.stages):
            first = len(tree)
            for before in front:
                for index, odds in enumerate(stage.arrival[before.index]):
                    tree.append(Record(number=len(tree) + 1, t=t, index=index, parent=before.number,
                                       probability=before.probability * odds,
                                       way=before.way + [before.number] * (t > 0)))
            front = tree[first:]
        return tree

    def tree_row(self, own):
        stage = self.stages[own.t]
        node = stage.nodes[own.index]
        return [own.number, own.parent, own.probability, int(own.t + 1 == len(self.stages)),
                stage.minutes / 60, (stage.start - self.stages[0].start) / timedelta(hours=1),
                node.load, node.pv, int(self.starts_month(own.t)), self.buy_price(stage, node),
                node.spot + self.premium]

    def tree_text(self):
        def table(heading, rows):
            return f"{heading} :=\n" + "".join(" ".join(map(str, r)) + "\n" for r in rows) + ";\n"

        def records(index, fields, items):
            return table(f"param : {index} : {fields}", (
                [i] + [getattr(item, field) for field in fields.split()]
                for i, item in enumerate(items)))
        tree = self.unfold()
        return "".join([
            *(f"param {name} := {getattr(self, name)};\n"
              for name in ("size", "lost_load", "inverter", "buy_limit", "sell_limit")),
            table("param : N : parent probability leaf hours start load pv new_month buy_price "
                  "sell_price", map(self.tree_row, tree)),
            table("set BEFORE", ([own.number, m] for own in tree for m in own.way)),
            table("param : W : peak_price", enumerate(self.peak_prices)),
            table("set COUNTS", ([own.number, w] for own in tree
                                 for w in self.counted_peaks(self.stages[own.t]))),
            records("B", "top charge discharge eta mu lowest initial leak wear worth reserve "
                    "export_above pv_only", self.batteries),
            records("G", "switched least most fuel running starting up down",
                    [g for g in self.generators for _ in range(g.count)]),
            "end;\n"])
