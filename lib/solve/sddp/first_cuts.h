/* Gives every node that can be reached enough cuts for its LP to be bounded, so that nobody has
 * to guess a bound on the future cost.
 *
 * Usually the first backward pass does that. But where a state has no bounds, a stage may be
 * unbounded for want of cuts alone. Then cuts are made at ever farther points along the way that
 * it runs off. The boxes that find those points enter no cut, so the bound stays valid. */
#ifndef SUNKEEP_SOLVE_SDDP_FIRST_CUTS_H
#define SUNKEEP_SOLVE_SDDP_FIRST_CUTS_H

#include "solve/sddp/backward_pass.h"

/* Whether some node that can be reached has a future but no cuts. */
bool lacks_cuts(const struct policy *policy);

bool make_first_cuts(struct backward_pass *pass, struct error *error);

#endif
