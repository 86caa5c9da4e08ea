policy-dispatch(1)

# NAME

policy-dispatch - turn live net load into set-points

# SYNOPSIS

*policy-dispatch* _POLICY_... [_options_]

# DESCRIPTION

*policy-dispatch* reads a CSV line for each step on standard input, and answers it
at once, flushed, with a row of *sunkeep-trajectories*(5) that has no _final_ column.
Given the same lines, its decisions are those of *sddp* in a replay by
*policy-sim*(1), unless the replay has filled a short gap. Its memory does not grow.

## Input

The first line is a header with these columns, in any order. Others are ignored,
with a notice.

_time_
	The start of the step, as *YYYY-MM-DD HH:MM* or in ISO 8601, on the clock of
	the histories that the policy was fitted on. Seconds are dropped. The policy
	and the tariffs follow the time as written, so a UTC offset must be the site's
	own. It is repeated in the answer, and lets the hour that comes twice at the
	end of summer time be answered twice.

_net_load_mw_
	Load less PV, as the mean expected over the step.

_NAME.stored_mwh_
	Optional: the measured level of a battery section at the start of the step,
	summed over its _count_. It replaces the level that is carried from the line
	before, or at first taken from the system file. An empty field keeps that
	level. A level below _min_level_ or above _max_level_ is kept as it is: the
	battery is then not discharged, or not charged. One below empty or above the
	capacity counts as that limit.

_NAME.on_, _NAME.peak_mw_
	Optional, and carried likewise: the sets of a switched generator that are
	running, and an import's highest step so far this month, which holds for every
	range of its _peak_cost_. Sets that differ from those carried are free to
	switch at once.

_pv_mw_
	Optional: the PV that is available. It matters to a hybrid inverter, and at
	negative prices. Without it the PV is the lattice's, or else the surplus.

Columns that the system file names
	Optional: the present value of a price or a limit given as *column* _NAME_ in
	the first policy's *sunkeep-system*(5).

## Policies

Each must come from a system file and a lattice with times and equal steps. One day
of the lattice is repeated: the second, if there are three or more. A horizon under
two days has no day that is clear of its end, and gets a warning.

A lone policy serves every date. Of several, a date goes to one whose
*sddp-train --months* and *--day-type* hold it: the one that serves the fewest days
of the year, and of equals the first. Their steps, batteries and sources must be the
same, but prices and limits may differ.

## Bad, late and missed lines

A line is reported on standard error, even with *-q*, and skipped without an answer
if:

- a field cannot be read, or there are too many;
- its time is not after the last step's, starts no step, or is on a day that no
  policy serves;
- a level is more than a tenth of the capacity below empty or above full;
- its UTC offset differs from the last step's by more than an hour;
- a number of sets, a peak, a price or a limit is out of range.

The levels stay as they were, as they do over steps that are missed. If one line's
time leaps ahead by more than a day, and two successive steps from within the leap
follow, the second of them sets the clock back.

Nothing is kept between runs. After a restart, send measured levels, running sets and
peaks, and first send
the last day's lines again if the policy's lattice carries forecasts.

# OPTIONS

@OPTIONS@

# EXIT STATUS

0 when the input ends, even if lines were skipped. 1 for a bad policy or header, a
failed write, or an input of which every line was skipped. 2 for bad usage.

# EXAMPLES

```
printf '%s\\n' time,net_load_mw,bank.stored_mwh '2023-03-01 18:00,520,3100' |
    policy-dispatch system.policy
```

Follow a file that a logger appends to. Redirect the output, as *-o* shows its file
only when the input ends:

```
tail -n +1 -F meter.csv | policy-dispatch month-*.policy >> set-points.csv
```

# SEE ALSO

*sunkeep*(7), *policy-sim*(1), *sddp-train*(1), *sunkeep-system*(5),
*sunkeep-trajectories*(5)
