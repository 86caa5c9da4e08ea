/* The first cuts of a cycle, which has no last stage to start from.
 *
 * Give each node any slopes. With its incoming state set free to earn them, and its future the
 * planes of the nodes that follow, its least cost is a plane's intercept, less theirs. Those
 * equations have one solution, because of the discount, and its planes lie below the true costs.
 * Slopes of 0 do where costs have a floor. Better ones are the duals of one LP in which each node
 * decides once, for the mean of the states that reach it. */
#ifndef SUNKEEP_SOLVE_SDDP_CYCLE_FLOOR_H
#define SUNKEEP_SOLVE_SDDP_CYCLE_FLOOR_H

#include "solve/sddp/node_solvers.h"

bool add_cycle_floors(const struct node_solvers *nodes, struct error *error);

#endif
