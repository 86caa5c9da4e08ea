#include "series/history/times_counted.h"

#include "common/memory.h"

#include <math.h>

/* The length of a period if a day has this many, give or take a clock change; else 0. */
static int minutes_per_period(int64_t periods)
{
    static const int lengths[] = {60, 30, 20, 15, 10, 5, 1};
    for (size_t i = 0; i < COUNT_OF(lengths); i++)
        if (periods * lengths[i] >= MINUTES_PER_DAY - MINUTES_PER_HOUR &&
            periods * lengths[i] <= MINUTES_PER_DAY + MINUTES_PER_HOUR)
            return lengths[i];
    return 0;
}

/* Periods are counted straight through a day of 23 or 25 hours, so those after the change are an
 * hour off the clock. The file does not say when it was: take the hour of the places that count
 * this way (Britain 01:00; North America 02:00, repeating from 01:00; others 02:00). */
static void follow_clock_change(struct channel *channel, const struct day_run *run, int minutes)
{
    struct reading *readings = &channel->readings[run->first];
    int64_t length = 0;
    for (size_t i = 0; i < run->count; i++)
        if (!(channel->form.is_day_per_row && isnan(readings[i].value)) &&
            readings[i].time >= length)
            length = readings[i].time + (int64_t)minutes * SECONDS_PER_MINUTE;
    int month = run->date.parts.month;
    bool is_long = length == SECONDS_PER_DAY + SECONDS_PER_HOUR;
    bool is_short = length == SECONDS_PER_DAY - SECONDS_PER_HOUR &&
                    calendar_weekday(calendar_midnight(run->date.parts)) == SUNDAY &&
                    (month == 3 || month == 9 || month == 10) &&
                    (int64_t)run->count * minutes >= MINUTES_PER_DAY - MINUTES_PER_HOUR;
    if (!is_long && !is_short)
        return;
    bool is_early = (minutes == 30 && (month == 3 || month == 10)) || month == 11;
    int change = ((is_early ? 1 : 2) + is_long) * SECONDS_PER_HOUR;
    for (size_t i = 0; i < run->count; i++)
        if (readings[i].time >= change)
            readings[i].time += is_long ? -SECONDS_PER_HOUR : SECONDS_PER_HOUR;
}

bool times_count_periods(struct channel *channel)
{
    int64_t lowest = INT64_MAX, highest = 0;
    for (size_t i = 0; i < channel->count; i++) {
        int64_t number = channel->readings[i].time;
        lowest = number < lowest ? number : lowest;
        highest = number > highest ? number : highest;
    }
    bool has_dates = channel->form.has_dates;
    int named = channel->form.period_minutes;
    /* Hours 6 to 18, or 1 to 23, are read off the clock; only periods always count from 1. */
    bool is_clock_hour = named == MINUTES_PER_HOUR && highest < 24 &&
                         channel->form.marks != MARKS_END &&
                         !channel->source->options->interval_end &&
                         (lowest > 1 || highest == 23 || channel->source->options->interval_start);
    bool from_one = lowest > 0 && !is_clock_hour;
    int minutes = minutes_per_period(highest + !from_one);
    if (named && (!has_dates || highest * named <= MINUTES_PER_DAY + MINUTES_PER_HOUR) &&
        (named == MINUTES_PER_HOUR || highest != 24 || channel->run_count == 1))
        minutes = named;
    if (!minutes)
        return refuse(channel->source, 0,
                      "the periods of a day run to %lld, which does not tell their length; give "
                      "whole days, or times such as 13:30",
                      (long long)highest);
    for (size_t i = 0; i < channel->count; i++)
        channel->readings[i].time =
            (channel->readings[i].time - from_one) * minutes * SECONDS_PER_MINUTE;
    for (size_t i = 0; has_dates && i < channel->run_count; i++)
        follow_clock_change(channel, &channel->runs[i], minutes);
    if (from_one)
        remark(channel->source, "%s 1 starts at 00:00",
               minutes == MINUTES_PER_HOUR ? "hour" : "period");
    if (from_one || channel->values != VALUES_COUNTER)
        channel->form.marks = from_one ? MARKS_INTERVAL : MARKS_START;
    return true;
}

