/* Gives each reading the start and length of its interval. */
#include "series/history/times.h"

#include "series/history/labels.h"
#include "series/history/times_step.h"

#include <math.h>
#include <stdlib.h>

enum { FIVE_MINUTES = 5 * SECONDS_PER_MINUTE };

/* The distance to the neighbour that bounds this reading's interval, or -1 if it has none. */
static int64_t room_of(const struct channel *channel, size_t index)
{
    size_t other = channel->form.marks == MARKS_END ? index - 1 : index + 1;
    return other < channel->count
               ? llabs(channel->readings[other].time - channel->readings[index].time)
               : -1;
}

/* The lengths that the file states are believed if most of them reach just to the next start. */
static bool states_lengths(const struct channel *channel)
{
    size_t stated = 0, reaching = 0, bounded = 0;
    int longest = channel->is_price ? SECONDS_PER_DAY : SECONDS_PER_HOUR;
    if (channel->values != VALUES_PER_INTERVAL ||
        (channel->form.marks == MARKS_END && !channel->form.has_durations))
        return false;
    for (size_t i = 0; i < channel->count; i++) {
        int seconds = channel->readings[i].seconds;
        int64_t room = room_of(channel, i);
        stated += seconds > 0 && seconds <= longest;
        bounded += room > 0 && seconds;
        reaching += room > 0 && room == seconds;
    }
    if (2 * stated <= channel->count)
        return false;
    if (2 * reaching >= bounded || channel->form.is_feed || channel->is_price)
        return true;
    if (channel->unit->is_energy)
        warn(channel->source,
             "the file's intervals do not reach from one row to the next, so each "
             "value is taken to last until the next; if that is wrong, export power instead");
    return false;
}

/* A price's step is so fine that no price is lost. So is any step at the first time. */
static void refine_step(struct channel *channel)
{
    for (size_t i = 0; i < (channel->is_price ? channel->count : 1); i++) {
        const struct reading *at = &channel->readings[i];
        int past = (int)((at->time - channel->phase_seconds) % SECONDS_PER_HOUR + SECONDS_PER_HOUR);
        int step = common_divisor(common_divisor(past, channel->is_price ? at->seconds : 0),
                                  channel->step_seconds);
        if (step % FIVE_MINUTES == 0)
            channel->step_seconds = step;
    }
}

static void move_ends_to_starts(struct channel *channel)
{
    if (channel->form.marks != MARKS_END || channel->phase_seconds)
        return;
    for (size_t i = 0; i < channel->count; i++)
        channel->readings[i].time -= channel->readings[i].seconds;
    remark(channel->source, "times read as the ends of their intervals");
}

/* Where a meter was read less often, as before it became a smart one. */
static void spread_evenly(struct channel *channel, struct reading *reading, int64_t seconds)
{
    reading->seconds = (int32_t)seconds;
    if (!channel->is_price && !channel->form.is_feed)
        remark(channel->source, "totals of over an hour spread evenly");
}

static double mean_size(const struct channel *channel, size_t first, size_t end)
{
    double sum = 0;
    for (size_t i = first; i < end && i < channel->count; i++)
        sum += fabs(channel->readings[i].value);
    return sum / (double)(end - first);
}

/* Whether a run of equal distances is a step of its own, rather than rows that are missing. In
 * a short run, energy must also be as much larger than beside it as the step is longer. */
static bool is_own_step(const struct channel *channel, size_t first, size_t end, int64_t room,
                        int step)
{
    size_t count = end - first;
    if (room <= 0 || room > SECONDS_PER_HOUR || count < 2)
        return false;
    if (count >= STEADY_RUN || (room < step && count > 2))
        return true;
    if (room < step || (channel->readings[first].time - channel->phase_seconds) % room)
        return false;
    if (!channel->unit->is_energy || count > 4)
        return true;
    double beside = end + 4 <= channel->count
                        ? mean_size(channel, end, end + 4)
                        : mean_size(channel, first > 4 ? first - 4 : 0, first + !first);
    return mean_size(channel, first, end) > beside * sqrt((double)room / step);
}

/* The step may change within a file, as when the meter was replaced. A lone odd row changes
 * nothing, but no interval reaches into the next. */
static void infer_lengths(struct channel *channel, int usual_seconds)
{
    int step = usual_seconds % channel->step_seconds == 0 && usual_seconds <= SECONDS_PER_HOUR
                   ? usual_seconds
                   : channel->step_seconds;
    for (size_t first = 0, end; first < channel->count; first = end) {
        int64_t room = room_of(channel, first);
        for (end = first + 1; end < channel->count && room_of(channel, end) == room;)
            end++;
        bool is_own = is_own_step(channel, first, end, room, step);
        if (is_own)
            step = (int)room;
        else if (room >= channel->step_seconds && room < step && end - first > 1)
            step = channel->step_seconds;
        for (size_t i = first; i < end; i++)
            channel->readings[i].seconds = room > 0 && room < step ? (int32_t)room : step;
        /* The first end has no start before it, and goes by the run after it. */
        if (first == 1 && channel->form.marks == MARKS_END && room > 0 && (is_own || room == step))
            channel->readings[0].seconds = step;
    }
}

static double mean_size_of_steps(const struct channel *channel)
{
    double sum = 0, count = 0;
    for (size_t i = 0; i < channel->count; i++)
        if (room_of(channel, i) <= SECONDS_PER_HOUR) {
            sum += fabs(channel->readings[i].value);
            count++;
        }
    return sum / count;
}

