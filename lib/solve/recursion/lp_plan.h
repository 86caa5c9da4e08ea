/* The best decisions along a known sequence of stage LPs: a real path for foresight, or the
 * present stage and a forecast for mpc. */
#ifndef SUNKEEP_SOLVE_RECURSION_LP_PLAN_H
#define SUNKEEP_SOLVE_RECURSION_LP_PLAN_H

#include "solve/lp/stage_solver.h"

/* To mpc, later costs count a little less. A plan is often indifferent between buying now and
 * later, and waiting does better, because the forecast will have improved. */
#define LATER_COST_WEIGHT (1 - 1e-6)

/* For stages with one state, fills the empty futures[t] with the least cost of the stages after t,
 * for t < wanted. Sets *applies to false if the state has no bounds, or a stage cannot be solved
 * from some state within them. */
bool lp_path_futures(const struct lp *const *stages, size_t count, struct cut_pool *futures,
                     size_t wanted, bool *applies, struct error *error);

/* Along more stages than these, a plan with integers is feasible but not proven to be the best. */
enum { MOST_STAGES_WITH_INTEGERS = 24 };

struct lp_plan;

/* Only the first `wanted` stages can be decided. The LPs must outlive the plan, which belongs
 * to one thread. */
struct lp_plan *lp_plan_create(const struct lp *const *stages, size_t count, size_t state_count,
                               size_t wanted, struct error *error);
void lp_plan_free(struct lp_plan *plan);

/* If so, the plan holds exact future costs and needs no more than the wanted LPs. It is then
 * small, and may move between threads as a stage solver of those LPs may. */
bool lp_plan_has_futures(const struct lp_plan *plan);

/* Call for the stages in order, each from the state that the one before left; the first stage
 * starts afresh. Sets the status, values and duals, which last until the next call. */
bool lp_plan_decide(struct lp_plan *plan, size_t stage, const double *incoming,
                    struct stage_solution *solution, struct error *error);

#endif
