#include "tools/series-join/doubts.h"

#include "common/memory.h"
#include "common/notice.h"
#include "common/text/format.h"

#include <math.h>

/* Each ratio lies between what real sites show and the 1,000 of a wrong prefix. Australian prices
 * reach 200 times their mean. */
enum {
    POWER_OVER_PEAK = 20,
    PRICE_OVER_MEAN = 500,
    MEAN_OVER_MEAN = 200,
    FORECAST_OVER_MEASURED = 5,
    ENOUGH_VALUES = 12,
    MAX_DAYS_AHEAD = 45,
    MAX_DAYS_APART = 400,
};

static const char *const MEASURED[] = {"load_mw", "pv_mw", "wind_mw"};

/* The mean and the peak are of absolute values, and the mean of those that are not 0. */
struct extent {
    size_t known, nonzero, first, last;
    double mean, peak;
};

static struct extent measure(const struct site_table *table, const double *values)
{
    struct extent extent = {.known = 0};
    for (size_t step = 0; values && step < table->step_count; step++) {
        if (isnan(values[step]))
            continue;
        extent.first = extent.known++ ? extent.first : step;
        extent.last = step;
        extent.nonzero += values[step] != 0;
        extent.mean += fabs(values[step]);
        extent.peak = fmax(extent.peak, fabs(values[step]));
    }
    extent.mean /= extent.nonzero ? (double)extent.nonzero : 1;
    return extent;
}

static double days_of(const struct site_table *table, double steps)
{
    return steps * table->step_minutes / MINUTES_PER_DAY;
}

/* Infinite while the table has too little to judge by. */
static double largest_believable(const struct source *source, const struct site_table *table,
                                 struct extent own)
{
    if (source->series.is_price)
        return own.nonzero >= ENOUGH_VALUES ? PRICE_OVER_MEAN * own.mean : INFINITY;
    if (source->role == ROLE_OTHER || days_of(table, (double)own.known) < 1)
        return INFINITY;
    double peak = own.peak;
    for (size_t i = 0; i < COUNT_OF(MEASURED); i++)
        peak = fmax(peak, measure(table, site_table_column(table, MEASURED[i])).peak);
    return peak > 0 ? POWER_OVER_PEAK * peak : INFINITY;
}

/* Sun and wind may all but vanish for days; a load or a price does not. */
static bool check_size(const struct source *source, struct extent own, struct extent fresh,
                       struct error *error)
{
    bool is_steady = source->series.is_price || source->options.kind == HISTORY_LOAD;
    if (!is_steady || own.nonzero < ENOUGH_VALUES || fresh.known < ENOUGH_VALUES ||
        (fresh.mean < MEAN_OVER_MEAN * own.mean && own.mean < MEAN_OVER_MEAN * fresh.mean))
        return true;
    char is[NUMBER_BYTES], was[NUMBER_BYTES];
    return fail(error, "%s is about %s here, but about %s in the table; is the unit right?",
                source->column, format_readable(is, fresh.mean), format_readable(was, own.mean));
}

static bool check_dates(const struct join *join, const struct source *source,
                        const struct site_table *table, struct extent fresh, struct error *error)
{
    int64_t now;
    if (!join->has_now || !fresh.known || !site_table_find_step(table, join->now, &now, error))
        return true;
    bool is_far_ahead = days_of(table, (double)fresh.last - (double)now) > MAX_DAYS_AHEAD;
    if (!is_far_ahead && days_of(table, (double)now - (double)fresh.first) <= MAX_DAYS_APART)
        return true;
    char time[TIME_TEXT_BYTES];
    site_table_format_time(time, table, (int64_t)(is_far_ahead ? fresh.last : fresh.first));
    return fail(error, "%s has a value for %s, far from now; is the date right?", source->column,
                time);
}

/* False if so many are too large that the rest is not to be trusted either. */
static bool weed_out(const struct join *join, const struct source *source,
                     const struct site_table *table, double limit, double *fresh,
                     struct error *error)
{
    size_t count = 0, worst = 0, nonzero = measure(table, fresh).nonzero;
    for (size_t step = 0; step < table->step_count; step++)
        if (fabs(fresh[step]) > limit && (!count++ || fabs(fresh[step]) > fabs(fresh[worst])))
            worst = step;
    if (!count)
        return true;
    char time[TIME_TEXT_BYTES], value[NUMBER_BYTES];
    site_table_format_time(time, table, (int64_t)worst);
    format_readable(value, fresh[worst]);
    if (2 * count > nonzero)
        return fail(error, "%s reaches %s at %s, far above all in the table; is the unit right?",
                    source->column, value, time);
    notice("%s: warning: %s is far above all in the table in %zu step%s, up to %s at %s; %s",
           source->file, source->column, count, count > 1 ? "s" : "", value, time,
           join->skips_absurd ? "that is left out" : "--skip-absurd leaves that out");
    for (size_t step = 0; join->skips_absurd && step < table->step_count; step++)
        fresh[step] = fabs(fresh[step]) > limit ? NAN : fresh[step];
    return true;
}

