/* The two kinds of gap in a series of power that are filled. */
#ifndef SUNKEEP_SERIES_HISTORY_GAPS_H
#define SUNKEEP_SERIES_HISTORY_GAPS_H

#include "series/history/channel.h"
#include "series/history/series.h"

/* With zeros, if the channel is PV whose inverter logs nothing in the dark. */
void gaps_fill_nights(const struct channel *channel, struct series *series);
/* On a straight line. Returns how many of them reach between the two times. */
size_t gaps_fill_short(struct series *series, int64_t from, int64_t until);

#endif
