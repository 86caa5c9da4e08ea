/* What the variables' own bounds say of the least that a stage can cost. */
#ifndef SUNKEEP_SOLVE_SDDP_COST_FLOOR_H
#define SUNKEEP_SOLVE_SDDP_COST_FLOOR_H

#include "solve/policy/policy.h"

/* Over all the stage's nodes and incoming states; -INFINITY if they set no floor. */
double stage_cost_floor(const struct program *program, size_t stage);

/* Gives each node without cuts the floor of its future as a flat cut, where there is one. It
 * spares the first iterations their wildest trial points. */
bool add_cost_floors(struct policy *policy, struct error *error);

#endif
