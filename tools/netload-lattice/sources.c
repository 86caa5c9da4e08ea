#include "sources.h"

#include "common/calendar.h"
#include "common/notice.h"
#include "common/text/input.h"
#include "series/pv_and_load.h"

#include <math.h>

static int step_minutes_of(const struct source *source)
{
    const struct power_data *data = &source->data;
    return data->is_history ? data->history.step_minutes : data->scenarios.step_minutes;
}

static int first_minute_of(const struct source *source)
{
    const struct power_data *data = &source->data;
    return data->is_history ? 0 : data->scenarios.first_minute % MINUTES_PER_DAY;
}

static bool read_source(const char *path, enum history_kind kind, bool wants_history,
                        struct source *source, struct error *error)
{
    source->name = input_name(path);
    if (!power_data_read(path, &(struct history_options){.kind = kind}, &source->data, error))
        return false;
    if (source->data.is_history && !wants_history)
        return fail_at(error, source->name, 0,
                       "this is a history, not a scenario table; pass it through pvgen or loadgen, "
                       "or give --forecasts to build from histories");
    if (!source->data.is_history && wants_history)
        return fail_at(error, source->name, 0,
                       "this is a scenario table, but --forecasts needs histories; give the "
                       "history, or leave --forecasts out");
    if (MINUTES_PER_DAY % step_minutes_of(source) != 0)
        return fail_at(error, source->name, 0,
                       "steps of %d minutes do not divide a day; use a step such as 15m or 1h",
                       step_minutes_of(source));
    return true;
}

static bool move_to_step(struct source *source, int step_minutes, struct error *error)
{
    struct power_data *data = &source->data;
    int own_minutes = step_minutes_of(source);
    if (!(data->is_history ? series_resample(&data->history, step_minutes, error)
                           : scenarios_resample(&data->scenarios, step_minutes, error)))
        return fail_within(error, "%s", source->name);
    if (own_minutes != step_minutes)
        notice("%s: steps of %d minutes are averaged to %d, to match the other file", source->name,
               own_minutes, step_minutes);
    return true;
}

/* The shortest step that is made of whole steps of both. */
static bool share_step(struct sources *sources, struct error *error)
{
    int step_minutes = step_minutes_of(&sources->load);
    while (sources->has_pv && step_minutes % step_minutes_of(&sources->pv) != 0)
        step_minutes += step_minutes_of(&sources->load);
    sources->step_minutes = step_minutes;
    sources->steps_per_day = (size_t)(MINUTES_PER_DAY / step_minutes);
    return move_to_step(&sources->load, step_minutes, error) &&
           (!sources->has_pv || move_to_step(&sources->pv, step_minutes, error));
}

/* The mean by step of the day, counted from the step of first_minute_of. */
static void mean_day(const struct source *source, size_t steps_per_day, double *mean_mw)
{
    const struct power_data *data = &source->data;
    size_t rows = data->is_history ? 1 : data->scenarios.sample_count;
    size_t steps = data->is_history ? data->history.count : data->scenarios.step_count;
    const double *mw = data->is_history ? data->history.mw : data->scenarios.mw;
    int skipped_minutes = data->is_history ? calendar_minute_of_day(data->history.start) : 0;
    size_t skipped = (size_t)(skipped_minutes / step_minutes_of(source));
    double known[MINUTES_PER_DAY] = {0};
    for (size_t row = 0; row < rows; row++)
        for (size_t step = 0; step < steps; step++, mw++)
            if (!isnan(*mw)) {
                size_t at = (skipped + step) % steps_per_day;
                mean_mw[at] += (*mw - mean_mw[at]) / ++known[at];
            }
}

/* Walks back from the brightest step while there is light. Meters are not at zero by night, so
 * light is what stands out from the darkest step. */
static int sunrise_minute(const struct sources *sources)
{
    static const double LIGHT_SHARE = 0.005, SUSPECT_NIGHT_SHARE = 0.2;
    size_t steps = sources->steps_per_day, brightest = 0;
    double mean_mw[MINUTES_PER_DAY] = {0}, darkest_mw = INFINITY;
    mean_day(&sources->pv, steps, mean_mw);
    for (size_t step = 0; step < steps; step++) {
        brightest = mean_mw[step] > mean_mw[brightest] ? step : brightest;
        darkest_mw = fmin(darkest_mw, mean_mw[step]);
    }
    if (steps > 1 && darkest_mw > SUSPECT_NIGHT_SHARE * mean_mw[brightest])
        notice("%s: warning: this PV has no night; are PV and load swapped?", sources->pv.name);
    double light_mw = darkest_mw + LIGHT_SHARE * mean_mw[brightest];
    size_t sunrise = brightest;
    for (size_t back = 1; back < steps && mean_mw[(sunrise + steps - 1) % steps] > light_mw; back++)
        sunrise = (sunrise + steps - 1) % steps;
    return (first_minute_of(&sources->pv) + (int)sunrise * sources->step_minutes) % MINUTES_PER_DAY;
}

static bool check_start(const struct source *source, int start_minute, struct error *error)
{
    if ((start_minute - first_minute_of(source)) % step_minutes_of(source) == 0)
        return true;
    char start[TIME_TEXT_BYTES], first[TIME_TEXT_BYTES];
    calendar_format_clock(start, start_minute);
    calendar_format_clock(first, first_minute_of(source));
    return fail_at(error, source->name, 0,
                   "no step starts at %s: they run from %s, every %d minutes; give --start a time "
                   "at which every input has a step",
                   start, first, step_minutes_of(source));
}

static bool choose_start(int wanted_minute, struct sources *sources, struct error *error)
{
    if (wanted_minute != START_AT_SUNRISE)
        sources->start_minute = wanted_minute;
    else if (sources->has_pv)
        sources->start_minute = sunrise_minute(sources);
    else {
        sources->start_minute = first_minute_of(&sources->load);
        notice("net load does not show the sunrise, so the lattice starts with its day; give "
               "--start for another time");
    }
    return check_start(&sources->load, sources->start_minute, error) &&
           (!sources->has_pv || check_start(&sources->pv, sources->start_minute, error));
}

bool sources_read(const struct lattice_settings *settings, struct sources *sources,
                  struct error *error)
{
    *sources = (struct sources){.has_pv = !settings->netload};
    bool histories = settings->forecasts > 0;
    if (sources->has_pv) {
        if (!read_source(settings->pv, HISTORY_PV, histories, &sources->pv, error) ||
            !read_source(settings->load, HISTORY_LOAD, histories, &sources->load, error))
            return false;
        pv_and_load_check(&sources->pv.data, sources->pv.name, &sources->load.data);
    } else if (!read_source(settings->netload, HISTORY_NET_LOAD, histories, &sources->load,
                            error)) {
        return false;
    }
    return share_step(sources, error) && choose_start(settings->start_minute, sources, error);
}

void sources_free(struct sources *sources)
{
    power_data_free(&sources->pv.data);
    power_data_free(&sources->load.data);
}
