sunkeep-system(5)

# NAME

sunkeep-system - the batteries, generators and grid connections of a site

# DESCRIPTION

A system file says what stands beside the PV and the load, and what power costs. It
has any number of sections *[battery* _NAME_*]*, *[generator* _NAME_*]*,
*[import* _NAME_*]* and *[export* _NAME_*]*, and at most one each of *[system]*,
*[pv]* and *[wind]*. Each is followed by lines _key_ *=* _value_. An unknown or
repeated key is an error. *system-show*(1) prints a file as it was understood.

Case, spacing, indentation, encoding and line ends do not matter. A comment starts
with *;* or *#*, at the start of a line or after a space. A line that ends in a
comma goes on in the next.

A _NAME_ labels the section's columns in *sunkeep-trajectories*(5), and defaults to
the kind. Names must differ, and may not hold brackets. Those that would be confused
with other columns are refused: *system*, *shed*, *spill*, *net_load*, *end_value*,
*cost*, *mw*, *mwh*, and any that starts with *cost.* or ends like a unit, as in
*.mw*.

The flag *--set* _NAME_*.*_key_*=*_value_ replaces or adds one key, and with an empty
_value_ gives it back its default. The _NAME_ of *[system]* is *system*, and likewise
*pv* and *wind*.

## Values

power
	MW, or with *W*, *kW*, *MW* or *GW*.

energy
	MWh, or with *Wh*, *kWh*, *MWh* or *GWh*.

price
	Money per MWh, or with a unit: *0.21 /kWh*, *0.21 $/kWh*, *$0.21 per kWh*.

price of power
	Money per MW, or with a unit: *12 /kW*.

share
	*0.95* or *95%*.

duration
	Hours, or with a unit: *2 h*, *30 min*.

A number may have a decimal comma (*0,95*) or grouped thousands (*12 000*,
*12,000.5*). *1,000* is refused as ambiguous, and *1.000* is one, with a warning.
Nothing but the *cost* or *price* of power may be negative, and nothing may exceed 1e12.

There is a warning if the system is more than 30 times too large or too small for
the net load, as happens when kW are read as MW.

## [system]

*currency*
	A symbol or a code, which prices may then name.

*lost_load_cost*
	The price of load that is not served. A policy sheds load wherever that is
	cheaper than serving it. The default is 1000, which is only accepted if every
	other price in the file is lower.

	A peak charge or a start can cost far more than that for each MWh. With
	either, the default rises by powers of ten until it is 100 times the peak
	costs, and 10,000 times what a start and an hour at *min_power* (or
	*min_up_time*, if longer) cost for each MW of the set. Load that cannot be
	served is then billed very dearly, so give your own figure if that happens. A
	figure that makes shedding the cheap way out gets a warning.

*inverter_power*
	A hybrid inverter's limit on the PV that is used, plus discharge, less charge
	(no limit). The batteries can store the PV that it would clip. It needs to
	know the PV: on a lattice that is the column _pv_mw_, or else only the surplus.

*cycle_charging_level*
	The share of their energy up to which the *cycle-charging* rule charges the
	batteries (80%).

*day_ahead_at*
	In a replay of a site table, the time of day at which the next day's prices,
	limits and forecasts become known (13:00).

*lattice_days*
	The days that a lattice without dates stands for, as in *jun-sep weekdays*;
	see *Schedules*.

*project_years*, *discount_rate*
	For sizing (25 and 5%).

## [battery NAME]

Sizes are those of one battery. Powers are measured at the bus.

*energy*, *charge_power*, *discharge_power*
	Its capacity and its limits. Required.

*count*
	How many such batteries there are (1).

*charge_efficiency*, *discharge_efficiency*
	Shares (100%). For a round trip of 90%, give 94.9% for each.

*min_level*
	The energy that must stay in it, or a percentage of *energy* (0).

*max_level*
	The level above which it is not charged, likewise (*energy*).

*reserve*
	A level that is kept for blackouts (0). The battery goes below it only for
	load that all generators and imports together could not serve at their
	*max_power*. Nothing forces it back up afterwards, but it is of no other use
	until it is there.

*export_above*
	It exports only from above this level (0); *100%* is never. In a step that
	ends below it, the battery delivers no more than the load less the PV.

*charge_from*
	*any*, or *pv* if it may take only the PV that the load leaves over, and
	nothing from the grid or a generator (*any*).

*initial*
	Its level at the start (*min_level*, or *reserve* if that is higher).

*self_discharge*
	The share of the energy above *min_level* that it loses in a period, which
	must be named: *0.1%/hour*, *1%/day*, *2%/week*, *3%/month* or *20%/year* (0).

*wear_cost*
	A price on the energy that it delivers (0).

*end_value*
	A price on the energy in it at the end of a path (0). Each MWh more than at
	the start earns it, and each MWh less costs it. Choose about what it costs
	to refill the battery.

## [generator NAME]

Powers and costs are those of one set.

*cost*
	A price, blocks, or a schedule; see below. Required, unless fuel gives it.

*max_power*
	A power or a schedule. Required, unless blocks give it. A schedule cannot go
	with a ramp limit or *min_up_time*, and with *min_power* only if the generator
	is switched. A set is then off while its limit is below *min_power*.

*count*
	How many such sets there are (1).

*min_power*
	It never runs below this power, or percentage of *max_power* (0). What the
	site cannot use is spilled.

