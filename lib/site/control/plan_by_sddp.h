/* The future costs of a plan for a site that has more than one continuous state. */
#ifndef SUNKEEP_SITE_CONTROL_PLAN_BY_SDDP_H
#define SUNKEEP_SITE_CONTROL_PLAN_BY_SDDP_H

#include "site/control/plan.h"
#include "solve/policy/futures.h"

/* Fills zeroed futures with cuts. The last stage's hold the end value. */
bool plan_by_sddp(struct futures *futures, const struct storage_model *model,
                  const struct lattice *lattice, const struct plan_settings *settings,
                  struct error *error);

#endif
