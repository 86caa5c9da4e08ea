#!/usr/bin/env python3
"""random_histories.py FIRST_SEED COUNT: writes a known series in random mixtures of layouts and
counter faults, here in this folder. series-tidy must give it back or refuse it.

Prints "READ REFUSED", and stops with the seed at the first misread.
"""
import datetime
import gzip
import math
import random
import subprocess
import sys

import write_workbook


class Case:
    """Whole Wh in each step of two to four days, and how they are written."""

    def __init__(self, seed):
        self.random = rng = random.Random(seed)
        self.minutes = rng.choice([15, 30, 60])
        self.per_day = 1440 // self.minutes
        self.start = datetime.datetime(2023, rng.choice([1, 5, 6, 7, 12]), rng.randint(13, 26))
        is_pv = rng.random() < 0.3
        self.wh = [self.draw(i, is_pv) for i in range(rng.randint(2, 4) * self.per_day)]
        self.flags = []
        self.spread = set()  # steps whose start a counter does not show, so only sums are known
        self.is_counter = False

    def draw(self, step, is_pv):
        hour = step % self.per_day * self.minutes / 60
        kw = 5 * max(0, math.sin((hour - 6) / 12 * math.pi)) if is_pv else 1
        return round(kw * self.random.uniform(0.2, 1.5) * self.minutes * 1000 / 60)

    def time(self, step):
        return self.start + datetime.timedelta(minutes=step * self.minutes)


def number(wh):
    return f"{wh / 1000:.4f}"


def as_energy(case):
    return ["Energy (kWh)"], [(i, [number(wh)]) for i, wh in enumerate(case.wh)]


