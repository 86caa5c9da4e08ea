#include "tools/series-join/merge.h"

#include "common/memory.h"
#include "common/notice.h"
#include "tools/series-join/checks.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

/* The mean over a step that the series spans. A price must be known throughout it, and power for
 * three quarters of it: a sensor that blinks should not cost an hour. */
static double mean_over(const struct series *series, int64_t instant, int minutes)
{
    int64_t from = instant - series->start, to = from + minutes, own = series->step_minutes;
    if (from < 0 || to > (int64_t)series->count * own)
        return NAN;
    if (from / own == (to - 1) / own)
        return series->mw[from / own];
    double sum = 0, known_minutes = 0;
    for (int64_t at = from, end; at < to; at = end) {
        end = (at / own + 1) * own < to ? (at / own + 1) * own : to;
        if (!isnan(series->mw[at / own])) {
            sum += series->mw[at / own] * (double)(end - at);
            known_minutes += (double)(end - at);
        }
    }
    return known_minutes >= (series->is_price ? 1 : 0.75) * minutes ? sum / known_minutes : NAN;
}

/* With a sign, the series is a term to add to the values. */
static void lay_on_steps(const struct series *series, int sign, const struct site_table *table,
                         double *values)
{
    for (size_t step = 0; step < table->step_count; step++) {
        double mean =
            mean_over(series, site_table_instant(table, (int64_t)step), table->step_minutes);
        values[step] = sign ? values[step] + sign * mean : mean;
    }
}

static bool copy_old_table(const struct site_table *old, struct site_table *table,
                           struct error *error)
{
    for (size_t column = 0; column < old->names.count; column++) {
        const char *name = old->names.items[column];
        struct series series = column_as_series(old, column);
        series.is_price = !strstr(name, "_mw");
        double *values = site_table_add_column(table, name, error);
        if (!values)
            return false;
        lay_on_steps(&series, 0, table, values);
    }
    return true;
}

/* The steps before `now` are past, and those from `tomorrow` on belong to a later day. */
struct present {
    size_t now, tomorrow;
};

static size_t within(const struct site_table *table, int64_t step)
{
    return step < 0 ? 0 : step > (int64_t)table->step_count ? table->step_count : (size_t)step;
}

static bool find_present(const struct join *join, const struct site_table *table,
                         struct present *present, struct error *error)
{
    int64_t now, tomorrow;
    if (!site_table_find_step(table, join->now, &now, error))
        return fail_within(error, "--now");
    int64_t midnight = calendar_floor(site_table_local_time(table, now), MINUTES_PER_DAY);
    site_table_find_step(table, (struct written_time){.local = midnight + MINUTES_PER_DAY},
                         &tomorrow, error);
    *present = (struct present){within(table, now), within(table, tomorrow)};
    return true;
}

/* A forecast's errors are learnt from what it said the day before. So when a later forecast
 * replaces that for the rest of today, the old values wait in a column of their own. */
static const char DAY_BEFORE[] = ".day_before";

static bool set_aside_day_before(struct site_table *table, const char *name, struct present present,
                                 double *fresh, struct error *error)
{
    char aside_name[128];
    snprintf(aside_name, sizeof aside_name, "%s%s", name, DAY_BEFORE);
    const double *values = site_table_column(table, name);
    double *aside = site_table_add_column(table, aside_name, error);
    for (size_t step = 0; aside && step < present.tomorrow; step++) {
        if (step < present.now && !isnan(values[step]))
            fresh[step] = NAN;
        if (step >= present.now && isnan(aside[step]) && !isnan(fresh[step]))
            aside[step] = values[step];
    }
    return aside;
}

static void restore_day_before(struct site_table *table, size_t now)
{
    for (size_t column = 0; column < table->names.count; column++) {
        const char *name = table->names.items[column], *suffix = strstr(name, DAY_BEFORE);
        char forecast[128];
        snprintf(forecast, sizeof forecast, "%.*s", suffix ? (int)(suffix - name) : 0, name);
        double *values = site_table_column(table, forecast), *aside = table->columns[column];
        for (size_t step = 0; values && step < now; step++) {
            values[step] = isnan(aside[step]) ? values[step] : aside[step];
            aside[step] = NAN;
        }
    }
}

/* The step under way is not yet measured, and later ones cannot be. */
static void drop_unmeasured(const struct source *source, const struct site_table *table, size_t now,
                            double *fresh)
{
    size_t ahead = 0;
    for (size_t step = now; step < table->step_count; step++) {
        if (step > now && !isnan(fresh[step]))
            ahead++;
        fresh[step] = NAN;
    }
    if (ahead)
        notice("%s: warning: %zu steps of %s lie in the future and are left out; is its clock "
               "right?",
               source->file, ahead, source->column);
}

static bool respect_present(const struct join *join, const struct source *source,
                            struct site_table *table, double *fresh, struct error *error)
{
    struct present present;
    if (!join->has_now)
        return true;
    if (!find_present(join, table, &present, error))
        return false;
    if (source->role == ROLE_MEASURED)
        drop_unmeasured(source, table, present.now, fresh);
    return source->role != ROLE_FORECAST ||
           set_aside_day_before(table, source->column, present, fresh, error);
}

static bool merge_source(const struct join *join, const struct source *source,
                         struct site_table *table, double *fresh, struct error *error)
{
    double *values = site_table_add_column(table, source->column, error);
    if (!values || !check_new_values(join, source, table, fresh, error) ||
        !respect_present(join, source, table, fresh, error))
        return false;
    for (size_t step = 0; step < table->step_count; step++)
        if (!isnan(fresh[step]))
            values[step] = fresh[step];
    return true;
}

bool merge_all(const struct join *join, struct site_table *table, struct error *error)
{
    double *fresh = allocate(table->step_count, sizeof *fresh, error);
    struct present present = {0, 0};
    bool succeeded = fresh && copy_old_table(&join->old, table, error) &&
                     (!join->has_now || find_present(join, table, &present, error));
    if (succeeded)
        restore_day_before(table, present.now);
    const struct source *end = join->sources + join->source_count;
    for (const struct source *at = join->sources; succeeded && at < end; at++) {
        lay_on_steps(&at->series, at->sign, table, fresh);
        if (at + 1 == end || !at[1].sign)
            succeeded = merge_source(join, at, table, fresh, error);
    }
    free(fresh);
    return succeeded;
}

static bool is_wanted(const struct site_table *table, size_t step, struct optional_time from,
                      struct optional_time until)
{
    int64_t local = site_table_local_time(table, (int64_t)step);
    if ((from.given && local < from.time) || (until.given && local >= until.time))
        return false;
    for (size_t column = 0; column < table->names.count; column++)
        if (!isnan(table->columns[column][step]))
            return true;
    return false;
}

bool merge_crop(struct site_table *table, struct optional_time from, struct optional_time until,
                struct error *error)
{
    size_t first = 0, end = table->step_count;
    while (first < end && !is_wanted(table, first, from, until))
        first++;
    while (first < end && !is_wanted(table, end - 1, from, until))
        end--;
    if (first == end)
        return from.given || until.given
                   ? fail(error, "no values lie between --from and --to; widen them")
                   : fail(error, "the values cover no whole step of %d minutes; give more of them",
                          table->step_minutes);
    /* One row would not show how long its step is. */
    end += end - first == 1 && table->step_minutes < MINUTES_PER_HOUR;
    return site_table_set_span(table, site_table_instant(table, (int64_t)first), end - first,
                               error);
}
