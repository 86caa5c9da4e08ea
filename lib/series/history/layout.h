/* The first stage: turns a file's cells into the readings of each channel. Their dates are still
 * as written, and their values in the file's unit. */
#ifndef SUNKEEP_SERIES_HISTORY_LAYOUT_H
#define SUNKEEP_SERIES_HISTORY_LAYOUT_H

#include "common/text/table.h"
#include "series/history/channel.h"

/* Both add to what the channels have from other files. */
bool layout_read_table(struct table *table, struct channel *channels, size_t count);
bool layout_read_feed(const char *json, struct channel *channel);

#endif
