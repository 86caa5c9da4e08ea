/* The least cost of a move plus the future, as a function of the incoming level. For convex costs
 * this infimal convolution is a merge of their pieces in order of slope. */
#ifndef SUNKEEP_SOLVE_RECURSION_CONVOLUTION_H
#define SUNKEEP_SOLVE_RECURSION_CONVOLUTION_H

#include "solve/recursion/moves.h"

/* A future without pieces is 0 over its domain. */
bool convolve(const struct moves *moves, const struct piecewise *future, struct range incoming,
              struct value_function *result, struct error *error);

#endif