bool doubt_new_values(const struct join *join, const struct source *source,
                      const struct site_table *table, double *fresh, struct error *error)
{
    struct extent own = measure(table, site_table_column(table, source->column));
    if (weed_out(join, source, table, largest_believable(source, table, own), fresh, error) &&
        check_size(source, own, measure(table, fresh), error) &&
        check_dates(join, source, table, measure(table, fresh), error))
        return true;
    if (join->skips_absurd)
        return fail_within(error, "%s", source->file);
    notice("%s: warning: %s", source->file, error->text);
    return true;
}

/* The two series' sums over the steps where both are known, and the same weighted by the time of
 * day as an angle, which gives the hour about which each is centred. */
struct overlap {
    size_t steps;
    double sum[2], east[2], north[2];
};

static struct overlap find_overlap(const struct site_table *table, const double *const pair[2],
                                   size_t first, size_t end)
{
    struct overlap overlap = {.steps = 0};
    for (size_t step = first; step < end && step < table->step_count; step++) {
        if (isnan(pair[0][step]) || isnan(pair[1][step]))
            continue;
        int minute = calendar_minute_of_day(site_table_instant(table, (int64_t)step));
        double angle = 2 * M_PI * minute / MINUTES_PER_DAY;
        overlap.steps++;
        for (int i = 0; i < 2; i++) {
            overlap.sum[i] += fabs(pair[i][step]);
            overlap.east[i] += pair[i][step] * sin(angle);
            overlap.north[i] += pair[i][step] * cos(angle);
        }
    }
    return overlap;
}

/* By the month, since summer time may shift only a part of the year. */
static void doubt_forecast_clock(const struct site_table *table, const double *const pair[2])
{
    size_t month = (size_t)(30 * MINUTES_PER_DAY / table->step_minutes);
    for (size_t first = 0; first < table->step_count; first += month) {
        struct overlap both = find_overlap(table, pair, first, first + month);
        double turn = atan2(both.east[1], both.north[1]) - atan2(both.east[0], both.north[0]);
        double minutes = remainder(turn, 2 * M_PI) / (2 * M_PI) * MINUTES_PER_DAY;
        if (days_of(table, (double)both.steps) < 7 || fabs(minutes) < 45 || both.sum[0] == 0 ||
            both.sum[1] == 0)
            continue;
        char time[TIME_TEXT_BYTES];
        site_table_format_time(time, table, (int64_t)first);
        notice("warning: in the month from %.10s, pv_forecast peaks about %.0f minutes %s pv, as "
               "if on a different clock; give --zone, and --from-zone or --interval-end after the "
               "file that is off",
               time, 15 * round(fabs(minutes) / 15), minutes > 0 ? "after" : "before");
        return;
    }
}

static bool doubt_units(const char *const names[2], double first, double second, double most)
{
    if (first == 0 || second == 0 || (first < most * second && second < most * first))
        return false;
    char ratio[NUMBER_BYTES];
    notice("warning: %s is about %s times %s, so their units look wrong together; give --unit "
           "after the file that is off",
           names[second > first],
           format_readable(ratio, round(fmax(first / second, second / first))),
           names[second <= first]);
    return true;
}

static bool is_new(const struct join *join, const char *column)
{
    for (size_t i = 0; i < join->source_count; i++)
        if (spelled_alike(join->sources[i].column, column))
            return true;
    return false;
}

static void doubt_pair(const struct site_table *table, const char *const names[2], bool is_forecast)
{
    const double *const pair[2] = {site_table_column(table, names[0]),
                                   site_table_column(table, names[1])};
    if (!pair[0] || !pair[1])
        return;
    struct overlap both = find_overlap(table, pair, 0, table->step_count);
    if (!is_forecast || days_of(table, (double)both.steps) < 7)
        doubt_units(names, measure(table, pair[0]).mean, measure(table, pair[1]).mean,
                    MEAN_OVER_MEAN);
    else if (!doubt_units(names, both.sum[0], both.sum[1], FORECAST_OVER_MEASURED) &&
             spelled_alike(names[0], "pv_mw"))
        doubt_forecast_clock(table, pair);
}

/* Forecasts and prices may begin where the load ends. */
static void doubt_period(const struct site_table *table, const struct source *source)
{
    struct extent load = measure(table, site_table_column(table, "load_mw"));
    struct extent own = measure(table, site_table_column(table, source->column));
    double days_after = days_of(table, (double)own.first - (double)load.last);
    if (load.known && own.known &&
        (own.last < load.first ||
         days_after > (source->role == ROLE_MEASURED ? 0 : MAX_DAYS_AHEAD)))
        notice("%s: warning: %s and load_mw have no time in common; are the dates right?",
               source->file, source->column);
}

void doubt_columns(const struct join *join, const struct site_table *table)
{
    static const struct {
        const char *names[2];
        bool is_forecast;
    } pairs[] = {
        {{"load_mw", "pv_mw"}, false},           {{"load_mw", "wind_mw"}, false},
        {{"pv_mw", "pv_forecast_mw"}, true},     {{"wind_mw", "wind_forecast_mw"}, true},
        {{"load_mw", "load_forecast_mw"}, true},
    };
    for (size_t i = 0; i < COUNT_OF(pairs); i++)
        if (is_new(join, pairs[i].names[0]) || is_new(join, pairs[i].names[1]))
            doubt_pair(table, pairs[i].names, pairs[i].is_forecast);
    for (size_t i = 0; i < join->source_count; i++)
        doubt_period(table, &join->sources[i]);
}
