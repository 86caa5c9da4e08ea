#include "site/file/schedule.h"

#include "common/calendar.h"
#include "site/numbers.h"

bool time_range_covers(const struct time_range *range, int minute)
{
    return range->from_minute < range->to_minute
               ? minute >= range->from_minute && minute < range->to_minute
               : minute >= range->from_minute || minute < range->to_minute;
}

int time_range_rank(const struct time_range *range)
{
    int names = (range->days.months != 0) + (range->days.weekdays != 0);
    bool is_whole_day = range->to_minute - range->from_minute == MINUTES_PER_DAY;
    return 2 * names + (names > 0 && !is_whole_day);
}

size_t schedule_range_at(const struct schedule *schedule, struct days day, int minute, int *until)
{
    size_t found = schedule->range_count;
    *until = MINUTES_PER_DAY;
    for (size_t i = 0; i < schedule->range_count; i++) {
        const struct time_range *range = &schedule->ranges[i];
        if (!days_overlap(range->days, day))
            continue;
        bool covers = time_range_covers(range, minute);
        int change = covers ? range->to_minute : range->from_minute;
        if (change > minute && change < *until)
            *until = change;
        if (covers && (found == schedule->range_count ||
                       time_range_rank(range) > time_range_rank(&schedule->ranges[found])))
            found = i;
    }
    return found;
}

/* A step, cut into parts that each lie in one range. */
struct parts {
    const struct schedule *schedule;
    const struct interval *step;
    int64_t time;
    double minutes_left;
    size_t range; /* of the present part */
    double minutes;
};

/* The first year of a longer step stands for all of it. */
static struct parts parts_of(const struct schedule *schedule, const struct interval *step)
{
    double minutes = lesser(step->hours * MINUTES_PER_HOUR, 366.0 * MINUTES_PER_DAY);
    return (struct parts){schedule, step, step->start, .minutes_left = minutes};
}

static bool next_part(struct parts *parts)
{
    struct days day = {0};
    if (parts->schedule->names_days)
        day = days_at(parts->step->dated ? parts->time : parts->step->start);
    int minute = calendar_minute_of_day(parts->time), until;
    parts->range = schedule_range_at(parts->schedule, day, minute, &until);
    parts->minutes = lesser(parts->minutes_left, until - minute);
    parts->time += until - minute;
    /* Twenty minutes may be written as 0.33333334 hours. */
    parts->minutes_left -= parts->minutes;
    if (parts->minutes_left < 1e-4)
        parts->minutes_left = 0;
    return parts->minutes_left > 0;
}

static double mean_value(const struct schedule *schedule, const struct interval *step)
{
    struct parts parts = parts_of(schedule, step);
    bool more = next_part(&parts);
    double first = schedule_range_value(schedule, parts.range);
    double minutes = parts.minutes, sum = first * minutes;
    while (more) {
        more = next_part(&parts);
        minutes += parts.minutes;
        sum += parts.minutes * schedule_range_value(schedule, parts.range);
    }
    /* Rounding must not part a tariff from an equal price elsewhere. */
    return nearly_equal(sum / minutes, first) ? first : sum / minutes;
}

double schedule_value(const struct schedule *schedule, const struct interval *step,
                      const double *data)
{
    double value = schedule->range_count ? mean_value(schedule, step) : schedule->usual;
    return schedule->column
               ? schedule->factor * data[schedule->column_index] + schedule->sign * value
               : value;
}

bool schedule_touches(const struct schedule *schedule, const struct interval *step, size_t range)
{
    if (schedule->range_count == 0)
        return true;
    struct parts parts = parts_of(schedule, step);
    for (bool more = true; more;)
        more = next_part(&parts) && parts.range != range;
    return parts.range == range;
}

static double extreme(const struct schedule *schedule, double direction)
{
    double sign = schedule->column ? schedule->sign : 1, furthest = -INFINITY;
    for (size_t i = 0; i <= schedule->range_count; i++)
        furthest = fmax(furthest, direction * sign * schedule_range_value(schedule, i));
    return direction * furthest;
}

double schedule_highest(const struct schedule *schedule)
{
    return extreme(schedule, 1);
}

double schedule_lowest(const struct schedule *schedule)
{
    return extreme(schedule, -1);
}
