/* The least cost of a move plus the future, as a function of the incoming level. For convex costs
 * this infimal convolution is a merge of their pieces in order of slope. Other costs are cut into
 * convex parts, and the result is the lower envelope of the parts' merges. */
#ifndef SUNKEEP_SOLVE_RECURSION_CONVOLUTION_H
#define SUNKEEP_SOLVE_RECURSION_CONVOLUTION_H

#include "solve/recursion/moves.h"

/* For one option and a convex future. A future without pieces is 0 over its domain. */
bool convolve_convex(const struct moves *moves, const struct piecewise *future,
                     struct range incoming, struct value_function *result, struct error *error);

/* It only saves allocations. Zeroed, it is empty. */
struct convolution_room {
    struct piecewise part, option;
};

/* For any costs. The result has the future's domain, and is infinite where no option is open. */
bool convolve(const struct moves *moves, const struct piecewise *future,
              struct convolution_room *room, struct piecewise *result, struct error *error);
void convolution_room_free(struct convolution_room *room);

#endif
