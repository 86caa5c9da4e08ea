/* Simulates any model on paths through its own lattice. */
#ifndef SUNKEEP_POLICY_SIM_LATTICE_RUN_H
#define SUNKEEP_POLICY_SIM_LATTICE_RUN_H

#include "common/output.h"
#include "common/team.h"
#include "settings.h"
#include "solve/policy/policy.h"

bool lattice_run(struct team *team, const struct policy *policy,
                 const struct sim_settings *settings, struct output *output, struct error *error);

#endif
