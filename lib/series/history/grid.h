/* The last stage: lays the intervals on steps of one length, adds the channels, and fills what
 * gaps may be filled. */
#ifndef SUNKEEP_SERIES_HISTORY_GRID_H
#define SUNKEEP_SERIES_HISTORY_GRID_H

#include "series/history/channel.h"
#include "series/history/series.h"

/* Counts the short gaps that it fills. */
bool grid_lay(struct channel *channels, size_t count, struct series *series, size_t *filled_gaps);

#endif
