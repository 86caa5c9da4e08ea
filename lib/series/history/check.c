#include "series/history/check.h"

#include "common/notice.h"
#include "common/text/format.h"
#include "series/history/words.h"

#include <math.h>
#include <string.h>

struct statistics {
    double mean, peak;
    size_t unknown_steps, open_gaps;
};

static struct statistics measure(const struct series *series)
{
    struct statistics statistics = {.peak = -INFINITY};
    for (size_t i = 0; i < series->count; i++) {
        double mw = series->mw[i];
        if (isnan(mw)) {
            statistics.unknown_steps++;
            if (i > 0 && !isnan(series->mw[i - 1]))
                statistics.open_gaps++;
        } else {
            statistics.mean += mw;
            statistics.peak = mw > statistics.peak ? mw : statistics.peak;
        }
    }
    statistics.mean /= (double)(series->count - statistics.unknown_steps);
    return statistics;
}

static void describe_origin(const struct channel *channels, size_t count, char *text, size_t size)
{
    size_t length = 0;
    for (size_t i = 0; i < count && length < size; i++) {
        const char *where = channels[i].where;
        length += (size_t)snprintf(text + length, size - length, "%s%s%s%s", i ? " + " : "",
                                   channels[i].origin, where ? " of " : "", where ? where : "");
    }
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
static bool warn_of_glitches(const struct channel *channel, const struct series *series)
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
    calendar_format_time(time, series_written_time(series, worst));
    warn(channel->source,
         "%s MW at %s is over 100 times nearly every other value; if it is a "
         "glitch, empty its cell",
         format_readable(value, series->mw[worst]), time);
    return true;
}

/* The sun is highest between 11:00 and 14:20 on nearly every civil clock. */
static void warn_if_far_from_noon(const struct channel *channel, const struct series *series)
{
    double profile[MINUTES_PER_DAY] = {0}, east = 0, north = 0, total = 0;
    int minute = calendar_minute_of_day(series_written_time(series, 0));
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
        (series->is_utc && hypot(east, north) > total / 4) ||
        (peak_hour >= 10 && peak_hour <= 14.5 && hypot(east, north) > total / 4))
        return;
    char clock[TIME_TEXT_BYTES];
    calendar_format_clock(clock, (int)lround(peak_hour * 6) * 10 % MINUTES_PER_DAY);
    if (hypot(east, north) <= total / 4)
        warn(channel->source,
             "this does not look like PV, which peaks at noon and is 0 at night; is "
             "it the right file and column?");
    else
        warn(channel->source,
             "PV peaks at about %s, far from noon; if its times are UTC, put it on "
             "the load's clock with --from-zone UTC --to-zone ZONE",
             clock);
}

/* The clean form has no offsets, so such times would pass for local ones in the next tool. */
static void warn_if_left_in_utc(const struct channel *channel)
{
    const struct history_options *options = channel->source->options;
    if (channel->states_offsets && !options->to_zone && !options->wants_utc &&
        !channel->even_offset && !channel->readings[channel->count / 2].offset_minutes &&
        (channel->form.is_feed || channel->is_price))
        warn(channel->source,
             "the times are in UTC, and stay so; for local ones give --to-zone ZONE");
}

static void warn_of_reading(const struct channel *channel, struct statistics statistics)
{
    const struct source *source = channel->source;
    if (channel->unit_assumed)
        warn(source,
             "the file states no unit for %s, so it is read as %s; if that is wrong, give "
             "--unit",
             channel->origin, channel->unit->name);
    if (*channel->unit->name == 'm')
        warn(source, "%s is read as milliwatts; if megawatts are meant, give --unit M%s",
             channel->unit->name, channel->unit->name + 1);
    if (channel->values == VALUES_PER_INTERVAL && !channel->unit->is_energy &&
        (channel->form.names_changes || (channel->is_irregular && statistics.open_gaps)))
        warn(source, "this looks like a log of changes; if each value holds until the next, give "
                     "--hold");
    if (channel->may_mark_ends && channel->form.marks == MARKS_UNSTATED)
        warn(source, "the times begin one step past midnight; if they mark the end of each "
                     "interval, give --interval-end");
    warn_if_left_in_utc(channel);
}

