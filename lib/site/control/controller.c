#include "site/control/controller.h"

#include "common/calendar.h"
#include "common/memory.h"
#include "common/notice.h"
#include "site/control/decision.h"
#include "site/control/repeated_day.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

/* After a longer gap the past says nothing, and the tracker starts afresh. */
enum { LONGEST_GAP_MINUTES = 30 * MINUTES_PER_DAY };

struct controller {
    const struct policy *policies;
    const char **names;
    size_t count;
    struct repeated_day *days; /* by policy; NULL where the stages are taken in order */
    enum solver_choice solver;
    bool has_dates;
    struct node_tracker *tracker;
    size_t steps_seen;
    int64_t last_time;
    /* Room for one step. */
    struct node_weight *nodes;
    double *data;
    size_t row_width;
};

static const struct lattice *lattice_of(const struct policy *policy)
{
    return &policy->model.program.lattice;
}

static bool allocate_room(struct controller *controller, struct error *error)
{
    size_t width = 0;
    for (size_t i = 0; i < controller->count; i++) {
        const struct lattice *lattice = lattice_of(&controller->policies[i]);
        if (lattice_width(lattice) > width)
            width = lattice_width(lattice);
        if (lattice->columns.count > controller->row_width)
            controller->row_width = lattice->columns.count;
    }
    controller->nodes = allocate(width, sizeof *controller->nodes, error);
    controller->data = allocate(controller->row_width, sizeof(double), error);
    return controller->nodes && controller->data;
}

static bool check_systems(const struct policy *policies, const char *const *names, size_t count,
                          struct error *error)
{
    for (size_t i = 0; i < count; i++) {
        if (!model_storage(&policies[i].model))
            return fail_at(error, names[i], 0,
                           "the policy is not of a storage system, so it cannot run on net load; "
                           "train one from a system file");
        if (!storage_model_alike(model_storage(&policies[i].model),
                                 model_storage(&policies[0].model)))
            return fail_at(
                error, names[i], 0,
                "its system differs from that of %s in more than prices and limits; train "
                "a set of policies on the same batteries and sources, pooled alike",
                names[0]);
    }
    return true;
}

static struct controller *create(const struct policy *policies, const char *const *names,
                                 size_t count, enum solver_choice solver, struct error *error)
{
    if (!check_systems(policies, names, count, error))
        return NULL;
    struct controller *controller = allocate(1, sizeof *controller, error);
    if (!controller)
        return NULL;
    *controller = (struct controller){
        .policies = policies, .count = count, .solver = solver, .has_dates = true};
    controller->names = duplicate(names, count, sizeof *names, error);
    if (controller->names && allocate_room(controller, error) &&
        controller_restart(controller, error))
        return controller;
    controller_free(controller);
    return NULL;
}

static bool find_days(struct controller *controller, struct error *error)
{
    struct repeated_day *days = controller->days = allocate(controller->count, sizeof *days, error);
    for (size_t i = 0; days && i < controller->count; i++) {
        const struct policy *policy = &controller->policies[i];
        const char *name = controller->names[i];
        if (!repeated_day_find(lattice_of(policy), &days[i], error))
            return fail_within(error, "%s", name);
        if (days[i].step_minutes != days[0].step_minutes ||
            (days[i].first_minute - days[0].first_minute) % days[0].step_minutes != 0)
            return fail_at(error, name, 0,
                           "its steps are not those of %s; train a set of policies at one step",
                           controller->names[0]);
        for (size_t j = 0; j < i; j++)
            if (policy->season.months == controller->policies[j].season.months &&
                policy->season.day_type == controller->policies[j].season.day_type)
                return fail_at(error, name, 0,
                               "it serves the same days as %s, so it would never be used; tell "
                               "sddp-train each policy's --months or --day-type",
                               controller->names[j]);
    }
    return days != NULL;
}

