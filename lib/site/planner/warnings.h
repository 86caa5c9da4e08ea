/* What a user should be told of a site and of a plan, as lists of sentences. */
#ifndef SUNKEEP_SITE_PLANNER_WARNINGS_H
#define SUNKEEP_SITE_PLANNER_WARNINGS_H

#include "site/planner/site.h"

/* With less history than this, plans are rough. */
enum { WANTED_HISTORY_DAYS = 14 };

/* Adds to site->warnings the columns that look to be in another unit or on another clock, and gives
 * notice of the system's own slips. These read the whole table, and change no decision. */
void site_find_slips(struct site *site);

/* These add what a plan has to estimate before the step `end`. The first refuses one that knows no
 * load at all, and the second leaves out the columns that are marked as `given`, or that lack only
 * the last `excused` steps. */
bool site_check_powers(const struct knowledge *known, int64_t end, struct names *warnings,
                       struct error *error);
void site_check_prices(const struct site *site, const struct knowledge *known, int64_t end,
                       int64_t excused, const bool *given, struct names *warnings);

#endif
