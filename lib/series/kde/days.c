#include "series/kde/days.h"

#include "common/calendar.h"
#include "common/memory.h"
#include "common/notice.h"

#include <math.h>
#include <stdlib.h>

enum { MIN_DAYS = 4, AMPLE_DAYS = 15 };

static const char *const DAY_NAMES[] = {
    [DAY_WEEKDAY] = "weekdays", [DAY_WEEKEND] = "weekend days", [DAY_ALL] = "days"};

static const char *day_name(const struct power_data *data, struct season season)
{
    return DAY_NAMES[data->is_history ? season.day_type : DAY_ALL];
}

static bool days_allocate(struct days *days, size_t most, int step_minutes, struct error *error)
{
    days->table.step_minutes = step_minutes;
    days->table.step_count = (size_t)(MINUTES_PER_DAY / step_minutes);
    days->table.mw = allocate(most * days->table.step_count, sizeof *days->table.mw, error);
    days->yesterday = allocate(most, sizeof *days->yesterday, error);
    days->starts_run = allocate(most, sizeof *days->starts_run, error);
    return days->table.mw && days->yesterday && days->starts_run;
}

/* Adds the day that begins at mw[first], going round at mw[count], unless a step is unknown. */
static bool add_day(struct days *days, const double *mw, size_t count, size_t first,
                    bool starts_run)
{
    double *day = scenarios_row(&days->table, days->table.sample_count);
    for (size_t step = 0; step < days->table.step_count; step++) {
        double value = mw[(first + step) % count];
        if (isnan(value))
            return false;
        day[step] = fmax(value, 0);
    }
    days->starts_run[days->table.sample_count++] = starts_run;
    return true;
}

static size_t steps_to_first_day(const struct days *days, int minute_of_day)
{
    int wait = (days->table.first_minute - minute_of_day + MINUTES_PER_DAY) % MINUTES_PER_DAY;
    return (size_t)(wait / days->table.step_minutes);
}

static bool cut_history(struct days *days, const struct series *history, struct season season,
                        struct error *error)
{
    size_t steps = (size_t)(MINUTES_PER_DAY / history->step_minutes);
    if (!days_allocate(days, history->count / steps, history->step_minutes, error))
        return false;
    bool added = false;
    for (size_t first = steps_to_first_day(days, calendar_minute_of_day(history->start));
         first + steps <= history->count; first += steps) {
        int64_t middle = history->start + (int64_t)(first + steps / 2) * history->step_minutes;
        bool wanted = season_contains(season, middle);
        added = wanted && add_day(days, history->mw, history->count, first, !added);
        days->incomplete_count += wanted && !added;
    }
    return true;
}

/* A row of one day that begins at another hour than ours is read round its end. */
static bool cut_table(struct days *days, const struct scenarios *table, struct error *error)
{
    size_t steps = (size_t)(MINUTES_PER_DAY / table->step_minutes);
    if (table->step_count < steps)
        return fail(error, "the table's rows cover %g hours; give rows of at least a day",
                    (double)table->step_count * table->step_minutes / MINUTES_PER_HOUR);
    if (!days_allocate(days, table->sample_count * (table->step_count / steps), table->step_minutes,
                       error))
        return false;
    size_t lead = steps_to_first_day(days, table->first_minute % MINUTES_PER_DAY);
    for (size_t row = 0; row < table->sample_count; row++)
        for (size_t first = lead; first == lead || first + steps <= table->step_count;
             first += steps)
            add_day(days, scenarios_row(table, row), table->step_count, first, first == lead);
    return true;
}

bool days_cut(struct days *days, const struct power_data *data, struct season season,
              int first_minute, struct error *error)
{
    *days = (struct days){.table.first_minute = first_minute};
    if (!(data->is_history ? cut_history(days, &data->history, season, error)
                           : cut_table(days, &data->scenarios, error)))
        return false;
    size_t count = days->table.sample_count;
    if (count < MIN_DAYS)
        return fail(
            error,
            "too few days: a fit needs at least %d whole %s, and there are %zu (and %zu with "
            "unknown steps); give a longer history%s%s",
            MIN_DAYS, day_name(data, season), count, days->incomplete_count,
            data->is_history && season.months != ALL_MONTHS ? ", or more --months" : "",
            data->is_history && season.day_type != DAY_ALL ? ", or --day-type all" : "");
    for (size_t day = 0; day < count; day++)
        days->yesterday[day] = (day + count - 1) % count;
    return true;
}

void days_free(struct days *days)
{
    scenarios_free(&days->table);
    free(days->yesterday);
    free(days->starts_run);
    *days = (struct days){0};
}

struct loose_end {
    double mw;
    size_t day;
};

static int by_level(const void *left, const void *right)
{
    const struct loose_end *a = left, *b = right;
    if (a->mw != b->mw)
        return a->mw < b->mw ? -1 : 1;
    return a->day < b->day ? -1 : 1;
}

bool days_join_by_level(struct days *days, struct error *error)
{
    size_t count = days->table.sample_count, last_step = days->table.step_count - 1, runs = 0;
    struct loose_end *starts = allocate(2 * count, sizeof *starts, error);
    if (!starts)
        return false;
    struct loose_end *ends = starts + count;
    for (size_t day = 0; day < count; day++) {
        if (!days->starts_run[day])
            continue;
        size_t before = days->yesterday[day];
        starts[runs] = (struct loose_end){scenarios_row(&days->table, day)[0], day};
        ends[runs++] = (struct loose_end){scenarios_row(&days->table, before)[last_step], before};
    }
    qsort(starts, runs, sizeof *starts, by_level);
    qsort(ends, runs, sizeof *ends, by_level);
    /* Where no day follows another, the data say nothing of midnight: leave them unrelated. */
    for (size_t run = 0; runs < count && run < runs; run++)
        days->yesterday[starts[run].day] = ends[run].day;
    free(starts);
    return true;
}

void days_report(const struct days *days, const struct power_data *data, struct season season)
{
    size_t count = days->table.sample_count;
    if (days->incomplete_count > 0)
        notice("fitted on %zu %s; %zu with unknown steps left out", count, day_name(data, season),
               days->incomplete_count);
    else
        notice("fitted on %zu %s%s", count, day_name(data, season),
               data->is_history ? "" : " of a scenario table");
    if (count < AMPLE_DAYS)
        notice("so few days will understate the uncertainty; use a longer history if there is one");
}
