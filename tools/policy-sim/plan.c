#include "plan.h"

#include "benders.h"
#include "common/memory.h"
#include "common/names.h"
#include "lp_solve.h"
#include "merit_sweep.h"
#include "path_sweep.h"
#include "solve/extensive_form.h"

#include <stdlib.h>

/* A plan takes the first way that works: a sweep, Benders decomposition, or one whole LP. */
struct plan {
    size_t count, state_count, wanted;
    const struct lp **stages;

    bool swept;
    struct cut_pool *futures;
    struct stage_solver *solver;
    size_t solver_stage;

    struct benders *benders;

    struct extensive_block *blocks;
    struct lp_solution whole;
};

static bool prepare(struct plan *plan, const struct lp *const *stages, struct error *error)
{
    plan->futures = allocate(plan->wanted, sizeof *plan->futures, error);
    if (!plan->futures)
        return false;
    for (size_t t = 0; t < plan->wanted; t++)
        plan->futures[t].state_count = plan->state_count;

    plan->swept = plan->state_count == 0 || plan->count == 1;
    if (!plan->swept && plan->state_count == 1 &&
        !merit_sweep(stages, plan->count, plan->futures, plan->wanted, &plan->swept, error))
        return false;
    if (!plan->swept && plan->state_count == 1 &&
        !path_sweep(stages, plan->count, plan->futures, plan->wanted, &plan->swept, error))
        return false;
    if (!plan->swept)
        plan->benders = benders_create(stages, plan->count, plan->state_count, error);
    plan->stages = duplicate(stages, plan->swept ? plan->wanted : plan->count,
                             sizeof(const struct lp *), error);
    return plan->stages && (plan->swept || plan->benders);
}

struct plan *plan_create(const struct lp *const *stages, size_t count, size_t state_count,
                         size_t wanted, struct error *error)
{
    struct plan *plan = allocate(1, sizeof *plan, error);
    if (!plan)
        return NULL;
    *plan = (struct plan){.count = count, .state_count = state_count, .wanted = wanted};
    if (prepare(plan, stages, error))
        return plan;
    plan_free(plan);
    return NULL;
}

void plan_free(struct plan *plan)
{
    if (!plan)
        return;
    lp_solution_free(&plan->whole);
    free(plan->blocks);
    benders_free(plan->benders);
    stage_solver_free(plan->solver);
    for (size_t t = 0; plan->futures && t < plan->wanted; t++)
        cut_pool_free(&plan->futures[t]);
    free(plan->futures);
    free(plan->stages);
    free(plan);
}

bool plan_is_swept(const struct plan *plan)
{
    return plan->swept;
}

static bool decide_by_future(struct plan *plan, size_t stage, const double *incoming,
                             struct stage_solution *solution, struct error *error)
{
    if (!plan->solver || plan->solver_stage != stage) {
        stage_solver_free(plan->solver);
        plan->solver_stage = stage;
        plan->solver = stage_solver_create(plan->stages[stage], plan->state_count,
                                           &(struct future_term){&plan->futures[stage], 1}, 1,
                                           SOLVER_AUTO, error);
    }
    return plan->solver && stage_solver_solve(plan->solver, incoming, solution, error);
}

static bool solve_whole(struct plan *plan, const double *initial, struct error *error)
{
    if (!plan->blocks && !(plan->blocks = allocate(plan->count, sizeof *plan->blocks, error)))
        return false;
    for (size_t t = 0; t < plan->count; t++)
        plan->blocks[t] = (struct extensive_block){
            .lp = plan->stages[t], .parent = t ? t - 1 : NOT_FOUND, .weight = 1};
    struct lp lp = {0};
    bool solved =
        extensive_form_build(plan->blocks, plan->count, plan->state_count, initial, &lp, error) &&
        lp_solve(&lp, &plan->whole, error);
    lp_free(&lp);
    return solved;
}

static bool solve_from(struct plan *plan, const double *initial, struct error *error)
{
    bool found = false;
    if (plan->benders && !benders_solve(plan->benders, initial, &found, error))
        return false;
    if (found)
        return true;
    benders_free(plan->benders);
    plan->benders = NULL;
    return solve_whole(plan, initial, error);
}

bool plan_decide(struct plan *plan, size_t stage, const double *incoming,
                 struct stage_solution *solution, struct error *error)
{
    if (plan->swept)
        return decide_by_future(plan, stage, incoming, solution, error);
    if (stage == 0 && !solve_from(plan, incoming, error))
        return false;
    if (plan->benders)
        *solution = benders_stage(plan->benders, stage);
    else
        *solution =
            (struct stage_solution){.status = plan->whole.status,
                                    .values = plan->whole.values + plan->blocks[stage].first_column,
                                    .duals = plan->whole.duals + plan->blocks[stage].first_row};
    return true;
}
