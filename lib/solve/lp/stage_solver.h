/* Solves one node's LP plus its future cost, again and again, for different incoming states.
 *
 * In a stage LP with n states, columns 0 .. n-1 are the incoming state (their bounds are ignored)
 * and columns n .. 2n-1 the outgoing one. Ties in that are broken as lp/tie_break.h says.
 * Solves are warm-started, so the rest of a degenerate answer depends on the solves before it,
 * and on nothing else. */
#ifndef SUNKEEP_SOLVE_LP_STAGE_SOLVER_H
#define SUNKEEP_SOLVE_LP_STAGE_SOLVER_H

#include "common/team.h"
#include "solve/lp/cut_pool.h"
#include "solve/lp/deadline.h"
#include "solve/lp/lp.h"

/* Auto is the dense solver where the LP is small enough, with GLPK behind it. */
enum solver_choice { SOLVER_AUTO, SOLVER_GLPK };
#define SOLVER_CHOICES "auto|glpk"

struct stage_solver;

/* All but the status is set only if that is LP_OPTIMAL. The arrays last until the next solve. */
struct stage_solution {
    enum lp_status status;
    double objective; /* the stage's cost plus the future's */
    double future_cost;
    double
        bound; /* no solution is below it; it is the objective unless a hard search was cut short */
    const double *values; /* by column */
    const double *slopes; /* of the objective in the incoming state */
    const double *duals;  /* by row: the objective's slope in the row's bound */
    bool by_glpk;
};

/* The LP, which has passed lp_check, and the pools must outlive the solver; the pools may change
 * between solves. No terms means no future cost. Creating a solver for a small LP and solving
 * once takes microseconds, so an LP that changes simply gets a new solver. */
struct stage_solver *stage_solver_create(const struct lp *lp, size_t state_count,
                                         const struct future_term *future, size_t term_count,
                                         enum solver_choice choice, struct error *error);
void stage_solver_free(struct stage_solver *solver);

/* Goes on, from the same basis, with another node of the stage: an LP of the same size, and as many
 * terms. The LP so far must still be there, unchanged. This is fastest where the two share their
 * columns and entries (lp_share), and have the same future. */
bool stage_solver_switch(struct stage_solver *solver, const struct lp *lp,
                         const struct future_term *future, struct error *error);
/* A solve that runs past the deadline, which must outlive the solver, may end as LP_STOPPED. */
void stage_solver_set_deadline(struct stage_solver *solver, const struct deadline *deadline);

/* The decision, in whole numbers where the LP asks for them. Slopes and duals are then those with
 * the integers held as they are, and make no valid cut. */
bool stage_solver_solve(struct stage_solver *solver, const double *incoming,
                        struct stage_solution *solution, struct error *error);

/* For a caller that needs only the objective and its slopes: integers are relaxed, and ties may go
 * any way. */
bool stage_solver_evaluate(struct stage_solver *solver, const double *incoming,
                           struct stage_solution *solution, struct error *error);

/* The integer problem with the incoming state set free: each state has the bounds, the extra cost
 * and the integrality of its `incoming` column. The objective and the bound include that cost. */
bool stage_solver_lagrangian(struct stage_solver *solver, const struct lp_column *incoming,
                             struct stage_solution *solution, struct error *error);

/* The objective is the sum of the distances by which the incoming state must move to make the
 * relaxation feasible, and its slopes make a feasibility cut. The values are a solution from the
 * state so moved. LP_INFEASIBLE if there is no such state. */
bool stage_solver_infeasibility(struct stage_solver *solver, const double *incoming,
                                struct stage_solution *solution, struct error *error);

/* TEAM_PINNED if all solves of such a solver, and its release, must happen on one thread. */
enum team_placement stage_solver_placement(const struct lp *lp, size_t state_count,
                                           enum solver_choice choice);

#endif
