/* Plans are made a batch at a time, side by side, and then followed in turn. Each depends on its
 * own moment alone, so neither the batches nor the threads change a decision. */
#include "planned.h"

#include "common/memory.h"
#include "common/team.h"
#include "site/planner/levels.h"
#include "site/planner/planner.h"
#include "solve/lp/glpk_session.h"

#include <stdlib.h>

enum { BATCH_PLANS = 32, LONGEST_PLAN_MINUTES = 13 * MINUTES_PER_HOUR };

/* A plan, and the steps of the planning site for which it is in force. */
struct shift {
    int64_t first, end;
    struct site_plan plan;
};

struct walk {
    struct replay *replay;
    const struct planning *planning;
    enum plan_basis basis;
    struct shift shifts[BATCH_PLANS];
    size_t scheduled; /* steps of the period that have a shift */
    /* Only for following levels. */
    struct levels levels;
    struct storage_step *expected;
};

/* The planning site's step that holds one of the replay's. */
static int64_t planning_step(const struct walk *walk, int64_t step)
{
    const struct site_table *table = &walk->planning->site->table;
    if (step == INT64_MAX)
        return step;
    return (site_table_instant(&walk->replay->site->table, step) - table->start) /
           table->step_minutes;
}

/* Whether the local clock passes that time of day, or a multiple of `period` after it, as the step
 * begins. */
static bool clock_passes(const struct site_table *table, int64_t step, int minute, int period)
{
    return calendar_floor(site_table_local_time(table, step) - minute, period) !=
           calendar_floor(site_table_local_time(table, step - 1) - minute, period);
}

/* At midnight, when the next day is published, and otherwise before a plan grows old. */
static bool plan_is_due(const struct planning *planning, int64_t step, int64_t last_plan)
{
    const struct site_table *table = &planning->site->table;
    int published = planning->site->model->system.day_ahead_minute;
    int64_t age_minutes =
        site_table_local_time(table, step) - site_table_local_time(table, last_plan);
    return clock_passes(table, step, 0, MINUTES_PER_DAY) ||
           clock_passes(table, step, published, MINUTES_PER_DAY) ||
           age_minutes >= LONGEST_PLAN_MINUTES ||
           (planning->every_minutes > 0 && clock_passes(table, step, 0, planning->every_minutes));
}

/* Fewer where a plan is large, as it is with short steps, many modes or a peak charge. */
static size_t batch_size(const struct site *site)
{
    static const double MOST_FUNCTIONS = 30000, FUNCTIONS_PER_PEAK = 32;
    double functions = 24 / site_step_hours(site) * (double)site->model->mode_count *
                       (site->model->peak_count > 0 ? FUNCTIONS_PER_PEAK : 1);
    return 2 * (size_t)clamp(MOST_FUNCTIONS / functions / 2, 1, BATCH_PLANS / 2.0);
}

/* Returns the number of shifts. Each starts at a step that is replayed. */
static size_t schedule_batch(struct walk *walk)
{
    const struct period *period = walk->replay->period;
    size_t count = 0;
    for (; count < batch_size(walk->planning->site) && walk->scheduled < period->count; count++) {
        struct shift *shift = &walk->shifts[count];
        shift->first = planning_step(walk, period->steps[walk->scheduled]);
        shift->end = shift->first + 1;
        while (!plan_is_due(walk->planning, shift->end, shift->first))
            shift->end++;
        while (walk->scheduled < period->count &&
               planning_step(walk, period->steps[walk->scheduled]) < shift->end)
            walk->scheduled++;
    }
    return count;
}

static bool make_plan(void *context, size_t item, struct error *error)
{
    struct walk *walk = context;
    const struct site *site = walk->planning->site;
    struct shift *shift = &walk->shifts[item];
    struct lattice_request request = {{site_knowledge(site, shift->first),
                                       .tracked_count = (size_t)(shift->end - shift->first),
                                       .seed = walk->planning->seed},
                                      walk->planning->cache,
                                      .mean_only = walk->basis == PLAN_ON_MEAN};
    return site_plan_make(site, request, NULL, &shift->plan, error);
}

