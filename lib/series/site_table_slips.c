#include "series/site_table_slips.h"

#include "common/text/format.h"
#include "common/warning_list.h"

#include <stdlib.h>

enum {
    /* Each ratio lies between what real sites show and the 1,000 of a wrong prefix. */
    POWER_OVER_LOAD = 100,
    FORECAST_OVER_MEASURED = 5,
    FEWEST_DAYS = 7,
    FEWEST_NOONS = 3,
    MONTH_DAYS = 30,
    SHORTEST_SLOT_MINUTES = 30,
    MOST_SLOTS = MINUTES_PER_DAY / SHORTEST_SLOT_MINUTES,
};

struct column_extent site_table_extent(const struct site_table *table, const double *values)
{
    struct column_extent extent = {.known = 0};
    for (size_t step = 0; values && step < table->step_count; step++) {
        double size = fabs(values[step]);
        if (isnan(size))
            continue;
        extent.first = extent.known++ ? extent.first : step;
        extent.last = step;
        extent.nonzero += size != 0;
        extent.mean += size;
        extent.peak = size > extent.peak ? size : extent.peak;
    }
    extent.mean /= extent.nonzero ? (double)extent.nonzero : 1;
    return extent;
}

/* Two columns' sums by the local time of day, over the steps where both are known. */
struct day_profiles {
    int slot_count;
    double days, totals[2], sums[2][MOST_SLOTS];
};

static struct day_profiles sum_by_time_of_day(const struct site_table *table,
                                              const double *const pair[2], size_t first, size_t end)
{
    int slots_per_hour = table->step_minutes > SHORTEST_SLOT_MINUTES ? 1 : 2;
    struct day_profiles profiles = {.slot_count = 24 * slots_per_hour};
    size_t count = 0;
    for (size_t step = first; pair[0] && pair[1] && step < end; step++) {
        if (isnan(pair[0][step]) || isnan(pair[1][step]))
            continue;
        int minute = calendar_minute_of_day(site_table_local_time(table, (int64_t)step));
        for (int i = 0; i < 2; i++) {
            profiles.sums[i][minute * slots_per_hour / MINUTES_PER_HOUR] += fabs(pair[i][step]);
            profiles.totals[i] += fabs(pair[i][step]);
        }
        count++;
    }
    profiles.days = (double)count * table->step_minutes / MINUTES_PER_DAY;
    return profiles;
}

static bool can_be_compared(const struct day_profiles *profiles)
{
    return profiles->days >= FEWEST_DAYS && profiles->totals[0] > 0 && profiles->totals[1] > 0;
}

struct named_size {
    const char *name, *ending;
    double size;
};

static void compare_sizes(struct named_size a, struct named_size b, double most_ratio,
                          struct names *warnings)
{
    struct named_size large = a.size > b.size ? a : b, small = a.size > b.size ? b : a;
    if (small.size == 0 || large.size < most_ratio * small.size)
        return;
    char ratio[NUMBER_BYTES];
    warning_add(warnings,
                "%s%s is about %s times %s%s, so their units look wrong together; give "
                "series-join --unit after the file that is off",
                large.name, large.ending, format_readable(ratio, round(large.size / small.size)),
                small.name, small.ending);
}

/* Without a record beside it, a forecast can only be held against the load. */
static void check_units(const struct site_table *table, enum power_kind kind,
                        const double *const pair[2], struct names *warnings)
{
    const double *load_mw = power_columns_find(table, POWER_LOAD).mw;
    struct named_size load = {"load", "_mw", site_table_extent(table, load_mw).mean};
    struct named_size measured = {power_name(kind), "_mw", site_table_extent(table, pair[0]).mean};
    struct named_size forecast = {power_name(kind), "_forecast_mw", 0};
    compare_sizes(measured, load, POWER_OVER_LOAD, warnings);
    struct day_profiles record = sum_by_time_of_day(table, pair, 0, table->step_count);
    if (can_be_compared(&record)) {
        measured.size = record.totals[0];
        forecast.size = record.totals[1];
        compare_sizes(forecast, measured, FORECAST_OVER_MEASURED, warnings);
    } else {
        forecast.size = site_table_extent(table, pair[1]).mean;
        compare_sizes(forecast, measured.size > 0 ? measured : load, POWER_OVER_LOAD, warnings);
    }
}

