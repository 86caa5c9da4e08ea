/* Stage LPs joined by their states into one LP: a single path, or a whole tree's deterministic
 * equivalent. */
#ifndef SUNKEEP_SOLVE_EXTENSIVE_FORM_H
#define SUNKEEP_SOLVE_EXTENSIVE_FORM_H

#include "solve/lp/lp.h"

struct extensive_block {
    const struct lp *lp;
    size_t parent; /* an earlier block, or NOT_FOUND to start from the initial state */
    double weight; /* of its costs */
    size_t first_column, first_row; /* set by the build: where its columns and rows begin */
};

/* Replaces what `whole` holds. Each block keeps all its columns and rows, in order; a row per
 * state, which ties its incoming state to its parent's outgoing one or the initial one, follows
 * them. */
bool extensive_form_build(struct extensive_block *blocks, size_t count, size_t state_count,
                          const double *initial_state, struct lp *whole, struct error *error);

#endif
