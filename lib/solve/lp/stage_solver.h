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

bool stage_solver_solve(struct stage_solver *solver, const double *incoming,
                        struct stage_solution *solution, struct error *error);

/* The same for a caller that needs only the objective and its slopes; ties may go any way. */
bool stage_solver_evaluate(struct stage_solver *solver, const double *incoming,
                           struct stage_solution *solution, struct error *error);

/* TEAM_PINNED if all solves of such a solver, and its release, must happen on one thread. */
enum team_placement stage_solver_placement(const struct lp *lp, size_t state_count,
                                           enum solver_choice choice);

#endif