/* The squared distance between the two days' shapes, with the second moved earlier. */
static double mismatch(const struct day_profiles *profiles, int shift)
{
    const double scales[2] = {1 / profiles->totals[0], 1 / profiles->totals[1]};
    double squares = 0;
    int count = profiles->slot_count, moved = (shift + count) % count;
    for (int slot = 0; slot < count; slot++, moved = moved + 1 < count ? moved + 1 : 0) {
        double apart = scales[0] * profiles->sums[0][slot] - scales[1] * profiles->sums[1][moved];
        squares += apart * apart;
    }
    return squares;
}

/* 0 unless some lag fits far better than none. */
static int lag_minutes(const struct day_profiles *profiles)
{
    double least = mismatch(profiles, 0) / 3;
    int best = 0;
    for (int shift = -profiles->slot_count / 2; shift < profiles->slot_count / 2; shift++) {
        double squares = mismatch(profiles, shift);
        if (squares < least) {
            least = squares;
            best = shift;
        }
    }
    return best * MINUTES_PER_DAY / profiles->slot_count;
}

/* By the month, since summer time may shift only a part of the year. */
static void check_forecast_clock(const struct site_table *table, enum power_kind kind,
                                 const double *const pair[2], struct names *warnings)
{
    size_t month = (size_t)(MONTH_DAYS * MINUTES_PER_DAY / table->step_minutes);
    for (size_t first = 0; first < table->step_count; first += month) {
        size_t end = first + month < table->step_count ? first + month : table->step_count;
        struct day_profiles profiles = sum_by_time_of_day(table, pair, first, end);
        int minutes = can_be_compared(&profiles) ? lag_minutes(&profiles) : 0;
        if (abs(minutes) < MINUTES_PER_HOUR)
            continue;
        char time[TIME_TEXT_BYTES];
        site_table_format_time(time, table, (int64_t)first);
        warning_add(warnings,
                    "in the month from %.10s, %s_forecast_mw runs %d minutes %s %s_mw, as if on a "
                    "different clock; give series-join --zone, and --from-zone or --interval-end "
                    "after the file that is off",
                    time, power_name(kind), abs(minutes), minutes > 0 ? "behind" : "ahead of",
                    power_name(kind));
        return;
    }
}

static void check_solar_noon(const struct site_table *table, const double *pv_mw,
                             struct names *warnings)
{
    static const double USUAL_NOON_HOUR = 12.5, MOST_HOURS_OFF = 3;
    struct day_profiles profiles =
        sum_by_time_of_day(table, (const double *[]){pv_mw, pv_mw}, 0, table->step_count);
    double sine = 0, cosine = 0;
    for (int slot = 0; slot < profiles.slot_count; slot++) {
        double angle = 2 * M_PI * (slot + 0.5) / profiles.slot_count;
        sine += profiles.sums[0][slot] * sin(angle);
        cosine += profiles.sums[0][slot] * cos(angle);
    }
    double hour = 12 + atan2(-sine, -cosine) * 12 / M_PI;
    if (profiles.days >= FEWEST_NOONS && hypot(sine, cosine) > 0.5 * profiles.totals[0] &&
        fabs(hour - USUAL_NOON_HOUR) > MOST_HOURS_OFF)
        warning_add(warnings,
                    "pv_mw is highest around %02d:00; is it on another clock, such as UTC? Tariffs "
                    "and day_ahead_at follow the table's times",
                    (int)(hour + 0.5) % 24);
}

void site_table_find_slips(const struct site_table *table, enum power_kind kind,
                           struct names *warnings)
{
    struct power_columns columns = power_columns_find(table, kind);
    const double *const pair[2] = {columns.mw, columns.forecast_mw};
    if (!columns.forecast_mw && (kind == POWER_LOAD || !columns.mw))
        return;
    check_units(table, kind, pair, warnings);
    /* The wind has no daily shape to tell a clock by. */
    if (kind != POWER_WIND)
        check_forecast_clock(table, kind, pair, warnings);
    if (kind == POWER_PV)
        check_solar_noon(table, columns.mw, warnings);
}