/* How much values differ from those `lag` rows before: least when that is a whole day. */
static double mean_change(const struct channel *channel, size_t lag)
{
    double sum = 0, count = 0;
    for (size_t i = lag; i < channel->count && i < 40 * lag + 2000; i++) {
        double change = fabs(channel->readings[i].value - channel->readings[i - lag].value);
        sum += isnan(change) ? 0 : change;
        count += !isnan(change);
    }
    return count >= (double)lag ? sum / count : NAN;
}

static bool repeats_better(const struct channel *channel, int minutes, int other_minutes)
{
    return 2 * mean_change(channel, (size_t)(MINUTES_PER_DAY / minutes)) <
           mean_change(channel, (size_t)(MINUTES_PER_DAY / other_minutes));
}

/* Whether the values rise and fall once a day at this step: half a day on they differ most. */
static bool has_daily_cycle(const struct channel *channel, int minutes)
{
    return repeats_better(channel, minutes, 2 * minutes);
}

static bool choose_bare_step(struct channel *channel, size_t count, int *minutes)
{
    static const int steps[] = {60, 30, 15, 10, 5, 1};
    *minutes = channel->source->options->step_given ? channel->source->options->step_minutes
                                                    : MINUTES_PER_HOUR;
    for (size_t i = 0; i < COUNT_OF(steps); i++) {
        size_t per_day = (size_t)(MINUTES_PER_DAY / steps[i]);
        /* 17,520 values are a year of half hours, or two of hours. */
        if ((count == 365 * per_day || count == 366 * per_day) &&
            (i == 0 || !has_daily_cycle(channel, *minutes))) {
            *minutes = steps[i];
            return true;
        }
    }
    if ((count == 365 || count == 366 || count == 12) && !channel->source->options->step_given)
        return refuse(channel->source, 0,
                      "%zu values without times look like daily or monthly totals; a history needs "
                      "steps of an hour or less, which --step can confirm",
                      count);
    for (size_t i = 0; i < COUNT_OF(steps) && !has_daily_cycle(channel, *minutes); i++)
        if (has_daily_cycle(channel, steps[i]))
            return refuse(channel->source, 0,
                          "the values have no times, and repeat daily as if %d minutes apart, not "
                          "%d; give --step %dm, or add a column of times",
                          steps[i], *minutes, steps[i]);
    return true;
}

/* In a lone column an empty line may be a missing value or nothing. Whole days decide. */
static bool empty_lines_count(struct channel *channel, bool *count_them)
{
    size_t lines = channel->readings[channel->count - 1].line - channel->readings[0].line + 1;
    *count_them = lines != channel->count && channel->form.is_lone_column &&
                  channel->source->file_count == 1 && channel->count % 24 != 0 &&
                  lines + 1 != 2 * channel->count;
    if (!*count_them || lines % 24 == 0)
        return true;
    size_t i = 1;
    while (channel->readings[i].line == channel->readings[i - 1].line + 1)
        i++;
    return refuse(channel->source, channel->readings[i - 1].line + 1,
                  "without times, it is unclear whether this line is a missing value; write NA if "
                  "it is, else delete it");
}

bool times_count_rows(struct channel *channel)
{
    struct reading *readings = channel->readings;
    bool by_line;
    int minutes;
    if (!empty_lines_count(channel, &by_line))
        return false;
    size_t count =
        by_line ? readings[channel->count - 1].line - readings[0].line + 1 : channel->count;
    if (!choose_bare_step(channel, count, &minutes))
        return false;
    size_t per_day = (size_t)(MINUTES_PER_DAY / minutes);
    if (count > per_day && count % per_day)
        warn(channel->source,
             "%zu values are not whole days; if a row is missing or extra, all "
             "times after it are wrong",
             count);
    for (size_t i = 0; i < channel->count; i++) {
        int64_t position = (int64_t)(by_line ? readings[i].line - readings[0].line : i);
        readings[i].time =
            (channel->source->options->start_date.time + position * minutes) * SECONDS_PER_MINUTE;
    }
    remark(channel->source, "no times in the file, so rows are taken to be %d min apart", minutes);
    channel->form.marks = MARKS_INTERVAL;
    return true;
}
