site-plan(1)

# NAME

site-plan - plan a site's coming hours

# SYNOPSIS

*site-plan* [_OPTION_]... _SYSTEM_ [_SITE_]

# DESCRIPTION

Reads a *sunkeep-system*(5) file and a *sunkeep-site*(5) table, and writes what
the site should do from now on. It uses PV and load from before *--at*, and every
price and forecast in the table. Its planner is that of *site-replay*(1).

It keeps nothing between runs, so tell it the state of the plant: *--level* for
each battery, *--running* for each switched generator, and *--peak* for each
import with a peak charge. What is not given is taken from the system file, with a
warning. A plan also comes out when measurements are stale or prices and forecasts
are missing, and a warning says what was estimated. A level below a battery's
*min_level*, or above its *max_level*, is taken as it is, with a warning.

Where _peak_cost_ is a schedule, *--peak* _NAME_ sets all its peaks. _NAME_.peak1 is
that of the first range, and so on, and _NAME_.peak that of the usual value.

A generator with a *min_up_time* or *min_down_time* also needs *--started* or
*--stopped*, once for each set that was switched within that time. A switch in the
course of a step counts from that step's end. Other sets are free to switch.

With *--fallback*, a value that is absent or impossible is taken from the row
before *--at* in an earlier plan's CSV. For a generator that is the row's
_NAME_.sets\_to\_run, and for a peak its _NAME_.peak\_mw. The file need not exist.

With *--lattice*, the table needs no history, and gives only the prices and limits
that the lattice lacks. The plan ends where the lattice does.

# OUTPUT

A row for each step, in MW, MWh and money per MWh. Powers and levels are means
over the futures that were considered, so later rows are an outlook and not a
schedule: plan again in each step.

*time*
	The start of the step, as the table writes it.

_NAME_*.price*, *load_mw*, *pv_mw*
	The price of each generator, import and export, and the expected load and PV.
	Wind counts as PV.

The columns of *sunkeep-trajectories*(5)
	Such as _NAME_.charge\_mw, and _NAME_.stored\_mwh at the end of the step.

_NAME_*.stored_p10_mwh*, _NAME_*.stored_p90_mwh*
	The battery's level lies between these in eight cases of ten.

The real load moves within a step, so an inverter does better to follow levels
than a fixed power. The battery should:

_NAME_*.charge_to_mwh*
	be charged from the grid or a generator while below this level;

_NAME_*.store_to_mwh*
	take surplus PV, rather than let it be exported, while below this level;

_NAME_*.hold_mwh*
	serve the load only while above this level;

_NAME_*.export_to_mwh*
	be discharged into the grid while above this level.

The first of these levels is the lowest, and the last the highest. They govern only
the battery. Where an export's price is negative the plan also turns PV down, by
*spill_mw*, so the inverter should then be told not to export.

A switched generator has _NAME_*.sets_to_run*: the whole number of sets that these
levels go with. _NAME_.on is a mean like the rest, and may be a fraction.

An import with a peak charge has _NAME_*.limit_mw*. Imports should stay under it,
even if that takes the battery below its hold level. _NAME_*.peak_mw* is the month's
peak after the step at its expected load, and _NAME_.peak1\_mw that of a first range.

## Formats

*json*
	An object with *at*, *warnings*, and *steps*, a list of the rows.

*table*
	The main columns, for a person. A small site is shown in kW and kWh.

*mqtt*
	Messages for the first step, one to a line: a topic, a space and JSON. First
	comes Home Assistant's discovery message for each sensor, to be retained. Last
	comes _TOPIC_/state, which must not be. It has the table's units, and levels
	in percent too. *sunkeep-live*(8) publishes them.

# OPTIONS

@OPTIONS@

# EXAMPLES

The next day of a house whose battery is at 65 %:

```
site-plan system.ini site.csv --level bank=65% --hours 24 --format table
```

Look at the futures that a plan considered:

```
site-plan system.ini site.csv --lattice-out futures.csv -o plan.csv
lattice-dot futures.csv
```

# SEE ALSO

*sunkeep-live*(8), *site-replay*(1), *series-join*(1), *sunkeep*(7)
