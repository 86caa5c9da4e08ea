#include "policies.h"

#include "common/memory.h"
#include "site/control/foresight.h"
#include "site/storage_rules.h"

#include <stdlib.h>
#include <string.h>

static bool follow_rule(struct replay *replay, enum storage_rule rule, struct error *error)
{
    while (replay->done < replay->period->count) {
        replay_begin_step(replay);
        storage_step_follow(replay->step, rule, replay->state);
        if (!replay_record(replay, NULL, error))
            return false;
    }
    return true;
}

/* The steps that are known in the month before `now`'s, or failing that in its own up to `now`. */
static size_t list_last_month(const struct site *site, int64_t now, struct conditions *past,
                              double *rows)
{
    const struct site_table *table = &site->table;
    struct date today = calendar_date(site_table_local_time(table, now));
    int64_t month = calendar_midnight((struct date){today.year, today.month, 1});
    int64_t month_before = month - (int64_t)calendar_date(month - 1).day * MINUTES_PER_DAY;
    int64_t first = now;
    while (first > 0 && site_table_local_time(table, first - 1) >= month_before)
        first--;
    size_t count = 0;
    for (int64_t at = first; at < now; at++) {
        double *row = rows + count * site->columns.count;
        if (count > 0 && past[0].time < month && site_table_local_time(table, at) >= month)
            break;
        if (!site_row(site, at, row))
            past[count++] = site_conditions(site, at, row);
    }
    return count;
}

static bool shave_peaks(struct replay *replay, struct conditions *past, double *rows,
                        struct error *error)
{
    double threshold_mw = 0;
    while (replay->done < replay->period->count) {
        if (replay->done == 0 || replay_starts_month(replay)) {
            size_t count = list_last_month(replay->site, replay_next(replay), past, rows);
            threshold_mw = peak_shaving_threshold(replay->step, past, count);
        }
        replay_begin_step(replay);
        storage_step_shave_peaks(replay->step, threshold_mw, replay->state);
        if (!replay_record(replay, NULL, error))
            return false;
    }
    return true;
}

static bool run_peak_shaving(struct replay *replay, struct error *error)
{
    enum { MOST_DAYS = 64 }; /* two months, whatever their clock does */
    size_t most = (size_t)(MOST_DAYS * MINUTES_PER_DAY / replay->site->table.step_minutes);
    struct conditions *past = allocate(most, sizeof *past, error);
    double *rows = allocate(most * replay->site->columns.count, sizeof *rows, error);
    bool succeeded = past && rows && shave_peaks(replay, past, rows, error);
    free(past);
    free(rows);
    return succeeded;
}

static bool record_foresight(void *context, size_t stage, struct storage_step *step,
                             struct error *error)
{
    (void)stage;
    (void)step;
    return replay_record(context, NULL, error);
}

static bool run_foresight(struct replay *replay, struct error *error)
{
    const struct site *site = replay->site;
    struct lattice path = {0};
    foresight_warn(site->model, replay->period->count);
    bool succeeded = path_allocate(&path, replay->period->count, site->columns.count, error);
    for (size_t stage = 0; succeeded && stage < path.stage_count; stage++) {
        site_date_stage(site, replay->period->steps[stage], &path.stages[stage]);
        site_row(site, replay->period->steps[stage], lattice_data(&path, stage, 0));
    }
    struct foresight foresight = {&path, site->model, .initial_state = site->model->initial_state,
                                  .record = record_foresight, .context = replay};
    succeeded = succeeded && foresight_run(&foresight, replay->step, error);
    path_free(&path);
    return succeeded;
}

static const char *const NAMES[POLICY_COUNT] = {
    [POLICY_SDDP] = "sddp",
    [POLICY_MPC] = "mpc",
    [POLICY_GREEDY] = "greedy",
    [POLICY_CYCLE_CHARGING] = "cycle-charging",
    [POLICY_PEAK_SHAVING] = "peak-shaving",
    [POLICY_NO_BATTERY] = "no-battery",
    [POLICY_FORESIGHT] = "foresight",
};

bool policy_replay(enum policy_kind policy, struct replay *replay, const struct planning *planning,
                   struct error *error)
{
    replay_restart(replay, NAMES[policy]);
    switch (policy) {
    case POLICY_SDDP:
        return replay_plans(replay, planning, PLAN_ON_SCENARIOS, error);
    case POLICY_MPC:
        return replay_plans(replay, planning, PLAN_ON_MEAN, error);
    case POLICY_CYCLE_CHARGING:
        return follow_rule(replay, RULE_CYCLE_CHARGING, error);
    case POLICY_PEAK_SHAVING:
        return run_peak_shaving(replay, error);
    case POLICY_NO_BATTERY:
        return follow_rule(replay, RULE_NO_BATTERY, error);
    case POLICY_FORESIGHT:
        return run_foresight(replay, error);
    default:
        return follow_rule(replay, RULE_GREEDY, error);
    }
}

static bool add_policy(struct policy_list *list, const char *name, size_t length,
                       struct error *error)
{
    enum policy_kind policy = 0;
    while (policy < POLICY_COUNT &&
           (strlen(NAMES[policy]) != length || strncmp(NAMES[policy], name, length) != 0))
        policy++;
    if (policy == POLICY_COUNT)
        return fail(error,
                    "'%.*s' is not a policy; choose from sddp, mpc, greedy, cycle-charging, "
                    "peak-shaving, no-battery and foresight",
                    (int)length, name);
    for (size_t i = 0; i < list->count; i++)
        if (list->items[i] == policy)
            return fail(error, "%s is named twice", NAMES[policy]);
    list->items[list->count++] = policy;
    return true;
}

bool policies_parse(const char *text, void *target, struct error *error)
{
    struct policy_list *list = target;
    list->count = 0;
    do {
        text += strspn(text, " ");
        size_t length = strcspn(text, ", ");
        if (!add_policy(list, text, length, error))
            return false;
        text += length;
    } while (*text++);
    return true;
}