/* Each decision sees its own step's PV and load. */
static bool decide_step_seen(struct walk *walk, const struct site_plan *plan, struct place place,
                             struct error *error)
{
    struct replay *replay = walk->replay;
    replay_begin_step(replay);
    return plan_decide(plan->plan, place, replay->state, replay->step, error) &&
           replay_record(replay, &plan->lattice.scenarios.steps[place.stage].band, error);
}

/* The levels are set before the step, from where the one before it stood. */
static bool follow_levels(struct walk *walk, const struct shift *shift, size_t stage,
                          struct place before, struct error *error)
{
    const struct lattice *lattice = &shift->plan.lattice.lattice;
    struct replay *replay = walk->replay;
    int64_t at = shift->first + (int64_t)stage;
    double chances[MOST_BINS] = {0};
    for (const struct node_weight *from = before.nodes; from < before.nodes + before.node_count;
         from++)
        for (size_t node = 0; node < lattice->stages[stage].node_count; node++)
            chances[node] += from->weight * lattice_arrival(lattice, stage, from->node)[node];
    replay_begin_step(replay);
    if (!levels_find(&walk->levels, (struct coming_stage){&shift->plan, stage, chances},
                     replay->state, walk->expected, error))
        return false;
    while (planning_step(walk, replay_next(replay)) == at) {
        replay_begin_step(replay);
        levels_follow(&walk->levels, replay->state, replay->step);
        if (!replay_record(replay, &shift->plan.lattice.scenarios.steps[stage].band, error))
            return false;
    }
    return true;
}

static bool follow_plan(struct walk *walk, struct shift *shift, struct error *error)
{
    struct node_weight nodes[2];
    struct place place = FIRST_PLACE;
    bool followed = true;
    for (int64_t at = shift->first;
         followed && replay_next(walk->replay) != INT64_MAX && at < shift->end; at++) {
        size_t stage = (size_t)(at - shift->first);
        bool replayed = planning_step(walk, replay_next(walk->replay)) == at;
        if (replayed && walk->expected)
            followed = follow_levels(walk, shift, stage, place, error);
        double mw[POWER_KINDS];
        site_measurements(walk->planning->site, at, mw);
        place = site_lattice_track(&shift->plan.lattice, stage, mw, nodes);
        if (replayed && !walk->expected)
            followed = decide_step_seen(walk, &shift->plan, place, error);
    }
    return followed;
}

static bool lead(struct team *team, void *context, struct error *error)
{
    struct walk *walk = context;
    bool succeeded = true;
    while (succeeded && walk->scheduled < walk->replay->period->count) {
        size_t count = schedule_batch(walk);
        succeeded = team_for(team, TEAM_ANYWHERE, count, make_plan, walk, error);
        for (size_t i = 0; i < count; i++) {
            succeeded = succeeded && follow_plan(walk, &walk->shifts[i], error);
            site_plan_free(&walk->shifts[i].plan);
        }
    }
    return succeeded;
}

static bool prepare_levels(struct walk *walk, struct error *error)
{
    const struct storage_model *model = walk->planning->site->model;
    if (model->state_count != walk->replay->site->model->state_count)
        return fail(error, "--follow-levels cannot carry a generator's least up or down time from "
                           "one length of step to another; leave one of them out");
    return levels_allocate(&walk->levels, model, error) &&
           (walk->expected = storage_step_create(model, error));
}

bool replay_plans(struct replay *replay, const struct planning *planning, enum plan_basis basis,
                  struct error *error)
{
    struct walk walk = {replay, planning, .basis = basis};
    bool succeeded = (planning->site == replay->site || prepare_levels(&walk, error)) &&
                     team_run(planning->threads, lead, &walk, glpk_release_thread, error);
    levels_free(&walk.levels);
    storage_step_free(walk.expected);
    return succeeded;
}
