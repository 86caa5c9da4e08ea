/* What the readers of the services share. A new service is a file and a line in feed.c. */
#ifndef SUNKEEP_SERIES_FEEDS_SERVICE_H
#define SUNKEEP_SERIES_FEEDS_SERVICE_H

#include "series/feeds/feed.h"

#include <jansson.h>

enum { HOUR_SECONDS = 3600 };

/* The state of reading one file. */
struct feed_reader {
    const struct feed_request *request;
    struct feed *feed;
    struct error *error;
    size_t entries_offered; /* on all pages together, if the service says so */
    bool has_more_pages;
    bool has_percentile; /* the values are the percentile that was asked for */
};

struct service {
    const char *name;
    bool (*recognises)(json_t *reply);
    bool (*read)(struct feed_reader *reader, json_t *reply);
    const char *advice_if_empty;
};

extern const struct service SOLCAST, FORECAST_SOLAR, NORD_POOL, TIBBER, AWATTAR, OCTOPUS,
    HOME_ASSISTANT;

/* The string at `key`, or "". `object` may be any value, or NULL. */
const char *entry_text(const json_t *object, const char *key);
/* The number at `key`, which may be written as a string; null is NaN. */
bool entry_value(struct feed_reader *reader, const json_t *entry, const char *key, double *value);
/* Sets the reading's time and offset from ISO 8601, or from seconds or milliseconds since 1970. */
bool entry_time(struct feed_reader *reader, const json_t *entry, const char *key,
                struct feed_reading *reading);
bool reading_set_time(struct feed_reader *reader, const char *text, struct feed_reading *reading);
/* The same, and the length. */
bool entry_interval(struct feed_reader *reader, const json_t *entry, const char *start_key,
                    const char *end_key, struct feed_reading *reading);

/* Settles feed->column among the keys of `choices`: the one asked for, else `usual`, else the only
 * one. A later reply keeps the choice. `what` names a choice in messages. */
bool feed_choose_column(struct feed_reader *reader, json_t *choices, const char *usual,
                        const char *what);
/* Refuses a unit other than that of earlier entries. */
bool feed_set_unit(struct feed_reader *reader, const char *unit);
bool feed_add(struct feed_reader *reader, struct feed_reading reading);

/* By time, and then by length. */
void feed_sort(struct feed *feed);
/* Sorts the readings, drops repeats, and cuts intervals to one length. */
bool feed_put_in_order(struct feed_reader *reader);

#endif
