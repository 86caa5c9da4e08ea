/* A future cost as the solvers' back ends see it: a source of supporting planes. */
#ifndef SUNKEEP_SOLVE_LP_FUTURE_H
#define SUNKEEP_SOLVE_LP_FUTURE_H

#include "solve/lp/cut_pool.h"

struct future {
    const struct future_term *terms;
    size_t term_count, state_count;
};

bool future_has_cuts(const struct future *future);
/* Changes when a plane that was once given may no longer lie below the future cost. */
size_t future_epoch(const struct future *future);
/* The future cost at `state`. Writes the plane that attains it: its intercept, then its slopes. */
double future_support(const struct future *future, const double *state, double *plane);
/* How far `state` breaks the feasibility cuts, and the plane that it breaks most; -INFINITY if
 * there are none. The state is allowed if this is at most 0. */
double future_violation(const struct future *future, const double *state, double *plane);

#endif
