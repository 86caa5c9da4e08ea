/* --risk-weight and --risk-tail, each of which gives one value, or values by stage. */
#ifndef SDDP_TRAIN_RISK_FLAGS_H
#define SDDP_TRAIN_RISK_FLAGS_H

#include "common/options.h"
#include "solve/policy/policy.h"

/* Each value holds from its stage up to the next one's. Zeroed, the flag is absent. */
struct values_by_stage {
    size_t count;
    size_t stages[MAX_REPEATS];
    double values[MAX_REPEATS];
};

struct risk_flags {
    struct values_by_stage weight, tail;
};

/* A flag's parser for "0.5", "0;0.2;0.5" or "0;13:0.5". */
bool parse_shares_by_stage(const char *text, void *values, struct error *error);
/* Whether the flags ask for any aversion. A tail of 0 does so by itself. */
bool risk_flags_are_averse(const struct risk_flags *flags);
/* Sets the policy's risk profile; or if it is resumed, checks that the flags agree with it. */
bool risk_flags_apply(const struct risk_flags *flags, bool resumed, struct policy *policy,
                      struct error *error);

#endif
