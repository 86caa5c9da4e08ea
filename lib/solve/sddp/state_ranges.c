#include "solve/sddp/state_ranges.h"

#include <math.h>

static const struct lp_column NO_VALUES = {.lower = INFINITY, .upper = -INFINITY, .integer = true};

static void cover_outgoing(const struct program *program, size_t stage, size_t state,
                           struct lp_column *range)
{
    for (size_t node = 0; node < program->lattice.stages[stage].node_count; node++) {
        struct lp_column column =
            lp_tightened(program->stages[stage].nodes[node].columns[program->states.count + state]);
        range->lower = fmin(range->lower, column.lower);
        range->upper = fmax(range->upper, column.upper);
        range->integer &=
            column.integer || (column.lower == column.upper && column.lower == floor(column.lower));
    }
}

void incoming_ranges(const struct program *program, size_t stage, struct lp_column *ranges)
{
    size_t last = program->lattice.stage_count - 1;
    for (size_t k = 0; k < program->states.count; k++) {
        ranges[k] = NO_VALUES;
        if (stage > 0)
            cover_outgoing(program, stage - 1, k, &ranges[k]);
        if (lattice_next_stage(&program->lattice, last) == stage)
            cover_outgoing(program, last, k, &ranges[k]);
    }
}

struct lp_column state_range(const struct program *program, size_t state)
{
    struct lp_column range = NO_VALUES;
    for (size_t t = 0; t < program->lattice.stage_count; t++)
        if (lattice_next_stage(&program->lattice, t) != NOT_FOUND)
            cover_outgoing(program, t, state, &range);
    return range;
}

static bool all_bounded(const struct program *program, bool whole)
{
    for (size_t k = 0; k < program->states.count; k++) {
        struct lp_column range = state_range(program, k);
        if (range.lower == -INFINITY || range.upper == INFINITY || (whole && !range.integer))
            return false;
    }
    return true;
}

bool states_are_bounded(const struct program *program)
{
    return all_bounded(program, false);
}

bool states_are_discrete(const struct program *program)
{
    return all_bounded(program, true);
}
