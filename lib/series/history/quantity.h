/* The third stage: turns each reading's value into mean MW over its interval, or money per MWh.
 * Its first two steps come early, since the times depend on what they find. */
#ifndef SUNKEEP_SERIES_HISTORY_QUANTITY_H
#define SUNKEEP_SERIES_HISTORY_QUANTITY_H

#include "series/history/channel.h"

/* Assumes a unit if none was found, and takes -9999 and the like for missing. */
void quantity_prepare(struct channel *channel);
/* For readings that are in order: refuses a counter that is not read as one, and the reverse. */
bool quantity_check_form(struct channel *channel);
bool quantity_convert(struct channel *channel);

#endif
