#include "replay_path.h"

#include "common/memory.h"
#include "common/notice.h"
#include "site/control/foresight.h"

#include <stdlib.h>
#include <string.h>

struct walk {
    const struct replay *replay;
    struct strategy strategy;
    const double *net_load_mw;
    struct controller *controller;
    struct storage_step *observed; /* the controller's; a rule may need a step of another model */
    struct situation situation;
    struct recorder recorder;
    struct storage_model **owned; /* by policy: the copy of its system that a rule runs, if any */
    double *state;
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
    const struct model *model = &walk->replay->set->policies[policy].model;
    return walk->owned[policy]
               ? walk->owned[policy]
               : strategy_system(walk->strategy, model_storage(model), &model->program.lattice,
                                 &walk->owned[policy], error);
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

/* Forecasts from the same weighted nodes whose futures the trained policy would blend. */
static bool plan_ahead(struct walk *walk, struct error *error)
{
    const struct situation *situation = &walk->situation;
    struct place place = {situation->stage,
                          walk->strategy.method == BY_FORECAST ? situation->node_count : 0,
                          situation->nodes};
    return mpc_decide(&situation->policy->model.program.lattice, place, walk->state,
                      walk->recorder.step, error);
}

static bool decide(struct walk *walk, size_t t, struct error *error)
{
    if (walk->strategy.method == BY_RULE)
        return follow_rule(walk, t, error);
    if (!observe(walk, t, walk->recorder.step, error))
        return false;
    if (plans_for_mean(walk->strategy.method))
        return plan_ahead(walk, error);
    return controller_decide(walk->controller, &walk->situation, walk->state, walk->recorder.step,
                             error);
}

/* The path as the other strategies will meet it, each stage with the model that serves it. */
static bool observe_path(struct walk *walk, struct lattice *known,
                         const struct storage_model **models, size_t *nodes, struct error *error)
{
    const struct situation *situation = &walk->situation;
    size_t count = walk->replay->batch.stage_count;
    if (!path_allocate(known, count, controller_row_width(walk->controller), error))
        return false;
    for (size_t t = 0; t < count; t++) {
        if (!observe(walk, t, walk->observed, error))
            return false;
        const struct lattice *lattice = &situation->policy->model.program.lattice;
        models[t] = walk->observed->model;
        situation->data[models[t]->net_load_column] = walk->net_load_mw[t];
        path_set_stage(known, t, &lattice->stages[situation->stage], situation->data,
                       lattice->columns.count);
        if (nodes)
            nodes[t] = situation->nodes[0].node;
    }
    return true;
}

static bool foresee(struct walk *walk, size_t path, size_t strategy, struct error *error)
{
    const struct batch *batch = &walk->replay->batch;
    struct lattice known = {0};
    const struct storage_model **models =
        allocate(batch->stage_count, sizeof(const struct storage_model *), error);
    struct path_record record = {walk->recorder, batch_values(batch, path, strategy)};
    struct foresight foresight = {&known,      walk->observed->model, models,
                                  walk->state, record_foreseen,       &record};
    bool succeeded =
        models &&
        observe_path(walk, &known, models, strategy ? NULL : batch_nodes(batch, path), error) &&
        foresight_run(&foresight, walk->recorder.step, error);
    path_free(&known);
    free(models);
    return succeeded;
}

static bool walk_open(struct walk *walk, struct error *error)
{
    const struct replay *replay = walk->replay;
    walk->owned = allocate(replay->set->count, sizeof(struct storage_model *), error);
    const struct storage_model *system = walk->owned ? system_of(walk, 0, error) : NULL;
    if (!system)
        return false;
    walk->controller = replay_controller(replay, error);
    walk->observed = storage_step_create(model_storage(&replay->set->policies[0].model), error);
    walk->state = duplicate(system->initial_state, system->state_count, sizeof(double), error);
    return walk->controller && walk->observed && walk->state &&
           recorder_open(&walk->recorder, &replay->columns, system, error);
}

static void walk_close(struct walk *walk)
{
    free(walk->state);
    recorder_close(&walk->recorder);
    storage_step_free(walk->observed);
    controller_free(walk->controller);
    for (size_t p = 0; walk->owned && p < walk->replay->set->count; p++)
        storage_model_free(walk->owned[p]);
    free(walk->owned);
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
    bool succeeded =
        walk_open(&walk, error) &&
        (walk.strategy.method == BY_FORESIGHT ? foresee : walk_path)(&walk, path, strategy, error);
    walk_close(&walk);
    return succeeded;
}
