/* A stage's optimal value as a function of its one incoming state, by solving wherever chords
 * (above it) and tangents (below it) differ most. */
#ifndef SUNKEEP_SOLVE_RECURSION_SANDWICH_H
#define SUNKEEP_SOLVE_RECURSION_SANDWICH_H

#include "solve/lp/stage_solver.h"
#include "solve/recursion/piecewise.h"

bool sandwich(struct stage_solver *solver, struct range incoming, struct tolerance tolerance,
              struct value_function *result, struct error *error);

#endif
