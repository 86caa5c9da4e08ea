/* Chooses the column that holds a channel's values. */
#ifndef SUNKEEP_SERIES_HISTORY_VALUE_COLUMN_H
#define SUNKEEP_SERIES_HISTORY_VALUE_COLUMN_H

#include "series/history/time_columns.h"
#include "series/history/value_unit.h"

/* In a later block or file, the pick follows the column's name. If --column names none here, the
 * pick's column is NOT_FOUND, and the error says so in case no other block has it either. */
bool value_column_choose(struct channel *channel, const struct sample *sample,
                         const struct time_columns *time, struct pick *pick);

#endif
