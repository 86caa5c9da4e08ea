/* Finds the columns that give the rows their times. */
#ifndef SUNKEEP_SERIES_HISTORY_TIME_SEARCH_H
#define SUNKEEP_SERIES_HISTORY_TIME_SEARCH_H

#include "series/history/time_columns.h"

/* The slots are to be freed in any case. */
bool time_columns_find(struct time_columns *columns, const struct sample *sample,
                       struct error *error);

#endif
