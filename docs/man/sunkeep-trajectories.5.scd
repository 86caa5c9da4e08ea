sunkeep-trajectories(5)

# NAME

sunkeep-trajectories - what each policy did on each path

# DESCRIPTION

Trajectories are CSV with a header, written by *policy-sim*(1) and read by
*summarize*(1). There is a row for each policy, path and stage. Rows come path by
path, within a path policy by policy, and then stage by stage. All policies run on
the same paths.

Find columns by name: their order may change, and more may be added. Another
program that writes trajectories needs only _policy_, _path_, _stage_ and _cost_.

## Columns of every model

_policy_
	The policy's name, such as *sddp* or *greedy*.

_path_, _stage_
	Counted from 1. In a replay, _stage_ counts the steps that have data.

_node_
	The lattice node, counted from 1. In a replay, the one that weighed most.

_time_
	The start of the stage, if the lattice has times: *HH:MM*, or
	*YYYY-MM-DD HH:MM* in the replay of a history.

_cost_
	The stage's own objective, in the model's sense, without the future cost or
	any tie-breaking term.

_probability_
	That of the whole path. Only with *--exact*.

_sense_
	*max*, and only for a model that maximises. _cost_ is then a gain.

_final_
	The last column: 1 in each policy's last row and otherwise 0, so that a file
	that was cut off shows.

## Columns of a storage system

Powers are means over the stage, in MW. A battery section's columns are sums over
its _count_, and no battery charges and discharges in the same stage.

_hours_
	The length of the stage.

_net_load_mw_
	Load less PV. It equals generation, imports, discharge and shedding, less
	charge, exports and spill.

_NAME.mw_, _NAME.export_mw_
	The output of a generator or an import, and the power sold by an export.

_NAME.on_, _NAME.starts_
	For a switched generator, the sets that run, and those of them that start in
	this stage.

_NAME.fuel_litres_
	For a generator with a fuel curve, what it burns in the stage.

_NAME.charge_mw_, _NAME.discharge_mw_
	A battery section's flows, measured at the bus.

_NAME.stored_mwh_
	Its level at the end of the stage.

_shed_mw_, _spill_mw_
	Load not served, and surplus not used.

_cost.NAME_, _cost.shed_
	The parts of _cost_, which is their sum. An export's is negative. A battery
	section has one if it has a wear cost. A generator's holds its fuel and its
	running and start costs.

_cost.NAME.peak_
	For an import with a peak charge, a further part: the charge on the rise of the
	month's peak, in the stage that raises it.

_cost.end_value_
	Only if a battery has an end value. In a path's last row it is that value
	times the initial less the final level, and elsewhere 0.

## Columns of other models

Each variable has a column of its name, empty in stages that lack it. A name that
could be taken for one of the format's own columns, or that starts with *cost.*,
*dual.* or *var.*, gets the prefix *var.*

## Duals

*policy-sim --duals* adds the slopes of the stage's cost plus the future cost that
the policy expects, with earlier decisions held fixed. At a kink, where the slopes
to either side differ, a dual is some value between them. The columns are empty for
the storage rules, which solve no LP. Where a system is not convex, the slopes are
those with its switches as they were decided.

_marginal_price_
	For a storage system, the cost of one more MWh of load in the stage.

_NAME.stored_value_
	For a storage system, the worth of one more MWh in that battery section at
	the end of the stage.

_dual.NAME_
	For other models, the change of the objective, in the model's sense, for each
	unit added to the bound of constraint _NAME_.

## Totals

*policy-sim --totals* writes one row for each policy and path, without _stage_,
_node_ and _time_. _hours_, _cost_ and each _cost.NAME_ are sums. Each power becomes
an energy: _shed_mw_ becomes _shed_mwh_, and _NAME.mw_ becomes _NAME.mwh_.
_NAME.stored_mwh_ is the final level. _NAME.on_ becomes _NAME.running_hours_, starts
and litres are summed, and an import with a peak charge gains _NAME.peak_mw_, its
highest stage. The variables of other models are left out.

# EXAMPLES

One path of a two-stage model with the variables _level_ and _fuel_:

```
policy,path,stage,node,cost,level,fuel,final
sddp,1,1,1,5,1,1,0
sddp,1,2,2,0,0,0,1
greedy,1,1,1,0,0,0,0
greedy,1,2,2,0,0,0,1
```

# SEE ALSO

*sunkeep*(7), *policy-sim*(1), *summarize*(1), *policy-dispatch*(1),
*sunkeep-system*(5)
