/* Lays the old table and then each source on the steps of the new one. */
#ifndef SUNKEEP_SERIES_JOIN_MERGE_H
#define SUNKEEP_SERIES_JOIN_MERGE_H

#include "tools/series-join/frame.h"

/* `table` is the frame. */
bool merge_all(const struct join *join, struct site_table *table, struct error *error);
/* Keeps the steps between two local times, less empty rows at either end. */
bool merge_crop(struct site_table *table, struct optional_time from, struct optional_time until,
                struct error *error);

#endif
