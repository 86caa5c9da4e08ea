#include "series/history/grid.h"

#include "common/limits.h"
#include "common/memory.h"
#include "series/history/gaps.h"
#include "series/history/times_clock.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

/* Memory must stay in proportion to the file, whatever a mistyped year says. */
enum { FREE_STEPS = 1000000, MOST_STEPS_PER_READING = 100 };

struct grid {
    struct source *source;
    struct channel *channels;
    size_t count;
    struct series parts[MAX_CHANNELS];
    struct zone clock; /* of the result */
    bool is_even;      /* the steps stay on the even axis, and the clock only labels them */
    int even_offset;   /* that axis's seconds ahead of UTC */
    int64_t from, until;
};

/* Hours at minute 30 of UTC are full hours in India. */
static void move_to_full_steps(struct channel *channel)
{
    int phase = channel->phase_seconds;
    int64_t written = channel->readings[channel->count / 2].time;
    if (!phase || written % channel->step_seconds == 0)
        return;
    for (size_t i = 0; i < channel->count; i++)
        channel->readings[i].time -= phase;
    if (phase >= SECONDS_PER_MINUTE)
        remark(channel->source, "each time stands for the step from %d min before",
               phase / SECONDS_PER_MINUTE);
}

static void report_repeated_hours(const struct grid *grid)
{
    const struct channel *channel = grid->channels;
    int64_t first = channel->readings[0].time, last = channel->readings[channel->count - 1].time;
    size_t count = 0;
    for (const struct zone_rule *rule = grid->clock.rules + 1;
         rule < grid->clock.rules + grid->clock.count; rule++)
        count += rule->offset < rule[-1].offset && rule->from_utc + channel->even_offset > first &&
                 rule->from_utc + channel->even_offset <= last;
    if (count && channel->is_price)
        warn(grid->source, "the two prices of an hour that the clock repeats are averaged; name "
                           "the clock, as with --zone, to keep both");
    else if (count)
        remark(grid->source, "%zu hour%s that the clock repeats %s", count, count > 1 ? "s" : "",
               channel->values == VALUES_COUNTER ? "added up" : "averaged");
}

static bool set_clock(struct grid *grid)
{
    const struct history_options *options = grid->source->options;
    const struct channel *lead = grid->channels;
    if (!clock_of_result(lead, &grid->clock))
        return false;
    grid->is_even =
        options->wants_utc ? lead->has_offsets : options->wants_true_days && lead->is_price;
    grid->even_offset = zone_offset_at(&grid->clock, lead->readings[0].time - lead->even_offset);
    if (!grid->is_even)
        report_repeated_hours(grid);
    for (struct channel *channel = grid->channels; channel < lead + grid->count; channel++) {
        struct zone_rule only = {INT64_MIN, grid->even_offset};
        struct zone even = {&only, 1, 1}, own = {.count = 0};
        if (channel->has_offsets != lead->has_offsets || channel->is_price != lead->is_price)
            return refuse(grid->source, 0,
                          "the terms of --sum differ in their clocks or their "
                          "quantities; run series-tidy on each first");
        bool is_shared = grid->is_even || channel == lead;
        bool loaded = is_shared || clock_of_result(channel, &own);
        if (loaded)
            clock_restore(channel, grid->is_even ? &even : is_shared ? &grid->clock : &own);
        zone_free(&own);
        if (!loaded)
            return false;
        move_to_full_steps(channel);
    }
    return true;
}

/* The longest that divides the hour and each channel's step. A counter or a log has no true step,
 * and goes straight to the one that is asked for, so that no change is smeared over a longer one.
 */
static int choose_step(const struct grid *grid)
{
    const struct history_options *options = grid->source->options;
    bool is_log = grid->channels->values != VALUES_PER_INTERVAL;
    int wanted =
        options->step_minutes || !is_log ? options->step_minutes : options->log_step_minutes;
    int step = wanted && (is_log || grid->channels->is_irregular) ? wanted * SECONDS_PER_MINUTE
                                                                  : SECONDS_PER_HOUR;
    if (wanted && is_log)
        return step;
    for (size_t i = 0; i < grid->count; i++) {
        int own = grid->channels[i].step_seconds;
        while (SECONDS_PER_HOUR % own)
            own -= SECONDS_PER_MINUTE;
        step = common_divisor(step, own);
    }
    return step;
}

