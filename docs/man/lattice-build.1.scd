lattice-build(1)

# NAME

lattice-build - write a lattice from short lists

# SYNOPSIS

*lattice-build* [*--stages* _N_] [*--nodes* _K_,...] [*--probabilities* _ROWS_]...
\[*--first-node* _K_] [*--data* _NAME_=_ROWS_]... [*--noise* _NAME_=_ROWS_]...
\[*--cycle-to* _STAGE_ *--discount* _D_] [_options_]

# DESCRIPTION

*lattice-build* writes a *sunkeep-lattice*(5) whose first stage has one node, apart
from any noise. Each list goes stage by stage, and its last entry repeats up to *--stages*.

_ROWS_ holds numbers or fractions such as *1/3*, with a comma between nodes and a
semicolon between rows. *@*_FILE_ reads the rows from a table of numbers without a
header.

## Probabilities

The first *--probabilities* leads into stage 2, the second into stage 3, and so on.
Without any, the nodes of a stage are equally likely.

A single row holds whatever the node before was. A matrix has a row for each node of
the stage before. If the first is a matrix, *--first-node* picks the row to start
from. A row that sums to within 0.005 of 1 is scaled to 1; any other is refused.

## Data

Each *--data* is a column, with a row for stage 1, stage 2 and so on. A row has a
value for each node, or one for all of them.

If the row for stage 1 has several values, that stage takes the one of
*--first-node*, or else their mean under the probabilities into stage 2.

## Noise

Each *--noise* is a column too, but its row has a value for each outcome of a noise
that is independent of all else. Several such columns share their outcomes. These
are equally likely, unless *--noise-probabilities* gives a row for each stage from 1.
Every node that the other flags describe becomes a Markov node with all of the
stage's outcomes, and the lattice needs no matrix for them.

## Cycles

With *--cycle-to* and *--discount*, the last stage leads back to an earlier one for
ever. It enters that stage by the same probabilities as the stage before it does.

## Node counts

A stage has as many nodes as *--nodes* says, or else as its probabilities or its data
imply. Lists that disagree are refused.

# OPTIONS

@OPTIONS@

# EXAMPLES

An inflow of 6, and then of 2 or 10 with equal odds:

```
lattice-build --stages 5 --data 'inflow=6;2,10'
```

Fixed odds, and odds that change by stage:

```
lattice-build --stages 2 --probabilities 1/4,3/4 --data demand=2,3
lattice-build --probabilities .5,.5 --probabilities .2,.8 --data demand=2,3
```

A Markov chain that starts in its second state:

```
lattice-build --stages 12 --probabilities '.9,.1;.3,.7' --first-node 2 \\
    --data rain=0,14
```

A matrix for each stage, from one node to two and then three:

```
lattice-build --probabilities .5,.5 --probabilities '.2,.3,.5;0,.5,.5' \\
    --data 'price=40;30,50;20,40,70'
```

A year of months that repeats, losing 5 % each time round, with independent inflows:

```
lattice-build --stages 12 --noise inflow=2,6,10 --cycle-to 1 --discount 0.95
```

# SEE ALSO

*sunkeep*(7), *sunkeep-lattice*(5), *lattice-dot*(1), *netload-lattice*(1),
*sddp-train*(1)
