#include "by_path.h"

#include "common/memory.h"
#include "known_run.h"
#include "solve/recursion/lp_plan.h"

#include <stdlib.h>

struct by_path {
    const struct batch *batch;
    const struct program *program;
    size_t strategy;
    const struct storage_model *system; /* or NULL */
};

static bool run_site(void *context, size_t path, struct error *error)
{
    const struct by_path *run = context;
    const struct batch *batch = run->batch;
    struct lattice known;
    bool ran = path_of_nodes(&known, &run->program->lattice, batch_nodes(batch, path),
                             batch->stage_count, error) &&
               known_run(batch->strategies->items[run->strategy], &known, run->system, NULL,
                         batch->columns, batch_values(batch, path, run->strategy), error);
    path_free(&known);
    return ran;
}

static bool follow_plan(const struct by_path *run, size_t path, struct lp_plan *plan, double *state,
                        const struct recorder *recorder, struct error *error)
{
    const size_t *nodes = batch_nodes(run->batch, path);
    for (size_t t = 0; t < run->batch->stage_count; t++) {
        struct stage_solution solution;
        if (!lp_plan_decide(plan, t, state, &solution, error))
            return false;
        if (solution.status != LP_OPTIMAL)
            return fail(error, "foresight: path %zu as a whole is %s", run->batch->first + path + 1,
                        solution.status == LP_INFEASIBLE
                            ? "infeasible; add slack variables with a penalty to the model"
                            : "unbounded once its future is known; give the variables bounds");
        record_solution(recorder, t, nodes[t], &solution, state,
                        batch_values(run->batch, path, run->strategy));
    }
    return true;
}

static bool foresee(void *context, size_t path, struct error *error)
{
    const struct by_path *run = context;
    size_t stage_count = run->batch->stage_count, state_count = run->program->states.count;
    const struct lp **stages = allocate(stage_count, sizeof(const struct lp *), error);
    if (!stages)
        return false;
    for (size_t t = 0; t < stage_count; t++)
        stages[t] = &run->program->stages[t].nodes[batch_nodes(run->batch, path)[t]];
    struct lp_plan *plan = lp_plan_create(stages, stage_count, state_count, stage_count, error);
    double *state = duplicate(run->program->initial_state, state_count, sizeof *state, error);
    struct recorder recorder;
    bool succeeded = recorder_open(&recorder, run->batch->columns, NULL, error) && plan && state &&
                     follow_plan(run, path, plan, state, &recorder, error);
    recorder_close(&recorder);
    free(state);
    lp_plan_free(plan);
    free(stages);
    return succeeded;
}

bool by_path_simulate(const struct batch *batch, size_t strategy, struct team *team,
                      struct error *error)
{
    const struct model *model = batch->columns->model;
    struct by_path run = {batch, &model->program, strategy, model_storage(model)};
    if (!run.system)
        return team_for(team, TEAM_ANYWHERE, batch->count, foresee, &run, error);
    struct storage_model *owned;
    run.system = strategy_system(batch->strategies->items[strategy], model_storage(model),
                                 &model->program.lattice, &owned, error);
    bool succeeded =
        run.system && team_for(team, TEAM_ANYWHERE, batch->count, run_site, &run, error);
    storage_model_free(owned);
    return succeeded;
}
