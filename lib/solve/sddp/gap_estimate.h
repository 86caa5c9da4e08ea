/* The policy's cost less the bound, measured with little noise.
 *
 * A node's Bellman residual at a state is the expected optimum of the next stage there, less the
 * node's own cuts. Along a path the residuals telescope: their sum has exactly the gap as its
 * mean, and hardly any of the variance of the path's cost. */
#ifndef SUNKEEP_SOLVE_SDDP_GAP_ESTIMATE_H
#define SUNKEEP_SOLVE_SDDP_GAP_ESTIMATE_H

#include "common/moments.h"
#include "solve/sddp/node_solvers.h"

/* Adds `path_count` new paths, or fewer if time is up: their summed residuals as x, and their
 * stages' absolute costs as y. The cuts must not have changed since the sample's first path. */
bool sample_gap(const struct node_solvers *nodes, size_t path_count, struct random *random,
                struct moments *sample, struct error *error);

#endif
