site-replay(1)

# NAME

site-replay - walk forward through a site's history, planning again as news arrives

# SYNOPSIS

*site-replay* [_OPTION_]... _SYSTEM_ [_SITE_]

# DESCRIPTION

Runs the system of *sunkeep-system*(5) through the site table of
*sunkeep-site*(5), step by step and under each policy in turn, and writes
*sunkeep-trajectories*(5) for *summarize*(1). Without _SITE_ it reads standard
input. The step is the table's own.

No policy but *foresight* sees the future. A decision knows PV, wind and load up to
and including its own step. It knows prices, limits and forecasts to the end of the
day, and from the system's *day_ahead_at* (13:00) to the end of the next.

Every policy starts from the system's initial levels, with its generators off and
no peak yet. The end value is counted in the last row, but only *foresight* knows
that the end is coming. A month that the period covers in part bears its whole peak
charge.

## Policies

*sddp*
	Plans on scenarios, at midnight and at *day_ahead_at*, and otherwise when its
	plan is 13 hours old. *site-plan*(1) makes the same plans.

*mpc*
	Plans at the same times and in the same way, but on the mean of those
	scenarios. Each step is decided with its real net load.

*greedy*
	Self-consumption: stores any surplus, and serves the load from the batteries
	first. A switched generator runs only if they cannot, and as low as it may.

*cycle-charging*
	A generator, once started, also charges the batteries, up to the system's
	*cycle_charging_level*.

*peak-shaving*
	Holds imports to the threshold that would have been best in the month before,
	and recharges below it. With no such month in the table, it takes the days of
	the present month that it has seen. Without a peak charge it is *greedy*.

*no-battery*
	Leaves the batteries idle.

*foresight*
	The optimum of the whole period, known in advance.

## The period

*--from* and *--to* take a date, or a date and a time, on the table's local clock.
Both ends are included. Rows before the period serve as history.

A step that lacks a measured power, or a price or limit that the system reads, is
left out for every policy. A warning names the column, the count and the first such
step. The batteries keep their levels across the gap. Nothing is filled in. Like any
warning it is silenced by *-q*; the report of backtest.mk shows it.

An inverter that reports nothing by night would so leave out every night. In that case
*series-join site.csv pv=site.csv --column pv_mw* writes a table with those nights as 0.

## Columns

Beside those of *sunkeep-trajectories*(5), without _node_:

_NAME.price_
	The price per MWh of each generator, import and export in that step.

_load_mw_, _pv_mw_
	As measured. Wind counts as PV, and so does a negative load. Negative PV or
	wind is read as 0.

_net_load_expected_mw_, _net_load_p10_mw_, _net_load_p90_mw_
	What the plan in force foresaw for that step. Empty but for *sddp* and *mpc*.

## Following the levels

A replay takes each step's net load as known when the step is decided. A real plant
gets its orders first. With *--follow-levels 1h*, *sddp* and *mpc* plan on hourly
means, and set the levels of *site-plan*(1) before each hour from what came before
it. The table's own, finer steps are then run as an inverter would run them, by
those levels and the import's limit alone. Generators run as planned for the hour,
unless load would be shed.

## Sharing scenarios

Scenarios do not depend on the equipment or the tariff, and are about half the work.
With *--cache*, runs on the same PV, wind and load keep them in one folder, even while
they run side by side. The output is the same. An hourly year takes about 30 MB, and
the folder may be removed whenever no run is using it.

# METHOD

## Scenarios

Load, PV and wind are modelled each by itself, from the last 150 days that have
measurements, and afresh for every plan.

. The *expected* value of a step is the mean at that time of day on the days before
  (half-life 12 days). It is moved towards the same season a year ago, and for load
  towards the means of like days and of the same weekday. How far is fitted by least
  squares to how well these would have done of late.
. A *forecast* is blended with that in the same way. Without a record it is taken as
  it is. With one, its bias is corrected, and a poor one loses its weight within
  days.
. The *spread* is the mean error at that time of day, learnt apart for steps with and
  without a forecast. Until there is a record it follows from P10 and P90, or else is
  20 % of the level with a forecast and 30 % without.
. Errors *persist*. The next is predicted from the last one and from their means over
  about 2, 12 and 72 hours.
. To that prediction each of 360 scenarios adds the *surprises* of two past hours at
  the same time of day, chosen among those whose prediction was much the same. This
  is the conditional kernel model of *loadgen*(1), with a record of errors in place of
  its Gaussian kernel. PV and wind stay below 110 % of their recent best at that time
  of day, unless a forecast says more.

Load follows the local clock, and the weather follows UTC if the table has offsets.

A price or limit that is not yet published is the mean at that time on the last 21
days that have one (half-life 4 days), in which working days and weekends count 0.3
for each other. It is planned on as if it were certain.

## The plan

Each stage of the lattice has 8 classes of the outlook, which is what a scenario's
errors so far say of the next hours, and in each class 3 nodes of the present net
load. Both are finer towards a high net load. A real step is placed between the two
classes nearest to its own outlook. Under a peak charge the nodes stand 10 % further
from the mean, to make up for the spread that they hide.

A plan looks 2, 4 or 7 days ahead, whichever is nearest to twice the time for which the
batteries could carry the mean load. Energy left at its end is worth the batteries' *end_value*, or
without one the cheapest power of its last day.

A peak charge is paid on what rises above the peak that the rest of the month will
need anyway. For each of the last 56 days, the planner finds the lowest peak that the
batteries could have held. The rest of the month is taken to need the highest of so
many such days as half the days that are left.

# OPTIONS

@OPTIONS@

# EXAMPLES

A year under every policy:

```
site-replay system.ini site.csv --from 2024-01-01 --to 2024-12-31 \\
    --policies sddp,mpc,greedy,no-battery,foresight | summarize
```

What a larger battery would have saved:

```
site-replay system.ini site.csv --set 'bank.energy=15 kWh' | summarize
```

# LIMITS

Load, PV and wind are drawn independently, and holidays are not known in advance.

Beside a switched generator or a peak charge, unlike batteries are planned as one
battery with their mean losses, and share each flow in proportion to what they can
do. Other unlike batteries, and any site with a ramp limit, need SDDP for every
plan, which is far slower. Those plans see switched generators only roughly, so
with a slow ramp *cycle-charging* may cost less.

# SEE ALSO

*sunkeep*(7), *site-plan*(1), *series-join*(1), *summarize*(1), *sunkeep-site*(5),
*sunkeep-system*(5), *sunkeep-trajectories*(5)
