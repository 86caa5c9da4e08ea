/* Gives each reading its date, deciding over all files what single dates leave open. */
#ifndef SUNKEEP_SERIES_HISTORY_TIMES_DATES_H
#define SUNKEEP_SERIES_HISTORY_TIMES_DATES_H

#include "series/history/channel.h"

bool times_date(struct channel *channel);

#endif
