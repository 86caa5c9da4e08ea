/* Forecast.Solar: the Wh made since the time before, at sunrise, at even steps and at sunset.
 * Its `watts` are powers at instants, and would shift the day by half a step. */
#include "series/feeds/service.h"

#include "common/written_time.h"

#include <string.h>

enum { DAY_SECONDS = 24 * HOUR_SECONDS };

static bool recognises(json_t *reply)
{
    return json_object_get(reply, "result") && json_is_object(json_object_get(reply, "message"));
}

static bool read_energies(struct feed_reader *reader, json_t *energies)
{
    for (void *at = json_object_iter(energies); at; at = json_object_iter_next(energies, at)) {
        const char *time = json_object_iter_key(at);
        struct feed_reading reading = {.seconds = 0};
        if (!reading_set_time(reader, time, &reading) ||
            !entry_value(reader, energies, time, &reading.value))
            return false;
        if (!feed_add(reader, reading))
            return false;
    }
    feed_sort(reader->feed);
    return true;
}

/* An hour, or less under a subscription. Only sunrise and sunset fall between the steps, and
 * each has a night on its other side. */
static int find_step(const struct feed *ends)
{
    int64_t step = 0;
    for (size_t i = 2; i + 1 < ends->count; i++) {
        const struct feed_reading *at = &ends->readings[i];
        int64_t length = at->time - at[-1].time;
        if (at[-1].time - at[-2].time <= HOUR_SECONDS && at[1].time - at->time <= HOUR_SECONDS &&
            length <= HOUR_SECONDS && length > step)
            step = length;
    }
    return step && HOUR_SECONDS % step == 0 ? (int)step : HOUR_SECONDS;
}

/* The site's midnight before a time, though the times may have been asked for in UTC. */
static int64_t midnight_before(struct feed_reading reading, const json_t *info, bool has_offsets)
{
    struct written_time now;
    int64_t offset = reading.offset_minutes;
    if (has_offsets && !offset && written_time_parse(entry_text(info, "time"), &now))
        offset = now.offset_minutes;
    return calendar_floor(reading.time + offset * 60, DAY_SECONDS) - offset * 60;
}

/* A reply that was asked to start later than sunrise says nothing of the hours before. */
static bool starts_at_sunrise(json_t *result, const struct feed *ends)
{
    json_t *watts = json_object_get(result, "watts");
    const char *first = NULL;
    for (void *at = json_object_iter(watts); at; at = json_object_iter_next(watts, at))
        if (!first || strcmp(json_object_iter_key(at), first) < 0)
            first = json_object_iter_key(at);
    return ends->readings->value == 0 && json_number_value(json_object_get(watts, first)) == 0;
}

/* Whole days of steps, in which the night is 0. */
static bool add_steps(struct feed_reader *reader, json_t *reply, const struct feed *ends)
{
    const json_t *info = json_object_get(json_object_get(reply, "message"), "info");
    const struct feed_reading *at = ends->readings, *last = at + ends->count - 1;
    int step = find_step(ends);
    int64_t start = midnight_before(*at, info, ends->has_offsets);
    int64_t end = midnight_before(*last, info, ends->has_offsets) + DAY_SECONDS;
    if (!starts_at_sunrise(json_object_get(reply, "result"), ends))
        start += calendar_floor(at->time - start - (at->value > 0), step);
    reader->feed->has_offsets = ends->has_offsets;
    snprintf(reader->feed->zone, sizeof reader->feed->zone, "%s", entry_text(info, "timezone"));
    for (; start < end; start += step) {
        struct feed_reading mean = {start, step, (at < last ? at : last)->offset_minutes, 0};
        for (; at <= last && at->time <= start + step; at++)
            mean.value += at->value * HOUR_SECONDS / step;
        if (!feed_add(reader, mean))
            return false;
    }
    return true;
}

static bool read_estimate(struct feed_reader *reader, json_t *reply)
{
    json_t *result = json_object_get(reply, "result");
    json_t *energies = json_object_get(result, "watt_hours_period");
    if (!energies && json_object_size(result))
        return fail(reader->error, "the reply has no 'watt_hours_period'; ask for the whole "
                                   "estimate, as /estimate/LAT/LON/DEC/AZ/KWP");
    struct feed ends = {.count = 0};
    struct feed_reader ends_reader = {reader->request, &ends, reader->error, .entries_offered = 0};
    snprintf(reader->feed->column, sizeof reader->feed->column, "watt_hours_period");
    bool succeeded = feed_set_unit(reader, "W") && read_energies(&ends_reader, energies) &&
                     (!ends.count || add_steps(reader, reply, &ends));
    feed_free(&ends);
    return succeeded;
}

const struct service FORECAST_SOLAR = {"Forecast.Solar", recognises, read_estimate,
                                       "Forecast.Solar has no estimate for that place"};
