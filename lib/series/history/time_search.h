/* Finds the columns that give the rows their times. */
#ifndef SUNKEEP_SERIES_HISTORY_TIME_SEARCH_H
#define SUNKEEP_SERIES_HISTORY_TIME_SEARCH_H

#include "series/history/time_columns.h"

/* The slots are to be freed in any case. */
bool time_columns_find(struct time_columns *columns, const struct sample *sample,
                       struct column_range table, struct error *error);
/* Whether the column could give the dates of a table, as the column `key` does. */
bool time_columns_may_start(const struct sample *sample, size_t column, size_t key);

#endif
