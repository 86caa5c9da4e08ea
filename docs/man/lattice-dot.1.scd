lattice-dot(1)

# NAME

lattice-dot - draw a lattice with Graphviz

# SYNOPSIS

*lattice-dot* [*--stages* _N_] [*--min-probability* _P_] [_LATTICE_]

# DESCRIPTION

*lattice-dot* writes a *sunkeep-lattice*(5) as a graph for *dot*(1). Stages run from
left to right and nodes from the top down. A node shows its first six data columns.

Each possible transition is a line, wider the likelier it is. Its probability is a
label where two stages have at most 12 pairs of nodes, and otherwise a tooltip,
which shows in SVG. The graph gives every position, so Graphviz spends no time on a
layout.

Where a lattice has noise, a dashed box holds the outcomes of each Markov node, and the
lines join those boxes. A cycle is drawn as one more column, which stands for the stage
that it returns to.

# OPTIONS

@OPTIONS@

# EXAMPLES

The likely moves in the first six stages of a policy's lattice:

```
policy-show --lattice site.policy |
    lattice-dot --stages 6 --min-probability 0.1 | dot -Tsvg >lattice.svg
```

# SEE ALSO

*sunkeep*(7), *sunkeep-lattice*(5), *lattice-build*(1), *dot*(1)
