/* The best caps on the peaks for one month of a known path. As nothing is learnt on the way, they
 * can be chosen at its start, and each choice is a recursion with a single cell. */
#ifndef SUNKEEP_SITE_CONTROL_MONTH_SEARCH_H
#define SUNKEEP_SITE_CONTROL_MONTH_SEARCH_H

#include "site/control/site_modes.h"

struct month {
    const struct mode_model *path;
    size_t first, count;           /* its stages */
    const struct piecewise *after; /* by mode: the cost of the later months; NULL for none */
};

/* Lowers `values`, one for each mode, to the cost of this month and the later ones by the level
 * that it starts at. They are least near the state `likely`. */
bool month_values(const struct month *month, struct mode_state likely, struct piecewise *values,
                  struct error *error);

/* Fills zeroed futures with the best from that state. Their stage 1 is the month's first. */
bool month_futures(const struct month *month, struct mode_state start, struct futures *futures,
                   struct error *error);

#endif
