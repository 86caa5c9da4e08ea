/* Finds whether a column holds power, energy or prices, and in which unit. */
#ifndef SUNKEEP_SERIES_HISTORY_VALUE_UNIT_H
#define SUNKEEP_SERIES_HISTORY_VALUE_UNIT_H

#include "series/history/channel.h"
#include "series/history/sample.h"

/* Where a channel's values stand in the present block. Columns may be NOT_FOUND. */
struct pick {
    size_t column;
    size_t twin; /* has the same name, and must have the same values */
    size_t unit_column;
    const struct unit *unit; /* the column's, or NULL */
    size_t quality_column;
};

bool caption_is_price(const char *caption);
/* Whether a title such as "Spot prices in EUR/MWh" speaks for the columns that name nothing. */
bool titles_say_price(const struct sample *sample);

/* Sets the pick's unit or its column of units, and whether the channel is a price. `caption` is
 * where a unit may stand. Refuses another quantity than is wanted. */
bool value_unit_find(struct channel *channel, const struct sample *sample, const char *caption,
                     struct pick *pick);
/* The unit in a cell such as "kWh" or "Import (kW)". */
bool value_unit_of_cell(struct channel *channel, const char *text, size_t line,
                        const struct unit **unit);
/* The unit that a title or footnote gives for the column of that name, or NULL. */
const struct unit *value_unit_in_note(const char *name, const char *const *fields, size_t count);

#endif