static bool measure_extent(const struct grid *grid, struct series *extent)
{
    const struct reading *first = grid->channels->readings, *last = first;
    int64_t readings = 0;
    for (const struct channel *channel = grid->channels; channel < grid->channels + grid->count;
         channel++) {
        for (const struct reading *at = channel->readings; at < channel->readings + channel->count;
             at++) {
            first = at->time < first->time ? at : first;
            last = at->time + at->seconds > last->time + last->seconds ? at : last;
        }
        readings += (int64_t)channel->count;
    }
    int step = choose_step(grid);
    int64_t start = calendar_floor(first->time, step);
    int64_t count = (last->time + last->seconds - start + step - 1) / step;
    *extent = (struct series){start / SECONDS_PER_MINUTE, step / SECONDS_PER_MINUTE, (size_t)count,
                              .mw = NULL};
    if (count <= MAX_HISTORY_ROWS && count <= FREE_STEPS + MOST_STEPS_PER_READING * readings)
        return true;
    char from[TIME_TEXT_BYTES], to[TIME_TEXT_BYTES];
    return refuse(grid->source, 0,
                  "from %s (line %u) to %s (line %u) is too many steps; correct the date if one is "
                  "wrong, or take a part with --from and --to",
                  format_seconds(from, first->time), first->line, format_seconds(to, last->time),
                  last->line);
}

/* Power is the mean of what overlaps a step, if that covers half of it; a price must cover all. A
 * counter's energy is kept even in a part of a step, or in an hour that comes twice. */
static double step_value(const struct channel *channel, double mean, double coverage)
{
    bool needs_all = channel->is_price || channel->source->options->keep_gaps;
    if (channel->values == VALUES_COUNTER)
        return coverage > 0 && (coverage >= 1 || !needs_all) ? mean * coverage : NAN;
    needs_all = channel->is_price || (needs_all && channel->values == VALUES_HELD);
    return coverage >= (needs_all ? 1 : 0.5) ? mean : NAN;
}

static bool average_onto(const struct channel *channel, struct series *part)
{
    float *covered = allocate(part->count, sizeof *covered, channel->source->error);
    part->mw = covered ? allocate(part->count, sizeof *part->mw, channel->source->error) : NULL;
    int64_t step = (int64_t)part->step_minutes * SECONDS_PER_MINUTE;
    for (const struct reading *at = channel->readings;
         part->mw && at < channel->readings + channel->count; at++) {
        int64_t from = at->time - part->start * SECONDS_PER_MINUTE, to = from + at->seconds;
        for (int64_t i = from / step, end; from < to; i++, from = end) {
            end = (i + 1) * step < to ? (i + 1) * step : to;
            float seconds = (float)(end - from);
            covered[i] += seconds;
            part->mw[i] += (at->value - part->mw[i]) * (seconds / (double)covered[i]);
        }
    }
    for (size_t i = 0; part->mw && i < part->count; i++)
        part->mw[i] = step_value(channel, part->mw[i], covered[i] / (double)step);
    free(covered);
    return part->mw;
}

/* As day and night registers do, so that where one has no value it is idle, not unknown. */
static bool take_turns(const struct grid *grid)
{
    size_t active = 0, shared = 0;
    for (size_t step = 0; grid->count > 1 && step < grid->parts->count; step++) {
        size_t running = 0;
        for (size_t i = 0; i < grid->count; i++)
            running += fabs(grid->parts[i].mw[step]) > 0;
        active += running > 0;
        shared += running > 1;
    }
    return grid->count > 1 && 10 * shared <= active;
}

static size_t fill_gaps(const struct grid *grid, const struct channel *channel, struct series *part)
{
    const struct history_options *options = grid->source->options;
    if (channel->is_price || channel->form.is_feed)
        return 0;
    if (channel->values == VALUES_PER_INTERVAL || options->kind == HISTORY_PV)
        gaps_fill_nights(channel, part);
    return options->keep_gaps ? 0 : gaps_fill_short(part, grid->from, grid->until);
}

static bool another_runs(const struct grid *grid, size_t term, size_t step)
{
    for (size_t i = 0; i < grid->count; i++)
        if (i != term && fabs(grid->parts[i].mw[step]) > 0)
            return true;
    return false;
}

/* A register that writes 0 when it is idle may have been running where it has no value. */
static void keep_lost_turns_unknown(struct grid *grid, size_t term)
{
    const double *mw = grid->parts[term].mw;
    size_t zeros = 0, blanks = 0, count = grid->parts->count;
    for (size_t step = 0; step < count; step++)
        if (another_runs(grid, term, step)) {
            zeros += mw[step] == 0;
            blanks += isnan(mw[step]) != 0;
        }
    for (size_t step = 0; zeros > blanks && step < count; step++)
        if (isnan(mw[step]) && !another_runs(grid, term, step))
            for (size_t i = 0; i < grid->count; i++)
                grid->parts[i].mw[step] = NAN;
}

/* A log of changes says no more of a counter that has stopped, while the other terms go on. */
static void rest_after_last_change(struct series *part)
{
    for (size_t step = part->count; step-- > 0 && isnan(part->mw[step]);)
        part->mw[step] = 0;
}