/* Energy at midnight, with a whole day to itself and many times that of a step. */
static void spread_daily_totals(struct channel *channel)
{
    double usual = NAN;
    for (size_t i = 0;
         i < channel->count && channel->unit->is_energy && !channel->form.has_durations; i++) {
        struct reading *at = &channel->readings[i];
        int64_t room = room_of(channel, i);
        if (llabs(room - SECONDS_PER_DAY) > SECONDS_PER_HOUR ||
            llabs(at->time - nearest_on_grid(at->time, SECONDS_PER_DAY, 0)) > SECONDS_PER_HOUR)
            continue;
        usual = isnan(usual) ? mean_size_of_steps(channel) : usual;
        if (fabs(at->value) > usual * sqrt((double)room / channel->step_seconds))
            spread_evenly(channel, at, room);
    }
}

/* An interval that spans a clock change has a wrong end, and takes the length before it. */
static void take_stated_lengths(struct channel *channel)
{
    struct spacing spacing = {.usual = MINUTES_PER_HOUR};
    int last = SECONDS_PER_HOUR, longest = channel->is_price ? SECONDS_PER_DAY : SECONDS_PER_HOUR;
    for (size_t i = 0; i < channel->count; i++) {
        struct reading *at = &channel->readings[i];
        int64_t room = room_of(channel, i);
        bool fits = room == at->seconds ||
                    (channel->form.has_durations && (room < 0 || room > at->seconds));
        if (at->seconds > longest && fits) {
            spread_evenly(channel, at, at->seconds);
            continue;
        }
        if (at->seconds <= 0 || at->seconds > longest)
            at->seconds = last;
        last = at->seconds = room >= 0 && room < at->seconds ? (int32_t)room : at->seconds;
        note_spacing(&spacing, at->seconds);
    }
    channel->step_seconds = nearest_divisor_of_hour(finest_minutes(&spacing)) * SECONDS_PER_MINUTE;
    spread_daily_totals(channel);
    move_ends_to_starts(channel);
    refine_step(channel);
}

/* Power that is logged when it changes holds until the next reading. */
static void hold_until_next(struct channel *channel)
{
    int64_t longest = channel->values == VALUES_HELD ? INT32_MAX / 2 : MAX_FILLED_GAP_SECONDS;
    for (size_t i = 0; i < channel->count; i++) {
        int64_t room = room_of(channel, i);
        channel->readings[i].seconds =
            room >= 0 && room <= longest ? (int32_t)room : channel->step_seconds;
    }
    if (channel->form.is_feed) /* nothing is known beyond its last state */
        channel->readings[channel->count - 1].value = NAN;
}

/* A row for an interval has the counter as it stood when that interval was over. */
static void move_readings_to_ends(struct channel *channel, const struct spacing *spacing)
{
    bool are_stated = channel->readings[channel->count / 2].seconds > 0;
    if (!are_stated && channel->is_irregular)
        return;
    if (!are_stated)
        infer_lengths(channel, spacing->usual * SECONDS_PER_MINUTE);
    for (size_t i = 0; i < channel->count; i++) {
        struct reading *at = &channel->readings[i];
        int64_t room = room_of(channel, i),
                length = at->seconds > 0 ? at->seconds : channel->step_seconds;
        if (room >= 0 && room <= length)
            at->offset_minutes = at[1].offset_minutes;
        at->time += room >= 0 && room < length ? room : length;
    }
    remark(channel->source,
           "each reading taken at the end of its interval (else give --interval-end)");
}

static void find_lengths(struct channel *channel, const struct spacing *spacing)
{
    if (!channel->is_irregular && channel->values != VALUES_HELD && !channel->form.is_feed)
        snap_to_grid(channel);
    /* A label within a step, such as 00:10 or 00:59, stands for that step, be it start or end. */
    if (channel->values != VALUES_PER_INTERVAL || SECONDS_PER_HOUR % channel->step_seconds)
        channel->phase_seconds = 0;
    if (channel->is_read_at_ends)
        move_readings_to_ends(channel, spacing);
    if (channel->values == VALUES_COUNTER)
        return;
    if (channel->is_irregular || channel->values == VALUES_HELD)
        hold_until_next(channel);
    else
        infer_lengths(channel, spacing->usual * SECONDS_PER_MINUTE);
    spread_daily_totals(channel);
    if (channel->is_irregular && channel->values != VALUES_HELD)
        remark(channel->source, "irregular times, averaged");
    move_ends_to_starts(channel);
    if (channel->is_price)
        refine_step(channel);
}

/* Half-hourly values on quarter-hourly rows have a step of 30 minutes. Otherwise an empty row
 * ends a price or a held value, and so must stay. */
static bool measure_rows(struct channel *channel, struct spacing *spacing)
{
    size_t missing = channel_count_missing(channel);
    if (missing == channel->count)
        return refuse(channel->source, 0,
                      "every value is missing; choose another column with --column");
    *spacing = measure_spacing(channel, false);
    if (!missing || channel->values == VALUES_HELD || channel->form.is_feed)
        return true;
    struct spacing known = measure_spacing(channel, true);
    bool is_padded = false;
    if (known.short_count >= 2 && known.short_count >= known.long_count) {
        is_padded = known.usual != spacing->usual;
        *spacing = known;
    }
    if (is_padded || !channel->is_price)
        channel_drop_missing(channel);
    return true;
}

bool times_measure(struct channel *channel)
{
    struct spacing spacing;
    if (!measure_rows(channel, &spacing))
        return false;
    if (states_lengths(channel)) {
        if (!labels_keep_one_series(channel))
            return false;
        take_stated_lengths(channel);
        return true;
    }
    if (!check_spacing(channel, &spacing))
        return false;
    find_step(channel, &spacing);
    if (!labels_keep_one_series(channel))
        return false;
    find_lengths(channel, &spacing);
    return true;
}
