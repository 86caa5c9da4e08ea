/* Solves one LP of any size with GLPK, such as a whole path or a deterministic equivalent.
 * Integer columns get whole numbers, and the duals are then those with the integers held fixed. */
#ifndef SUNKEEP_SOLVE_LP_LP_SOLVE_H
#define SUNKEEP_SOLVE_LP_LP_SOLVE_H

#include "solve/lp/lp.h"

/* Zero it before the first solve. Passed again, it warm-starts an LP of the same size. */
struct lp_solution {
    enum lp_status status;
    double objective;
    double bound; /* below the objective only if a hard search among integers was cut short */
    double *values, *reduced_costs; /* by column */
    double *duals;                  /* by row: the objective's slope in the row's bound */
    unsigned char *basis;
    size_t column_count, row_count;
};

bool lp_solve(const struct lp *lp, struct lp_solution *solution, struct error *error);
void lp_solution_free(struct lp_solution *solution);

#endif
