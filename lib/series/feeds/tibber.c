/* Tibber: prices per kWh with only a start. A GraphQL reply has the shape of its query, so the
 * lists of prices are sought at any depth. */
#include "series/feeds/service.h"

#include <string.h>

/* A paged range may wrap each price as an edge's node. */
static json_t *price_at(const json_t *list, size_t index)
{
    json_t *entry = json_array_get(list, index), *node = json_object_get(entry, "node");
    return node ? node : entry;
}

static bool is_price_list(const json_t *value)
{
    return json_object_get(price_at(value, 0), "startsAt");
}

static bool recognises(json_t *reply)
{
    return json_object_get(json_object_get(reply, "data"), "viewer") ||
           json_object_get(reply, "priceInfo") || is_price_list(json_object_get(reply, "today"));
}

/* A list is by the hour or by the quarter throughout, so a longer distance is a gap. */
static void set_lengths(struct feed_reading *readings, size_t count)
{
    int64_t seconds = HOUR_SECONDS;
    for (size_t i = 1; i < count; i++) {
        int64_t distance = readings[i].time - readings[i - 1].time;
        distance = distance < 0 ? -distance : distance;
        seconds = distance && distance < seconds ? distance : seconds;
    }
    for (size_t i = 0; i < count; i++)
        readings[i].seconds = (int)seconds;
}

static bool read_prices(struct feed_reader *reader, json_t *list)
{
    struct feed *feed = reader->feed;
    size_t first = feed->count;
    for (size_t i = 0; i < json_array_size(list); i++) {
        json_t *entry = price_at(list, i);
        struct feed_reading reading = {.seconds = 0};
        if (!feed_choose_column(reader, entry, "total", "field") ||
            !entry_time(reader, entry, "startsAt", &reading) ||
            !entry_value(reader, entry, feed->column, &reading.value) || !feed_add(reader, reading))
            return false;
    }
    set_lengths(feed->readings + first, feed->count - first);
    return feed_set_unit(reader, "/kWh");
}

/* jansson bounds the depth. */
static bool seek_prices(struct feed_reader *reader, json_t *value)
{
    if (is_price_list(value))
        return read_prices(reader, value);
    reader->has_more_pages |= json_is_true(json_object_get(value, "hasNextPage"));
    for (size_t i = 0; i < json_array_size(value); i++)
        if (!seek_prices(reader, json_array_get(value, i)))
            return false;
    for (void *at = json_object_iter(value); at; at = json_object_iter_next(value, at))
        if (!seek_prices(reader, json_object_iter_value(at)))
            return false;
    return true;
}

const struct service TIBBER = {
    "Tibber", recognises, seek_prices,
    "Tibber gives prices only for a home with a subscription, and the query must ask for "
    "priceInfo { today { total startsAt } tomorrow { total startsAt } }"};
