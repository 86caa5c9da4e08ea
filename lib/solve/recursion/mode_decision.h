/* The best mode, caps and move of one step, from one state. */
#ifndef SUNKEEP_SOLVE_RECURSION_MODE_DECISION_H
#define SUNKEEP_SOLVE_RECURSION_MODE_DECISION_H

#include "solve/recursion/best_move.h"
#include "solve/recursion/mode_future.h"

enum { MAX_MODE_TERMS = MAX_BLENDED_FUTURES / (MAX_PEAK_AXES + 1) };

struct mode_term {
    const struct mode_future *future;
    double weight;
};

/* What follows a step: a blend of futures that all have `grid`, or without any, only the charges.
 */
struct mode_prospect {
    const struct mode_space *space;
    const struct peak_grid *grid;
    size_t term_count;
    struct mode_term terms[MAX_MODE_TERMS];
    /* Caps may lie between those of the grid. That suits a real step, but voids the proof of the
     * gap.
     */
    bool interpolates;
};

struct mode_decision {
    struct best_move move; /* its cost is that of the switch and the period's peaks too */
    size_t mode;
    double caps[MAX_PEAK_AXES];
};

/* `moves` only saves allocations. */
bool mode_decide(const struct mode_prospect *prospect, const struct mode_step *step,
                 const struct mode_state *state, struct moves *moves,
                 struct mode_decision *decision, struct error *error);

#endif
