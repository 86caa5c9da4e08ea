/* What the two stage solvers share with their front, lp/stage_solver.c. */
#ifndef SUNKEEP_SOLVE_LP_BACK_END_H
#define SUNKEEP_SOLVE_LP_BACK_END_H

#include "solve/lp/deadline.h"
#include "solve/lp/future.h"
#include "solve/lp/scaling.h"

/* A back end reads the first half and writes the second, all in the LP's own units. */
struct stage_problem {
    const struct lp *lp;
    struct future future;
    bool feasibility_only; /* the future has no cost, only its feasibility cuts */
    const struct deadline *deadline;

    double *values, *reduced_costs; /* by column; the latter at least for the incoming state */
    double *duals;                  /* by row */
    double *plane;                  /* room for a cut: its intercept, then its slopes */
    double future_cost;
};

static inline bool stage_has_future_cost(const struct stage_problem *problem)
{
    return !problem->feasibility_only && future_has_cuts(&problem->future);
}

/* How far a solution misses its most violated cut, which goes to problem->plane; 0 if that is
 * within `tolerance` of the cut's unit. */
double find_violated_cut(const struct stage_problem *problem, const struct lp_units *units,
                         const double *outgoing, double future_cost, double tolerance,
                         enum cut_kind *kind);

/* A dual simplex method of our own, for LPs of up to some hundreds of rows. It allocates nothing
 * while solving, and treats integer columns as any other. */
struct dense_solver;
bool dense_solver_suits(const struct lp *lp, size_t state_count);
struct dense_solver *dense_solver_create(const struct lp *lp, size_t state_count,
                                         struct error *error);
void dense_solver_free(struct dense_solver *solver);
/* Takes on an LP of the same size and keeps the basis. False if that LP needs a new solver. */
bool dense_solver_switch(struct dense_solver *solver, const struct lp *before, const struct lp *lp,
                         bool same_future);
/* True only with a status that it has checked against the LP. Anything else is left to GLPK. */
bool dense_solver_solve(struct dense_solver *solver, struct stage_problem *problem,
                        const double *incoming, enum lp_status *status);
/* Call when something else has written the problem's duals. */
void dense_solver_forget_duals(struct dense_solver *solver);

/* GLPK, the reference. Zeroed, it is ready. */
struct glpk_solver {
    struct glpk_problem *glpk;
    size_t epoch;
};
void glpk_solver_free(struct glpk_solver *solver);
/* Call once the problem holds its new LP and future. */
void glpk_solver_switch(struct glpk_solver *solver, const struct lp *before, const struct lp *lp,
                        bool same_future);
/* Solves the relaxation. */
bool glpk_solver_solve(struct glpk_solver *solver, struct stage_problem *problem,
                       const double *incoming, bool break_ties, enum lp_status *status,
                       struct error *error);
/* Solves with the integers. With NULL for `incoming`, those columns keep their own bounds. */
bool glpk_solve_integer(struct stage_problem *problem, const double *incoming, bool break_ties,
                        enum lp_status *status, double *bound, struct error *error);

#endif
