/* Times, values and the choice of a column, as every service's reader needs them. */
#include "series/feeds/service.h"

#include "common/memory.h"
#include "common/names.h"
#include "common/text/number.h"
#include "common/written_time.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

/* 1980 and 2200: a time outside them is a fault, or in another unit. */
static const double EARLIEST_SECOND = 315532800, LATEST_SECOND = 7258118400;
static const double LARGEST_VALUE = 1e15;
enum { MAX_INTERVAL_DAYS = 400 };

const char *entry_text(const json_t *object, const char *key)
{
    const char *text = json_string_value(json_object_get(object, key));
    return text ? text : "";
}

bool entry_value(struct feed_reader *reader, const json_t *entry, const char *key, double *value)
{
    const json_t *field = json_object_get(entry, key);
    *value = json_is_null(field) ? NAN : json_number_value(field);
    enum number_form form = json_is_string(field)
                                ? number_parse(json_string_value(field), DECIMAL_POINT, value)
                                : NUMBER_INVALID;
    if (!json_is_null(field) && !json_is_number(field) &&
        (form == NUMBER_INVALID || strchr(json_string_value(field), ',')))
        return fail(reader->error, "an entry has no number at '%.60s'", key);
    return !(fabs(*value) > LARGEST_VALUE) ||
           fail(reader->error, "'%.60s' is %g, which cannot be true", key, *value);
}

static bool set_time(struct feed_reader *reader, double seconds, struct written_time written,
                     struct feed_reading *reading)
{
    struct feed *feed = reader->feed;
    if (!(seconds >= EARLIEST_SECOND && seconds <= LATEST_SECOND))
        return fail(reader->error, "a time lies outside the years 1980 to 2199");
    if (feed->count && feed->has_offsets != written.has_offset)
        return fail(reader->error, "some times have a UTC offset and some have none");
    feed->has_offsets = written.has_offset;
    reading->time = (int64_t)seconds;
    reading->offset_minutes = (int16_t)written.offset_minutes;
    return true;
}

static bool set_unix_time(struct feed_reader *reader, double count, struct feed_reading *reading)
{
    return set_time(reader, count > LATEST_SECOND ? count / 1000 : count,
                    (struct written_time){.has_offset = true}, reading);
}

bool reading_set_time(struct feed_reader *reader, const char *text, struct feed_reading *reading)
{
    if (*text && !text[strspn(text, "0123456789")])
        return set_unix_time(reader, strtod(text, NULL), reading);
    struct written_time time;
    if (!written_time_parse(text, &time) || !strchr(text, ':'))
        return fail(reader->error, "'%.60s' is not a time in the form of ISO 8601", text);
    return set_time(reader, (double)(written_time_instant(time) * 60 + time.second), time, reading);
}

bool entry_time(struct feed_reader *reader, const json_t *entry, const char *key,
                struct feed_reading *reading)
{
    const json_t *field = json_object_get(entry, key);
    if (json_is_number(field))
        return set_unix_time(reader, json_number_value(field), reading);
    return json_is_string(field) ? reading_set_time(reader, json_string_value(field), reading)
                                 : fail(reader->error, "an entry has no time at '%s'", key);
}

bool entry_interval(struct feed_reader *reader, const json_t *entry, const char *start_key,
                    const char *end_key, struct feed_reading *reading)
{
    struct feed_reading end;
    if (!entry_time(reader, entry, start_key, reading) || !entry_time(reader, entry, end_key, &end))
        return false;
    int64_t seconds = end.time - reading->time;
    if (seconds <= 0 || seconds > (int64_t)MAX_INTERVAL_DAYS * 24 * HOUR_SECONDS)
        return fail(reader->error, "an entry's '%s' is not within %d days after its '%s'", end_key,
                    MAX_INTERVAL_DAYS, start_key);
    reading->seconds = (int)seconds;
    return true;
}

static bool can_be_chosen(const json_t *value)
{
    return json_is_number(value) || json_is_null(value) || json_is_array(value);
}

bool feed_choose_column(struct feed_reader *reader, json_t *choices, const char *usual,
                        const char *what)
{
    struct feed *feed = reader->feed;
    if (*feed->column)
        return true;
    const char *wanted = reader->request->column ? reader->request->column : usual;
    const char *chosen = NULL;
    char list[600] = "";
    size_t count = 0;
    for (void *at = json_object_iter(choices); at; at = json_object_iter_next(choices, at)) {
        const char *key = json_object_iter_key(at);
        const json_t *value = json_object_iter_value(at);
        if (wanted ? spelled_alike(key, wanted) : can_be_chosen(value))
            chosen = key;
        if (can_be_chosen(value))
            snprintf(list + strlen(list), sizeof list - strlen(list), "%s%.80s",
                     count++ ? ", " : "", key);
    }
    if (!count && !chosen)
        return fail(reader->error, "the reply is empty: its entries have no values");
    if (!wanted && count > 1)
        return fail(reader->error, "there is more than one %s: %s; choose with --column", what,
                    list);
    if (!chosen)
        return fail(reader->error, "there is no %s '%.80s', only %s; choose with --column", what,
                    wanted, list);
    snprintf(feed->column, sizeof feed->column, "%s", chosen);
    return true;
}

bool feed_set_unit(struct feed_reader *reader, const char *unit)
{
    struct feed *feed = reader->feed;
    if (*feed->unit && strncasecmp(feed->unit, unit, sizeof feed->unit - 1) != 0)
        return fail(reader->error,
                    "the unit changes from '%s' to '%.30s'; fetch each period by itself",
                    feed->unit, unit);
    snprintf(feed->unit, sizeof feed->unit, "%s", unit);
    const char *per = strchr(unit, '/');
    feed->is_price = per && strcasestr(per, "Wh");
    return true;
}

bool feed_add(struct feed_reader *reader, struct feed_reading reading)
{
    struct feed *feed = reader->feed;
    if (feed->count == MAX_FEED_READINGS)
        return fail(reader->error, "more than the limit of %d values; ask for a shorter period",
                    MAX_FEED_READINGS);
    if (!RESERVE(&feed->readings, &feed->capacity, feed->count + 1, reader->error))
        return false;
    feed->readings[feed->count++] = reading;
    return true;
}
