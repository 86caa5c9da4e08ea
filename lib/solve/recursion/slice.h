/* A convex function of the level and one peak, as planes that lie below it everywhere and touch it,
 * or nearly, along one cap. */
#ifndef SUNKEEP_SOLVE_RECURSION_SLICE_H
#define SUNKEEP_SOLVE_RECURSION_SLICE_H

#include "solve/recursion/moves.h"

/* Its intercept is at level 0 and the slice's cap. */
struct plane {
    double intercept, slope, peak_slope;
    double from; /* the level from which it is the highest of its slice */
};

/* Zeroed, it is empty. */
struct slice {
    struct range levels;
    size_t count, capacity;
    struct plane *planes; /* by rising slope */
};

/* Planes come by rising slope. Those that are nowhere the highest are dropped. */
bool slice_add(struct slice *slice, struct plane plane, struct error *error);

/* The planes' mean with that slope. *cursor starts at 0, and the slopes asked for only rise. */
struct plane slice_support(const struct slice *slice, double slope, size_t *cursor);

/* The value of a stage under the slice's cap, from its future there. `above` are its moves under a
 * cap that is higher by the small `rise`. */
bool slice_convolve(const struct moves *moves, const struct moves *above, double rise,
                    const struct slice *future, struct slice *result, struct error *error);

/* The value if the cap may be raised, from that under the cap and from this same result for the
 * next cap, which is `distance` higher. */
bool slice_raise(const struct slice *capped, const struct slice *next, double distance,
                 struct slice *result, struct error *error);

#endif
