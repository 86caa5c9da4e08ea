/* Reads a history from the files that people really have; see sunkeep-history(5).
 *
 * It takes four stages and a check, which share nothing but the channels of channel.h:
 *   layout.h    cells to readings: which rows are data, which cells are time and value
 *   times.h     readings to intervals: dates, order, clock and step
 *   quantity.h  counters and energy to mean MW, and prices to money per MWh
 *   grid.h      intervals to even steps: sums, gaps and resampling
 *   check.h     says what was read, and warns if it is hard to believe */
#ifndef SUNKEEP_SERIES_HISTORY_HISTORY_H
#define SUNKEEP_SERIES_HISTORY_HISTORY_H

#include "common/text/table.h"
#include "series/history/history_options.h"
#include "series/history/series.h"

/* Reads the files, tables or feeds, as one series, and says in a notice what it understood. */
bool history_load(const char *const *paths, size_t count, const struct history_options *options,
                  struct series *series, struct error *error);
/* The same for the rest of a table that is open. */
bool history_read(struct table *table, const struct history_options *options, struct series *series,
                  struct error *error);

#endif