def as_power(case):
    return ["Power (W)"], [(i, [str(wh * 60 // case.minutes)]) for i, wh in enumerate(case.wh)]


def is_night(case, step):
    return not 7 <= case.time(step).hour < 22


def as_register_columns(case):
    idle = case.random.choice(["0", ""])
    case.flags += ["--sum", "--column", "Night", "--column", "Day"]
    return ["Night (kWh)", "Day (kWh)"], [
        (i, [number(wh), idle] if is_night(case, i) else [idle, number(wh)])
        for i, wh in enumerate(case.wh)]


def as_register_rows(case):
    case.flags += ["--sum", "--where", "Night", "--where", "Day"]
    return ["Register", "Energy (kWh)"], [
        row for i, wh in enumerate(case.wh)
        for row in [(i, ["Night" if is_night(case, i) else "Day", number(wh)]),
                    (i, ["Export", number(wh % 7)])]]


def as_inverters(case):
    case.flags += ["--sum", "--where", "east", "--where", "west"]
    return ["Inverter", "Energy (kWh)"], [
        row for i, wh in enumerate(case.wh)
        for row in [(i, ["east", number(wh // 3)]), (i, ["west", number(wh - wh // 3)])]]


def as_changes(case):
    for i in range(1, len(case.wh) - 2):
        case.wh[i] = case.wh[i - 1] if case.random.random() < 0.7 else case.wh[i]
    case.flags += ["--hold"]
    names, rows = as_power(case)
    rows = [(i, cells) for i, cells in rows if i == 0 or case.wh[i] != case.wh[i - 1]]
    return names, rows + [(len(case.wh), ["unavailable"])]


def as_counter(case):
    rng = case.random
    case.flags += ["--cumulative"]
    case.is_counter = True
    reset_at = rng.choice([None, None, 0, rng.randrange(case.per_day)])
    levels = [rng.randint(10**5, 10**7) if reset_at is None else 0]
    for i, wh in enumerate(case.wh):
        # A reset shows only if the reading falls well.
        is_reset = i % case.per_day == reset_at and levels[-1] > 2 * wh
        levels.append(wh + (0 if is_reset else levels[-1]))
    cells = [number(level) for level in levels]
    for at in rng.sample(range(4, len(cells) - 8, 8), rng.randint(0, 3)):
        fault = rng.choice(["zero", "dip", "spike", "unavailable", "gap"])
        length = rng.randint(1, 3) if fault != "dip" else 1
        # What a counter rose before a reset that it hides is lost to any reader.
        if reset_at is not None and any(i % case.per_day == reset_at
                                        for i in range(at - 3, at + length + 2)):
            continue
        if reset_at is not None and levels[at - 1] < 5 * max(case.wh):
            continue  # so low a reading cannot be told from a reset
        for i in range(at, at + length):
            cells[i] = {"zero": "0", "dip": number(levels[at - 1] - rng.randint(1, 40)),
                        "spike": "4294967.2950", "unavailable": fault, "gap": None}[fault]
            case.spread.add(i)
    return [rng.choice(["Total (kWh)", "kWh"])], [(i, [c]) for i, c in enumerate(cells) if c]


def time_forms(case):
    """Each is the names of its columns, and a function from a step to their cells."""
    def at(step, form):
        return case.time(step).strftime(form)
    iso = "%Y-%m-%d %H:%M"
    moments = [
        (["time"], lambda i: [at(i, iso)]),
        (["Timestamp"], lambda i: [at(i, "%Y-%m-%dT%H:%M:%S.000Z")]),
        (["Datum", "Uhrzeit"], lambda i: [at(i, "%d.%m.%Y"), at(i, "%H:%M")]),
        (["Date", "Time"], lambda i: [at(i, "%Y-%m-%d"), at(i, "%H:%M")]),
        (["Time"], lambda i: [at(i, "%m/%d/%Y %I:%M %p PST")]),
    ]
    intervals = [
        (["Interval end"], lambda i: [at(i + 1, iso)]),
        (["Period"], lambda i: [f"{at(i, iso)} to {at(i + 1, iso)}"]),
        (["date", "revision_date", "start_time", "end_time"], lambda i: [
            at(i, "%m/%d/%Y"), at(i + case.per_day, "%m/%d/%Y 07:%d:35"), at(i, "%H:%M"),
            at(i + 1, "%H:%M")]),
    ]
    return moments if case.is_counter or "--hold" in case.flags else moments + intervals


def in_rows(case):
    """Returns tables, each a file."""
    rng = case.random
    names, rows = rng.choice([as_energy, as_power, as_register_columns, as_register_rows,
                              as_inverters, as_changes, as_counter, as_counter, as_counter])(case)
    if rng.random() < 0.3:
        decoy = rng.choice(["Gas", "Water (m3)", "Cost", "Voltage (V)", "Price (EUR/kWh)"])
        names = [decoy] + names
        rows = [(i, [f"{rng.random():.2f}"] + cells) for i, cells in rows]
    time_names, time_cells = rng.choice(time_forms(case))
    heading = rng.choice([[], [["Logger export"], []], [
        ["Site", "Shed"], ["First reading", "5/14/24 0:00"], ["Last reading", "5/14/24 7:00"]]])
    heading = heading + [time_names + names]
    if rng.random() < 0.2:
        rows.reverse()
    days = {}
    for i, cells in rows:
        days.setdefault(min(i, len(case.wh) - 1) // case.per_day, []).append(time_cells(i) + cells)
    parts = list(days.values())
    joining = rng.choice(["whole", "whole", "blocks", "files"])
    if joining == "whole":
        return [heading + sum(parts, [])]
    rng.shuffle(parts)
    tables = [heading + part for part in parts]
    return tables if joining == "files" else [sum(tables, [])]


def day_values(case, day, scale=1):
    return [number(wh * scale) for wh in case.wh[day * case.per_day:(day + 1) * case.per_day]]


def each_day(case, form):
    return [(day, case.time(day * case.per_day).strftime(form))
            for day in range(len(case.wh) // case.per_day)]


def in_flow_blocks(case):
    case.flags += ["--column", "Import"]
    table = []
    for day, date in each_day(case, "%Y-%m-%d"):
        for flow, scale in case.random.sample([("Import", 1), ("Export", 3)], 2):
            table += [[f"Data for {date}"], [f"{flow} period", f"{flow} (kWh)"]]
            table += [[f"{date} {case.time(i):%H:%M}", value]
                      for i, value in enumerate(day_values(case, day, scale))]
    return [table]


def in_day_rows(case):
    case.flags += ["--unit", "kWh"]
    name = case.random.choice([lambda i: f"{case.time(i):%H:%M}", lambda i: str(i + 1),
                               lambda i: str(i * case.minutes / 60)])
    return [[["Date"] + [name(i) for i in range(case.per_day)]] +
            [[date] + day_values(case, day) for day, date in each_day(case, "%Y-%m-%d")]]


def in_day_columns(case):
    days = each_day(case, "%Y-%m-%d")
    return [[["Time (kWh)"] + [date for _, date in days]] +
            [[f"{case.time(i):%H:%M}"] + [day_values(case, day)[i] for day, _ in days]
             for i in range(case.per_day)]]


def in_sensor_rows(case):
    case.flags += ["--where", "sensor.house"]
    return [[["entity_id", "type", "unit"] +
             [f"{case.time(i):%Y-%m-%dT%H:%M}:00.000Z" for i in range(len(case.wh))],
             ["sensor.gas", "gas_consumption", "m³"] + [number(wh % 9) for wh in case.wh],
             ["sensor.house", "grid_consumption", "kWh"] + [number(wh) for wh in case.wh]]]


def in_nem12(case):
    case.flags += ["--where", "E1"]
    table = [["100", "NEM12", "202401010000", "A", "B"]]
    for suffix, scale in case.random.sample([("E1", 1), ("B1", 3)], 2):
        table.append(["200", "6000000001", "E1B1", "1", suffix, "", "7", "kWh", str(case.minutes)])
        table += [["300", date] + day_values(case, day, scale) + ["A", "", "", "20240101000000"]
                  for day, date in each_day(case, "%Y%m%d")]
    return [table + [["900"]]]


def save(case, tables):
    rng = case.random
    container = rng.choice(["text", "text", "gzip", "xlsx"])
    separator = rng.choice(",;\t") if tables[0][0][0] != "100" else ","
    comment = rng.choice(["", "", '# {"unit": "none", "raw": "yes"}\n']) * (separator != ",")
    for index, table in enumerate(tables):
        if container == "xlsx":
            write_workbook.write(f"{index}.in", {"Data": table}, from_1904=rng.random() < 0.3)
            continue
        if separator == ";":
            table = [[c.replace(".", ",") if c.replace(".", "", 1).isdigit() else c for c in row]
                     for row in table]
        text = (comment + "".join(separator.join(row) + "\n" for row in table)).encode()
        with open(f"{index}.in", "wb") as file:
            file.write(gzip.compress(text) if container == "gzip" else text)
    return [f"{index}.in" for index in range(len(tables))]


def misread(case, output):
    rows = [line.split(",") for line in output.splitlines()[1:]]
    if [time for time, _ in rows] != [f"{case.time(i):%F %H:%M}" for i in range(len(case.wh))]:
        return "the times differ"
    error = 0
    for i, (time, mw) in enumerate(rows):
        error += float(mw or "nan") * 1e6 * case.minutes / 60 - case.wh[i]
        if i + 1 not in case.spread and not abs(error) < 0.01:
            return f"the energy up to {time} is off by {error} Wh"
    return None


def tidy(*arguments):
    return subprocess.run(["series-tidy", *arguments], capture_output=True, text=True)


def check(seed):
    """Whether the files were read."""
    case = Case(seed)
    layouts = [in_rows] * 10 + [in_flow_blocks, in_day_rows, in_day_columns, in_sensor_rows,
                                in_nem12]
    files = save(case, case.random.choice(layouts)(case))
    run = tidy(*files, *case.flags, "--step", f"{case.minutes}m")
    problem = misread(case, run.stdout) if run.returncode == 0 else None
    if run.returncode not in (0, 1):
        problem = f"status {run.returncode}"
    if case.is_counter and "--cumulative" not in tidy(*files).stderr and run.returncode == 0:
        problem = "the counter is not recognised"
    if problem:
        sys.exit(f"seed {seed}: {problem}\n{' '.join(run.args)}\n{run.stderr}")
    if run.returncode:
        print(f"seed {seed}: {run.stderr}", end="", file=sys.stderr)
    return run.returncode == 0


if __name__ == "__main__":
    first, count = map(int, sys.argv[1:])
    read = sum(check(seed) for seed in range(first, first + count))
    print(read, count - read)
