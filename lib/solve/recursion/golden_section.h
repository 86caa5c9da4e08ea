/* Closes in on the least of a function of one number, which is sure to work if that is convex. */
#ifndef SUNKEEP_SOLVE_RECURSION_GOLDEN_SECTION_H
#define SUNKEEP_SOLVE_RECURSION_GOLDEN_SECTION_H

#include "solve/recursion/piecewise.h"

/* It keeps what it needs of its best point. False ends the search. */
typedef bool sampler(void *context, double x, double *value);

/* Unlike GSL's, it needs no point that is known to lie below both ends. */
static inline bool golden_section(struct range range, size_t steps, sampler *sample, void *context)
{
    const double share = 0.3819660112501051;
    double near = range.low, far = range.high, best = near + share * (far - near), least, value;
    if (!sample(context, best, &least))
        return false;
    for (size_t step = 1; step < steps; step++) {
        double x = best + share * (far - best);
        if (!sample(context, x, &value))
            return false;
        if (value < least) {
            near = best;
            best = x;
            least = value;
        } else {
            far = near;
            near = x;
        }
    }
    return true;
}

#endif
