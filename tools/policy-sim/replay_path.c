#include "replay_path.h"

#include "common/memory.h"
#include "common/notice.h"
#include "plan.h"

#include <stdlib.h>
#include <string.h>

/* What a strategy keeps for each policy of the set, made when that policy first serves. */
struct policy_aids {
    const struct storage_model *system; /* that a rule runs */
    struct storage_model *owned;
    struct forecast *forecast;
};

struct walk {
    const struct replay *replay;
    struct strategy strategy;
    const double *net_load_mw;
    struct controller *controller;
    struct storage_step *observed; /* the controller's; a rule may need a step of another model */
    struct situation situation;
    struct recorder recorder;
    struct policy_aids *aids;
    double *state;
    struct lp *lps; /* foresight's for every step; otherwise the present one */
    size_t lp_count;
    struct plan *plan; /* foresight's */
};

struct controller *replay_controller(const struct replay *replay, struct error *error)
{
    const struct policy_set *set = replay->set;
    return replay->in_order
               ? controller_create_in_order(set->policies, set->names[0], SOLVER_AUTO, error)
               : controller_create(set->policies, set->names, set->count, SOLVER_AUTO, error);
}

static bool observe(struct walk *walk, size_t t, struct storage_step *step, struct error *error)
{
    return controller_observe(walk->controller, walk->replay->net_load.times[t],
                              walk->net_load_mw[t], step, &walk->situation, error);
}

static const struct storage_model *system_of(struct walk *walk, size_t policy, struct error *error)
{
    struct policy_aids *aids = &walk->aids[policy];
    const struct model *model = &walk->replay->set->policies[policy].model;
    if (!aids->system)
        aids->system = strategy_system(walk->strategy, model_storage(model),
                                       &model->program.lattice, &aids->owned, error);
    return aids->system;
}

static bool follow_rule(struct walk *walk, size_t t, struct error *error)
{
    const struct situation *situation = &walk->situation;
    struct storage_step *step = walk->recorder.step;
    if (!observe(walk, t, walk->observed, error))
        return false;
    step->model = system_of(walk, situation->policy_index, error);
    if (!step->model)
        return false;
    storage_step_set(step, situation->policy->model.program.lattice.stages[situation->stage].minute,
                     walk->observed->hours, walk->net_load_mw[t], situation->data);
    storage_step_follow(step, walk->strategy.rule, walk->state);
    return true;
}

static bool follow_plan(struct walk *walk, struct plan *plan, size_t stage, struct error *error)
{
    struct stage_solution solution;
    if (!plan_decide(plan, stage, walk->state, &solution, error))
        return false;
    if (solution.status != LP_OPTIMAL)
        return fail(error, "%s: the solver found no plan; check the unit of the net load",
                    walk->strategy.name);
    storage_step_adopt(walk->recorder.step, walk->state, solution.values, solution.duals);
    return true;
}

/* Forecasts from the same weighted nodes whose cuts the trained policy would blend. */
static bool plan_ahead(struct walk *walk, struct error *error)
{
    const struct situation *situation = &walk->situation;
    const struct program *program = &situation->policy->model.program;
    struct forecast **forecast = &walk->aids[situation->policy_index].forecast;
    if (!*forecast)
        *forecast = forecast_create(walk->replay->outlooks[situation->policy_index], error);
    size_t stages_left = program->lattice.stage_count - situation->stage;
    walk->recorder.step->last = stages_left == 1;
    storage_step_lp(walk->recorder.step, walk->lps);
    if (!*forecast || !lp_check(walk->lps, error))
        return false;
    const struct lp *const *stages =
        forecast_from(*forecast, situation->stage, walk->lps, situation->nodes,
                      walk->strategy.method == BY_FORECAST ? situation->node_count : 0);
    struct plan *plan = plan_create(stages, stages_left, program->states.count, 1, error);
    bool decided = plan && follow_plan(walk, plan, 0, error);
    plan_free(plan);
    return decided;
}

