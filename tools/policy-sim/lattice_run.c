#include "lattice_run.h"

#include "by_node.h"
#include "by_path.h"
#include "common/memory.h"
#include "lattice_paths.h"
#include "trajectories.h"
#include "unrolled.h"

#include <stdlib.h>

struct run {
    struct lattice_paths paths;
    struct columns columns;
    struct batch batch;
    struct by_node *by_node[MAX_STRATEGIES]; /* NULL for a strategy that goes by path */
    int64_t *times;
};

static bool list_times(struct run *run, const struct lattice *lattice, struct error *error)
{
    for (size_t t = 0; t < lattice->stage_count; t++)
        if (lattice->stages[t].minute == NO_TIME)
            return true;
    run->times = allocate(lattice->stage_count, sizeof *run->times, error);
    for (size_t t = 0; run->times && t < lattice->stage_count; t++)
        run->times[t] = lattice->stages[t].minute;
    return run->times != NULL;
}

static bool prepare(struct run *run, const struct policy *policy,
                    const struct sim_settings *settings, struct error *error)
{
    const struct model *model = &policy->model;
    const struct lattice *lattice = &model->program.lattice;
    if (!strategy_list_check(&settings->strategies, model_storage(model), error) ||
        !lattice_paths_create(&run->paths, lattice, settings, error) ||
        !columns_create(&run->columns, model, settings->totals, settings->duals, error) ||
        !batch_create(&run->batch, &run->columns, &settings->strategies, lattice->stage_count,
                      run->paths.count, error))
        return false;
    for (size_t s = 0; s < settings->strategies.count; s++) {
        enum method method = settings->strategies.items[s].method;
        if (method == BY_FORESIGHT || (is_rule(method) && model_storage(model)))
            continue;
        run->by_node[s] = by_node_create(policy, &run->batch, s, error);
        if (!run->by_node[s])
            return false;
    }
    return list_times(run, lattice, error);
}

static bool choose_path(void *context, size_t path, struct error *error)
{
    (void)error;
    struct run *run = context;
    run->batch.probabilities[path] =
        lattice_paths_get(&run->paths, run->batch.first + path, batch_nodes(&run->batch, path));
    return true;
}

static bool simulate_batch(struct run *run, struct team *team, struct error *error)
{
    if (!team_for(team, TEAM_ANYWHERE, run->batch.count, choose_path, run, error))
        return false;
    for (size_t s = 0; s < run->batch.strategies->count; s++)
        if (run->by_node[s] ? !by_node_simulate(run->by_node[s], team, error)
                            : !by_path_simulate(&run->batch, s, team, error))
            return false;
    return true;
}

static bool simulate(struct team *team, const struct policy *policy, const double *discounts,
                     const struct sim_settings *settings, struct output *output,
                     struct error *error)
{
    struct run run = {0};
    bool succeeded = prepare(&run, policy, settings, error);
    run.columns.discounts = discounts;
    struct row_labels labels = {.times = run.times, .weighted = settings->exact};
    while (succeeded && batch_advance(&run.batch))
        succeeded = simulate_batch(&run, team, error) &&
                    trajectories_write(team, &run.batch, labels, output, error);
    for (size_t s = 0; s < MAX_STRATEGIES; s++)
        by_node_free(run.by_node[s], team);
    free(run.times);
    batch_free(&run.batch);
    columns_free(&run.columns);
    lattice_paths_free(&run.paths);
    return succeeded;
}

static bool check_cycle(const struct sim_settings *settings, struct error *error)
{
    for (size_t s = 0; s < settings->strategies.count; s++) {
        struct strategy strategy = settings->strategies.items[s];
        if (strategy.method != BY_FUTURES && !is_rule(strategy.method))
            return fail(error,
                        "%s plans to the end of the lattice, and one with a cycle has none; leave "
                        "it out of --policies",
                        strategy.name);
    }
    return !settings->exact ||
           fail(error, "a lattice with a cycle has endless paths; leave out --exact");
}

bool lattice_run(struct team *team, const struct policy *policy,
                 const struct sim_settings *settings, struct output *output, struct error *error)
{
    if (!lattice_is_cyclic(&policy->model.program.lattice))
        return (!settings->stages ||
                fail(error, "--stages is for a lattice with a cycle; leave it out")) &&
               simulate(team, policy, NULL, settings, output, error);
    struct unrolled unrolled = {0};
    bool succeeded = check_cycle(settings, error) &&
                     unroll(&unrolled, policy, settings->stages, error) &&
                     simulate(team, &unrolled.policy, unrolled.discounts, settings, output, error);
    unrolled_free(&unrolled);
    return succeeded;
}