struct controller *controller_create(const struct policy *policies, const char *const *names,
                                     size_t count, enum solver_choice solver, struct error *error)
{
    struct controller *controller = create(policies, names, count, solver, error);
    if (controller && find_days(controller, error))
        return controller;
    controller_free(controller);
    return NULL;
}

struct controller *controller_create_in_order(const struct policy *policy, const char *name,
                                              enum solver_choice solver, struct error *error)
{
    return create(policy, &name, 1, solver, error);
}

void controller_free(struct controller *controller)
{
    if (!controller)
        return;
    node_tracker_free(controller->tracker);
    free(controller->names);
    free(controller->days);
    free(controller->nodes);
    free(controller->data);
    free(controller);
}

void controller_forget_dates(struct controller *controller)
{
    controller->has_dates = false;
}

void controller_warn(const struct controller *controller)
{
    for (size_t i = 0; controller->days && i < controller->count; i++)
        if (controller->days[i].sees_the_end)
            notice("%s: warning: its horizon is under two days, so it will run the batteries down "
                   "towards that end every day; train on a lattice of three days or more",
                   controller->names[i]);
}

int controller_step_minutes(const struct controller *controller)
{
    double hours = lattice_of(controller->policies)->stages[0].hours;
    return (int)clamp(round(hours * MINUTES_PER_HOUR), 1, INT32_MAX);
}

size_t controller_row_width(const struct controller *controller)
{
    return controller->row_width;
}

bool controller_restart(struct controller *controller, struct error *error)
{
    struct node_tracker *fresh =
        node_tracker_create((double)controller_step_minutes(controller) / MINUTES_PER_HOUR, error);
    if (!fresh)
        return false;
    if (controller->tracker)
        node_tracker_free(controller->tracker);
    controller->tracker = fresh;
    controller->steps_seen = 0;
    return true;
}

/* In proportion to the days of a year that it holds. */
static int season_size(struct season season)
{
    static const int DAYS_A_WEEK[] = {[DAY_WEEKDAY] = 5, [DAY_WEEKEND] = 2, [DAY_ALL] = 7};
    return __builtin_popcount(season.months) * DAYS_A_WEEK[season.day_type];
}

static size_t choose_policy(const struct controller *controller, int64_t time)
{
    if (controller->count == 1)
        return 0;
    const struct policy *policies = controller->policies;
    size_t best = NOT_FOUND;
    for (size_t i = 0; i < controller->count; i++)
        if (season_contains(policies[i].season, time) &&
            (best == NOT_FOUND ||
             season_size(policies[i].season) < season_size(policies[best].season)))
            best = i;
    return best;
}

static bool refuse_time(int64_t time, const char *reason, struct error *error)
{
    char text[TIME_TEXT_BYTES];
    calendar_format_time(text, time);
    return fail(error, "%s %s", text, reason);
}

static bool place_by_clock(const struct controller *controller, int64_t time,
                           struct situation *situation, struct error *error)
{
    if (controller->steps_seen > 0 && time <= controller->last_time)
        return refuse_time(time,
                           "is late: it is not after the step before; give each step once, "
                           "in order, on a clock without summer time",
                           error);
    situation->policy_index = choose_policy(controller, time);
    if (situation->policy_index == NOT_FOUND)
        return refuse_time(time,
                           "is on a day that none of the policies serves; add one trained "
                           "for its --months and --day-type",
                           error);
    const struct repeated_day *day = &controller->days[situation->policy_index];
    situation->stage = repeated_day_stage(day, calendar_minute_of_day(time));
    if (situation->stage != NOT_FOUND)
        return true;
    char reason[160];
    snprintf(
        reason, sizeof reason,
        "starts no stage of the policy, which has %zu steps of %d minutes a day; give the start "
        "of one",
        day->stage_count, day->step_minutes);
    return refuse_time(time, reason, error);
}

