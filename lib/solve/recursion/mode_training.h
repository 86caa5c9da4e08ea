/* Training for a model with modes and peaks (modes.h), with a certain bound and gap.
 *
 * Thinning only lowers a future, by a known amount at most. So the first stage's value is a lower
 * bound, and that plus the amounts bounds the cost of following the futures, as in
 * convex_training.h. With peaks there are two recursions. The policy's pays for the caps that it
 * chooses, which is at least what its peaks cost. The bound's pays only for the caps next below,
 * which is at most what any peaks in that cell cost. A convex model with one peak has the far
 * closer bound of convex_bound.h instead. */
#ifndef SUNKEEP_SOLVE_RECURSION_MODE_TRAINING_H
#define SUNKEEP_SOLVE_RECURSION_MODE_TRAINING_H

#include "solve/recursion/modes.h"
#include "solve/sddp/run.h"

/* Gives the run's policy futures of `kind`, whose objects are those of mode_future.h. The initial
 * peaks are 0. Unless the recursion was asked for, a convex model whose gap it cannot close is left
 * to SDDP: *applies is then false, and the run is ready to begin again. */
bool train_modes(struct run *run, const struct mode_model *model, const struct mode_state *initial,
                 const struct future_kind *kind, bool *applies, struct error *error);

#endif
