/* Chooses the method, and trains the policy with it. */
#ifndef SUNKEEP_SOLVE_SDDP_TRAIN_H
#define SUNKEEP_SOLVE_SDDP_TRAIN_H

#include "solve/sddp/run.h"

/* Takes {.settings, .policy}. The policy needs its model; training goes on from any cuts that it
 * has. Runs share nothing, so several may go on at once, each with one thread. */
bool train(struct run *run, struct error *error);

#endif
