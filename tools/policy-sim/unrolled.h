/* A policy whose lattice has a cycle, laid out as a long row of stages that share its memory. */
#ifndef SUNKEEP_POLICY_SIM_UNROLLED_H
#define SUNKEEP_POLICY_SIM_UNROLLED_H

#include "solve/policy/policy.h"

struct unrolled {
    struct policy policy; /* its lattice still counts as cyclic, so that nothing ends with it */
    double *discounts;    /* by stage: the factor on its costs */
};

/* A stage count of 0 goes on until what is left no longer matters. Free it even if this fails. */
bool unroll(struct unrolled *unrolled, const struct policy *policy, size_t stage_count,
            struct error *error);
void unrolled_free(struct unrolled *unrolled);

#endif