static bool decide(struct walk *walk, size_t t, struct error *error)
{
    if (walk->strategy.method == BY_RULE)
        return follow_rule(walk, t, error);
    if (!observe(walk, t, walk->recorder.step, error))
        return false;
    if (walk->strategy.method == BY_FORESIGHT)
        return follow_plan(walk, walk->plan, t, error);
    if (plans_for_mean(walk->strategy.method))
        return plan_ahead(walk, error);
    return controller_decide(walk->controller, &walk->situation, walk->state, walk->recorder.step,
                             error);
}

static bool foresee(struct walk *walk, struct error *error)
{
    const struct lp **stages = allocate(walk->lp_count, sizeof(const struct lp *), error);
    bool built = stages != NULL;
    for (size_t t = 0; built && t < walk->lp_count; t++) {
        built = observe(walk, t, walk->observed, error);
        if (!built)
            break;
        walk->observed->last = t + 1 == walk->lp_count;
        storage_step_lp(walk->observed, &walk->lps[t]);
        built = lp_check(&walk->lps[t], error);
        stages[t] = &walk->lps[t];
    }
    if (built)
        walk->plan = plan_create(stages, walk->lp_count, walk->observed->model->state_count,
                                 walk->lp_count, error);
    free(stages);
    return walk->plan && controller_restart(walk->controller, error);
}

static bool walk_open(struct walk *walk, struct error *error)
{
    const struct replay *replay = walk->replay;
    bool foresees = walk->strategy.method == BY_FORESIGHT;
    walk->aids = allocate(replay->set->count, sizeof *walk->aids, error);
    const struct storage_model *system = walk->aids ? system_of(walk, 0, error) : NULL;
    if (!system)
        return false;
    walk->controller = replay_controller(replay, error);
    walk->observed = storage_step_create(model_storage(&replay->set->policies[0].model), error);
    walk->state = duplicate(system->initial_state, system->state_count, sizeof(double), error);
    walk->lp_count = foresees ? replay->net_load.step_count : 1;
    walk->lps = allocate(walk->lp_count, sizeof *walk->lps, error);
    return walk->controller && walk->observed && walk->state && walk->lps &&
           recorder_open(&walk->recorder, &replay->columns, system, error) &&
           (!foresees || foresee(walk, error));
}

static void walk_close(struct walk *walk)
{
    plan_free(walk->plan);
    for (size_t t = 0; walk->lps && t < walk->lp_count; t++)
        lp_free(&walk->lps[t]);
    free(walk->lps);
    free(walk->state);
    recorder_close(&walk->recorder);
    storage_step_free(walk->observed);
    controller_free(walk->controller);
    for (size_t p = 0; walk->aids && p < walk->replay->set->count; p++) {
        storage_model_free(walk->aids[p].owned);
        forecast_free(walk->aids[p].forecast);
    }
    free(walk->aids);
}

static void show_progress(const struct walk *walk, size_t t)
{
    enum { EVERY_STEPS = 128 };
    if ((t + 1) % EVERY_STEPS == 0) {
#pragma omp critical(progress)
        notice_progress("%s: step %zu of %zu", walk->strategy.name, t + 1,
                        walk->replay->batch.stage_count);
    }
}

static bool walk_path(struct walk *walk, size_t path, size_t strategy, struct error *error)
{
    const struct batch *batch = &walk->replay->batch;
    struct storage_step *step = walk->recorder.step;
    for (size_t t = 0; t < batch->stage_count; t++) {
        if (!decide(walk, t, error))
            return false;
        /* Set after deciding, so that the end value is counted but not foreseen. */
        step->last = t + 1 == batch->stage_count;
        record_step(&walk->recorder, t, batch_values(batch, path, strategy));
        memcpy(walk->state, step->state, step->model->state_count * sizeof *walk->state);
        if (strategy == 0)
            batch_nodes(batch, path)[t] = walk->situation.nodes[0].node;
        show_progress(walk, t);
    }
    return true;
}

bool replay_path(const struct replay *replay, size_t path, size_t strategy, struct error *error)
{
    const struct batch *batch = &replay->batch;
    struct walk walk = {
        .replay = replay,
        .strategy = batch->strategies->items[strategy],
        .net_load_mw = replay->net_load.mw + (batch->first + path) * batch->stage_count,
    };
    bool succeeded = walk_open(&walk, error) && walk_path(&walk, path, strategy, error);
    walk_close(&walk);
    return succeeded;
}
