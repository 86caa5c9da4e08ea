/* The strategies that solve an LP of the present node: sddp, mpc, expected-value, and greedy
 * where there is no rule for it.
 *
 * A batch moves through the lattice stage by stage. Each node keeps its own warm-started solver
 * and meets its paths in their order, so neither threads nor later paths change a decision. */
#ifndef SUNKEEP_POLICY_SIM_BY_NODE_H
#define SUNKEEP_POLICY_SIM_BY_NODE_H

#include "batch.h"
#include "solve/policy/policy.h"

struct by_node;

/* Runs the batch's strategy of that index. */
struct by_node *by_node_create(const struct policy *policy, const struct batch *batch,
                               size_t strategy, struct error *error);
/* Needs the team that ran it, whose threads own the solvers. */
void by_node_free(struct by_node *run, struct team *team);

bool by_node_simulate(struct by_node *run, struct team *team, struct error *error);

#endif
