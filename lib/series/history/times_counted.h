/* Times that a file only counts: numbered hours or periods, and bare values. */
#ifndef SUNKEEP_SERIES_HISTORY_TIMES_COUNTED_H
#define SUNKEEP_SERIES_HISTORY_TIMES_COUNTED_H

#include "series/history/channel.h"

bool times_count_periods(struct channel *channel);
bool times_count_rows(struct channel *channel);

#endif
