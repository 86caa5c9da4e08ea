/* Nord Pool, aWATTar and Octopus: lists of prices, each with its start and its end. */
#include "series/feeds/service.h"

#include <math.h>
#include <string.h>

static json_t *nord_pool_entries(json_t *reply)
{
    json_t *entries = json_object_get(reply, "multiAreaEntries");
    return entries ? entries : json_object_get(reply, "multiIndexEntries");
}

static bool is_nord_pool(json_t *reply)
{
    return json_is_array(nord_pool_entries(reply));
}

static bool read_nord_pool(struct feed_reader *reader, json_t *reply)
{
    json_t *list = nord_pool_entries(reply);
    for (size_t i = 0; i < json_array_size(list); i++) {
        json_t *entry = json_array_get(list, i);
        json_t *areas = json_object_get(entry, "entryPerArea");
        struct feed_reading reading;
        if (json_is_object(areas) && !json_object_size(areas))
            continue; /* not yet published */
        if (!feed_choose_column(reader, areas, NULL, "area") ||
            !entry_interval(reader, entry, "deliveryStart", "deliveryEnd", &reading) ||
            !entry_value(reader, areas, reader->feed->column, &reading.value) ||
            !feed_add(reader, reading))
            return false;
    }
    return feed_set_unit(reader, "/MWh");
}

const struct service NORD_POOL = {
    "Nord Pool", is_nord_pool, read_nord_pool,
    "Nord Pool has no prices for that day and area; tomorrow's come at about 13:00 CET"};

/* A list at `key` that is empty, or whose first entry has `field`. */
static bool has_list(const json_t *reply, const char *key, const char *field)
{
    const json_t *list = json_object_get(reply, key);
    return json_is_array(list) &&
           (!json_array_size(list) || json_object_get(json_array_get(list, 0), field));
}

static bool is_awattar(json_t *reply)
{
    return has_list(reply, "data", "marketprice");
}

static bool read_awattar(struct feed_reader *reader, json_t *reply)
{
    json_t *list = json_object_get(reply, "data");
    for (size_t i = 0; i < json_array_size(list); i++) {
        json_t *entry = json_array_get(list, i);
        const char *unit = entry_text(entry, "unit");
        struct feed_reading reading;
        if (!feed_choose_column(reader, entry, "marketprice", "field") ||
            !feed_set_unit(reader, !*unit || !strcasecmp(unit, "Eur/MWh") ? "/MWh" : unit) ||
            !entry_interval(reader, entry, "start_timestamp", "end_timestamp", &reading) ||
            !entry_value(reader, entry, reader->feed->column, &reading.value) ||
            !feed_add(reader, reading))
            return false;
    }
    return true;
}

const struct service AWATTAR = {"aWATTar", is_awattar, read_awattar,
                                "aWATTar has no prices for that period yet"};

static bool is_octopus(json_t *reply)
{
    return has_list(reply, "results", "valid_from") || has_list(reply, "results", "consumption");
}

static bool read_octopus_rate(struct feed_reader *reader, json_t *entry,
                              struct feed_reading *reading)
{
    if (json_is_null(json_object_get(entry, "valid_to")))
        return fail(reader->error, "a rate has no end, as in a flat tariff; write such a price in "
                                   "the system file");
    return feed_choose_column(reader, entry, "value_inc_vat", "field") &&
           feed_set_unit(reader, "c/kWh") &&
           entry_interval(reader, entry, "valid_from", "valid_to", reading) &&
           entry_value(reader, entry, reader->feed->column, &reading->value);
}

/* The kWh of a smart meter. */
static bool read_octopus_consumption(struct feed_reader *reader, json_t *entry,
                                     struct feed_reading *reading)
{
    if (!feed_choose_column(reader, entry, "consumption", "field") ||
        !feed_set_unit(reader, "kW") ||
        !entry_interval(reader, entry, "interval_start", "interval_end", reading) ||
        !entry_value(reader, entry, reader->feed->column, &reading->value))
        return false;
    reading->value *= (double)HOUR_SECONDS / reading->seconds;
    return true;
}

static bool read_octopus(struct feed_reader *reader, json_t *reply)
{
    double offered = json_number_value(json_object_get(reply, "count"));
    if (*entry_text(reply, "next") || *entry_text(reply, "previous")) {
        reader->has_more_pages = true;
        reader->entries_offered = (size_t)fmin(fmax(offered, 0), MAX_FEED_READINGS);
    }
    json_t *list = json_object_get(reply, "results");
    for (size_t i = 0; i < json_array_size(list); i++) {
        json_t *entry = json_array_get(list, i);
        struct feed_reading reading;
        bool was_read = json_object_get(entry, "consumption")
                            ? read_octopus_consumption(reader, entry, &reading)
                            : read_octopus_rate(reader, entry, &reading);
        if (!was_read || !feed_add(reader, reading))
            return false;
    }
    return true;
}

const struct service OCTOPUS = {"Octopus", is_octopus, read_octopus,
                                "Octopus has nothing for that period yet"};
