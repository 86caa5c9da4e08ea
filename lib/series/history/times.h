/* The second stage: gives each reading the start and length of its interval, on a time axis that
 * runs evenly through clock changes. */
#ifndef SUNKEEP_SERIES_HISTORY_TIMES_H
#define SUNKEEP_SERIES_HISTORY_TIMES_H

#include "series/history/channel.h"

/* Dates the readings, decides whether times are starts or ends, and sorts them onto that axis. */
bool times_arrange(struct channel *channel);
/* Finds the step and the intervals, and refuses a mixture of series. A counter's readings stay
 * mere moments. */
bool times_measure(struct channel *channel);

#endif
