/* Clock changes: finds them, takes them out of the times, and puts them back. */
#ifndef SUNKEEP_SERIES_HISTORY_TIMES_CLOCK_H
#define SUNKEEP_SERIES_HISTORY_TIMES_CLOCK_H

#include "series/history/channel.h"

/* Whether some country's clocks jump by these seconds at such a time. */
bool clock_may_change(int64_t time, int64_t jump);

/* Sorts the readings, which are in the file's order, onto the even axis. */
bool clock_even_out(struct channel *channel);
/* The clock that the result is to show: --to-zone, or else the file's own. */
bool clock_of_result(const struct channel *channel, struct zone *zone);
/* Moves intervals from the even axis to that clock, where an hour may be skipped or come twice. */
void clock_restore(struct channel *channel, const struct zone *zone);

#endif
