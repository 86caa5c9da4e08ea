/* A season of one year is only some 90 days, and the next year is not like it. So each day of load
 * meets the PV of other days close by, and both are scaled up or down a little. */
#include "windows.h"

#include "common/calendar.h"
#include "common/memory.h"
#include "common/notice.h"
#include "common/random.h"
#include "common/season.h"

#include <math.h>
#include <stdlib.h>

enum {
    DAYS_PER_YEAR = 365,
    PARTNER_DAYS = 7, /* how far apart in the year paired PV and load may be */
    WANTED_DAYS = 21, /* months with fewer borrow from their neighbours */
    FEWEST_DAYS = 4,
};

struct window {
    const double *mw;
    int day_of_year;  /* of its middle day */
    int days_outside; /* from there to the chosen months */
};

struct window_list {
    size_t count;
    struct window *items;
};

static int day_of_year(struct date date)
{
    enum { COMMON_YEAR = 1970 };
    int day = date.month == 2 && date.day == 29 ? 28 : date.day;
    return (int)(calendar_midnight((struct date){COMMON_YEAR, date.month, day}) / MINUTES_PER_DAY);
}

static int days_apart(int a, int b)
{
    int apart = abs(a - b);
    return apart < DAYS_PER_YEAR - apart ? apart : DAYS_PER_YEAR - apart;
}

static int days_outside(int day, unsigned months)
{
    struct season season = {months, DAY_ALL};
    int apart = 0;
    while (!season_contains(season, (int64_t)(day + apart) * MINUTES_PER_DAY) &&
           !season_contains(season, (int64_t)(day - apart) * MINUTES_PER_DAY))
        apart++;
    return apart;
}

static bool all_known(const double *mw, size_t count)
{
    for (size_t i = 0; i < count; i++)
        if (isnan(mw[i]))
            return false;
    return true;
}

static int first_minute(const struct sources *sources)
{
    return (sources->start_minute + sources->step_minutes) % MINUTES_PER_DAY;
}

/* Every window without a gap, in whatever month. */
static bool list_windows(const struct source *source, const struct sources *sources,
                         unsigned months, struct window_list *list, struct error *error)
{
    const struct series *history = &source->data.history;
    size_t per_day = sources->steps_per_day, length = WINDOW_DAYS * per_day, with_gaps = 0;
    list->items = allocate(history->count / per_day, sizeof *list->items, error);
    if (!list->items)
        return false;
    int lead_minutes = calendar_minute_of_day(first_minute(sources) - history->start);
    for (size_t first = (size_t)(lead_minutes / sources->step_minutes);
         first + length <= history->count; first += per_day) {
        int64_t middle = history->start + (int64_t)(first + per_day) * sources->step_minutes;
        int day = day_of_year(calendar_date(middle)), outside = days_outside(day, months);
        if (all_known(history->mw + first, length))
            list->items[list->count++] = (struct window){history->mw + first, day, outside};
        else
            with_gaps += outside == 0;
    }
    if (list->count < FEWEST_DAYS)
        return fail_at(error, source->name, 0,
                       "too few days: only %zu are whole and have a whole day before and after; "
                       "give at least a week without gaps, and better a year",
                       list->count);
    if (with_gaps > 0)
        notice("%s: days left out for a gap in or next to them: %zu", source->name, with_gaps);
    return true;
}

static size_t count_within(const struct window_list *list, int margin_days)
{
    size_t count = 0;
    for (size_t i = 0; i < list->count; i++)
        count += list->items[i].days_outside <= margin_days;
    return count;
}

static void keep_season(const char *name, struct window_list *list)
{
    size_t kept = 0, within = count_within(list, 0);
    int margin_days = 0;
    while (within < WANTED_DAYS && within < list->count)
        within = count_within(list, ++margin_days);
    if (margin_days > 0)
        notice("%s: warning: the chosen months have only %zu usable days, so days up to %d days "
               "outside them are used too",
               name, count_within(list, 0), margin_days);
    for (size_t i = 0; i < list->count; i++)
        if (list->items[i].days_outside <= margin_days)
            list->items[kept++] = list->items[i];
    list->count = kept;
}

/* Any window close to that day of the year, or else to the nearest day that has one. */
static const double *draw_partner(const struct window_list *list, int day, struct random *random)
{
    int nearest = DAYS_PER_YEAR;
    for (size_t i = 0; i < list->count; i++) {
        int apart = days_apart(day, list->items[i].day_of_year);
        nearest = apart < nearest ? apart : nearest;
    }
    const double *partner = NULL;
    for (size_t i = 0, seen = 0; i < list->count; i++)
        if (days_apart(day, list->items[i].day_of_year) <= nearest + PARTNER_DAYS &&
            random_below(random, ++seen) == 0)
            partner = list->items[i].mw;
    return partner;
}

static void fill_rows(const struct window_list *load, const struct window_list *pv,
                      const struct lattice_settings *settings, struct scenarios *windows)
{
    double drift = settings->drift_percent / 100;
    for (size_t sample = 0, day = 0; sample < windows->sample_count; sample++) {
        struct random random = random_stream(settings->seed, "lattice windows", sample);
        const struct window *window = &load->items[day];
        day = day + 1 < load->count ? day + 1 : 0;
        const double *pv_mw = draw_partner(pv, window->day_of_year, &random);
        double load_scale = 1 + random_between(&random, -drift, drift) / 2;
        double pv_scale = 1 + random_between(&random, -drift, drift);
        double *net_load_mw = scenarios_row(windows, sample);
        for (size_t step = 0; step < windows->step_count; step++)
            net_load_mw[step] =
                load_scale * window->mw[step] - (pv_mw ? pv_scale * pv_mw[step] : 0);
    }
}

bool windows_draw(const struct sources *sources, const struct lattice_settings *settings,
                  size_t least, struct scenarios *windows, struct error *error)
{
    struct window_list load = {0}, pv = {0};
    bool succeeded =
        list_windows(&sources->load, sources, settings->months, &load, error) &&
        (!sources->has_pv || list_windows(&sources->pv, sources, settings->months, &pv, error));
    if (succeeded) {
        keep_season(sources->load.name, &load);
        keep_season(sources->pv.name, &pv);
        size_t samples = load.count;
        while (samples < least)
            samples += load.count;
        *windows = (struct scenarios){.sample_count = samples,
                                      .step_count = WINDOW_DAYS * sources->steps_per_day,
                                      .first_minute = first_minute(sources),
                                      .step_minutes = sources->step_minutes};
        succeeded = scenarios_allocate(windows, error);
    }
    if (succeeded)
        fill_rows(&load, &pv, settings, windows);
    free(load.items);
    free(pv.items);
    return succeeded;
}