static bool place_in_order(const struct controller *controller, struct situation *situation,
                           struct error *error)
{
    situation->policy_index = 0;
    situation->stage = controller->steps_seen;
    return situation->stage < lattice_of(controller->policies)->stage_count ||
           fail_at(error, controller->names[0], 0, "the path is longer than the policy's horizon");
}

static bool pass_missed_steps(struct controller *controller, int64_t time, struct error *error)
{
    if (!controller->days || controller->steps_seen == 0)
        return true;
    if (time - controller->last_time > LONGEST_GAP_MINUTES)
        return controller_restart(controller, error);
    int step_minutes = controller->days->step_minutes;
    for (int64_t missed = controller->last_time + step_minutes; missed < time;
         missed += step_minutes)
        node_tracker_observe(controller->tracker, NAN);
    return true;
}

/* As departures from the heaviest node, so that a value that all share stays exact. */
static void blend_data(const struct lattice *lattice, const struct situation *situation)
{
    const double *first = lattice_data(lattice, situation->stage, situation->nodes[0].node);
    memcpy(situation->data, first, lattice->columns.count * sizeof(double));
    for (size_t i = 1; i < situation->node_count; i++) {
        const double *row = lattice_data(lattice, situation->stage, situation->nodes[i].node);
        for (size_t column = 0; column < lattice->columns.count; column++)
            situation->data[column] += situation->nodes[i].weight * (row[column] - first[column]);
    }
}

void situation_set_step(const struct situation *situation, struct storage_step *step)
{
    struct lattice_stage stage = situation->times;
    stage.data = situation->data;
    storage_step_set_node(step, &(struct lattice){.stage_count = 1, .stages = &stage}, 0, 0);
    step->new_month |= situation->month_has_turned;
    step->last = false;
}

bool controller_observe(struct controller *controller, int64_t time, double net_load_mw,
                        struct storage_step *step, struct situation *situation, struct error *error)
{
    if (!(fabs(net_load_mw) <= LARGEST_QUANTITY))
        return fail(error, "a net load of %g MW is out of range; check its unit", net_load_mw);
    if (!(controller->days ? place_by_clock(controller, time, situation, error)
                           : place_in_order(controller, situation, error)) ||
        !pass_missed_steps(controller, time, error))
        return false;
    struct date today = calendar_date(time), before = calendar_date(controller->last_time);
    situation->month_has_turned = controller->days && controller->has_dates &&
                                  controller->steps_seen > 0 &&
                                  (today.month != before.month || today.year != before.year);
    controller->steps_seen++;
    controller->last_time = time;
    node_tracker_observe(controller->tracker, net_load_mw);

    situation->policy = &controller->policies[situation->policy_index];
    const struct lattice *lattice = lattice_of(situation->policy);
    situation->nodes = controller->nodes;
    situation->node_count =
        node_tracker_weights(controller->tracker, lattice, situation->stage, controller->nodes);
    situation->data = controller->data;
    blend_data(lattice, situation);

    step->model = model_storage(&situation->policy->model);
    situation->data[step->model->net_load_column] = net_load_mw;
    situation->times = lattice->stages[situation->stage];
    if (controller->days && controller->has_dates)
        lattice_set_start(&situation->times, time);
    else if (controller->days)
        situation->times.dated = false;
    situation_set_step(situation, step);
    step->last = !controller->days && lattice_next_stage(lattice, situation->stage) == NOT_FOUND;
    return true;
}

bool controller_decide(struct controller *controller, const struct situation *situation,
                       const double *incoming, struct storage_step *step, struct error *error)
{
    /* A lattice of one day has no cuts in its last stage, only the end value. */
    bool was_last = step->last;
    step->last |= lattice_next_stage(lattice_of(situation->policy), situation->stage) == NOT_FOUND;
    struct place place = {situation->stage, situation->node_count, situation->nodes, false};
    bool decided =
        decide_step(&situation->policy->futures, place, controller->solver, incoming, step, error);
    step->last = was_last;
    return decided;
}
