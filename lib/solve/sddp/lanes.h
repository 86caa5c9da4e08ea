/* A stage's nodes in lanes, each of which has one solver and runs on one thread at a time. Nodes
 * with the same future go through a solver in turn, the likest next, so that each solve starts
 * nearly finished. Lanes do not depend on the number of threads, so neither do results. */
#ifndef SUNKEEP_SOLVE_SDDP_LANES_H
#define SUNKEEP_SOLVE_SDDP_LANES_H

#include "solve/policy/policy.h"

struct lanes {
    size_t count;
    size_t *nodes; /* lane k has nodes[start[k]] up to nodes[start[k + 1]] */
    size_t *start;
    size_t *of_node;
};

/* Release lanes->nodes with free(). */
bool lanes_arrange(struct lanes *lanes, const struct policy *policy, size_t stage,
                   struct error *error);

#endif
