#include "replay_path.h"

#include "common/memory.h"
#include "common/notice.h"
#include "known_run.h"

#include <stdlib.h>
#include <string.h>

struct walk {
    const struct replay *replay;
    struct strategy strategy;
    size_t first_step; /* of the path, in the replay's net load */
    size_t *nodes;     /* to note the nearest in, or NULL if another strategy does */
    double *values;
    struct controller *controller;
    struct situation situation;
    struct recorder recorder;
};

struct controller *replay_controller(const struct replay *replay, struct error *error)
{
    const struct policy_set *set = replay->set;
    struct controller *controller =
        replay->in_order
            ? controller_create_in_order(set->policies, set->names[0], SOLVER_AUTO, error)
            : controller_create(set->policies, set->names, set->count, SOLVER_AUTO, error);
    if (controller && !replay->net_load.dated)
        controller_forget_dates(controller);
    return controller;
}

static bool observe(struct walk *walk, size_t t, struct error *error)
{
    const struct net_load *given = &walk->replay->net_load;
    struct storage_step *step = walk->recorder.step;
    if (!controller_observe(walk->controller, given->times[t], given->mw[walk->first_step + t],
                            step, &walk->situation, error))
        return false;
    if (given->pv_mw && step->model->pv_column != NOT_FOUND) {
        walk->situation.data[step->model->pv_column] = given->pv_mw[walk->first_step + t];
        situation_set_step(&walk->situation, step);
    }
    if (walk->nodes)
        walk->nodes[t] = walk->situation.nodes[0].node;
    return true;
}

/* mpc forecasts from the same weighted nodes whose futures the trained policy blends. */
static bool decide(struct walk *walk, const double *state, struct error *error)
{
    const struct situation *situation = &walk->situation;
    if (walk->strategy.method == BY_FUTURES)
        return controller_decide(walk->controller, situation, state, walk->recorder.step, error);
    struct place place = {situation->stage,
                          walk->strategy.method == BY_FORECAST ? situation->node_count : 0,
                          situation->nodes, false};
    return mpc_decide(&situation->policy->model.program.lattice, place, state, walk->recorder.step,
                      error);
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

static bool walk_by_steps(struct walk *walk, struct error *error)
{
    size_t count = walk->replay->batch.stage_count;
    struct storage_step *step = walk->recorder.step;
    double state[MAX_STATES];
    for (size_t t = 0; t < count; t++) {
        memcpy(state, t ? step->state : step->model->initial_state,
               step->model->state_count * sizeof *state);
        if (!observe(walk, t, error) || !decide(walk, state, error))
            return false;
        /* Set after deciding, so that the end value is counted but not foreseen. */
        step->last = t + 1 == count;
        record_step(&walk->recorder, t, walk->values);
        show_progress(walk, t);
    }
    return true;
}

/* The path as the other strategies meet it, each stage with the system that the strategy runs then.
 * `owned` has room for a copy of each policy's. */
static bool observe_path(struct walk *walk, struct lattice *path,
                         const struct storage_model **models, struct storage_model **owned,
                         struct error *error)
{
    const struct situation *situation = &walk->situation;
    for (size_t t = 0; t < path->stage_count; t++) {
        if (!observe(walk, t, error))
            return false;
        const struct lattice *lattice = &situation->policy->model.program.lattice;
        struct storage_model **own = &owned[situation->policy_index];
        models[t] =
            *own ? *own
                 : strategy_system(walk->strategy, walk->recorder.step->model, lattice, own, error);
        if (!models[t])
            return false;
        path_set_stage(path, t, &situation->times, situation->data, lattice->columns.count);
    }
    return true;
}

static bool walk_as_a_whole(struct walk *walk, struct error *error)
{
    const struct replay *replay = walk->replay;
    struct lattice path = {0};
    const struct storage_model **models =
        allocate(replay->batch.stage_count, sizeof(const struct storage_model *), error);
    struct storage_model **owned =
        allocate(replay->set->count, sizeof(struct storage_model *), error);
    bool walked =
        models && owned &&
        path_allocate(&path, replay->batch.stage_count, controller_row_width(walk->controller),
                      error) &&
        observe_path(walk, &path, models, owned, error) &&
        known_run(walk->strategy, &path, models[0], models, &replay->columns, walk->values, error);
    for (size_t p = 0; owned && p < replay->set->count; p++)
        storage_model_free(owned[p]);
    free(owned);
    free(models);
    path_free(&path);
    return walked;
}

bool replay_path(const struct replay *replay, size_t path, size_t strategy, struct error *error)
{
    const struct batch *batch = &replay->batch;
    struct walk walk = {
        .replay = replay,
        .strategy = batch->strategies->items[strategy],
        .first_step = (batch->first + path) * batch->stage_count,
        .nodes = strategy ? NULL : batch_nodes(batch, path),
        .values = batch_values(batch, path, strategy),
        .controller = replay_controller(replay, error),
    };
    bool is_whole = is_rule(walk.strategy.method) || walk.strategy.method == BY_FORESIGHT;
    bool succeeded = walk.controller &&
                     recorder_open(&walk.recorder, &replay->columns,
                                   model_storage(&replay->set->policies->model), error) &&
                     (is_whole ? walk_as_a_whole(&walk, error) : walk_by_steps(&walk, error));
    recorder_close(&walk.recorder);
    controller_free(walk.controller);
    return succeeded;
}
