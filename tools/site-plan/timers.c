/* A generator's least up and down times, from when its sets were last started and stopped. */
#include "common/warning_list.h"
#include "tools/site-plan/plan.h"

#include <string.h>

struct switching {
    size_t source;
    int64_t steps_ago; /* whole ones, and at least 1 */
};

static size_t find_generator(const struct system *system, const char *text)
{
    char name[MAX_NAME_BYTES + 1];
    snprintf(name, sizeof name, "%.*s", (int)strcspn(text, "="), text);
    for (size_t i = 0; strchr(text, '=') && i < system->source_count; i++)
        if (system->sources[i].is_switched && spelled_alike(system->sources[i].name, name))
            return i;
    return NOT_FOUND;
}

/* A switch within a step counts from that step's end, so that no set is freed too soon. */
static bool read_switching(const struct plan *plan, const char *text, struct switching *switching,
                           struct error *error)
{
    const struct site_table *table = &plan->site.table;
    struct written_time time;
    int64_t step;
    switching->source = find_generator(&plan->site.model->system, text);
    if (switching->source == NOT_FOUND)
        return fail(error, "it names no switched generator; write NAME=TIME");
    if (!written_time_parse_flag(strchr(text, '=') + 1, &time, error) ||
        !site_table_find_step(table, time, &step, error))
        return false;
    if (step > plan->at)
        return fail(error, "that is after the plan's first step; check the time, or --at");
    bool is_within = time.has_offset ? written_time_instant(time) > site_table_instant(table, step)
                                     : time.local > site_table_local_time(table, step);
    int64_t steps_ago = plan->at - step - is_within;
    switching->steps_ago = steps_ago > 1 ? steps_ago : 1;
    return true;
}

/* The nth timer counts the sets that are held for n more steps. A set that has been switched back
 * all the same is not held. */
static void hold_set(const struct storage_model *model, struct switching switching, bool is_start,
                     double *state)
{
    const struct source_place *place = &model->source_places[switching.source];
    double *running = state + place->sets_state;
    double *timers = running + 1 + (is_start ? 0 : place->up_timers);
    double most = is_start ? *running : model->system.sources[switching.source].count - *running;
    int64_t count = (int64_t)(is_start ? place->up_timers : place->down_timers);
    for (int64_t i = 0; i + switching.steps_ago <= count; i++)
        timers[i] = fmin(timers[i] + 1, most);
}

/* With a fallback, a report that cannot be is no reason to stop. */
static bool hold_sets(struct plan *plan, const struct plant_report *report, bool are_starts,
                      double *state, struct error *error)
{
    const struct text_list *list = are_starts ? &report->starts : &report->stops;
    for (size_t i = 0; i < list->count; i++) {
        struct switching switching = {0};
        if (read_switching(plan, list->items[i], &switching, error)) {
            hold_set(plan->site.model, switching, are_starts, state);
            continue;
        }
        error_prefix(error, "--%s %.80s", are_starts ? "started" : "stopped", list->items[i]);
        if (!report->fallback)
            return false;
        warning_add(&plan->advice.warnings, "%s", error->text);
    }
    return true;
}

bool plan_set_timers(struct plan *plan, const struct plant_report *report, double *state,
                     struct error *error)
{
    return hold_sets(plan, report, true, state, error) &&
           hold_sets(plan, report, false, state, error);
}
