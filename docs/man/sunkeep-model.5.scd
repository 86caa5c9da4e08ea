sunkeep-model(5)

# NAME

sunkeep-model - general multistage models in MathProg, StochOptFormat and MSPFormat

# DESCRIPTION

A model is a stage in MathProg (_.mod_), StochOptFormat or MSPFormat (_.json_), or
a system file (*sunkeep-system*(5)). Any of them may be gzipped. Where the name's
ending does not tell the kind, as with a pipe, the start of the text does.

The stages must be linear, and may have integer variables. Non-linear terms are
refused by name. A bound of 1e20 or more in size means no bound; any other number
that large is refused. *sddp-train*(1) says how integers, cycles and stages that can
be infeasible are solved. The limits on size are in *sunkeep*(7).

# MATHPROG

The file describes one stage in GNU MathProg, the language of *glpsol*(1), and may
have a data section. Each node of the lattice (*sunkeep-lattice*(5)) gives it
its own numbers. Variables may be *integer* or *binary*.

```
param inflow;  param level_init := 5;
var level >= 0, <= 8;  var level_prev;
var release >= 0;  var fuel >= 0;
minimize cost: 5 * fuel;
s.t. water: level <= level_prev + inflow - release;
s.t. demand: release + fuel >= 6;
```

## Parameters

A scalar parameter takes the first of these values that exists:

. *--set* _NAME_=_VALUE_ on the command line.
. Its value in the model (*:=*) or in the data section.
. The node's value in the lattice column of that name, in any case.
. For the names below, the value that they stand for.
. Its *default*.

*stage*, *node*
	The numbers of the stage and of the node, from 1, as in the lattice. They
	repeat when a cycle comes round.

*stages*
	The number of stages.

*hours*
	The length of the stage.

*time*
	The hours from midnight to the start of the stage, if the lattice has times.

An indexed parameter without a value takes the lattice columns that are named
like its members, such as _inflow[upper]_ or _load['far south',2]_.
Case does not matter there either, unless the model has both spellings.

Parameters may stand anywhere: in costs, bounds, right-hand sides, coefficients
and the domains of variables and constraints. A constraint with the domain
*{1..1: stage = stages}* holds only in the last stage. A variable that a node does
not have is 0 there.

Chance belongs in the lattice. *Uniform*() and the other random functions are
refused, because they would give one number for all nodes, and so is *gmtime*().

## States

A variable _x_, scalar or indexed, is a state if there is a variable _x_prev_ with
the same indices. That holds the value which _x_ had in the stage before. In stage 1 it
holds the parameter _x_init_, or 0 if there is none. _x_init_ is indexed like _x_,
or is a scalar that serves all members.

_x_prev_ needs no bounds. Any that it has are constraints of its own stage, which
is infeasible when the incoming state lies outside them.

For a longer memory, make _x_prev_ a state too: _x_prev_prev_ is _x_ two stages ago,
and starts at _x_prev_init_.

## Objective

The model either minimises or maximises the expected sum of its stages'
objectives, constants included. A node has at most one objective, so several need
domains that keep them apart.

## Other statements

*check* runs at every node. *display*, *printf*, tables for output, *solve* and
all statements after it are checked for syntax and not run. Tables for input are
refused. Names that start with _sunkeep\__ are reserved.

## Speed and limits

GLPK translates the model as few times as the data allow. Where a column of the
lattice is only added, or multiplied by numbers that the stage's nodes share, two to
five translations serve a whole stage. If the model does not read *stage* or
*time*, they serve all stages after the first. The nodes' numbers are then
computed, and agree with a translation of their own to about 12 digits.

A column needs a translation for each of its values if it stands in a condition,
a subscript, a domain, a *check* or a function such as *max*, and so does *node*.
The same holds where two columns are multiplied. The data section is read each
time, so keep long series in the lattice.

A range that is gone through has at most 10,000,000 members, and one translation
may take 1,024 MB. Definitions that rest on each other thousands deep are refused
if GLPK's stack cannot hold them.

# STOCHOPTFORMAT

Version 1.0 of the format of Dowson and Garcia
(https://odow.github.io/StochOptFormat) holds both the stages and the uncertainty, so it
takes no lattice and no *--set*. *model-export*(1) writes it.

## Graph

Stage T consists of the nodes that lie T steps
from the root; a node that paths of different lengths reach stands in several
stages. Nodes that no path of positive probability reaches are ignored, and so are
_validation_scenarios_.

A graph may have cycles. It is unrolled until a step leads back into an earlier
stage with a discount, that is, with successors' probabilities that sum to less than
1 at every node of the stage. A cycle without such a step is refused.

Each realization of a node becomes a node of the lattice, numbered in the order
of the file, with the random variables as its data. The realizations'
probabilities must sum to 1, within 0.00001.

Where the successors' probabilities sum to less than 1, as with a discount factor
or a path that ends early, the rest leads to one further node, the last of its stage. From
there to the end nothing costs anything and every variable is 0. The expected
objective is thus exactly the file's.

## Subproblems

Subproblems may differ in any way, but each has all the root's states, and none may
minimise where another maximises.

Functions
	Variable, VectorOfVariables, and the scalar and vector affine and quadratic
	functions. In a quadratic term, one factor at least must be a random variable.

Sets
	LessThan, GreaterThan, EqualTo, Interval, Parameter, Nonpositives,
	Nonnegatives, Zeros, Reals and HyperRectangle. A Variable may also be
	Integer or ZeroOne.

A constraint on a Variable or a VectorOfVariables is a bound. Any other that has
a name has a dual in the trajectories, as _NAME[ROW]_ if it is a vector.

# MSPFORMAT

This is the form of the MSPLib library. A problem is two JSON files, given in this
order, and takes no *--set*:

```
sddp-train NAME.problem.json NAME.lattice.json -o NAME.policy
```

The problem lists the variables of every stage (CONTINUOUS, INTEGER or BINARY) and
the constraints (EQ, LEQ or GEQ). A constraint belongs to the stage of its latest
variable, and takes its random numbers from there. It may name variables of any
earlier stage, and states are made to carry those. A state is called after its
variable, _x_, and its incoming value _x_prev_. Where later stages wait for several
values of _x_ at once, the further states are _x#2_ and so on.

A cost, bound, coefficient or right-hand side is a number, "inf", "-inf", a name
from the lattice's states, or a list of steps ADD and MUL, taken from left to
right. A name that a node lacks is 0 there, and one that no node has is refused.

The format does not say how likely the nodes of the first stage are, so they are
equally likely. A node's successors lie in the next stage, and their probabilities
sum to 1 within 0.0001. The files count stages from 0, but policies and trajectories
count from 1, and number each stage's nodes in the order of the file.

# SEE ALSO

*sddp-train*(1), *model-export*(1), *lattice-build*(1), *policy-sim*(1),
*sunkeep-trajectories*(5)
