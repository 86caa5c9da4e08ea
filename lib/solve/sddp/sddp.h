/* Stochastic dual dynamic programming: forward and backward passes until a rule says stop. */
#ifndef SUNKEEP_SOLVE_SDDP_SDDP_H
#define SUNKEEP_SOLVE_SDDP_SDDP_H

#include "solve/sddp/run.h"

bool sddp_train(struct run *run, struct error *error);

#endif
