sunkeep-summary(5)

# NAME

sunkeep-summary - the figures that compare policies

# DESCRIPTION

*summarize --format csv* writes a row for each policy and metric, under the header
_policy,metric,mean,ci_low,ci_high_. A metric that does not apply has no row.

## Metrics

_cost_, _cost.NAME_
	The total over a path, and its parts. For a model that maximises, _cost_ is the
	objective.

_share_percent.NAME_
	The mean of _cost.NAME_ as a percentage of the mean cost, if that is positive.

_saving_
	The baseline's cost less the policy's, path by path. For a model that
	maximises it is the other way round, so more is always better.

_saving_percent_
	The mean saving as a percentage of the size of the baseline's mean cost.

_captured_percent_
	The mean saving as a percentage of that of *foresight*, if that was run and
	saves anything.

_value_of_perfect_information_
	For *sddp*: by how much *foresight* does better.

_value_of_stochastic_solution_
	For *sddp*: by how much it does better than *expected-value*.

_shed_mwh_, _spill_mwh_, _NAME.mwh_, _NAME.charge_mwh_ and so on
	The energy over a path, for each column of power in trajectories that have
	_hours_.

_NAME.starts_, _NAME.running_hours_, _NAME.fuel_litres_
	For a generator that is switched, or whose fuel is given in litres. Two sets
	that run for an hour count as two hours.

_NAME.peak_mw_
	For an import with a peak charge: its highest step, at any time of day. What
	was paid for it is _cost.NAME.peak_.

## Intervals

_ci_low_ and _ci_high_ bound the 95 % interval of the mean, by Student's t. The
percentages are ratios of means, with intervals by the delta method. They measure
the sampling of paths alone, not how well the lattice fits the site, and with few
paths they are too narrow for rare costs such as shedding.

Where paths have a _probability_, means are weighted by it and are exact, so both
equal the mean. Both are empty for a single path, except as follows.

## Intervals of a replay

A replay is one path whose times have dates. Its _saving_, _saving_percent_ and
_captured_percent_ get an interval by resampling. As many calendar weeks as it has
are drawn from it at random, with replacement and the same for every policy, and
their cost is scaled to the replay's length. Peak charges are drawn in the same way
by calendar month. This is done 2,000 times with a fixed seed, and the interval is
the distance from the replay's own figure within which 95 % of the draws lie. For
few weeks or months the draws are spread wider, as by Student's t.
_saving_percent_ is always a share of the baseline's real cost, not of a drawn one.

It needs four weeks, or parts of weeks, and with a peak charge three months. It
shows how much the saving hangs on the particular weeks that came. Weeks are taken
as independent, so the change of seasons counts as chance, while a year of other
prices does not count at all.

## Breakdowns

*--by month*
	_month,policy,metric,mean,ci_low,ci_high_: the same metrics for each month,
	*YYYY-MM*, of a replayed history. Energy that is stored in one month and used in
	the next is a cost of the first. Months follow the time as written, whatever its
	UTC offset. Each also has its _hours_, and for every source _NAME.peak_mw_ and
	_NAME.running_hours_: for one that is not switched, the hours with output.

*--by stage*
	_policy,stage,time,column,mean,p05,p25,p50,p75,p95_: the distribution over the
	paths of each column of values. _p25_ is the least value with at least 25 % of
	the paths, or of their probability, at or below it. Empty cells are left out.

*--by path*
	_path,policy_, then _probability_ if there is one, the costs, the energies and
	_saving_: the totals of each policy on each path.

## JSON

*--format json* writes an object with the number of _paths_, whether they are
_exact_, the _sense_ (*min* or *max*), the _baseline_ (or null) and the _rows_. Each
row is an object with the columns of the CSV form, and null for an empty number.

# EXAMPLES

```
policy,metric,mean,ci_low,ci_high
sddp,cost,1258583.05428,1239897.88318,1277268.22538
sddp,saving,682592.392722,665323.411474,699861.37397
```

# SEE ALSO

*summarize*(1), *sunkeep-trajectories*(5)