*running_cost*, *start_cost*
	Paid for each hour that a set runs, as in *146.6 /h*, and for each start (0).
	Either key, even as 0, makes the generator *switched*: each set is off, or
	between *min_power* and *max_power*. All are off at the start. Any other
	generator is never off.

*min_up_time*, *min_down_time*
	How long a switched set must run once started, and rest once stopped (0).
	They are rounded up to whole steps.

*fuel_price*, *fuel_slope*, *fuel_idle*
	The fuel curve of a data sheet: *1.2 /L*, *0.246 L/kWh* of output, and
	*4.7 L/h* for running at all. The fuel is added to *cost* and *running_cost*,
	and results show the litres. *fuel_idle* makes the generator switched.

*ramp_up*, *ramp_down*
	How fast its output may change: MW an hour, or as in *2 kW/min* or *50%/h*
	(no limit). Either makes the output a state variable, and training slower.
	For a switched set they limit the output above *min_power*.

*initial_power*
	Its output before the first step, which matters only with a ramp limit
	(*min_power*). Not for a switched generator.

## [import NAME]

*cost*
	A price, blocks, or a schedule. Required.

*max_power*
	A power or a schedule. Required, unless blocks give it.

*peak_cost*
	A price of power, paid on the highest step of each calendar month (0). On a
	lattice without dates it is paid once, on the highest step of the path. It may
	be a schedule. Each range then has a peak of its own, and the usual value has
	one for the times outside them. A step counts for every range that it touches.
	The peak is a step's mean, so use steps as long as those of the meter.

## [export NAME]

*price*
	What it earns: a price or a schedule. Required.

*max_power*
	A power or a schedule. Required.

## [pv] and [wind]

These describe the plant behind a site table's column, for sizing. They do not change
a lattice, so *sddp-train*(1) passes over them.

*capacity*
	Its size. Changing it with *--set* resizes the column in proportion.

*measured_capacity*
	The size that made the column (*capacity*, as the file has it).

*scale*
	A further factor on the column and the capacity (1).

## Keys for sizing

A battery, a generator, *[pv]* and *[wind]* may say what they cost to own. Only
sizing studies use this.

*capital_cost*, *yearly_cost*
	For each unit of a battery's *energy*, as in *350 /kWh*, and otherwise of the
	*max_power* or *capacity*, as in *1200 /kW* (0).

*life*
	When it is replaced: *15 years*, for a battery also *3000 cycles*, for a
	generator also *20000 hours* of running. Of several, separated by commas, the
	first to be reached counts (never).

## Blocks

Blocks are _output_*:*_price_, both rising. Up to 100 MW at 150, and from there up
to 300 MW at 220:

```
cost = 100:150, 300:220
```

## Schedules

A schedule is the usual value, and then ranges of time with theirs. The usual value
may be left out if they cover all times. A step that spans a change gets the mean
over its length. Times are on the site's local clock.

```
cost = 0.18 /kWh, 17:00-21:00 0.30 /kWh, 23:00-06:00 0.11 /kWh
max_power = 15 kW, 19:00-21:00 0
```

A range may start with months (*jun*, *nov-feb*) and days (*mon-fri*, *sat sun*,
*weekdays*, *weekends*), and may then leave out its hours. A range may pass midnight.
Each part then counts on its own day, so *fri 22:00-06:00* is Friday's first six
hours and its last two. Public holidays are not known.

```
cost = 0.16 /kWh, weekdays 07:00-20:00 0.22 /kWh,
       jun-sep mon-fri 16:00-21:00 0.5 /kWh
```

Where ranges overlap, one that names months and days wins over one that names
either, and that over one that names neither. Between two that name as many, one with
hours wins over a whole day. Any other overlap is refused.

A lattice must have times for a schedule. For months or days it must have dates too,
or else stand for days on which the schedule is the same. *sddp-train --months* and
*--day-type* say which, and so does *lattice_days*. A replay and *policy-dispatch*(1)
use each step's real date.

## Columns and formulas

A price or a limit may come from a column of the site table or of
*sunkeep-lattice*(5), in money per MWh or MW. It may have a factor before it and a
last term after it, which may be a schedule. The sign applies to all of that term.

```
cost = column spot
cost = 1.06 * column spot + 0.13 /kWh, weekdays 17:00-21:00 0.19 /kWh
price = column spot - 0.01 /kWh
```

A replay by *policy-sim*(1) uses the column's mean over the nodes that stand for the
step, and so does *policy-dispatch*(1) unless its input has the column.

Prices may be negative, and an export may pay more than an import costs. A battery
still never charges and discharges in one step, the site never imports and exports in
one step, and it spills only PV and what its generators cannot avoid making.

## Limits

The switched generators may stand in at most 256 ways, counting how many sets run and
how long each must still stay on or off. One set has a way for each step of its
*min_up_time* and of its *min_down_time*, and at least two. _n_ sets without such
times have _n_ + 1, and the ways of different sections multiply. A system may have 64
peaks.

# EXAMPLES

```
[system]
currency = €
lost_load_cost = 5 /kWh

[battery house]
energy = 13.5 kWh
charge_power = 5 kW
discharge_power = 5 kW
charge_efficiency = 95%
discharge_efficiency = 95%
min_level = 10%

[import grid]
max_power = 11 kW
cost = 0.32 /kWh, 00:30-05:30 0.12 /kWh

[export feed-in]
max_power = 3.7 kW
price = 0.08 /kWh
```

# SEE ALSO

*sunkeep*(7), *system-show*(1), *sddp-train*(1), *policy-sim*(1),
*policy-dispatch*(1)

The equations are in _model.md_ of the manual.
