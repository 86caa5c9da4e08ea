/* Meters that count energy up, for ever or from a reset, and their faults. */
#ifndef SUNKEEP_SERIES_HISTORY_COUNTER_H
#define SUNKEEP_SERIES_HISTORY_COUNTER_H

#include "series/history/channel.h"

/* Each reading becomes the energy from its time to the next one's, so that none is lost. */
bool counter_take_differences(struct channel *channel);

#endif
