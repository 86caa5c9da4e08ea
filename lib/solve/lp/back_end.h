/* What the two stage solvers share with their front, lp/stage_solver.c. */
#ifndef SUNKEEP_SOLVE_LP_BACK_END_H
#define SUNKEEP_SOLVE_LP_BACK_END_H

#include "solve/lp/future.h"
#include "solve/lp/lp.h"

/* A back end reads the first half and writes the second, all in the LP's own units. */
struct stage_problem {
    const struct lp *lp;
    struct future future;

    double *values, *reduced_costs; /* by column */
    double *duals;                  /* by row */
    double *plane;                  /* room for future_support */
    double future_cost;
};

/* Dual simplex on a dense dictionary, for small LPs. It allocates nothing while solving. */
struct dense_solver;
bool dense_solver_suits(const struct lp *lp, size_t state_count);
struct dense_solver *dense_solver_create(const struct lp *lp, size_t state_count,
                                         struct error *error);
void dense_solver_free(struct dense_solver *solver);
/* True only with an optimum that it has checked against the LP. Anything else is left to GLPK. */
bool dense_solver_solve(struct dense_solver *solver, struct stage_problem *problem,
                        const double *incoming);

/* GLPK, the reference. Zeroed, it is ready. */
struct glpk_solver {
    struct glpk_problem *glpk;
    size_t epoch;
};
void glpk_solver_free(struct glpk_solver *solver);
bool glpk_solver_solve(struct glpk_solver *solver, struct stage_problem *problem,
                       const double *incoming, bool break_ties, enum lp_status *status,
                       struct error *error);

#endif
