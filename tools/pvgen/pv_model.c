#include "tools/pvgen/pv_model.h"

#include "common/calendar.h"
#include "common/memory.h"
#include "tools/pvgen/daylight.h"
#include "tools/pvgen/sun_times.h"

#include <stdlib.h>

struct pv_fit {
    struct days days; /* from night to night */
    struct window *windows;
    struct chain chain;
    struct sun_times sun_times;
};

/* On a foreign clock such as UTC the sun may be up at midnight. */
static bool cut_solar_days(struct days *days, const struct power_data *data, struct season season,
                           struct error *error)
{
    if (!days_cut(days, data, season, 0, error))
        return false;
    int first_minute = (int)daylight_day_break(&days->table) * days->table.step_minutes;
    if (first_minute == 0)
        return true;
    days_free(days);
    return days_cut(days, data, season, first_minute, error);
}

static bool pv_fit(struct pv_fit *fit, const struct power_data *data, struct season season,
                   struct error *error)
{
    if (!cut_solar_days(&fit->days, data, season, error))
        return false;
    days_report(&fit->days, data, season);
    fit->windows = daylight_windows(&fit->days.table, error);
    return fit->windows &&
           chain_fit(&fit->chain, &fit->days,
                     (struct chain_settings){.windows = fit->windows, .capped = true}, error) &&
           sun_times_fit(&fit->sun_times, &fit->days, fit->windows, error);
}

/* Draws solar days until they cover the row, which starts at midnight. */
static void draw_sample(const struct pv_fit *fit, struct random random, double *row, size_t length)
{
    const struct chain *chain = &fit->chain;
    size_t first_step = (size_t)(fit->days.table.first_minute / fit->days.table.step_minutes);
    size_t step = (chain->step_count - first_step) % chain->step_count;
    size_t day = random_below(&random, chain->day_count);
    struct past past = chain->dawns[day];
    for (size_t filled = 0; filled < length; step = 0) {
        double mw[MINUTES_PER_DAY];
        struct window window = sun_times_draw(&fit->sun_times, day, &random);
        chain_draw_day(chain, &past, window, &random, mw);
        while (step < chain->step_count && filled < length)
            row[filled++] = mw[step++];
        day = sun_times_next_day(&fit->sun_times, day, &random);
    }
}

bool pv_model(const struct power_data *data, const struct generator_options *options,
              const void *context, struct scenarios *samples, struct error *error)
{
    (void)context;
    struct pv_fit fit = {0};
    bool succeeded = pv_fit(&fit, data, options->season, error);
    for (size_t sample = 0; succeeded && sample < samples->sample_count; sample++)
        draw_sample(&fit, random_stream(options->seed, "pv", sample),
                    scenarios_row(samples, sample), samples->step_count);
    sun_times_free(&fit.sun_times);
    chain_free(&fit.chain);
    free(fit.windows);
    days_free(&fit.days);
    return succeeded;
}
