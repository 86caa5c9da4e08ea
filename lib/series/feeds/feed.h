/* The JSON replies of forecast, price and metering services; see sunkeep-feeds(5). */
#ifndef SUNKEEP_SERIES_FEEDS_FEED_H
#define SUNKEEP_SERIES_FEEDS_FEED_H

#include "common/error.h"

#include <stdint.h>
#include <stdlib.h>

enum { MAX_FEED_BYTES = 64 << 20, MAX_FEED_READINGS = 2000000 };

enum feed_quantity { FEED_POWER_OR_PRICE, FEED_POWER, FEED_PRICE };

/* Zeroed, it asks for the reply's main values. */
struct feed_request {
    enum feed_quantity quantity; /* a reply of the other one is refused */
    const char *column;          /* a field, a price area or an entity */
    int percentile;              /* 10 or 90 for that bound of a forecast */
    int64_t asked_at; /* UTC seconds, or 0: a log of changes is known to be whole until then */
};

enum feed_form {
    FEED_INTERVALS, /* mean power or a price; all of one length, which divides an hour */
    FEED_STATES,    /* each value holds until the next */
    FEED_METER,     /* readings of an energy meter that counts up */
};

struct feed_reading {
    int64_t time;           /* the start, in seconds since 1970: UTC, if the feed has offsets */
    int seconds;            /* of an interval */
    int16_t offset_minutes; /* as written */
    double value;           /* NaN where the service has none */
};

struct feed {
    const char *service;
    char column[128];
    char unit[32]; /* such as "kW", "Wh", "/MWh", "c/kWh" or "EUR/kWh"; empty if not stated */
    bool is_price;
    enum feed_form form;
    bool has_offsets;
    char zone[64];                 /* without offsets: the clock's name, if the reply gives it */
    struct feed_reading *readings; /* oldest first, each time once */
    size_t count, capacity;
};

/* `text` is one reply, or several of one service in a row. `file` is for messages. One page of
 * several is read, with a warning. The feed is to be freed in any case. */
bool feed_read(const char *text, const char *file, const struct feed_request *request,
               struct feed *feed, struct error *error);

static inline void feed_free(struct feed *feed)
{
    free(feed->readings);
    *feed = (struct feed){.readings = NULL};
}

#endif
