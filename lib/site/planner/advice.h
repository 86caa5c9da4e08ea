/* What to tell a site now: the expected course of the coming steps, and levels to follow. */
#ifndef SUNKEEP_SITE_PLANNER_ADVICE_H
#define SUNKEEP_SITE_PLANNER_ADVICE_H

#include "site/planner/site.h"

struct advice_request {
    int64_t at;               /* the first step, which may lie past the table's end */
    size_t step_count;        /* rows wanted; a given lattice may have fewer */
    const double *state;      /* at the start of that step, like model->initial_state */
    const char *lattice_path; /* replaces the planner's own lattice; or NULL */
    uint64_t seed;
    bool overdue_only; /* no warning of prices and limits that are not due to be published yet */
};

/* The columns are NAME.price for each generator, import and export; load_mw and pv_mw (with wind);
 * the trajectory columns; for each battery NAME.stored_p10_mwh, NAME.stored_p90_mwh and the four
 * levels; for each switched generator NAME.sets_to_run; and for each import with a peak charge
 * NAME.limit_mw. */
struct advice {
    size_t step_count;
    struct names columns;
    double *values;         /* a row per step, from `at` on */
    struct names warnings;  /* of what had to be estimated */
    struct lattice lattice; /* that was planned on */
};

/* Fills an advice that is zeroed but for any warnings. It must be freed whether or not this
 * succeeds. Prints nothing. */
bool advice_make(const struct site *site, const struct advice_request *request,
                 struct advice *advice, struct error *error);
void advice_free(struct advice *advice);

#endif
