/* Lays the readings on steps of one length, and fills the short gaps. */
#include "series/history/reader.h"

#include "common/limits.h"
#include "common/memory.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

/* Memory must stay in proportion to the file, whatever a mistyped year says. */
enum { FREE_STEPS = 1000000, MOST_STEPS_PER_READING = 100 };

static bool make_grid(struct reader *reader, struct series *series)
{
    const struct reading *first = reader->readings, *last = first;
    for (const struct reading *at = first; at < reader->readings + reader->count; at++) {
        first = at->time < first->time ? at : first;
        last = at->time + at->seconds > last->time + last->seconds ? at : last;
    }
    int step = reader->step_seconds;
    while (SECONDS_PER_HOUR % step)
        step -= SECONDS_PER_MINUTE;
    int64_t start = calendar_floor(first->time, step);
    int64_t count = (last->time + last->seconds - start + step - 1) / step;
    if (count > MAX_HISTORY_ROWS ||
        count > FREE_STEPS + MOST_STEPS_PER_READING * (int64_t)reader->count) {
        char from[TIME_TEXT_BYTES], to[TIME_TEXT_BYTES];
        return refuse(reader, 0,
                      "from %s (line %u) to %s (line %u) is too many steps; correct the date if "
                      "one is wrong, or take a part with --from and --to",
                      format_seconds(from, first->time), first->line,
                      format_seconds(to, last->time), last->line);
    }
    *series = (struct series){start / SECONDS_PER_MINUTE, step / SECONDS_PER_MINUTE, (size_t)count,
                              .mw = allocate((size_t)count, sizeof(double), reader->error)};
    return series->mw;
}

/* Each step gets the mean of what overlaps it, if that covers half of it or more. */
static bool average_onto(struct reader *reader, struct series *series)
{
    float *covered = allocate(series->count, sizeof *covered, reader->error);
    if (!covered)
        return false;
    int64_t step = (int64_t)series->step_minutes * SECONDS_PER_MINUTE;
    for (const struct reading *at = reader->readings; at < reader->readings + reader->count; at++) {
        int64_t from = at->time - series->start * SECONDS_PER_MINUTE, to = from + at->seconds;
        for (int64_t i = from / step, end; from < to; i++, from = end) {
            end = (i + 1) * step < to ? (i + 1) * step : to;
            float seconds = (float)(end - from);
            covered[i] += seconds;
            series->mw[i] += (at->value - series->mw[i]) * (seconds / (double)covered[i]);
        }
    }
    for (size_t i = 0; i < series->count; i++)
        series->mw[i] = 2 * covered[i] >= (float)step ? series->mw[i] / reader->unit->per_mw : NAN;
    free(covered);
    return true;
}

struct gap {
    size_t first, end; /* known steps lie on both sides */
};

static bool next_gap(const struct series *series, struct gap *gap)
{
    size_t at = gap->end;
    while (at < series->count && isnan(series->mw[at]))
        at++;
    while (at < series->count && !isnan(series->mw[at]))
        at++;
    for (gap->first = at; at < series->count && isnan(series->mw[at]);)
        at++;
    gap->end = at;
    return at < series->count;
}

static bool is_dark_night(const struct series *series, struct gap gap, double peak_mw)
{
    int64_t minutes = (int64_t)(gap.end - gap.first) * series->step_minutes;
    return minutes >= (int64_t)4 * MINUTES_PER_HOUR && minutes <= (int64_t)20 * MINUTES_PER_HOUR &&
           fabs(series->mw[gap.first - 1]) <= 0.3 * peak_mw &&
           fabs(series->mw[gap.end]) <= 0.3 * peak_mw;
}

/* Inverters sleep at night and log nothing. That shows as a long gap between low values in nearly
 * every night; a gap in a few nights is an outage, and stays unknown. */
static void fill_unlogged_nights(struct reader *reader, struct series *series)
{
    double peak_mw = 0;
    size_t nights = 0, days = 0, per_day = (size_t)(MINUTES_PER_DAY / series->step_minutes);
    for (size_t i = 0, counted_day = NOT_FOUND; i < series->count; i++)
        if (series->mw[i] > 0) {
            peak_mw = series->mw[i] > peak_mw ? series->mw[i] : peak_mw;
            if (counted_day == NOT_FOUND || i >= counted_day + per_day) {
                counted_day = i - i % per_day;
                days++;
            }
        }
    for (struct gap gap = {0, 0}; next_gap(series, &gap);)
        nights += is_dark_night(series, gap, peak_mw);
    if (nights < 2 || 5 * (nights + 1) < 4 * days || reader->options->kind > HISTORY_PV)
        return;
    for (struct gap gap = {0, 0}; next_gap(series, &gap);)
        for (size_t i = is_dark_night(series, gap, peak_mw) ? gap.first : gap.end; i < gap.end; i++)
            series->mw[i] = 0;
    remark(reader, "%zu nights without rows read as 0", nights);
}

static void fill_short_gaps(struct reader *reader, struct series *series, size_t first, size_t end)
{
    size_t longest = (size_t)(MAX_FILLED_GAP_SECONDS / SECONDS_PER_MINUTE / series->step_minutes);
    for (struct gap gap = {0, 0}; next_gap(series, &gap);) {
        size_t length = gap.end - gap.first;
        double before = series->mw[gap.first - 1], rise = series->mw[gap.end] - before;
        for (size_t i = 0; length <= longest && i < length; i++)
            series->mw[gap.first + i] = before + rise * (double)(i + 1) / (double)(length + 1);
        reader->filled_gaps += length <= longest && gap.end > first && gap.first < end;
    }
}

static size_t steps_before(const struct series *series, int64_t time)
{
    int64_t steps = (time - series->start + series->step_minutes - 1) / series->step_minutes;
    return steps < 0 ? 0 : (size_t)steps > series->count ? series->count : (size_t)steps;
}

/* Keeps the steps from `first` to `end`, less unknown ones at either edge. */
static bool crop(struct reader *reader, struct series *series, size_t first, size_t end)
{
    while (first < end && isnan(series->mw[first]))
        first++;
    while (first < end && isnan(series->mw[end - 1]))
        end--;
    if (first >= end)
        return refuse(reader, 0, "%s",
                      reader->options->from.given || reader->options->until.given
                          ? "no values lie between --from and --to; widen them"
                          : "the values cover no whole step; give a longer history");
    series->start += (int64_t)first * series->step_minutes;
    series->count = end - first;
    memmove(series->mw, series->mw + first, series->count * sizeof *series->mw);
    return true;
}

bool lay_on_grid(struct reader *reader, struct series *series)
{
    const struct history_options *options = reader->options;
    if (!make_grid(reader, series) || !average_onto(reader, series))
        return false;
    size_t first = options->from.given ? steps_before(series, options->from.time) : 0;
    size_t end = options->until.given ? steps_before(series, options->until.time) : series->count;
    fill_unlogged_nights(reader, series);
    if (!options->keep_gaps && options->kind != HISTORY_PRICE)
        fill_short_gaps(reader, series, first, end);
    series->is_price = options->kind == HISTORY_PRICE;
    series->unit_assumed = reader->unit_assumed;
    series->states_offsets = reader->has_offsets;
    series->is_utc = options->wants_utc && (reader->has_offsets || options->from_zone);
    if (options->step_minutes && !series_resample(series, options->step_minutes, reader->error))
        return fail_within(reader->error, "%s", reader->file);
    first = options->from.given ? steps_before(series, options->from.time) : 0;
    end = options->until.given ? steps_before(series, options->until.time) : series->count;
    return crop(reader, series, first, end);
}
