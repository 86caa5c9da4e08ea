/* Puts the readings oldest first, and decides whether their times are starts or ends. */
#include "series/history/times.h"

#include "series/history/times_clock.h"
#include "series/history/times_dates.h"
#include "series/history/words.h"

#include <string.h>

static void reverse(struct reading *first, struct reading *last)
{
    for (struct reading *at = first; at < last; at++)
        at->starts_block = at[1].starts_block; /* a block now starts at its other end */
    for (; first < last; first++, last--) {
        struct reading kept = *first;
        *first = *last;
        *last = kept;
    }
}

/* Keeps a margin, since clocks may still move the times, and a value may hold for long. */
static bool keep_wanted_span(struct channel *channel)
{
    const struct history_options *options = channel->source->options;
    const int64_t margin =
        (int64_t)(channel->values == VALUES_PER_INTERVAL ? 2 : 180) * MINUTES_PER_DAY;
    size_t kept = 0;
    if (!options->from.given && !options->until.given)
        return true;
    for (size_t i = 0; i < channel->count; i++) {
        int64_t minute = channel->readings[i].time / SECONDS_PER_MINUTE;
        if ((!options->from.given || minute >= options->from.time - margin) &&
            (!options->until.given || minute < options->until.time + margin))
            channel->readings[kept++] = channel->readings[i];
    }
    channel->count = kept;
    return kept || refuse(channel->source, 0, "no values lie between --from and --to; widen them");
}

static void orient(struct channel *channel)
{
    struct reading *readings = channel->readings;
    size_t rises = 0, falls = 0;
    for (size_t i = 1; i < channel->count; i++) {
        rises += readings[i].time > readings[i - 1].time;
        falls += readings[i].time < readings[i - 1].time;
    }
    if (falls > rises)
        reverse(readings, readings + channel->count - 1);
    for (size_t i = 1; falls && i < channel->count; i++)
        channel->is_disordered |=
            !readings[i].starts_block && readings[i].time < readings[i - 1].time - SECONDS_PER_HOUR;
}

/* How far the clock jumped before this reading, as steps shorter than an hour show; or 0. */
static int64_t jump_before(const struct reading *at)
{
    int64_t step = at[-1].time - at[-2].time;
    return step > 0 && step < SECONDS_PER_HOUR ? at->time - at[-1].time - step : 0;
}

/* Clocks change on the hour, so times that jump from 02:00 to 03:15, or run back from 03:00 to
 * 02:15, close their intervals. Those that jump to a full hour speak against that. */
static bool clock_changes_show_ends(const struct channel *channel)
{
    size_t ends = 0, starts = 0;
    for (size_t i = 2; i < channel->count && !channel->is_disordered; i++) {
        const struct reading *at = &channel->readings[i];
        int64_t jump = jump_before(at);
        ends += jump && clock_may_change(at[-1].time, jump);
        starts += jump && clock_may_change(at->time, jump);
    }
    return ends > starts;
}

/* A start at the very moment of a clock change may be written on the old clock. */
static void put_starts_on_new_clock(struct channel *channel)
{
    for (size_t i = 2; i < channel->count; i++) {
        struct reading *at = &channel->readings[i];
        int64_t jump = jump_before(at);
        if (jump < 0 && clock_may_change(at[-1].time, jump) && !channel->has_offsets)
            at[-1].time += jump;
    }
}

/* Times that run from one step past midnight to midnight are ends. For hours that is too weak a
 * sign to act on, since a whole year in UTC looks just so an hour further east. */
static void judge_first_and_last(struct channel *channel)
{
    const struct history_options *options = channel->source->options;
    if (channel->form.marks != MARKS_UNSTATED || channel->values != VALUES_PER_INTERVAL ||
        options->interval_start || options->interval_end || channel->count < 2 ||
        strcmp(channel->caption, "mw") == 0 || strcmp(channel->caption, "price") == 0)
        return;
    int64_t first = INT64_MAX, second = INT64_MAX, last = INT64_MIN;
    for (const struct reading *at = channel->readings; at < channel->readings + channel->count;
         at++) {
        second = at->time < first                        ? first
                 : at->time > first && at->time < second ? at->time
                                                         : second;
        first = at->time < first ? at->time : first;
        last = at->time > last ? at->time : last;
    }
    int64_t step = first % SECONDS_PER_DAY;
    bool is_fine = step < SECONDS_PER_HOUR,
         closes_day =
             (last + SECONDS_PER_MINUTE) % SECONDS_PER_DAY <= SECONDS_PER_MINUTE; /* or 23:59 */
    if (step <= 0 || step > SECONDS_PER_HOUR || second != first + step)
        return;
    if (is_fine && closes_day)
        channel->form.marks = MARKS_END;
    else if (is_fine || (closes_day && !options->to_zone))
        channel->may_mark_ends = true;
}

static void settle_marks(struct channel *channel)
{
    const struct history_options *options = channel->source->options;
    enum time_marks *marks = &channel->form.marks;
    channel->is_read_at_ends = channel->values == VALUES_COUNTER && !channel->form.is_feed &&
                               (*marks == MARKS_START || *marks == MARKS_INTERVAL) &&
                               !options->interval_end &&
                               !words_mention(channel->caption, TOPIC_START);
    if (channel->values != VALUES_PER_INTERVAL)
        *marks = MARKS_INTERVAL;
    else if (*marks != MARKS_INTERVAL && (options->interval_end || options->interval_start))
        *marks = options->interval_end ? MARKS_END : MARKS_START;
    else if (*marks == MARKS_UNSTATED && clock_changes_show_ends(channel))
        *marks = MARKS_END;
    if (*marks != MARKS_END)
        put_starts_on_new_clock(channel);
}

bool times_arrange(struct channel *channel)
{
    if (!times_date(channel))
        return false;
    judge_first_and_last(channel);
    if (!keep_wanted_span(channel))
        return false;
    orient(channel);
    settle_marks(channel);
    return clock_even_out(channel);
}
