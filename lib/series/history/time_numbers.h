/* Finds dates and times of day that are written as plain numbers. */
#ifndef SUNKEEP_SERIES_HISTORY_TIME_NUMBERS_H
#define SUNKEEP_SERIES_HISTORY_TIME_NUMBERS_H

#include "series/history/time_columns.h"
#include "series/history/words.h"

bool has_other_numbers(const struct sample *sample, size_t column);
/* Year, month and day, or the day of the year, each in a column. */
void find_date_parts(struct time_columns *columns, const struct sample *sample);
/* Hours and minutes, or the number of a period within the day. */
void find_clock_numbers(struct time_columns *columns, const struct sample *sample);

#endif
