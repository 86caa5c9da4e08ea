#include "period.h"

#include "common/memory.h"
#include "common/notice.h"
#include "site/planner/warnings.h"

#include <stdlib.h>
#include <string.h>

/* The steps that were left out for want of one column. */
struct gap {
    const char *column;
    int64_t first;
    size_t count;
};

bool period_parse_time(const char *text, void *target, struct error *error)
{
    struct written_time time;
    *(const char **)target = text;
    return written_time_parse(text, &time) ||
           fail(error, "'%s' is not a date; write 2024-06-01, or '2024-06-01 12:00'", text);
}

/* The step that holds the time. As an end, a date stands for the midnight after it. */
static bool find_step(const struct site *site, const char *text, bool is_end, int64_t *step,
                      struct error *error)
{
    struct written_time time;
    if (!written_time_parse(text, &time))
        return fail(error, "'%s' is not a date", text);
    bool whole_day = !strchr(text, ':') && strlen(text) <= strlen("2024-06-01");
    time.local += is_end && whole_day ? MINUTES_PER_DAY : 0;
    if (!site_table_find_step(&site->table, time, step, error))
        return false;
    *step += is_end && !whole_day;
    return true;
}

static bool is_measured(const struct site *site, int64_t step)
{
    double mw[POWER_KINDS];
    site_measurements(site, step, mw);
    for (enum power_kind kind = 0; kind < POWER_KINDS; kind++)
        if (site->powers[kind] && isnan(mw[kind]))
            return false;
    return true;
}

static double days_measured_before(const struct site *site, int64_t end)
{
    double count = 0;
    for (int64_t step = 0; step < end; step++)
        count += is_measured(site, step);
    return count * site_step_hours(site) / 24;
}

static bool find_default_start(const struct site *site, int64_t end, int64_t *first,
                               struct error *error)
{
    int64_t wanted = WANTED_HISTORY_DAYS * MINUTES_PER_DAY / site->table.step_minutes;
    for (*first = 0; *first < end && wanted > 0; ++*first)
        wanted -= is_measured(site, *first);
    return *first < end ||
           fail_at(error, site->table.file, 0,
                   "only %.1f days are measured, and a replay starts after two weeks of history; "
                   "give more, or start sooner with --from",
                   days_measured_before(site, end));
}

static bool find_bounds(const struct site *site, const struct period_options *options,
                        int64_t *first, int64_t *end, struct error *error)
{
    int64_t present = site_present_step(site);
    char start[TIME_TEXT_BYTES], last[TIME_TEXT_BYTES];
    site_table_format_time(start, &site->table, 0);
    site_table_format_time(last, &site->table, present - 1);
    *end = present;
    if (present == 0)
        return fail_at(error, site->table.file, 0, "no load is measured, so there is no replay");
    if ((options->to && !find_step(site, options->to, true, end, error)) ||
        (options->from && !find_step(site, options->from, false, first, error)))
        return false;
    if (*end <= 0 || (options->from && (*first >= *end || *first >= present)))
        return fail_at(error, site->table.file, 0,
                       "no step lies between --from and --to; load is measured from %s to %s",
                       start, last);
    if (*end > present || (options->from && *first < 0))
        notice("warning: load is measured from %s to %s only, so the period is cut", start, last);
    *end = *end < present ? *end : present;
    if (!options->from)
        return find_default_start(site, *end, first, error);
    *first = *first > 0 ? *first : 0;
    double days = days_measured_before(site, *first);
    if (days < WANTED_HISTORY_DAYS - 1)
        notice(
            "warning: only %.1f days of history come before --from, so the first plans are rough",
            days);
    return true;
}

static bool check_measured(const struct site *site, struct error *error)
{
    for (enum power_kind kind = 0; kind < POWER_KINDS; kind++)
        if (!site->powers[kind] && power_columns_find(&site->table, kind).forecast_mw)
            return fail_at(error, site->table.file, 0,
                           "there is %s_forecast_mw but no %s_mw, and a replay needs what was "
                           "measured; add it with series-join",
                           power_name(kind), power_name(kind));
    return true;
}

static void note_gap(struct gap *gaps, const char *column, int64_t step)
{
    while (gaps->column && gaps->column != column)
        gaps++;
    if (!gaps->column)
        *gaps = (struct gap){column, step, 0};
    gaps->count++;
}

static void report_gaps(const struct site *site, const struct gap *gaps, int64_t total)
{
    for (; gaps->column; gaps++) {
        char time[TIME_TEXT_BYTES];
        site_table_format_time(time, &site->table, gaps->first);
        notice("%s: warning: %s is missing in %zu of %lld steps, the first at %s; they are left "
               "out of the replay and its bill",
               site->table.file, gaps->column, gaps->count, (long long)total, time);
    }
}

static bool list_steps(const struct site *site, int64_t first, int64_t end, struct period *period,
                       struct error *error)
{
    struct gap gaps[MAX_ROW_WIDTH + POWER_KINDS] = {0};
    struct storage_step *step = storage_step_create(site->model, error);
    bool valid = step && (period->steps = allocate((size_t)(end - first), sizeof first, error));
    for (int64_t at = first; valid && at < end; at++) {
        double row[MAX_ROW_WIDTH];
        const char *unknown = site_row(site, at, row);
        if (unknown)
            note_gap(gaps, unknown, at);
        else if ((valid = site_set_step(site, at, row, step, error)))
            period->steps[period->count++] = at;
    }
    storage_step_free(step);
    if (valid && period->count == 0)
        return fail_at(error, site->table.file, 0,
                       "no step of the period can be replayed, as %s is missing", gaps[0].column);
    if (valid)
        report_gaps(site, gaps, end - first);
    return valid;
}

bool period_choose(const struct site *site, const struct period_options *options,
                   struct period *period, struct error *error)
{
    int64_t first = 0, end = 0;
    return check_measured(site, error) && find_bounds(site, options, &first, &end, error) &&
           list_steps(site, first, end, period, error);
}

void period_free(struct period *period)
{
    free(period->steps);
    *period = (struct period){0};
}
