/* Which outgoing state a stage chooses when several are optimal.
 *
 * Cuts are right only where training has been. If a simulation broke a tie another way, it would
 * step where they are too low, and run a worse policy than the one whose gap was measured. So all
 * solvers lean the same way, whatever their warm start: towards more of each state that has an
 * upper bound, unless its model asks otherwise, and less of any other. The lean only steers the
 * pivots, and enters no value or dual. */
#ifndef SUNKEEP_SOLVE_LP_TIE_BREAK_H
#define SUNKEEP_SOLVE_LP_TIE_BREAK_H

#include "solve/lp/lp.h"

#include <math.h>

/* The cost to add to outgoing state number `state`, in leans (see lp/scaling.h). */
static inline double tie_break_cost(const struct lp_column *column, size_t state, bool has_cuts)
{
    /* Irrational weights, so that no two ways of moving the states tie again. */
    double lean = sqrt(1 + 0.6180339887498949 * (double)state);
    if (!isinf(column->upper) && !column->leans_down)
        return -lean;
    return has_cuts || !isinf(column->lower) ? lean : 0;
}

#endif
