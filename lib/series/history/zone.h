/* A clock's offset from UTC through the years, from the system's time zone database. */
#ifndef SUNKEEP_SERIES_HISTORY_ZONE_H
#define SUNKEEP_SERIES_HISTORY_ZONE_H

#include "common/error.h"

#include <stdint.h>

/* Times and offsets are in seconds here. */
struct zone_rule {
    int64_t from_utc;
    int offset;
};

struct zone {
    struct zone_rule *rules;
    size_t count, capacity;
};

/* Accepts UTC, an offset such as UTC+1 or -08:00, and a name such as Europe/Paris. */
bool zone_check_name(const char *name, struct error *error);
/* The rules from `first` to `last`. Changes TZ for a moment, so no other thread may run. */
bool zone_load(struct zone *zone, const char *name, int64_t first, int64_t last,
               struct error *error);
/* Rules must be added in order, the first from INT64_MIN. */
bool zone_add_rule(struct zone *zone, int64_t from_utc, int offset, struct error *error);
void zone_free(struct zone *zone);

int zone_offset_at(const struct zone *zone, int64_t utc);
/* The offset in force when the clock shows `local`; `again` picks the second pass through an hour
 * that comes twice. False if the clock skips that time. */
bool zone_offset_of_local(const struct zone *zone, int64_t local, bool again, int *offset);

#endif
