/* The last check: says what was read, and warns of what is hard to believe. */
#ifndef SUNKEEP_SERIES_HISTORY_CHECK_H
#define SUNKEEP_SERIES_HISTORY_CHECK_H

#include "series/history/channel.h"
#include "series/history/series.h"

void check_and_report(const struct channel *channels, size_t count, const struct series *series,
                      size_t filled_gaps);

#endif
