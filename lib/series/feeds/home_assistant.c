/* Home Assistant's /api/history/period: for each entity, a list of its changes of state. With
 * minimal_response, only the first names the entity and its unit. */
#include "series/feeds/service.h"

#include "common/memory.h"

#include <math.h>
#include <string.h>

static bool recognises(json_t *reply)
{
    const json_t *changes = json_array_get(reply, 0);
    return json_is_array(reply) &&
           (!changes || (json_is_array(changes) && !json_array_size(changes)) ||
            json_object_get(json_array_get(changes, 0), "state"));
}

static bool is_unavailable(const json_t *change)
{
    static const char *const words[] = {"unavailable", "unknown", "none", "nan", ""};
    const char *state = json_string_value(json_object_get(change, "state"));
    for (size_t i = 0; state && i < COUNT_OF(words); i++)
        if (strcasecmp(state, words[i]) == 0)
            return true;
    return false;
}

static bool read_change(struct feed_reader *reader, const json_t *change)
{
    const char *unit = entry_text(json_object_get(change, "attributes"), "unit_of_measurement");
    const char *time_key =
        json_object_get(change, "last_changed") ? "last_changed" : "last_updated";
    struct feed_reading reading = {.value = NAN};
    return (!*unit || feed_set_unit(reader, unit)) &&
           entry_time(reader, change, time_key, &reading) &&
           (is_unavailable(change) || entry_value(reader, change, "state", &reading.value)) &&
           feed_add(reader, reading);
}

static const char *entity_of(const json_t *changes)
{
    return entry_text(json_array_get(changes, 0), "entity_id");
}

static bool choose_entity(struct feed_reader *reader, json_t *reply)
{
    json_t *entities = json_object();
    for (size_t i = 0; i < json_array_size(reply); i++) {
        json_t *changes = json_array_get(reply, i);
        if (json_array_size(changes))
            json_object_set(entities, entity_of(changes), changes);
    }
    bool chosen =
        !json_object_size(entities) || feed_choose_column(reader, entities, NULL, "entity");
    json_decref(entities);
    return chosen;
}

static bool read_entity(struct feed_reader *reader, const json_t *changes)
{
    const char *chosen = reader->feed->column;
    if (json_array_size(changes) && strcmp(entity_of(changes), chosen) != 0)
        return reader->request->column ||
               fail(reader->error, "there is more than one entity: %s, %.80s; choose with --column",
                    chosen, entity_of(changes));
    for (size_t i = 0; i < json_array_size(changes); i++)
        if (!read_change(reader, json_array_get(changes, i)))
            return fail_within(reader->error, "%s", chosen);
    return true;
}

static bool read_history(struct feed_reader *reader, json_t *reply)
{
    struct feed *feed = reader->feed;
    if (!choose_entity(reader, reply))
        return false;
    for (size_t i = 0; i < json_array_size(reply); i++)
        if (!read_entity(reader, json_array_get(reply, i)))
            return false;
    feed->form = !feed->is_price && strcasestr(feed->unit, "Wh") ? FEED_METER : FEED_STATES;
    return true;
}

const struct service HOME_ASSISTANT = {
    "Home Assistant", recognises, read_history,
    "Home Assistant has recorded nothing of that entity in that period; check its name"};
