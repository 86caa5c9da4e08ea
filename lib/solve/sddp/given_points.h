/* Cuts at the states of a trajectory that the user knows to be good. */
#ifndef SUNKEEP_SOLVE_SDDP_GIVEN_POINTS_H
#define SUNKEEP_SOLVE_SDDP_GIVEN_POINTS_H

#include "solve/sddp/backward_pass.h"

bool cut_at_given_points(struct backward_pass *pass, const char *path, struct error *error);

#endif
