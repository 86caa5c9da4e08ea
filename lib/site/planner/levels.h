/* A plan's step as levels, which an inverter can follow while the real load moves. Each is where
 * the worth of one more stored MWh passes a price of the step; see site-plan(1). */
#ifndef SUNKEEP_SITE_PLANNER_LEVELS_H
#define SUNKEEP_SITE_PLANNER_LEVELS_H

#include "site/planner/planner.h"

enum level_kind { CHARGE_TO, STORE_TO, HOLD, EXPORT_TO, LEVEL_KINDS };

struct store_levels {
    double mwh[LEVEL_KINDS];
};

struct levels {
    struct store_levels *stores;
    double *limit_mw; /* by source: the most to take from it, or give to it, unless load needs it */
    double *state;    /* that the step is expected to leave; its generators run */
    double *flows_mw; /* room for levels_follow */
};

bool levels_allocate(struct levels *levels, const struct storage_model *model, struct error *error);
void levels_free(struct levels *levels);

/* A stage of a plan that is yet to be seen. */
struct coming_stage {
    const struct site_plan *plan;
    size_t stage;
    const double *chances; /* of its nodes */
};

/* Works in `step`, which is left decided for the stage's mean conditions. */
bool levels_find(struct levels *levels, struct coming_stage coming, const double *incoming,
                 struct storage_step *step, struct error *error);

/* Decides a step, of any length, as an inverter that knows only the levels would. */
void levels_follow(struct levels *levels, const double *incoming, struct storage_step *step);

#endif
