#include "tools/series-join/checks.h"

#include "common/notice.h"
#include "common/text/format.h"
#include "common/warning_list.h"
#include "series/site_table_slips.h"

#include <math.h>
#include <string.h>

/* Each ratio lies between what real sites show and the 1,000 of a wrong prefix. Australian prices
 * reach 200 times their mean. */
enum {
    POWER_OVER_PEAK = 20,
    PRICE_OVER_MEAN = 500,
    MEAN_OVER_MEAN = 200,
    ENOUGH_VALUES = 12,
    MAX_DAYS_AHEAD = 45,
    MAX_DAYS_APART = 400,
};

static double days_of(const struct site_table *table, double steps)
{
    return steps * table->step_minutes / MINUTES_PER_DAY;
}

/* Infinite while the table has too little to judge by. */
static double largest_believable(const struct source *source, const struct site_table *table,
                                 struct column_extent own)
{
    if (source->series.is_price)
        return own.nonzero >= ENOUGH_VALUES ? PRICE_OVER_MEAN * own.mean : INFINITY;
    if (source->role == ROLE_OTHER || days_of(table, (double)own.known) < 1)
        return INFINITY;
    double peak = own.peak;
    for (enum power_kind kind = 0; kind < POWER_KINDS; kind++)
        peak = fmax(peak, site_table_extent(table, power_columns_find(table, kind).mw).peak);
    return peak > 0 ? POWER_OVER_PEAK * peak : INFINITY;
}

/* Sun and wind may all but vanish for days, and a load does not. A price may, so a feed, which
 * leaves no doubt of its unit, is believed in that. */
static bool check_size(const struct source *source, struct column_extent own,
                       struct column_extent fresh, struct error *error)
{
    bool is_steady = source->series.is_price || source->options.kind == HISTORY_LOAD;
    bool may_vanish = source->series.is_price && source->series.is_feed;
    if (!is_steady || own.nonzero < ENOUGH_VALUES || fresh.known < ENOUGH_VALUES ||
        (fresh.mean < MEAN_OVER_MEAN * own.mean &&
         (may_vanish || own.mean < MEAN_OVER_MEAN * fresh.mean)))
        return true;
    char is[NUMBER_BYTES], was[NUMBER_BYTES];
    return fail(error, "%s is about %s here, but about %s in the table; is the unit right?",
                source->column, format_readable(is, fresh.mean), format_readable(was, own.mean));
}

static bool check_dates(const struct join *join, const struct source *source,
                        const struct site_table *table, struct column_extent fresh,
                        struct error *error)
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
static bool check_outliers(const struct join *join, const struct source *source,
                           const struct site_table *table, double limit, double *fresh,
                           struct error *error)
{
    size_t count = 0, worst = 0, nonzero = site_table_extent(table, fresh).nonzero;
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

bool check_new_values(const struct join *join, const struct source *source,
                      const struct site_table *table, double *fresh, struct error *error)
{
    struct column_extent own = site_table_extent(table, site_table_column(table, source->column));
    if (check_outliers(join, source, table, largest_believable(source, table, own), fresh, error) &&
        check_size(source, own, site_table_extent(table, fresh), error) &&
        check_dates(join, source, table, site_table_extent(table, fresh), error))
        return true;
    if (join->skips_absurd)
        return fail_within(error, "%s", source->file);
    notice("%s: warning: %s", source->file, error->text);
    return true;
}

/* Whether a source measures or forecasts that power, or the load that it is held against. */
static bool has_news(const struct join *join, enum power_kind kind)
{
    const char *name = power_name(kind);
    for (const struct source *at = join->sources; at < join->sources + join->source_count; at++)
        if (at->role != ROLE_OTHER &&
            (strncmp(at->column, name, strlen(name)) == 0 || strcmp(at->column, "load_mw") == 0))
            return true;
    return false;
}

/* Forecasts and prices may begin where the load ends. */
static void check_period(const struct site_table *table, const struct source *source)
{
    struct column_extent load = site_table_extent(table, site_table_column(table, "load_mw"));
    struct column_extent own = site_table_extent(table, site_table_column(table, source->column));
    double days_after = days_of(table, (double)own.first - (double)load.last);
    if (load.known && own.known &&
        (own.last < load.first ||
         days_after > (source->role == ROLE_MEASURED ? 0 : MAX_DAYS_AHEAD)))
        notice("%s: warning: %s and load_mw have no time in common; are the dates right?",
               source->file, source->column);
}

/* As with two roofs or two inverters. */
static void check_repeat(const struct source *earlier, const struct source *source)
{
    if (!source->sign && spelled_alike(earlier->column, source->column) &&
        earlier->series.start == source->series.start)
        notice("%s: warning: it replaces %s; to add them up, write %s+=%s", source->file,
               earlier->file, source->column, source->path);
}

void check_joined_columns(const struct join *join, const struct site_table *table)
{
    struct names warnings = {0};
    for (enum power_kind kind = 0; kind < POWER_KINDS; kind++)
        if (has_news(join, kind))
            site_table_find_slips(table, kind, &warnings);
    warnings_show(&warnings, NULL);
    names_free(&warnings);
    for (size_t i = 0; i < join->source_count; i++) {
        check_period(table, &join->sources[i]);
        if (i > 0)
            check_repeat(&join->sources[i - 1], &join->sources[i]);
    }
}
