/* What the LPs' own bounds say of the states. */
#ifndef SUNKEEP_SOLVE_SDDP_STATE_RANGES_H
#define SUNKEEP_SOLVE_SDDP_STATE_RANGES_H

#include "solve/program.h"

/* For each state, a column of no cost that covers all that the stages before may hand to `stage`.
 */
void incoming_ranges(const struct program *program, size_t stage, struct lp_column *ranges);
/* The same for one state, from all stages that have a future. */
struct lp_column state_range(const struct program *program, size_t state);

bool states_are_bounded(const struct program *program);
/* Whether they are all whole numbers within bounds. */
bool states_are_discrete(const struct program *program);

static inline bool is_binary(struct lp_column range)
{
    return range.integer && range.lower >= 0 && range.upper <= 1;
}

#endif
