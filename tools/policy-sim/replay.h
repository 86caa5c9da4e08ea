/* Runs a storage system on given net load instead of on its lattice. */
#ifndef SUNKEEP_POLICY_SIM_REPLAY_H
#define SUNKEEP_POLICY_SIM_REPLAY_H

#include "common/output.h"
#include "common/team.h"
#include "settings.h"
#include "solve/policy/policy.h"

/* One policy, or several that share the days of the year between them. */
struct policy_set {
    size_t count;
    struct policy *policies;
    const char **names;
};

bool replay_run(struct team *team, const struct policy_set *set,
                const struct sim_settings *settings, struct output *output, struct error *error);

#endif
