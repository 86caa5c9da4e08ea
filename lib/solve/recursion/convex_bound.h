/* A lower bound for a convex model with one peak, by recursion over planes in the level and the
 * peak. Its error falls with the square of the distance between caps, where that of paying for the
 * cap below falls only in proportion. */
#ifndef SUNKEEP_SOLVE_RECURSION_CONVEX_BOUND_H
#define SUNKEEP_SOLVE_RECURSION_CONVEX_BOUND_H

#include "solve/recursion/modes.h"

/* The peak is number `axis`, and no other can rise. Its caps run from 0 to the highest that it can
 * be. The levels are more than a point. */
struct convex_bound {
    const struct mode_model *model;
    size_t axis;
    struct peak_axis caps;
    struct tolerance tolerance;
    struct team *team;
};

/* From that level and a peak of 0. */
bool convex_bound_find(const struct convex_bound *problem, double level, double *bound,
                       struct error *error);

#endif
