/* Services list their entries newest first, twice over, or at changing lengths. */
#include "series/feeds/service.h"

#include "common/written_time.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

static int compare_times(const void *left, const void *right)
{
    const struct feed_reading *a = left, *b = right;
    return a->time != b->time ? (a->time > b->time) - (a->time < b->time) : a->seconds - b->seconds;
}

void feed_sort(struct feed *feed)
{
    if (feed->count)
        qsort(feed->readings, feed->count, sizeof *feed->readings, compare_times);
}

static int64_t common_divisor(int64_t a, int64_t b)
{
    return b ? common_divisor(b, a % b) : llabs(a);
}

static bool cut_to_one_length(struct feed_reader *reader)
{
    struct feed *feed = reader->feed;
    struct feed_reading *whole = feed->readings, *end = whole + feed->count;
    int64_t step = HOUR_SECONDS;
    for (const struct feed_reading *at = whole; at < end; at++)
        step = common_divisor(common_divisor(step, at->seconds), at->time - whole->time);
    if (step % 60 || whole->time % 60)
        return fail(reader->error, "the intervals do not begin and end on whole minutes");
    feed->readings = NULL;
    feed->count = feed->capacity = 0;
    bool added = true;
    for (const struct feed_reading *at = whole; at < end; at++)
        for (int64_t past = 0; added && past < at->seconds; past += step)
            added = feed_add(reader, (struct feed_reading){at->time + past, (int)step,
                                                           at->offset_minutes, at->value});
    free(whole);
    return added;
}

static bool refuse_two_values(const struct feed_reader *reader, struct feed_reading first,
                              double second)
{
    char time[TIME_TEXT_BYTES];
    written_time_format(time,
                        (struct written_time){first.time / 60 + first.offset_minutes, 0,
                                              first.offset_minutes, reader->feed->has_offsets});
    return fail(reader->error, "%s has two values, %g and %g; ask for one home or tariff at a time",
                time, first.value, second);
}

/* Of the changes within one second the last counts. Two values for an interval must agree. */
static bool drop_repeats(struct feed_reader *reader)
{
    struct feed *feed = reader->feed;
    struct feed_reading *kept = feed->readings;
    if (!kept)
        return true;
    for (const struct feed_reading *at = kept + 1; at < feed->readings + feed->count; at++) {
        if (at->time != kept->time)
            *++kept = *at;
        else if (feed->form != FEED_INTERVALS || isnan(kept->value))
            *kept = *at;
        else if (!isnan(at->value) && at->value != kept->value)
            return refuse_two_values(reader, *kept, at->value);
    }
    feed->count = (size_t)(kept - feed->readings) + 1;
    return true;
}

static bool order_intervals(struct feed_reader *reader)
{
    if (!cut_to_one_length(reader))
        return false;
    feed_sort(reader->feed);
    return drop_repeats(reader);
}

/* A meter reports every few minutes, or every tenth of a kWh. While its next report is not overdue,
 * it has gone on at the lower of its last two rates. */
static double unreported_energy(const struct feed *feed, int64_t silence)
{
    const struct feed_reading *last = feed->readings + feed->count - 1;
    if (feed->count < 3 || !isfinite(last[-1].value))
        return 0;
    double seconds = (double)(last->time - last[-1].time);
    double rate = fmin((last->value - last[-1].value) / seconds,
                       (last[-1].value - last[-2].value) / (double)(last[-1].time - last[-2].time));
    return rate > 0 && (double)silence < 1.25 * seconds ? rate * fmin((double)silence, seconds) : 0;
}

/* A meter's first reading is an older one, stamped with the start of the period. Its rise belongs
 * partly to steps before, which an earlier reply has filled. */
static void drop_carried_reading(struct feed *feed)
{
    if (feed->count > 2 && feed->readings[1].time - feed->readings[0].time <= HOUR_SECONDS)
        memmove(feed->readings, feed->readings + 1, --feed->count * sizeof *feed->readings);
}

/* A day's yield is reset at midnight, and then rests at 0, which would pass for a glitch. */
static void hold_over_last_reset(struct feed *feed)
{
    size_t first = feed->count;
    while (first > 1 && feed->readings[first - 1].value == 0)
        first--;
    for (size_t i = first; i < feed->count && feed->readings[first - 1].value > 0; i++)
        feed->readings[i].value = feed->readings[first - 1].value;
}

static bool order_changes(struct feed_reader *reader)
{
    struct feed *feed = reader->feed;
    /* A change has no length, so that field can keep the sort stable. */
    for (size_t i = 0; i < feed->count; i++)
        feed->readings[i].seconds = (int)i;
    feed_sort(feed);
    for (size_t i = 0; i < feed->count; i++)
        feed->readings[i].seconds = 0;
    if (!drop_repeats(reader))
        return false;
    bool is_live_meter = feed->form == FEED_METER && reader->request->asked_at;
    if (is_live_meter)
        hold_over_last_reset(feed);
    struct feed_reading now = feed->readings[feed->count - 1];
    int64_t silence = reader->request->asked_at - now.time;
    now.time += silence;
    if (is_live_meter) {
        now.value += unreported_energy(feed, silence);
        drop_carried_reading(feed);
    }
    return silence <= 0 || feed_add(reader, now);
}

bool feed_put_in_order(struct feed_reader *reader)
{
    return reader->feed->form == FEED_INTERVALS ? order_intervals(reader) : order_changes(reader);
}
