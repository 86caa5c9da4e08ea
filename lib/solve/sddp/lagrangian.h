/* Cuts for a node with integer columns (Zou, Ahmed and Sun's SDDiP).
 *
 * Set the incoming state free, and let it earn some slopes: the least cost of that is the intercept
 * of a valid plane, whatever the slopes. They start as those of the LP relaxation and are moved as
 * little as possible to raise the plane at the trial point. With binary states it then touches the
 * true cost there; otherwise it reaches at most its convex envelope. */
#ifndef SUNKEEP_SOLVE_SDDP_LAGRANGIAN_H
#define SUNKEEP_SOLVE_SDDP_LAGRANGIAN_H

#include "solve/sddp/node_solvers.h"

/* Raises the LP relaxation's plane (value at the trial point, slopes) towards `ceiling`, the cost
 * of the integer decision there. A gain below `tolerance` is not sought. */
bool raise_plane(const struct node_solvers *nodes, struct node_at_state at, double ceiling,
                 double tolerance, size_t most_solves, double *plane, struct error *error);

#endif
