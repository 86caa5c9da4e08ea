/* The plan as JSON, and its first step as MQTT messages with Home Assistant's discovery.
 * jansson's calls pass a failure on: each takes NULL for a value, and then fails itself. */
#include "common/text/format.h"
#include "tools/site-plan/gauges.h"

#include <ctype.h>
#include <jansson.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

enum { KEY_BYTES = 1024 };

static json_t *number(double value)
{
    return isfinite(value) ? json_real(value + 0.0) : json_null();
}

static json_t *warnings_of(const struct plan *plan)
{
    json_t *list = json_array();
    for (size_t i = 0; list && i < plan->advice.warnings.count; i++)
        if (json_array_append_new(list, json_string(plan->advice.warnings.items[i])) != 0) {
            json_decref(list);
            return NULL;
        }
    return list;
}

/* Writes a line, and releases the value. */
static bool write_json(json_t *value, FILE *stream, struct error *error)
{
    bool is_whole = value;
    if (is_whole)
        json_dumpf(value, stream, JSON_COMPACT | JSON_REAL_PRECISION(DIGITS_PLAIN));
    fputc('\n', stream);
    json_decref(value);
    return is_whole || fail(error, "cannot make the JSON; is a name or a warning not UTF-8?");
}

static json_t *discard_unless(bool is_whole, json_t *value)
{
    if (is_whole)
        return value;
    json_decref(value);
    return NULL;
}

static json_t *row_of(const struct plan *plan, size_t step)
{
    char time[TIME_TEXT_BYTES];
    const struct names *columns = &plan->advice.columns;
    json_t *row = json_pack("{s:s}", "time", plan_time(time, plan, step));
    bool is_whole = true;
    for (size_t i = 0; is_whole && i < columns->count; i++)
        is_whole = !json_object_set_new(row, columns->items[i], number(plan_value(plan, step, i)));
    return discard_unless(is_whole, row);
}

bool plan_write_json(const struct plan *plan, FILE *stream, struct error *error)
{
    char time[TIME_TEXT_BYTES];
    json_t *steps = json_array();
    bool is_whole = true;
    for (size_t step = 0; is_whole && step < plan->advice.step_count; step++)
        is_whole = !json_array_append_new(steps, row_of(plan, step));
    return write_json(json_pack("{s:s, s:o, s:o}", "at", plan_time(time, plan, 0), "warnings",
                                warnings_of(plan), "steps", discard_unless(is_whole, steps)),
                      stream, error);
}

/* A name as topics and templates may hold it: "feed-in power" is feed_in_power. */
static void make_key(char key[KEY_BYTES], const char *name)
{
    for (const unsigned char *at = (const unsigned char *)name; *at; at++)
        if (*at >= 0x80)
            key += sprintf(key, "%02x", *at);
        else
            *key++ = isalnum(*at) ? (char)tolower(*at) : '_';
    *key = '\0';
}

/* The configuration of a sensor that shows `value` of the state. It takes over `details`. */
static bool announce(const struct mqtt_options *options, const char *name, const char *key,
                     const char *value, json_t *details, FILE *stream, struct error *error)
{
    char device[KEY_BYTES];
    make_key(device, options->topic);
    json_t *sensor = json_pack(
        "{s:s, s:s++, s:s+, s:s++, s:I, s:{s:[s], s:s, s:s}}", "name", name, "unique_id", device,
        "_", key, "state_topic", options->topic, "/state", "value_template", "{{ value_json", value,
        " }}", "expire_after", (json_int_t)options->expire_seconds, "device", "identifiers", device,
        "name", options->topic, "sw_version", SUNKEEP_VERSION);
    fprintf(stream, "homeassistant/sensor/%s_%s/config ", device, key);
    return write_json(discard_unless(!json_object_update_new(sensor, details), sensor), stream,
                      error);
}

static bool add_sensor(const struct plan *plan, const struct gauge *gauge,
                       const struct mqtt_options *options, json_t *state, FILE *stream,
                       struct error *error)
{
    char name[MAX_NAME_BYTES + 64], key[KEY_BYTES], value[KEY_BYTES + 8];
    snprintf(name, sizeof name, "%s%s%s%s", gauge->owner, *gauge->owner ? " " : "", gauge->label,
             gauge->kind == GAUGE_PERCENT ? " percent" : "");
    make_key(key, name);
    if (json_object_get(state, key))
        return fail(error, "two sensors would be called %s; rename a section of the system", key);
    snprintf(value, sizeof value, "['%s']", key);
    double resolution = gauge->kind == GAUGE_PERCENT ? 1e1 : gauge->kind == GAUGE_PRICE ? 1e5 : 1e3;
    double rounded = round(gauge_value(plan, gauge, 0) * resolution) / resolution;
    const char *device_class = gauge->kind == GAUGE_POWER    ? "power"
                               : gauge->kind == GAUGE_ENERGY ? "energy_storage"
                                                             : NULL;
    json_t *details =
        json_pack("{s:s*, s:s*, s:s}", "unit_of_measurement", *gauge->unit ? gauge->unit : NULL,
                  "device_class", device_class, "state_class", "measurement");
    return announce(options, name, key, value, details, stream, error) &&
           (!json_object_set_new(state, key, number(rounded)) || fail(error, "out of memory"));
}

static bool announce_warnings(const struct mqtt_options *options, FILE *stream, struct error *error)
{
    json_t *details =
        json_pack("{s:s+, s:s}", "json_attributes_topic", options->topic, "/state",
                  "json_attributes_template", "{{ {'messages': value_json.warnings} | tojson }}");
    return announce(options, "warnings", "warnings", ".warnings | count", details, stream, error);
}

bool plan_write_mqtt(const struct plan *plan, const struct mqtt_options *options, FILE *stream,
                     struct error *error)
{
    char time[TIME_TEXT_BYTES];
    struct gauges gauges = {.count = 0};
    json_t *state =
        json_pack("{s:s, s:o}", "time", plan_time(time, plan, 0), "warnings", warnings_of(plan));
    bool written = gauges_find(plan, &gauges, error) && announce_warnings(options, stream, error);
    for (size_t i = 0; written && state && i < gauges.count; i++)
        written = add_sensor(plan, &gauges.items[i], options, state, stream, error);
    free(gauges.items);
    if (!written) {
        json_decref(state);
        return false;
    }
    fprintf(stream, "%s/state ", options->topic);
    return write_json(state, stream, error);
}
