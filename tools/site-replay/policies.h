/* The policies that a replay can run. */
#ifndef SUNKEEP_SITE_REPLAY_POLICIES_H
#define SUNKEEP_SITE_REPLAY_POLICIES_H

#include "planned.h"

enum policy_kind {
    POLICY_SDDP,
    POLICY_MPC,
    POLICY_GREEDY,
    POLICY_CYCLE_CHARGING,
    POLICY_PEAK_SHAVING,
    POLICY_NO_BATTERY,
    POLICY_FORESIGHT,
    POLICY_COUNT
};

struct policy_list {
    size_t count;
    enum policy_kind items[POLICY_COUNT];
};

/* Reads "sddp,greedy" into a policy_list; fits struct flag's parse. */
bool policies_parse(const char *text, void *target, struct error *error);

/* Runs the policy through the whole period. */
bool policy_replay(enum policy_kind policy, struct replay *replay, const struct planning *planning,
                   struct error *error);

#endif
