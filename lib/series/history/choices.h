/* Which columns could hold the values, and which of them their names point to. */
#ifndef SUNKEEP_SERIES_HISTORY_CHOICES_H
#define SUNKEEP_SERIES_HISTORY_CHOICES_H

#include "series/history/time_columns.h"
#include "series/history/value_unit.h"

/* The columns that are still in the running. */
struct choices {
    struct channel *channel;
    const struct sample *sample;
    const struct time_columns *time;
    size_t *columns, count;
};

/* `columns` must have room for all of the sample's. */
void choices_list(struct choices *choices);
/* Narrows them to one, or refuses. */
bool choices_settle(struct choices *choices, struct pick *pick);
/* Fails, and lists them for --column. */
bool choices_refuse(const struct choices *choices, const char *problem);
/* Whether two columns have the same name and, in the sample, the same cells. */
bool choices_are_twins(const struct sample *sample, size_t column, size_t other);

#endif
