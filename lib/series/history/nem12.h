/* NEM12, the form in which Australian meters are downloaded (AEMO's Meter Data File Format). A
 * record 200 names a meter's channel, and each record 300 after it holds a day of values. */
#ifndef SUNKEEP_SERIES_HISTORY_NEM12_H
#define SUNKEEP_SERIES_HISTORY_NEM12_H

#include "common/text/table.h"
#include "series/history/channel.h"

/* Leaves the rows unread. */
bool nem12_detect(struct table *table);
bool nem12_read(struct table *table, struct channel *channels, size_t count);

#endif
