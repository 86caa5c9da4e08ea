/* An LP held by GLPK's simplex, scaled, with an optional future cost. It speaks in the LP's own
 * units, and lives and dies on one thread. */
#ifndef SUNKEEP_SOLVE_LP_GLPK_PROBLEM_H
#define SUNKEEP_SOLVE_LP_GLPK_PROBLEM_H

#include "solve/lp/future.h"
#include "solve/lp/lp.h"

struct glpk_problem;

/* The LP's first columns are the future's states, as in lp/stage_solver.h. */
struct glpk_problem *glpk_problem_create(const struct lp *lp, struct future future,
                                         struct error *error);
void glpk_problem_free(struct glpk_problem *problem);

/* Adds the lean of lp/tie_break.h to the costs, or takes it away. */
void glpk_problem_lean(struct glpk_problem *problem, bool on);

/* Takes in the cuts added since the last solve; none may have been removed. Starts from the last
 * basis, and climbs a ladder of retries if that fails. */
bool glpk_problem_solve(struct glpk_problem *problem, const double *incoming,
                        enum lp_status *status, struct error *error);

/* After an optimal solve: fills the arrays (by column, by column, by row) and returns the
 * future cost. */
double glpk_problem_read(const struct glpk_problem *problem, double *values, double *reduced_costs,
                         double *duals);

/* A basis of a problem without a future takes a byte for each column and each row. */
void glpk_problem_save_basis(const struct glpk_problem *problem, unsigned char *basis);
void glpk_problem_load_basis(struct glpk_problem *problem, const unsigned char *basis);

#endif
