/* Services list their entries newest first, twice over, or at changing lengths. */
#include "series/feeds/service.h"

#include "common/written_time.h"

#include <math.h>
#include <stdlib.h>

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

static bool order_changes(struct feed_reader *reader)
{
    struct feed *feed = reader->feed;
    /* A change has no length, so that field can keep the sort stable. */
    for (size_t i = 0; i < feed->count; i++)
        feed->readings[i].seconds = (int)i;
    feed_sort(feed);
    for (size_t i = 0; i < feed->count; i++)
        feed->readings[i].seconds = 0;
    struct feed_reading last = feed->readings[feed->count - 1];
    if (reader->request->asked_at > last.time)
        last.time = reader->request->asked_at;
    return feed_add(reader, last) && drop_repeats(reader);
}

bool feed_put_in_order(struct feed_reader *reader)
{
    return reader->feed->form == FEED_INTERVALS ? order_intervals(reader) : order_changes(reader);
}
