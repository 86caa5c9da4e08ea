/* What a user should be told of a site and of a plan, as lists of sentences. */
#ifndef SUNKEEP_SITE_PLANNER_WARNINGS_H
#define SUNKEEP_SITE_PLANNER_WARNINGS_H

#include "site/planner/site.h"

/* With less history than this, plans are rough. */
enum { WANTED_HISTORY_DAYS = 14 };

/* Adds to site->warnings the columns that look to be in another unit or on another clock, and gives
 * notice of the system's own slips. These read the whole table, and change no decision. */
bool site_find_slips(struct site *site, struct error *error);

/* Adds what a plan of `step_count` steps has to estimate. Refuses one that knows no load at all. */
bool site_find_estimates(const struct site *site, const struct knowledge *known, size_t step_count,
                         bool overdue_only, struct names *warnings, struct error *error);

#endif