/* Even in a strong currency, a MWh costs tens, and only in a weak one many thousands. */
static void warn_of_prices(const struct channel *channel, const struct series *series)
{
    size_t small = 0, large = 0, known = 0;
    for (size_t i = 0; i < series->count; i++) {
        known += fabs(series->price[i]) > 0;
        small += fabs(series->price[i]) > 0 && fabs(series->price[i]) < 2;
        large += series->price[i] > 5000;
    }
    if (2 * large > known && channel->unit == price_unit_within("/kWh") &&
        !channel->source->options->unit && !words_mention(channel->caption, TOPIC_CURRENCY))
        warn(channel->source,
             "most prices are over 5 per kWh; if they are cents, give --unit c/kWh");
    if (known && 10 * small > 9 * known && !channel->source->options->unit)
        warn(channel->source, "nearly all prices are under 2 per MWh; if they are per kWh, give "
                              "--unit /kWh");
}

/* As a counter does that was taken for power: it stands still, creeps up, or rises for over a day.
 */
static bool never_falls(const struct channel *channel, const struct series *series)
{
    size_t rises = 0;
    for (size_t i = 1; i < series->count; i++) {
        if (series->mw[i] < series->mw[i - 1])
            return false;
        rises += series->mw[i] > series->mw[i - 1];
    }
    if (!rises)
        return channel->unit->is_energy && channel->count > 5 && series->mw[0] > 0;
    if (rises >= 5 && series->mw[series->count - 1] < 1.05 * series->mw[0])
        return true;
    return rises >= 24 && (int64_t)series->count * series->step_minutes > MINUTES_PER_DAY;
}

static void warn_of_power(const struct channel *channel, const struct series *series,
                          struct statistics statistics)
{
    const struct source *source = channel->source;
    enum history_kind kind = source->options->kind;
    bool is_pv =
        kind == HISTORY_PV || (kind == HISTORY_ANY && words_mention(channel->caption, TOPIC_PV));
    if (warn_of_glitches(channel, series))
        return;
    if (never_falls(channel, series) && channel->values != VALUES_COUNTER &&
        !source->options->per_interval)
        warn(source, "the power never falls; if these are a meter's readings, give --cumulative "
                     "--unit kWh");
    else if (statistics.mean < 0 && (is_pv || kind == HISTORY_LOAD))
        warn(source, "the mean is negative; is it the right column, with the right sign?");
    else if (kind == HISTORY_LOAD && !channel->column && !words_mention_intake(channel->caption) &&
             (words_mention_power(channel->caption) ||
              words_mention(channel->caption, TOPIC_EXPORT)))
        warn(source, "by its name, %s is generation or export, not load; is it the right file?",
             channel->origin);
    else if (statistics.mean > 2e6)
        warn(source, "the mean is more than any grid carries; check the unit");
    else if (is_pv)
        warn_if_far_from_noon(channel, series);
}

static void summarise(const struct channel *channels, size_t count, const struct series *series,
                      struct statistics statistics, size_t filled_gaps)
{
    char origin[600], gaps[120], step[64], mean[NUMBER_BYTES], peak[NUMBER_BYTES];
    char first[TIME_TEXT_BYTES], last[TIME_TEXT_BYTES];
    describe_origin(channels, count, origin, sizeof origin);
    describe_gaps(filled_gaps, statistics, gaps, sizeof gaps);
    int own_minutes = channels->step_seconds / SECONDS_PER_MINUTE;
    snprintf(step, sizeof step,
             own_minutes == series->step_minutes ? "%d min" : "%d min resampled to %d min",
             own_minutes, series->step_minutes);
    calendar_format_time(first, series_written_time(series, 0));
    calendar_format_time(last, series_written_time(series, series->count - 1));
    bool in_kw = fabs(statistics.peak) < 1 && !series->unit_assumed && !series->is_price;
    const char *shown_unit = series->is_price ? "per MWh" : in_kw ? "kW" : "MW";
    format_readable(mean, statistics.mean * (in_kw ? 1000 : 1));
    format_readable(peak, statistics.peak * (in_kw ? 1000 : 1));
    notice("%s: %s, %s%s, step %s, %s to %s, mean %s %s, peak %s %s, %s%s", channels->source->name,
           origin, channels->unit->name,
           channels->unit_assumed ? " assumed (else give --unit)" : "", step, first, last, mean,
           shown_unit, peak, shown_unit, gaps, channels->source->remarks);
}

void check_and_report(const struct channel *channels, size_t count, const struct series *series,
                      size_t filled_gaps)
{
    struct statistics statistics = measure(series);
    summarise(channels, count, series, statistics, filled_gaps);
    for (size_t i = 0; i < count; i++)
        warn_of_reading(&channels[i], statistics);
    if (series->is_price)
        warn_of_prices(channels, series);
    else
        warn_of_power(channels, series, statistics);
    if (statistics.unknown_steps > 9 * (series->count - statistics.unknown_steps))
        warn(channels->source,
             "over nine tenths of the steps are unknown; if the first or the last "
             "date is wrong, correct it, or give --from or --to");
}
