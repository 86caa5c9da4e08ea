/* A plan from what is known now: scenarios, their lattice, and the future costs on it. It does not
 * depend on the batteries' levels, so a replay can make many at once. */
#ifndef SUNKEEP_SITE_PLANNER_PLANNER_H
#define SUNKEEP_SITE_PLANNER_PLANNER_H

#include "site/control/plan.h"
#include "site/planner/site_lattice.h"

enum { PLAN_LEVELS = 33 }; /* even levels of a battery, on which future costs are found */

struct site_plan {
    struct site_lattice lattice;
    struct plan *plan;
};

/* Fills a zeroed plan, which must be freed whether or not this succeeds. It can decide the tracked
 * stages. The request's step count is the least: a plan looks two days ahead, and further for
 * large batteries. With a `lattice_path` it plans on that lattice, and can decide all of it. */
bool site_plan_make(const struct site *site, struct lattice_request request,
                    const char *lattice_path, struct site_plan *plan, struct error *error);
void site_plan_free(struct site_plan *plan);

#endif
