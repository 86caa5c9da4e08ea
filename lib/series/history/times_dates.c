#include "series/history/times_dates.h"

#include "series/history/times_counted.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

/* Both start on a Monday. */
enum { TYPICAL_YEAR = 2001, TYPICAL_LEAP_YEAR = 2024 };

static const char *const order_names[] = {"dmy", "mdy", "ymd"};

static struct date arrange(struct written_date written, enum date_order order)
{
    struct date date = written.parts;
    if (written.form != DATE_PLAIN && order == ORDER_MDY)
        date = (struct date){date.year, date.day, date.month};
    else if (written.form != DATE_PLAIN && order == ORDER_YMD)
        date = (struct date){date.day, date.month, date.year};
    if (date.year != NO_YEAR && date.year < 100)
        date.year += date.year < 70 ? 2000 : 1900;
    return date;
}

static struct date in_some_year(struct date date)
{
    return (struct date){date.year == NO_YEAR ? TYPICAL_LEAP_YEAR : date.year, date.month,
                         date.day};
}

struct order_trial {
    const struct day_run *misfit; /* the first whose date does not exist, or NULL */
    int64_t span;
};

static struct order_trial try_order(const struct channel *channel, enum date_order order)
{
    int64_t first = INT64_MAX, last = INT64_MIN;
    for (const struct day_run *run = channel->runs; run < channel->runs + channel->run_count;
         run++) {
        struct date date = in_some_year(arrange(run->date, order));
        if (!calendar_is_date(date))
            return (struct order_trial){run, INT64_MAX};
        int64_t midnight = calendar_midnight(date);
        first = midnight < first ? midnight : first;
        last = midnight > last ? midnight : last;
    }
    return (struct order_trial){NULL, last - first};
}

static bool refuse_date(struct channel *channel, const struct day_run *run, enum date_order order)
{
    struct date date = in_some_year(arrange(run->date, order));
    return refuse_reading(
        channel->source, &channel->readings[run->first],
        "there is no date %04d-%02d-%02d%s; correct it%s", date.year, date.month, date.day,
        run->date.form == DATE_PLAIN ? "" : " (read in the order of the dates before it)",
        channel->source->options->date_order_given ? ", or check --date-order" : "");
}

/* The first run that reads differently with the month first, or NULL. */
static const struct day_run *first_open_date(const struct channel *channel)
{
    for (const struct day_run *run = channel->runs; run < channel->runs + channel->run_count; run++)
        if (run->date.form != DATE_PLAIN && run->date.parts.day != run->date.parts.month)
            return run;
    return NULL;
}

static bool refuse_open_order(struct channel *channel, const struct day_run *run,
                              const bool fits[3])
{
    char choices[160] = "";
    int length = 0;
    for (enum date_order order = ORDER_DMY; order <= ORDER_YMD; order++) {
        struct date date = in_some_year(arrange(run->date, order));
        if (fits[order])
            length += snprintf(choices + length, sizeof choices - (size_t)length,
                               "%s--date-order %s if this is %04d-%02d-%02d", length ? ", or " : "",
                               order_names[order], date.year, date.month, date.day);
    }
    return refuse_reading(channel->source, &channel->readings[run->first],
                          "no date in the file shows which part is the day; give %s", choices);
}

static bool choose_order(struct channel *channel, enum date_order *order)
{
    *order = (enum date_order)channel->source->options->date_order;
    if (channel->source->options->date_order_given) {
        const struct day_run *misfit = try_order(channel, *order).misfit;
        return !misfit || refuse_date(channel, misfit, *order);
    }
    struct order_trial dmy = try_order(channel, ORDER_DMY), mdy = try_order(channel, ORDER_MDY);
    struct order_trial ymd = try_order(channel, ORDER_YMD);
    const struct day_run *open = first_open_date(channel);
    /* With dots the day comes first by custom, and the year is rarely first and short. Only dates
     * that lie closer together the other way put that in doubt. */
    bool is_customary = open && open->date.form == DATE_DOTTED && dmy.span <= mdy.span;
    bool fits[] = {!dmy.misfit, !mdy.misfit && open && !is_customary,
                   ymd.span < dmy.span && ymd.span < mdy.span};
    if (!fits[ORDER_DMY] && !fits[ORDER_MDY] && !fits[ORDER_YMD])
        return dmy.misfit >= mdy.misfit ? refuse_date(channel, dmy.misfit, ORDER_DMY)
                                        : refuse_date(channel, mdy.misfit, ORDER_MDY);
    if (fits[ORDER_DMY] + fits[ORDER_MDY] + fits[ORDER_YMD] > 1)
        return refuse_open_order(channel, open ? open : channel->runs, fits);
    *order = fits[ORDER_DMY] ? ORDER_DMY : fits[ORDER_MDY] ? ORDER_MDY : ORDER_YMD;
    return true;
}

