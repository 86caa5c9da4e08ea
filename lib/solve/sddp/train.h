/* Chooses the method, and trains the policy with it. */
#ifndef SUNKEEP_SOLVE_SDDP_TRAIN_H
#define SUNKEEP_SOLVE_SDDP_TRAIN_H

#include "solve/sddp/run.h"

/* The run's settings and policy are set. */
bool train(struct run *run, struct error *error);

#endif
