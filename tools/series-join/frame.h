/* The steps and the clock of the joined table. */
#ifndef SUNKEEP_SERIES_JOIN_FRAME_H
#define SUNKEEP_SERIES_JOIN_FRAME_H

#include "series/site_table.h"
#include "tools/series-join/source.h"

struct join {
    struct site_table old; /* without steps if none was given */
    struct source *sources;
    size_t source_count;

    int step_minutes; /* 0 leaves it to the data */
    const char *zone;
    struct written_time now;
    bool has_now, skips_absurd;
};

/* Makes a table without columns that spans the old one and every source, once all are known to be
 * on one clock. An old table on a plain clock is first put on join->zone. */
bool frame_make(struct join *join, struct site_table *table, struct error *error);

/* A column of a table as a series, which shares its values. */
struct series column_as_series(const struct site_table *table, size_t column);

#endif
