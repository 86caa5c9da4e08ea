/* The forward pass: the present policy along the visits, which yields trial points and costs. */
#ifndef SUNKEEP_SOLVE_SDDP_FORWARD_PASS_H
#define SUNKEEP_SOLVE_SDDP_FORWARD_PASS_H

#include "solve/sddp/node_solvers.h"
#include "solve/sddp/visits.h"

/* With `explorer`, the visits of probability 0 now and then jump to a random state. */
bool forward_pass(const struct node_solvers *nodes, struct visits *visits, struct random *explorer,
                  struct error *error);

/* The probability-weighted cost of the paths, and the same for their stages' absolute costs. */
double forward_mean_cost(const struct visits *visits);
double forward_cost_scale(const struct visits *visits);

#endif
