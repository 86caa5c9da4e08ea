/* Finds the resets of a counter that starts again by the clock, each day or hour. */
#ifndef SUNKEEP_SERIES_HISTORY_COUNTER_RESETS_H
#define SUNKEEP_SERIES_HISTORY_COUNTER_RESETS_H

#include "series/history/channel.h"

/* While a counter's readings are cleaned, their `seconds` say how each follows the one before. */
enum { AFTER_RESET = -1, AFTER_REPLACEMENT = -2 };

/* Marks readings as AFTER_RESET, even where a large load hides the fall. No load is above
 * `highest_rate`, in energy a second. Warns where a reset was due and may not have come. */
bool counter_mark_resets(const struct source *source, struct reading *readings, size_t count,
                         double highest_rate);

bool passes_midnight(const struct reading *from, const struct reading *to);

#endif
