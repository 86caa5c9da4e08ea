/* Units in which an LP's numbers are near 1, because simplex tolerances are absolute and a
 * system may be of any size. They are powers of two, so scaling rounds nothing. */
#ifndef SUNKEEP_SOLVE_LP_SCALING_H
#define SUNKEEP_SOLVE_LP_SCALING_H

#include "solve/lp/lp.h"

/* A quantity is its unit times its scaled value. */
struct lp_units {
    double *column, *row; /* the caller's room */
    double objective;
};

void lp_choose_units(const struct lp *lp, struct lp_units *units);

#endif
