/* Says what was read, and what about it looks wrong. */
#include "series/history/reader.h"

#include "common/notice.h"
#include "common/text/format.h"
#include "series/history/words.h"

#include <math.h>
#include <stdarg.h>
#include <string.h>

void remark(struct reader *reader, const char *format, ...)
{
    char clause[200];
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(clause, sizeof clause, format, arguments);
    va_end(arguments);
    size_t length = strlen(reader->remarks);
    snprintf(reader->remarks + length, sizeof reader->remarks - length, "; %s", clause);
}

char *format_seconds(char text[TIME_TEXT_BYTES], int64_t seconds)
{
    calendar_format_time(text, calendar_floor(seconds, SECONDS_PER_MINUTE) / SECONDS_PER_MINUTE);
    return text;
}

struct statistics {
    double mean_mw, peak_mw;
    size_t unknown_steps, open_gaps;
};

static struct statistics measure(const struct series *series)
{
    struct statistics statistics = {.peak_mw = -INFINITY};
    for (size_t i = 0; i < series->count; i++) {
        double mw = series->mw[i];
        if (isnan(mw)) {
            statistics.unknown_steps++;
            if (i > 0 && !isnan(series->mw[i - 1]))
                statistics.open_gaps++;
        } else {
            statistics.mean_mw += mw;
            statistics.peak_mw = mw > statistics.peak_mw ? mw : statistics.peak_mw;
        }
    }
    statistics.mean_mw /= (double)(series->count - statistics.unknown_steps);
    return statistics;
}

static void describe_source(const struct reader *reader, char *text, size_t size)
{
    const char *name = reader->sample.columns[reader->value_column].name;
    if (reader->time.slot_count)
        snprintf(text, size, "a day per row");
    else if (*name)
        snprintf(text, size, "column '%.120s'", name);
    else
        snprintf(text, size, "column %zu", reader->value_column + 1);
}

static void describe_gaps(size_t filled, struct statistics statistics, char *text, size_t size)
{
    int length = snprintf(text, size, "%s", filled || statistics.open_gaps ? "" : "no gaps");
    if (filled)
        length = snprintf(text, size, "%zu short gap%s filled%s", filled, filled > 1 ? "s" : "",
                          statistics.open_gaps ? ", " : "");
    if (statistics.open_gaps)
        snprintf(text + length, size - (size_t)length, "%zu long gap%s (%zu steps unknown)",
                 statistics.open_gaps, statistics.open_gaps > 1 ? "s" : "",
                 statistics.unknown_steps);
}

/* A few values that dwarf all others, such as a logger's 4294967295. */
static bool warn_of_glitches(const struct reader *reader, const struct series *series)
{
    size_t worst = 0, glitches = 0, others = 0;
    for (size_t i = 1; i < series->count; i++)
        worst = fabs(series->mw[i]) > fabs(series->mw[worst]) ? i : worst;
    double limit = fabs(series->mw[worst]) / 100;
    for (size_t i = 0; i < series->count; i++) {
        glitches += fabs(series->mw[i]) > limit;
        others += fabs(series->mw[i]) > 0 && fabs(series->mw[i]) <= limit;
    }
    if (!glitches || others < 20 * glitches || glitches > 2 + series->count / 1000)
        return false;
    char time[TIME_TEXT_BYTES], value[NUMBER_BYTES];
    calendar_format_time(time, series->start + (int64_t)worst * series->step_minutes);
    notice("%s: warning: %s MW at %s is over 100 times nearly every other value; if it is a "
           "glitch, empty its cell",
           reader->file, format_readable(value, series->mw[worst]), time);
    return true;
}

