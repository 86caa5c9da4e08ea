/* The cost of moving the level of a store on a bus (see merit_sweep.h) within one stage. */
#ifndef SUNKEEP_POLICY_SIM_MOVE_COST_H
#define SUNKEEP_POLICY_SIM_MOVE_COST_H

#include "solve/lp/lp.h"

enum { MAX_MOVE_PIECES = 64 };

/* A stretch of a convex piecewise linear function. */
struct piece {
    double width, slope;
};

/* Outgoing state = retention x incoming state + move. */
struct move_cost {
    double retention;
    double lowest_move; /* where the first piece begins */
    size_t count;
    struct piece pieces[MAX_MOVE_PIECES];
};

/* False if the LP, which has one state, is of another shape, or if it could gain by running flows
 * into and out of the store at once. */
bool move_cost_of(const struct lp *lp, struct move_cost *cost);

#endif
