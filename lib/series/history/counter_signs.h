/* Tells a meter's readings from values that stand by themselves. */
#ifndef SUNKEEP_SERIES_HISTORY_COUNTER_SIGNS_H
#define SUNKEEP_SERIES_HISTORY_COUNTER_SIGNS_H

#include "series/history/channel.h"

bool counter_recognise(const struct channel *channel);
/* Whether the values fall more often than resets and glitches explain. */
bool counter_runs_back(const struct channel *channel, size_t *falls);

#endif
