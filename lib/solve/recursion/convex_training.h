/* Training for one bounded state: backward recursion over its whole range.
 *
 * Each node's cuts fall short of the expectation that they stand for by a known amount at most.
 * Along any path these Bellman residuals add up to the policy's cost less the bound, so their
 * expected sum bounds the gap with certainty, from every state. */
#ifndef SUNKEEP_SOLVE_RECURSION_CONVEX_TRAINING_H
#define SUNKEEP_SOLVE_RECURSION_CONVEX_TRAINING_H

#include "solve/sddp/run.h"

/* Sets *applies to false, and leaves the policy without cuts, unless the model has one state,
 * with bounds, from all of which every stage can be solved, and not so wide that rounding matters.
 */
bool train_convex(struct run *run, bool *applies, struct error *error);

#endif
