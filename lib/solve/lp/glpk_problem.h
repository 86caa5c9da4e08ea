/* An LP held by GLPK, scaled, with an optional future cost whose cuts come in as they are violated.
 * It speaks in the LP's own units, and lives and dies on one thread. */
#ifndef SUNKEEP_SOLVE_LP_GLPK_PROBLEM_H
#define SUNKEEP_SOLVE_LP_GLPK_PROBLEM_H

#include "solve/lp/back_end.h"

#include <glpk.h>

struct glpk_problem {
    struct stage_problem stage; /* its arrays are this problem's own room */
    struct lp_units units;
    glp_prob *glpk;
    unsigned generation;
    bool bounds_cross, leans;
    bool cautious; /* it avoids GLPK's faster methods, which have more ways to give up */
    int *indices;  /* room for one row or two cuts; GLPK counts from 1 */
    double *coefficients;
};

/* The LP's first columns are the future's states, as in lp/stage_solver.h. */
struct glpk_problem *glpk_problem_create(const struct lp *lp, struct future future,
                                         struct error *error);
void glpk_problem_free(struct glpk_problem *problem);
/* False once GLPK has given up in this thread. */
bool glpk_problem_is_alive(const struct glpk_problem *problem);
/* Takes on an LP of the same size, to which its units are suited, and keeps the basis. */
bool glpk_problem_reload(struct glpk_problem *problem, const struct lp *lp, struct error *error);

/* Adds the lean of lp/tie_break.h to the costs, or takes it away. */
void glpk_problem_lean(struct glpk_problem *problem, bool on);

/* Solves the relaxation, from the last basis. Cuts that it has taken in must still hold. With NULL
 * for `incoming`, those columns keep the bounds that they have. */
bool glpk_problem_solve(struct glpk_problem *problem, const double *incoming,
                        enum lp_status *status, struct error *error);
/* The same, with ties broken as lp/tie_break.h says. */
bool glpk_problem_decide(struct glpk_problem *problem, const double *incoming,
                         enum lp_status *status, struct error *error);

/* After an optimal solve: fills the arrays (by column, by column, by row) and returns the
 * future cost. */
double glpk_problem_read(const struct glpk_problem *problem, double *values, double *reduced_costs,
                         double *duals);

/* A basis of a problem without a future takes a byte for each column and each row. */
void glpk_problem_save_basis(const struct glpk_problem *problem, unsigned char *basis);
void glpk_problem_load_basis(struct glpk_problem *problem, const unsigned char *basis);

/* The last two must be called within glpk_guarded. */
void glpk_problem_set_bounds(struct glpk_problem *problem, size_t column, double lower,
                             double upper);
/* Adds the cut that GLPK's present solution violates most, unless it has that one already. */
bool glpk_problem_add_violated_cut(struct glpk_problem *problem);

#endif
