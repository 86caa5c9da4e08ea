/* Units in which an LP's numbers are near 1, because simplex tolerances are absolute and a
 * system may be of any size. They are powers of two, so scaling rounds nothing. */
#ifndef SUNKEEP_SOLVE_LP_SCALING_H
#define SUNKEEP_SOLVE_LP_SCALING_H

#include "solve/lp/lp.h"

/* A quantity is its unit times its scaled value. */
struct lp_units {
    double *column, *row; /* the caller's room */
    double objective;
    double lean; /* a scaled cost too small to matter, which the tolerances still see */
};

/* Integer columns keep the unit 1. */
void lp_choose_units(const struct lp *lp, struct lp_units *units);
/* Whether units that suit one LP also suit another of the same size. */
bool lp_units_suit(const struct lp_units *units, const struct lp *before, const struct lp *lp);

/* An optimality cut bounds the future cost from below by intercept + slopes . outgoing state; a
 * feasibility cut keeps that sum from rising above 0. */
enum cut_kind { OPTIMALITY_CUT, FEASIBILITY_CUT };

/* The unit of a cut's row. The plane is its intercept, then its slopes. */
double lp_cut_unit(const struct lp_units *units, size_t state_count, const double *plane,
                   enum cut_kind kind);

#endif
