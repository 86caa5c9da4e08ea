sddp-train(1)

# NAME

sddp-train - train a policy, and say how far from optimal it is

# SYNOPSIS

*sddp-train* [_OPTION_]... _MODEL_ [_LATTICE_]

*sddp-train* [_OPTION_]... *--resume* _POLICY_

# DESCRIPTION

Solves a multistage stochastic program, linear or with integer variables, and
writes a policy, *sunkeep-policy*(5). _MODEL_ is a general model, see
*sunkeep-model*(5), or a system file, *sunkeep-system*(5). The lattice,
*sunkeep-lattice*(5), is standard input if it is not named and the model needs one.

The last line on standard error gives the bound that the cuts prove, the
policy's cost with its interval, the gap between them, and why training stopped.
The interval is marked _certain_ where it is proven and _95 %_ where it is
sampled, and the cost has as many digits as the interval deserves. Exit status 0 means that a valid policy was written, not that the gap
was reached: the line and *policy-show*(1) tell.

## Methods

*sweep*
	For one state with bounds, such as any number of batteries that pool. It
	finds every node's future cost over the whole range of the state, with a
	certain gap, in two or three iterations. It is chosen under the gap rule,
	unless *--forward*, *--exact*, *--cut-selection none* or cuts to start
	from ask for SDDP. Its policy's size grows with the inverse square root of
	the gap; at about 100 MB it stops with _cut limit_.

	For a system file whose batteries pool and that has no ramp limit, it also
	solves switched generators, signed prices, reserves and peak charges as they
	are, with a certain gap. Where they are not convex, it is also chosen under a
	bare *--iterations*, which is then only a limit. A peak charge takes at least
	ten times as long, and the gap may stay at some percent. Then a site that is
	otherwise convex goes on to SDDP, unless *--method sweep* is given, and any
	other stops with _cut limit_ and states its gap.

*sddp*
	Forward and backward passes, for any model. A tree of up to 2,000 nodes is
	followed whole, as with *--exact*, and solved to the end unless *--gap* is
	given. The cuts are good where the paths have been; *--explore* sends some
	paths elsewhere, for a policy that must cope with any state.

## Cycles

Where the lattice has a cycle, the objective is the discounted sum over an endless
horizon. The bound and the gap mean what they do elsewhere. Training takes time in
proportion to 1 / (1 - discount).

## Integers

The policy's decisions are whole numbers where the model asks for them, the bound
always holds, and the stated cost is that of those decisions. If every state is an
integer with at most 4,096 values, the gap can be closed. For that, a state that is
not binary gets its binary digits as further states, _NAME_#0, _NAME_#1 and so on.
With a continuous state some gap usually remains, and training ends with _bound
stalled_. The optimum then lies somewhere between the bound and the policy's cost.

## Infeasible stages

A stage need not have a solution from every state. Training finds the states that
lead to trouble, and adds _feasibility cuts_ that keep the earlier stages away from
them. If no decisions avoid it, the error names the stage, node and state at fault.

On a tree that is too large to follow whole, a rare infeasible path can be missed.
If the closing estimate meets one, a warning says so and no cost is given. Where only
whole numbers make a stage infeasible, it is avoided only if all states are integers
as above, and is an error otherwise.

## Risk

The outcomes of a stage are weighed by (1 - _W_) x their mean + _W_ x the mean of
their worst share _A_. *--risk-tail 0* means the very worst outcome, and by itself
sets _W_ to 1. Either flag may give a value for each stage, with semicolons between.
The last value holds for all later stages, and _STAGE_:_VALUE_ skips ahead. So
*--risk-weight '0;13:0.5'* is neutral about the outcomes of stages 1 to 12.

## Stopping rules

*gap*
	The policy's expected cost is within *--gap* percent of the optimum. That is
	certain for a sweep and for a tree of up to 50,000 nodes. Otherwise the
	estimated gap plus three standard errors must fit. If the optimum is near 0,
	the percentage is of a thousandth of the costs at stake instead, and the
	reason given is _optimum near 0_.
	If rounding keeps the last of the gap open, the reason is _bound stalled_.
	So it is with integers and continuous states, once a quarter of
	*--stall-iterations* has closed less than a fiftieth of the gap.

*pereira*
	The mean cost of the iteration's paths is at most *--pereira-factor*
	standard errors above the bound. With few paths it stops far too early.

*std*
	That standard error is at most *--std-limit* percent of the bound.

*pereira+std*
	Both at once, as in the paper.

*stall*
	The bound has all but stopped rising. This proves nothing about the gap, but
	it is the rule for *--risk-weight*, where no sampled gap exists.

*never*
	Only the limits, or a signal, stop the run.

## Long runs

*--time-limit* counts from the start of the tool, and holds to within a second or
5 %, even inside an iteration. Up to 15 % of it is kept back for the closing
estimate, which shrinks to fit. Only reading the model cannot be cut short. If not
even one iteration fits, the policy is still written, but may have no bound.

SIGINT (Ctrl-C) or SIGTERM stops training at once, spends under a second on the
estimate, and writes the policy. Another signal a second or more later kills.
*--checkpoint* is written after the first iteration, then at intervals that
double up to 30 seconds. *--resume* goes on from either file, and its limits
count from there. If _MODEL_ is given too, it must be the same problem, though
its initial state may differ.

*--cuts* are taken on trust: cuts that lie above the true future cost give a
wrong bound, which is refused only if the policy is seen to beat it. See *sunkeep-cuts*(5).

## The log

CSV, written in place a row at a time, so that it can be followed. The last row
is the final result.

*iteration*
	Counted from 1, and on from a resumed policy's.

*lower_bound*
	What the cuts prove. For a maximising model it is the upper limit.

*upper_bound*, *upper_halfwidth*
	The policy's objective and the half-width of its interval. On the last row
	and where the gap was checked, this is the precise estimate. On other rows it
	is the plain mean of the forward paths, if there are ten or more.

*seconds*, *cuts*
	The time since the tool started, and the cuts held.

# OPTIONS

@OPTIONS@

# EXAMPLES

```
sddp-train system.ini lattice.csv --gap 0.01 -o site.policy
sddp-train system.ini lattice.csv --set bank.energy=2000 | policy-sim | summarize
sddp-train hydro.mod inflows.csv --checkpoint saved.policy -o hydro.policy
sddp-train hydro.mod inflows.csv --time-limit 600 --risk-tail 0 -o safe.policy
sddp-train --resume saved.policy --gap 0.05 -o hydro.policy
```

# SEE ALSO

*sunkeep*(7), *netload-lattice*(1), *policy-sim*(1), *policy-show*(1),
*model-export*(1)
