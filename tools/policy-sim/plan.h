/* The best decisions along a known sequence of stage LPs: a real path for foresight, or the
 * present stage and a forecast for mpc. */
#ifndef SUNKEEP_POLICY_SIM_PLAN_H
#define SUNKEEP_POLICY_SIM_PLAN_H

#include "solve/lp/stage_solver.h"

struct plan;

/* Only the first `wanted` stages can be decided. The LPs must outlive the plan, which belongs
 * to one thread. */
struct plan *plan_create(const struct lp *const *stages, size_t count, size_t state_count,
                         size_t wanted, struct error *error);
void plan_free(struct plan *plan);

/* If so, the plan holds exact future costs and needs no more than the wanted LPs. It is then
 * small, and may move between threads as a stage solver of those LPs may. */
bool plan_is_swept(const struct plan *plan);

/* Call for the stages in order, each from the state that the one before left; the first stage
 * starts afresh. Sets the status, values and duals, which last until the next call. */
bool plan_decide(struct plan *plan, size_t stage, const double *incoming,
                 struct stage_solution *solution, struct error *error);

#endif
