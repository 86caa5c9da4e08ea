/* The policy's cost, measured with little noise.
 *
 * A node's Bellman residual at a state is the expected optimum of the next stage there, less the
 * node's own cuts. Along a path the residuals telescope: with the first stage's optimum, their sum
 * has exactly the policy's cost as its mean, and hardly any of the variance of the path's cost. */
#ifndef SUNKEEP_SOLVE_SDDP_GAP_ESTIMATE_H
#define SUNKEEP_SOLVE_SDDP_GAP_ESTIMATE_H

#include "common/moments.h"
#include "solve/sddp/backward_pass.h"

struct gap_plan {
    size_t paths, batch;
    double share; /* of the steps: the residual is measured at these, and weighted up */
};

/* About the precision of `paths` paths. Long or wide paths are measured in part.
 */
struct gap_plan gap_plan(const struct node_solvers *nodes, size_t paths);
double gap_plan_solves(const struct node_solvers *nodes, struct gap_plan plan);
/* As much of the plan as that many solves allow. */
struct gap_plan gap_plan_within(const struct node_solvers *nodes, struct gap_plan plan,
                                double solves);

/* Zeroed, it is empty. */
struct gap_sample {
    struct moments paths; /* their costs as x, and their stages' absolute costs as y */
    struct moments plain; /* the sums of their stages' costs, without the residuals' help */
    /* Sampling ends where the policy leaves a state from which some next node is infeasible. */
    bool infeasible;
    size_t stage;
    double state[MAX_STATES];
};

/* If the run is cut short, the sample keeps the batches that were finished. */
bool sample_gap(const struct backward_pass *cuts, struct gap_plan plan, struct random *random,
                struct gap_sample *sample, struct error *error);

#endif
