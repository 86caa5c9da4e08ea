summarize(1)

# NAME

summarize - compare policies by cost, saving and energy

# SYNOPSIS

*summarize* [*--format* _FORMAT_] [*--baseline* _POLICY_] [*--by* _WHAT_] [_TRAJECTORIES_...]

# DESCRIPTION

*summarize* reads *sunkeep-trajectories*(5), full or as totals, and writes each
policy's mean cost by source, its saving against a baseline and its energies, with
95 % intervals. Where the system has them, it adds the generators' starts, running
hours and litres, and the peak imports. *sunkeep-summary*(5) defines the figures and the breakdowns.

The formats *table* and *markdown* are rounded and laid out for people, and may
change. Scripts should read *csv* or *json*.

## The baseline

The baseline is *greedy*. If that was not run it is the first of *no-battery*,
*cycle-charging*, *peak-shaving*, *expected-value* and *mpc* that was, or else the
last policy other than *foresight*, and a notice says which. A lone policy, with or
without *foresight*, has no saving unless it is one of these. A *--baseline* that was not run is an
error.

## Pairing

Policies are paired by the _path_ column. The rows may come in any order and in any
number of files, and a header may be repeated, as in files joined with *cat*(1).
Files may differ in their columns: a policy gets the figures that its columns
allow.

Nothing is written, and the status is 1, unless all of these hold:

- Every policy has every path, and each of the same stages exactly once.
- On a path, all policies met the same net load, or in a general model the same
  nodes. This catches files that were simulated with different seeds.
- Where there is a column _final_, each policy's last row is marked. Remove that
  column to summarize a part of a file.
- Where there is none, the last line ends with a line end.
- Where there is a column _probability_, the paths' probabilities sum to 1.

## Memory

Memory is constant when each file is in order of path number, as those of
*policy-sim*(1) are. In any other order, and under *--by*, it grows with the paths.

Once 2 MB of totals, some 10,000 runs of a policy on a path, have come in order,
earlier paths are let go. If the order then breaks, files are read a second time.
A pipe cannot be, and is refused.

# OPTIONS

@OPTIONS@

# EXAMPLES

Savings against a rolling-horizon controller:

```
policy-sim site.policy --policies sddp,mpc,foresight | summarize --baseline mpc
```

Two policies trained on the same lattice. Each needs a name of its own:

```
summarize <(policy-sim neutral.policy) \\
    <(policy-sim cautious.policy --policies sddp | sed 's/^sddp/cautious/')
```

The battery level's quantiles, hour by hour:

```
policy-sim site.policy | summarize --by stage --format csv | grep stored_mwh
```

# SEE ALSO

*sunkeep*(7), *sunkeep-summary*(5), *sunkeep-trajectories*(5), *policy-sim*(1)
