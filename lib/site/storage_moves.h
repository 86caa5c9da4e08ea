/* A step as the recursion sees it: the cost of each move of the stores' joint level. */
#ifndef SUNKEEP_SITE_STORAGE_MOVES_H
#define SUNKEEP_SITE_STORAGE_MOVES_H

#include "site/storage_state.h"
#include "site/storage_step.h"
#include "solve/recursion/moves.h"

/* Not with a ramp limit, or very many peaks. Without a store the level is always 0. */
bool storage_model_has_moves(const struct storage_model *model);
/* Whether it has them, and one store at most, so that the recursion solves the true problem. */
bool storage_moves_are_exact(const struct storage_model *model);

/* Replaces `moves` by those of the step, whose conditions are set. `mode` is the one that it
 * ends in, and `peak_mw`, unless NULL, caps the import for each peak that the step counts for.
 * The moves hold its whole cost but for starts and peaks. A mode whose sets cannot run has none. */
void storage_step_moves(struct storage_step *step, size_t mode, const double *peak_mw,
                        struct moves *moves);

/* Decides the step by a move of the option with that tag. `stored_value` is that of one more MWh at
 * the step's end, or NaN. */
void storage_step_take(struct storage_step *step, const double *incoming, size_t mode,
                       const double *peak_mw, int tag, double move_mwh, double stored_value);

#endif
