#include "replay_path.h"

#include "common/calendar.h"
#include "common/memory.h"
#include "common/notice.h"
#include "trajectories.h"

#include <math.h>
#include <stdlib.h>

static bool check_storage(const struct policy_set *set, struct error *error)
{
    for (size_t p = 0; p < set->count; p++)
        if (!model_storage(&set->policies[p].model))
            return fail_at(error, set->names[p], 0,
                           "only a policy of a system file can run on given net load; for other "
                           "models, give paths with --node-paths");
    return true;
}

/* Whether the paths are other ways through the lattice's own stages. A history is run by the clock,
 * as in live dispatch, unless the lattice has none. */
static bool lines_up(const struct net_load *paths, const struct lattice *lattice, int step_minutes)
{
    if (paths->step_count > lattice->stage_count)
        return false;
    for (size_t t = 0; t < paths->step_count; t++) {
        const struct lattice_stage *stage = &lattice->stages[t];
        if (fabs(stage->hours * MINUTES_PER_HOUR - step_minutes) > 0.01 * step_minutes ||
            paths->times[t] != paths->times[0] + (int64_t)t * step_minutes)
            return false;
        if (stage->minute != NO_TIME &&
            (paths->dated || stage->minute != calendar_minute_of_day(paths->times[t])))
            return false;
    }
    return true;
}

static void compare_with_lattice(const struct net_load *net_load, const struct model *model)
{
    enum { SUSPECT_RATIO = 100 };
    const struct lattice *lattice = &model->program.lattice;
    double given = 0, trained = 0;
    for (size_t i = 0; i < net_load->path_count * net_load->step_count; i++)
        given = fmax(given, fabs(net_load->mw[i]));
    for (size_t t = 0; t < lattice->stage_count; t++)
        for (size_t node = 0; node < lattice->stages[t].node_count; node++)
            trained =
                fmax(trained,
                     fabs(lattice_data(lattice, t, node)[model_storage(model)->net_load_column]));
    if (given > SUSPECT_RATIO * trained || trained > SUSPECT_RATIO * given)
        notice("warning: the net load reaches %.4g MW, but %.4g MW in the policy's lattice; is it "
               "in another unit?",
               given, trained);
}

static bool read_paths(struct replay *run, const struct sim_settings *settings, struct error *error)
{
    const struct model *model = &run->set->policies[0].model;
    double minutes = round(model->program.lattice.stages[0].hours * MINUTES_PER_HOUR);
    if (minutes < 1 || minutes > MINUTES_PER_DAY)
        return fail_at(error, run->set->names[0], 0,
                       "its stages last %g hours; a replay needs steps from a minute to a day",
                       model->program.lattice.stages[0].hours);
    if (!net_load_read(settings, (int)minutes, &run->net_load, error))
        return false;
    if (!run->net_load.dated && run->set->count > 1)
        return fail(error, "a scenario table has no dates by which to choose among policies; give "
                           "one policy, or histories");
    run->in_order =
        run->set->count == 1 && lines_up(&run->net_load, &model->program.lattice, (int)minutes);
    compare_with_lattice(&run->net_load, model);
    /* Each path makes its own; this one only refuses a set that does not fit together. */
    struct controller *controller = replay_controller(run, error);
    bool fits = controller != NULL;
    if (fits)
        controller_warn(controller);
    controller_free(controller);
    return fits;
}

static bool replay_item(void *context, size_t item, struct error *error)
{
    const struct replay *run = context;
    return replay_path(run, item % run->batch.count, item / run->batch.count, error);
}

bool replay_run(struct team *team, const struct policy_set *set,
                const struct sim_settings *settings, struct output *output, struct error *error)
{
    struct replay run = {.set = set};
    bool succeeded = check_storage(set, error) && read_paths(&run, settings, error) &&
                     columns_create(&run.columns, &set->policies[0].model, settings->totals,
                                    settings->duals, error) &&
                     batch_create(&run.batch, &run.columns, &settings->strategies,
                                  run.net_load.step_count, run.net_load.path_count, error);
    struct row_labels labels = {.times = run.net_load.times, .dated = run.net_load.dated};
    while (succeeded && batch_advance(&run.batch))
        succeeded = team_for(team, TEAM_ANYWHERE, run.batch.count * settings->strategies.count,
                             replay_item, &run, error) &&
                    trajectories_write(team, &run.batch, labels, output, error);
    batch_free(&run.batch);
    columns_free(&run.columns);
    net_load_free(&run.net_load);
    return succeeded;
}
