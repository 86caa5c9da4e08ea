/* Keeps a node's pool small. A cut enters only if it raises the future cost at its trial point,
 * and stays only while it is the highest at one of the pool's trial points. Dropping cuts leaves
 * the rest valid, and the first stage drops none, so the bound never falls. */
#ifndef SUNKEEP_SOLVE_SDDP_CUT_SELECTION_H
#define SUNKEEP_SOLVE_SDDP_CUT_SELECTION_H

#include "solve/lp/cut_pool.h"

/* Zeroed, it suits an empty pool. */
struct cut_selector {
    size_t pinned;        /* the first cuts, which have no trial points and always stay */
    double *trial_points; /* of the others */
    size_t capacity, count_after_pruning;
};

struct admission {
    bool selective;    /* otherwise every cut enters and stays */
    double least_gain; /* a smaller one is not worth a cut */
};

/* `plane` is the cut's value at the trial point, then its slopes. Sets *improved if it gains. */
bool cut_offer(struct cut_selector *selector, struct cut_pool *pool, const double *trial_point,
               const double *plane, struct admission admission, bool *improved,
               struct error *error);
/* Does nothing until the pool has grown enough to pay for it. */
bool cuts_prune(struct cut_selector *selector, struct cut_pool *pool, struct error *error);

/* Of the mean doubt, what every state is granted, since that is only a guess. */
#define LEAST_DOUBT 0.25

/* A guess at how far the cuts fall short at a state: how much the highest one changes on the way
 * from its trial point. It is large where costs are steep and training has seldom been. */
double cuts_doubt(const struct cut_selector *selector, const struct cut_pool *pool,
                  const double *state);

#endif
