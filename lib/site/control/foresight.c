#include "site/control/foresight.h"

#include "common/limits.h"
#include "common/memory.h"
#include "site/control/plan.h"
#include "site/storage_moves.h"
#include "solve/recursion/lp_plan.h"

#include <stdlib.h>
#include <string.h>

static void set_step(const struct foresight *foresight, size_t stage, struct storage_step *step)
{
    if (foresight->models)
        step->model = foresight->models[stage];
    storage_step_set_node(step, foresight->path, stage, 0);
}

static bool decide_by_lp_plan(struct lp_plan *plan, size_t stage, const double *incoming,
                              struct storage_step *step, struct error *error)
{
    struct stage_solution solution;
    if (!lp_plan_decide(plan, stage, incoming, &solution, error))
        return false;
    if (solution.status != LP_OPTIMAL)
        return fail(error, "the solver found no plan; check the unit of the net load");
    storage_step_adopt(step, incoming, solution.values, solution.duals);
    return true;
}

/* By whichever plan is not NULL. */
static bool follow(const struct foresight *foresight, const struct plan *plan,
                   struct lp_plan *lp_plan, struct storage_step *step, struct error *error)
{
    double state[MAX_STATES];
    for (size_t t = 0; t < foresight->path->stage_count; t++) {
        memcpy(state, t ? step->state : foresight->initial_state,
               step->model->state_count * sizeof *state);
        set_step(foresight, t, step);
        if (!(plan ? plan_decide(plan, (struct place){t, 1, &ONLY_NODE}, state, step, error)
                   : decide_by_lp_plan(lp_plan, t, state, step, error)) ||
            !foresight->record(foresight->context, t, step, error))
            return false;
    }
    return true;
}

/* With `foresight->record`, along the whole path. Without, only the first step, which is set. */
static bool decide_by_lps(const struct foresight *foresight, struct storage_step *step,
                          struct error *error)
{
    size_t count = foresight->path->stage_count, wanted = foresight->record ? count : 1;
    struct lp *lps = allocate(count, sizeof *lps, error);
    const struct lp **stages = allocate(count, sizeof(const struct lp *), error);
    struct storage_step *later = storage_step_create(step->model, error);
    bool built = lps && stages && later;
    for (size_t t = 0; built && t < count; t++) {
        set_step(foresight, t, later);
        storage_step_lp(t || foresight->record ? later : step, &lps[t]);
        for (size_t j = 0; t >= wanted && j < lps[t].column_count; j++)
            lps[t].columns[j].cost *= LATER_COST_WEIGHT;
        built = lp_check(stages[t] = &lps[t], error);
    }
    struct lp_plan *plan =
        built ? lp_plan_create(stages, count, step->model->state_count, wanted, error) : NULL;
    bool decided = plan && (foresight->record ? follow(foresight, NULL, plan, step, error)
                                              : decide_by_lp_plan(plan, 0, foresight->initial_state,
                                                                  step, error));
    lp_plan_free(plan);
    for (size_t t = 0; lps && t < count; t++)
        lp_free(&lps[t]);
    free(lps);
    free(stages);
    storage_step_free(later);
    return decided;
}

bool foresight_run(const struct foresight *foresight, struct storage_step *step,
                   struct error *error)
{
    if (!storage_model_has_moves(foresight->model))
        return decide_by_lps(foresight, step, error);
    struct plan_settings settings = {.models = foresight->models, .certain = true};
    struct plan *plan = plan_create(foresight->model, foresight->path, &settings, error);
    bool followed = plan && follow(foresight, plan, NULL, step, error);
    plan_free(plan);
    return followed;
}

bool mpc_decide(const struct lattice *lattice, struct place place, const double *incoming,
                struct storage_step *step, struct error *error)
{
    struct lattice path = {0};
    struct plan *plan = NULL;
    bool decided;
    step->last = place.stage + 1 == lattice->stage_count;
    if (storage_model_has_moves(step->model))
        decided = (plan = plan_for_means(step->model, lattice, place, error)) &&
                  plan_decide(plan, (struct place){0, 1, &ONLY_NODE}, incoming, step, error);
    else
        decided = path_of_means(&path, lattice, place, error) &&
                  decide_by_lps(&(struct foresight){&path, .initial_state = incoming}, step, error);
    plan_free(plan);
    path_free(&path);
    return decided;
}
