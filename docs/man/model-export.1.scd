model-export(1)

# NAME

model-export - write a model for other solvers

# SYNOPSIS

*model-export* _MODEL_ [_LATTICE_] [*--format* sof|lp|mps] [_options_]

# DESCRIPTION

*model-export* reads what *sddp-train*(1) reads: a system file or any model of
*sunkeep-model*(5), with its lattice (standard input if it needs one and none is
named). It writes the same problem, integer variables included, in one of three
formats, so that another solver can check a result.

*sof*
	StochOptFormat 1.0, which SDDP.jl reads. Node K of stage T becomes the node
	"T.K", with a subproblem of its own. The outcomes of a lattice's noise become
	the realizations of one node if they differ only in right-hand sides. Other
	outcomes stay nodes, because SDDP.jl does not read random coefficients in
	constraints. A cycle's discount multiplies the probabilities of its return.
	Read back, the file has the same optimum, but it is a general model: it has
	no times of day and knows nothing of batteries.

*lp*, *mps*
	The deterministic equivalent, in CPLEX LP or free MPS format: one LP with a
	copy of the stage for every node of the tree of paths, its costs weighted by
	the path's probability. Its optimum is the optimal expected objective. The
	tree grows exponentially with the stages, and one past the limits in
	*sunkeep*(7) is refused before the LP is built. So is a lattice with a cycle.

In the deterministic equivalent:

- _x@3.5_ is _x_ in stage 3, on the fifth of the paths that lead there. Paths are
  in the order of their node numbers, without those of probability 0.
- The rows _link.STATE@T.B_ hand each state on to the next stage.
- A row with two bounds is written as two rows.
- The objective's constant is the cost of a column _constant_ that is fixed at 1.
- Brackets in a name become parentheses, and other characters that the formats
  forbid become "\_". A name that would repeat gets "#" and a number.

An LP file states whether it minimises or maximises. MPS has no way to do so
that GLPK reads, so for a model that maximises, the file holds the model's own
objective and a comment, and the solver must be told: *glpsol --max*.

# OPTIONS

@OPTIONS@

# EXAMPLES

The optimum of a small model, by GLPK alone:

```
model-export hydro-thermal.mod hydro-thermal.csv --format lp -o whole.lp
glpsol --lp whole.lp -o solution.txt
```

A storage system for SDDP.jl:

```
model-export system.ini lattice.csv -o system.sof.json
```

# SEE ALSO

*sddp-train*(1), *glpsol*(1), *sunkeep-model*(5), *sunkeep*(7)
