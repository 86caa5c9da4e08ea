/* Reads the cell that holds a reading's value, in any layout. */
#ifndef SUNKEEP_SERIES_HISTORY_CELL_VALUE_H
#define SUNKEEP_SERIES_HISTORY_CELL_VALUE_H

#include "common/text/table.h"
#include "series/history/channel.h"

/* A row of a table, with what is known of it. */
struct data_row {
    struct table *table;
    const struct table_row *row;
    const struct unit *unit; /* NULL if unknown; a cell such as "1.2 kW" has its own */
    uint16_t label;
    const char *quality; /* of the value, or NULL */
};

bool cell_value_add(struct channel *channel, const struct data_row *data, size_t column,
                    const struct stamp *stamp);

#endif
