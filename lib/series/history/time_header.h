/* Tables whose header holds the dates. Each row is then a sensor, as in Home Assistant's energy
 * download, or a time of day. */
#ifndef SUNKEEP_SERIES_HISTORY_TIME_HEADER_H
#define SUNKEEP_SERIES_HISTORY_TIME_HEADER_H

#include "common/text/table.h"
#include "series/history/channel.h"

/* The line of such a header, or 0. Leaves the rows unread. */
size_t time_header_detect(struct table *table);
bool time_header_read(struct table *table, size_t line, struct channel *channels, size_t count);

#endif
