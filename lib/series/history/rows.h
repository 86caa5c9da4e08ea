/* The usual layout: a row for each step or each day, in one block or several. */
#ifndef SUNKEEP_SERIES_HISTORY_ROWS_H
#define SUNKEEP_SERIES_HISTORY_ROWS_H

#include "common/text/table.h"
#include "series/history/channel.h"

bool rows_read(struct table *table, struct channel *channels, size_t count);

#endif