/* A typical year is often made of months from different years. */
static bool is_patchwork_year(const struct channel *channel)
{
    size_t seams = 0;
    for (size_t i = 1; i < channel->run_count; i++) {
        struct date before = channel->runs[i - 1].date.parts, date = channel->runs[i].date.parts;
        if (date.month < before.month && i + 1 < channel->run_count)
            return false;
        if (date.year == before.year || date.month < before.month)
            continue;
        if (date.day != 1 || date.month != before.month + 1 || before.day < 28)
            return false;
        seams++;
    }
    return seams > 0;
}

static bool assign_years(struct channel *channel)
{
    struct day_run *runs = channel->runs;
    int passed = 0, fewest = 0, leap_day_at = -1000;
    for (size_t i = 0; i < channel->run_count; i++) {
        struct date *date = &runs[i].date.parts;
        int months_on = i ? date->month - runs[i - 1].date.parts.month : 0;
        passed += (months_on <= -6) - (months_on == 11);
        if (abs(passed) > 100)
            return refuse(channel->source, 0,
                          "the dates have no year and are out of order; add the year");
        fewest = passed < fewest ? passed : fewest;
        date->year = passed;
        leap_day_at = date->month == 2 && date->day == 29 ? passed : leap_day_at;
    }
    const struct optional_time *start = &channel->source->options->start_date;
    int year = start->given          ? calendar_date(start->time).year - fewest
               : leap_day_at > -1000 ? TYPICAL_LEAP_YEAR - leap_day_at
                                     : TYPICAL_YEAR - fewest;
    if (!start->given)
        remark(channel->source, "a typical year, put in %d (--start-date sets another)",
               year + fewest);
    for (size_t i = 0; i < channel->run_count; i++) {
        runs[i].date.parts.year += year;
        if (!calendar_is_date(runs[i].date.parts))
            return refuse_reading(channel->source, &channel->readings[runs[i].first],
                                  "%d has no 29 February; give a leap year with --start-date",
                                  runs[i].date.parts.year);
    }
    return true;
}

static bool settle_dates(struct channel *channel)
{
    enum date_order order;
    if (!choose_order(channel, &order))
        return false;
    size_t yearless = 0;
    for (struct day_run *run = channel->runs; run < channel->runs + channel->run_count; run++) {
        run->date = (struct written_date){DATE_PLAIN, arrange(run->date, order)};
        yearless += run->date.parts.year == NO_YEAR;
        if (yearless && yearless != (size_t)(run - channel->runs) + 1)
            return refuse_reading(
                channel->source, &channel->readings[run->first],
                "some dates have a year and some have none; write them all alike");
    }
    if (yearless || is_patchwork_year(channel))
        return assign_years(channel);
    return !channel->source->options->start_date.given ||
           refuse(channel->source, 0,
                  "this has dates of its own, so --start-date does not apply; to use a "
                  "part of it, give --from");
}

/* Times of day without dates: a new day starts when the clock runs back by more than an hour. */
static bool date_by_clock(struct channel *channel)
{
    int64_t midnight = calendar_floor(channel->source->options->start_date.time, MINUTES_PER_DAY);
    int64_t day = midnight * SECONDS_PER_MINUTE, last = 0;
    for (size_t i = 0; i < channel->count; i++) {
        int64_t second = channel->readings[i].time;
        day += second < last - SECONDS_PER_HOUR ? SECONDS_PER_DAY : 0;
        channel->readings[i].time += day;
        last = second;
    }
    return true;
}

/* 24:00 closes a day's last interval, and so does a 00:00 that follows the same date's evening. */
static void notice_closing_midnights(struct channel *channel)
{
    size_t opening = 0, closing = 0;
    for (const struct day_run *run = channel->runs; run < channel->runs + channel->run_count;
         run++) {
        struct reading *first = &channel->readings[run->first], *last = first + run->count - 1;
        if (run->date.form != DATE_ABSENT && run->count > 2 && last->time == 0 && first->time > 0 &&
            first->time < last[-1].time && last[-1].time >= SECONDS_PER_DAY - SECONDS_PER_HOUR)
            last->time = SECONDS_PER_DAY;
        for (; first <= last; first++) {
            opening += first->time == 0;
            closing += first->time == SECONDS_PER_DAY;
        }
    }
    if (closing > opening && channel->form.marks == MARKS_UNSTATED)
        channel->form.marks = MARKS_END;
}

bool times_date(struct channel *channel)
{
    bool has_dates = channel->form.has_dates;
    if (!channel->form.has_clock && !has_dates)
        return times_count_rows(channel);
    if (!channel->form.has_clock && channel->count > 2 * channel->run_count && channel->count >= 23)
        return refuse_reading(
            channel->source, channel->readings,
            "found dates but no times of day; add a column of them, such as 13:30");
    if (has_dates && !settle_dates(channel))
        return false;
    if (!channel->form.is_numbered)
        notice_closing_midnights(channel);
    else if (!times_count_periods(channel))
        return false;
    if (!has_dates)
        return date_by_clock(channel);
    for (const struct day_run *run = channel->runs; run < channel->runs + channel->run_count;
         run++) {
        int64_t midnight = calendar_midnight(run->date.parts) * SECONDS_PER_MINUTE;
        for (size_t i = run->first; i < run->first + run->count; i++)
            channel->readings[i].time += midnight;
    }
    return true;
}
