/* The future cost of one node of a model with modes and peaks (modes.h), as a policy keeps it. */
#ifndef SUNKEEP_SOLVE_RECURSION_MODE_FUTURE_H
#define SUNKEEP_SOLVE_RECURSION_MODE_FUTURE_H

#include "solve/policy/futures.h"
#include "solve/recursion/modes.h"

/* Zeroed, it is empty. */
struct mode_future {
    size_t mode_count, piece_count;
    struct peak_grid grid;
    struct piecewise *functions; /* [cell][mode]; their pieces are parts of one array */
    struct piece *pieces;
};

/* Keeps the recursion's futures of its present stage, if `futures` has that stage, and adds their
 * pieces to *piece_count. */
bool mode_futures_keep(struct futures *futures, const struct mode_recursion *modes,
                       size_t *piece_count, struct error *error);

/* Whether it has the modes and peaks of that space, which a damaged file need not. */
bool mode_future_fits(const struct mode_future *future, const struct mode_space *space);

/* What is still to be paid from that state, which is less than the functions hold by the charge for
 * the peaks so far. `slopes` gets those in the level and the peaks. */
double mode_future_value(const struct mode_future *future, const struct mode_space *space,
                         const struct mode_state *state, struct mode_state *slopes);

/* The parts of a struct future_kind that need no model. */
void mode_future_init(void *future, size_t state_count);
void mode_future_free(void *object);
size_t mode_future_piece_count(const void *future);
void mode_future_put(struct encoder *out, const void *object);
bool mode_future_take(struct decoder *in, void *object, struct error *error);

#endif