/* Leaves the sum in the first part. Returns the number of short gaps that were filled. */
static size_t add_parts(struct grid *grid)
{
    for (size_t i = 0; i < grid->count && !grid->source->options->keep_gaps; i++)
        if (grid->channels[i].values == VALUES_COUNTER && grid->channels[i].form.names_changes)
            rest_after_last_change(&grid->parts[i]);
    bool in_turns = take_turns(grid);
    size_t filled = 0;
    double *sum = grid->parts->mw;
    for (size_t i = 0; i < grid->count && in_turns; i++)
        keep_lost_turns_unknown(grid, i);
    for (size_t i = 0; i < grid->count && !in_turns; i++)
        filled += fill_gaps(grid, &grid->channels[i], &grid->parts[i]);
    for (size_t i = 1; i < grid->count; i++)
        for (size_t step = 0; step < grid->parts->count; step++) {
            double term = grid->parts[i].mw[step];
            sum[step] = in_turns && isnan(sum[step]) ? term
                        : in_turns && isnan(term)    ? sum[step]
                                                     : sum[step] + term;
        }
    return in_turns ? fill_gaps(grid, grid->channels, grid->parts) : filled;
}

static int offset_at(const struct grid *grid, const struct series *series, size_t step)
{
    int64_t time = (series->start + (int64_t)step * series->step_minutes) * SECONDS_PER_MINUTE;
    return zone_offset_at(&grid->clock, time - grid->even_offset) / SECONDS_PER_MINUTE;
}

static bool is_wanted(const struct grid *grid, const struct series *series, size_t step)
{
    int64_t time = series->start + (int64_t)step * series->step_minutes;
    if (grid->is_even)
        time += offset_at(grid, series, step) - grid->even_offset / SECONDS_PER_MINUTE;
    return !isnan(series->mw[step]) && time >= grid->from && time < grid->until;
}

/* Keeps the steps between --from and --to, less unknown ones at either edge. */
static bool crop(const struct grid *grid, struct series *series)
{
    const struct history_options *options = grid->source->options;
    size_t first = 0, end = series->count;
    while (first < end && !is_wanted(grid, series, first))
        first++;
    while (first < end && !is_wanted(grid, series, end - 1))
        end--;
    if (first == end)
        return refuse(grid->source, 0, "%s",
                      options->from.given || options->until.given
                          ? "no values lie between --from and --to; widen them"
                          : "the values cover no whole step; give a longer history");
    series->start += (int64_t)first * series->step_minutes;
    series->count = end - first;
    memmove(series->mw, series->mw + first, series->count * sizeof *series->mw);
    return true;
}

static bool label_steps(const struct grid *grid, struct series *series)
{
    series->offset_minutes =
        allocate(series->count, sizeof *series->offset_minutes, grid->source->error);
    for (size_t i = 0; series->offset_minutes && i < series->count; i++)
        series->offset_minutes[i] = (int16_t)offset_at(grid, series, i);
    series->start -= grid->even_offset / SECONDS_PER_MINUTE;
    series->is_utc = grid->channels->has_offsets;
    return series->offset_minutes;
}

static bool lay(struct grid *grid, struct series *series, size_t *filled_gaps)
{
    struct source *source = grid->source;
    struct series extent;
    if (!set_clock(grid) || !measure_extent(grid, &extent))
        return false;
    for (size_t i = 0; i < grid->count; i++) {
        grid->parts[i] = extent;
        if (!average_onto(&grid->channels[i], &grid->parts[i]))
            return false;
    }
    *filled_gaps = add_parts(grid);
    *series = grid->parts[0];
    grid->parts[0].mw = NULL;
    series->is_price = grid->channels->is_price;
    series->is_feed = grid->channels->form.is_feed;
    series->states_offsets = grid->channels->states_offsets;
    for (size_t i = 0; i < grid->count; i++)
        series->unit_assumed |= grid->channels[i].unit_assumed;
    int step = source->options->step_minutes;
    if (step && !series_resample(series, step, source->error))
        return fail_within(source->error, "%s", source->name);
    return crop(grid, series) && (!grid->is_even || label_steps(grid, series));
}

bool grid_lay(struct channel *channels, size_t count, struct series *series, size_t *filled_gaps)
{
    const struct history_options *options = channels->source->options;
    struct grid grid = {channels->source, channels, count,
                        .from = options->from.given ? options->from.time : INT64_MIN,
                        .until = options->until.given ? options->until.time : INT64_MAX};
    bool succeeded = lay(&grid, series, filled_gaps);
    for (size_t i = 0; i < count; i++)
        series_free(&grid.parts[i]);
    zone_free(&grid.clock);
    return succeeded;
}
