/* What looks wrong only when series lie side by side: their sizes, their clocks and their dates. */
#ifndef SUNKEEP_SERIES_JOIN_CHECKS_H
#define SUNKEEP_SERIES_JOIN_CHECKS_H

#include "tools/series-join/frame.h"

/* Holds a source's values, laid on the table's steps, against what the table has so far, and warns.
 * Under join->skips_absurd, odd values become unknown instead, and an odd series is an error. */
bool check_new_values(const struct join *join, const struct source *source,
                      const struct site_table *table, double *fresh, struct error *error);
/* Warns of the joined table's columns that do not fit each other, if a source has a part in it. */
void check_joined_columns(const struct join *join, const struct site_table *table);

#endif
