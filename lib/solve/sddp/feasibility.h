/* Nodes that have no solution from some incoming states. A feasibility cut keeps the stage before
 * away from those. */
#ifndef SUNKEEP_SOLVE_SDDP_FEASIBILITY_H
#define SUNKEEP_SOLVE_SDDP_FEASIBILITY_H

#include "solve/sddp/node_solvers.h"

/* For an infeasible node: a plane, as its value at the incoming state and then its slopes, that is
 * above 0 there and nowhere that the node is feasible. The value is NaN if none is known, as when
 * only whole numbers stand in the way and the states are not binary. */
bool feasibility_plane(const struct node_solvers *nodes, struct node_at_state at, double *plane,
                       struct error *error);
/* Adds such a plane, unless the pool rules the point out as firmly already. */
bool feasibility_cut_offer(struct cut_pool *pool, const double *point, const double *plane,
                           bool *improved, struct error *error);

/* A state from which a path can go on, so that the later stages get trial points too. It fails if
 * no cut could keep the policy away. */
bool leave_infeasible_node(const struct node_solvers *nodes, struct node_at_state at,
                           double *outgoing, struct error *error);

/* For a first stage that is infeasible: follows the feasibility cuts to the node whose own
 * constraints are the cause, notes that as failed, and returns false. */
bool fail_at_cause(const struct node_solvers *nodes, struct node_at_state at, struct error *error);

#endif
