sunkeep-cuts(5)

# NAME

sunkeep-cuts - a policy's cuts as CSV

# DESCRIPTION

*policy-show --cuts* writes this table and *sddp-train --cuts* reads it, so cuts can
be studied elsewhere or come from another trainer. A row is one cut:

_stage_, _node_
	Counted from 1. The cut bounds the expected objective of all stages after this
	one, given this node. The last stage has none, unless the lattice has a cycle;
	its cuts then include the discount. Cuts that several nodes share are written for
	each of them, and are shared again when they are read.

_intercept_, _slope.STATE_...
	The cut's value is the intercept plus each slope times that state at the end of
	the stage. Every state of the model has a column, in any order. Numbers are
	written with 17 digits and read back exactly; their size is at most 1e100.

_feasibility_
	Written only where the policy has feasibility cuts. A 1 marks such a cut: the
	state must keep its value at or below 0, whatever the model's sense.

_final_
	Optional: 1 in the last row and otherwise 0, so that a file that was cut off is
	refused. Remove the column to use a part of a file.

Cuts are in the model's own sense. The future objective is the greatest of a node's
cuts if the model minimises, and the least if it maximises.

Other columns are ignored. Cuts that are read are taken on trust: one that is not a
true bound makes the trainer's bound false.

The states' names are in the header that *policy-show --cuts* writes, even for a
policy trained with *--iterations 0*. Those of a storage system depend on
*--no-pool*. Binary digits of integer states, called _NAME_#0 and so on, are states
too; see *sddp-train*(1).

# EXAMPLES

After stage 1, the future costs 15 with an empty reservoir, 2.5 less for each unit
in it, and never less than 0:

```
stage,node,intercept,slope.level,final
1,1,15,-2.5,0
1,1,0,0,1
```

A policy made of such cuts alone:

```
sddp-train hydro.mod lattice.csv --cuts cuts.csv --iterations 0 -o hydro.policy
```

# SEE ALSO

*policy-show*(1), *sddp-train*(1), *sunkeep-policy*(5)
