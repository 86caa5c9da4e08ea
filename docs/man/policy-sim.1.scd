policy-sim(1)

# NAME

policy-sim - run a trained policy and its rivals on the same paths

# SYNOPSIS

*policy-sim* [_POLICY_] [*--paths* _N_ | *--exact* | *--node-paths* _FILE_] [_options_]

*policy-sim* [_POLICY_...] *--pv* _FILE_ *--load* _FILE_ [_options_]

*policy-sim* [_POLICY_...] *--netload* _FILE_ [_options_]

# DESCRIPTION

*policy-sim* reads a policy from *sddp-train*(1), runs each of the *--policies*
on the same paths, and writes *sunkeep-trajectories*(5) for *summarize*(1).

The paths come from the policy's own lattice, or, for a storage system, from
measured net load (a _replay_). A path and its decisions are the same whatever
*--paths*, *--policies*, *--totals* and *--threads* are. Memory does not grow
with the number of paths drawn.

## Policies

*sddp*
	Minimises the stage's cost plus the future cost that training found.

*greedy*
	Minimises the stage's cost alone. A storage system stores its surplus
	before it exports or spills it, and its batteries share the work in
	proportion to what each can do, so identical ones share evenly. A switched
	generator runs only if the batteries cannot carry the load, and as low as it may.

*foresight*
	The optimum of the whole path, known in advance (wait-and-see). No policy
	costs less on any path. Its lead over *sddp* is the value of perfect
	information.

*mpc*
	What rolling-horizon tools do. At every stage it plans to the end of the
	lattice for the expected future given the present node, and carries out the
	first step. In that future each cost, bound and coefficient of a later stage
	is at its conditional mean. Later costs are discounted by a millionth, so
	that of equally cheap plans it takes the one that buys last.

*expected-value*
	The same, for the one mean future seen from the start, whatever nodes have
	come up since. Each stage still meets its real node, so this is a policy
	that could be followed, and its expected cost is never below the optimum.
	Its distance from *sddp* is the value of the stochastic solution; with two
	stages that is the textbook quantity, EEV minus RP.

*cycle-charging*
	HOMER's rule, for storage systems. When a source must run, it runs at full
	output and charges the batteries up to _cycle_charging_level_; see
	*sunkeep-system*(5).

*peak-shaving*
	Holds imports to the threshold that would have been best the month before, and
	recharges below it. On paths of the lattice, and in a replay's first month, the
	threshold is the median of the best ones on nine other paths of the lattice.

*no-battery*
	What the site would pay without its batteries.

*greedy-fifo*, *greedy-lifo*
	Greedy for storage systems, with the batteries taken one at a time. Both fill
	them in the order of the system file. *greedy-fifo* empties them in that
	order too, and *greedy-lifo* in reverse. Beside *greedy* they show how much
	its cost owes to the way ties are broken.

## Paths of the lattice

By default *--paths* paths are drawn at random.

*--exact* runs every path of positive probability and adds a _probability_
column, by which *summarize* weighs the paths. It refuses a tree that is too
large; *sunkeep*(7) has the limit.

*--node-paths* runs the paths in a file, which has one of two forms. Nodes count
from 1.

- A row for each path, with a node number for each stage, such as *1,3,2*.
- A row for each stage of each path, in order, under a header with _stage_ and
  _node_. Trajectories have this form; their first policy's rows are used.

On a lattice with a cycle, paths go round until costs count for a ten-thousandth,
or for *--stages* stages. The cost columns are discounted, so they add up to what
*sddp-train* reports. Only *sddp* and the rules can run there.

## Replay

Each file is a history (*sunkeep-history*(5)) or a scenario table
(*sunkeep-scenarios*(5)), and is resampled to the policy's step. To choose a
column, a unit or a period, pass it through *series-tidy*(1).

Every step meets the real net load, however far outside the lattice, and takes
the value of the future from the lattice nodes that best match what has been
seen so far. *mpc* forecasts from those same nodes. Only *foresight* sees later
values, and it optimises the path as a whole. The end value of the batteries is
counted in the last row of every policy.

Tariffs and monthly peaks follow a history's dates. The real PV, which limits spill
and an inverter, is used if the lattice has a column _pv_mw_; otherwise the PV is
taken to be the surplus.

A *history* is one path of any length, with the battery levels carried through.
It repeats one day of the lattice, and *sddp* decides as *policy-dispatch*(1)
does. With several _POLICY_ files, each day goes to the one trained for its month
and day type.

A *scenario table* gives a path for each row, each from the initial levels. If
it starts at the lattice's first time of day and is no longer than the lattice,
its columns are the lattice's stages in order. Otherwise it repeats one day like
a history. A lattice without times can only be followed in order, by either kind
of file.

Where the files do not fit exactly, a notice says what was done:

- Negative PV is read as zero.
- Of PV and load with different spans, the common span is replayed.
- Steps of a history that stay unknown are skipped by every policy. They have no
  row and no cost, and the batteries keep their levels.
- Rows of two tables are paired in order, and those left over are dropped. A
  table of one row goes with every row of the other.

## Speed and exactness

With one bounded state, such as one battery or several that pool, *foresight*,
*mpc* and *expected-value* use the recursion that training does, also with switched
generators and signed prices. With a peak charge, *foresight* searches for each
month's best peak, and the other two plan on 33 levels and 12 peaks.

With several states they need SDDP, which takes tens of times as long, and *mpc* is
then the slowest by far. The time of *mpc* and *expected-value* grows with the square
of the lattice's length, or in a replay in proportion to it.

Other models with integers are solved as one integer program, up to 24 stages.
Beyond that, only the next 8 stages of 96 keep their integers, so *foresight* is no
longer proven to be the best, and a warning says so.

# OPTIONS

@OPTIONS@

# EXAMPLES

The saving of a policy, and how much of the possible saving that is:

```
policy-sim system.policy --policies sddp,greedy,foresight | summarize
```

The values of perfect information and of the stochastic solution, without
sampling error:

```
policy-sim hydro.policy --exact --policies sddp,foresight,expected-value |
    summarize
```

What two seasonal policies would have saved last year:

```
policy-sim dry.policy wet.policy --pv pv.csv --load load.csv \\
    --policies sddp,mpc,cycle-charging,greedy,foresight | summarize
```

The price of power and the value of stored energy along one path:

```
policy-sim system.policy --paths 1 --policies sddp --duals
```

# SEE ALSO

*sunkeep*(7), *sunkeep-trajectories*(5), *sddp-train*(1), *summarize*(1),
*policy-dispatch*(1)