/* The sun is highest between 11:00 and 14:20 on nearly every civil clock. */
static void warn_if_far_from_noon(const struct reader *reader, const struct series *series)
{
    double profile[MINUTES_PER_DAY] = {0}, east = 0, north = 0, total = 0;
    int minute = calendar_minute_of_day(series->start);
    for (size_t i = 0; i < series->count; i++) {
        profile[minute] += series->mw[i] > 0 ? series->mw[i] : 0;
        minute += series->step_minutes;
        minute -= minute >= MINUTES_PER_DAY ? MINUTES_PER_DAY : 0;
    }
    /* The mean on a circle, since a day's production may span midnight. */
    for (minute = 0; minute < MINUTES_PER_DAY; minute++) {
        double angle = 2 * M_PI * (minute + series->step_minutes / 2.0) / MINUTES_PER_DAY;
        east += profile[minute] * sin(angle);
        north += profile[minute] * cos(angle);
        total += profile[minute];
    }
    double peak_hour = 12 + atan2(-east, -north) / M_PI * 12;
    if ((int64_t)series->count * series->step_minutes < MINUTES_PER_DAY || total == 0 ||
        (peak_hour >= 10 && peak_hour <= 14.5 && hypot(east, north) > total / 4))
        return;
    char clock[TIME_TEXT_BYTES];
    calendar_format_clock(clock, (int)lround(peak_hour * 6) * 10 % MINUTES_PER_DAY);
    if (hypot(east, north) <= total / 4)
        notice("%s: warning: this does not look like PV, which peaks at noon and is 0 at night; is "
               "it the right file and column?",
               reader->file);
    else
        notice("%s: warning: PV peaks at about %s, far from noon; if its times are UTC, put it on "
               "the load's clock with %s--from-zone UTC --to-zone ZONE",
               reader->file, clock, reader->options->has_flags ? "" : "series-tidy ");
}

/* Too weak a sign to act on: a whole year in UTC looks just so an hour further east. */
static void warn_if_days_end_at_midnight(const struct reader *reader)
{
    const struct history_options *options = reader->options;
    const struct reading *first = reader->readings, *last = first + reader->count - 1;
    if (reader->labels_end || reader->labels_settled || options->interval_start ||
        options->to_zone || strcmp(value_caption(reader), "mw") == 0)
        return;
    if (first->time % SECONDS_PER_DAY == first->seconds && last->time % SECONDS_PER_DAY == 0)
        notice("%s: warning: the times run from one step past midnight to midnight; if they mark "
               "the end of each interval, give %s--interval-end",
               reader->file, options->has_flags ? "" : "series-tidy ");
}

void report(const struct reader *reader, const struct series *series)
{
    struct statistics statistics = measure(series);
    char source[160], gaps[120], step[64], mean[NUMBER_BYTES], peak[NUMBER_BYTES];
    char first[TIME_TEXT_BYTES], last[TIME_TEXT_BYTES];
    describe_source(reader, source, sizeof source);
    describe_gaps(reader->filled_gaps, statistics, gaps, sizeof gaps);
    int own_minutes = reader->step_seconds / SECONDS_PER_MINUTE;
    snprintf(step, sizeof step,
             own_minutes == series->step_minutes ? "%d min" : "%d min resampled to %d min",
             own_minutes, series->step_minutes);
    calendar_format_time(first, series->start);
    calendar_format_time(last, series->start + (int64_t)(series->count - 1) * series->step_minutes);
    bool in_kw = fabs(statistics.peak_mw) < 1 && !reader->unit_assumed;
    const char *shown_unit = in_kw ? "kW" : "MW";
    format_readable(mean, statistics.mean_mw * (in_kw ? 1000 : 1));
    format_readable(peak, statistics.peak_mw * (in_kw ? 1000 : 1));
    notice("%s: %s, %s%s, step %s, %s to %s, mean %s %s, peak %s %s, %s%s", reader->file, source,
           reader->unit->name, reader->unit_assumed ? " assumed (else give --unit)" : "", step,
           first, last, mean, shown_unit, peak, shown_unit, gaps, reader->remarks);

    enum history_kind kind = reader->options->kind;
    bool is_pv = kind == HISTORY_PV ||
                 (kind == HISTORY_ANY && words_mention(value_caption(reader), TOPIC_PV));
    if (!warn_of_glitches(reader, series) && is_pv)
        warn_if_far_from_noon(reader, series);
    warn_if_days_end_at_midnight(reader);
}
