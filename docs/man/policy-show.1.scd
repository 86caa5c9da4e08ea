policy-show(1)

# NAME

policy-show - show what a policy holds

# SYNOPSIS

*policy-show* [*--format* *table*|*csv*] [_POLICY_]

*policy-show* *--cuts* | *--lattice* | *--system* [_POLICY_]

*policy-show* [*--stage* _T_] [*--node* _K_] [*--grid* _N_] [*--state* _NAME_=_VALUE_]... [_POLICY_]

*policy-show* [*--stage* _T_] [*--node* _K_] *--states* _FILE_ [_POLICY_]

# DESCRIPTION

Without options, *policy-show* describes the policy's model, its states and how its
training ended. *--cuts*, *--lattice* and *--system* write those parts in the formats
that *sddp-train*(1) reads; the system has its *--set* overrides applied.

The policy of a storage system that is not convex, say for a switched generator, holds
piecewise linear functions in place of cuts. It has no *--cuts*; all else applies.

## The summary as CSV

*--format csv* writes _key,value_, with an empty value where it is unknown.

_model_, _sense_, _currency_
	*storage* or *general*; *min* or *max*; a storage system's currency.

_stages_, _nodes_, _start_, _hours_
	The lattice: its length, its most nodes in a stage, its first time of day (or
	its date and time) and its duration.

_cycle_to_, _cycle_discount_
	The stage that follows the last, and the discount; empty without a cycle.

_states_, _cuts_, _feasibility_cuts_
	How many there are. A cut that several nodes share counts once.

_convex_
	1 if the future costs are cuts. If 0, _cuts_ counts their linear pieces.

_months_, _day_type_, _risk_weight_, _risk_tail_, _seed_
	As given to *sddp-train*.

_iterations_, _stop_reason_, _bound_
	How training ended, and the bound that the cuts prove.

_estimate_, _halfwidth_, _certain_
	The policy's objective and its interval, which is proven if _certain_ is 1 and
	otherwise holds with 95 % confidence.

_gap_percent_
	From the bound to the far end of that interval, as a percentage of the bound.

## The value function

The value of a state after stage _T_ is the objective of all later stages, as the
cuts see it. It is a bound, which is close only near states that training visited;
a sweep covers the whole range. Each point gives a CSV row:

_stage_, _node_
	_node_ is empty for the mean over the stage's nodes, each weighted by the
	probability of being there.

_time_
	The end of the stage, when the state is held.

_STATE_..., _value_, _slope.STATE_...
	The state, its value and the slopes, in the model's own sense. At a kink the
	slopes are those of one side. They are empty at a node without cuts, and 0
	after a last stage that has no cycle.

_stored_mwh_, _marginal_value_
	For a storage system: the energy in all batteries, and what one more MWh would
	save if they shared it by size.

*--state* sets one state, and the others keep their initial values.

*--grid* moves the states that are not set together, from their lower to their upper
bounds, so that batteries are equally full; generators stay at their initial output.
A state given as _NAME_=_LOW_:_HIGH_ is a further axis of _N_ points. A state without
bounds needs one of the two forms.

*--states* reads a table with a column for each state. If it has _stage_, each row is
valued after its own stage, and *--stage* picks rows. If it has _node_, each row is
valued at its own node, unless *--node* is given. _policy_ and _path_ are copied to
the output. Trajectories fit as they are: a pool's level is the sum of its battery
sections', and separate batteries share their section's level evenly.

# OPTIONS

@OPTIONS@

# EXAMPLES

What stored energy is worth, by hour and level:

```
policy-show --grid 21 site.policy
```

What a four-day policy makes of the states in which a one-day policy ends:

```
policy-sim one-day.policy --policies sddp |
    policy-show --stage 24 --states - four-days.policy
```

A surface over two reservoirs:

```
policy-show hydro.policy --stage 2 --node 1 --grid 11 --state 'level[lower]=0:60'
```

# SEE ALSO

*sunkeep*(7), *sunkeep-policy*(5), *sunkeep-cuts*(5), *sddp-train*(1)
