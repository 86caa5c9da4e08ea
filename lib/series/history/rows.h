/* The usual layout: a row for each step or each day, in one block or several. */
#ifndef SUNKEEP_SERIES_HISTORY_ROWS_H
#define SUNKEEP_SERIES_HISTORY_ROWS_H

#include "common/text/table.h"
#include "series/history/channel.h"

bool rows_read(struct table *table, struct channel *channels, size_t count);

/* For the other layouts: offers each remaining row to each channel, which must end up with one
 * series. `mixture` is the problem if it does not. */
typedef bool row_taker(void *context, size_t channel, const struct table_row *row);
bool rows_offer(struct table *table, struct channel *channels, size_t count, row_taker *take,
                void *context, const char *mixture);

#endif
