/* Files with a day per row and a column per step. */
#ifndef SUNKEEP_SERIES_HISTORY_DAY_ROWS_H
#define SUNKEEP_SERIES_HISTORY_DAY_ROWS_H

#include "series/history/time_columns.h"

/* If the file is one, sets the slots and the clock's form. */
bool day_rows_find(struct time_columns *columns, const struct sample *sample, struct error *error);

#endif
