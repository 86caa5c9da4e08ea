/* The best move from one level: what the convolution finds for all of them at once. */
#ifndef SUNKEEP_SOLVE_RECURSION_BEST_MOVE_H
#define SUNKEEP_SOLVE_RECURSION_BEST_MOVE_H

#include "solve/recursion/moves.h"

enum { MAX_BLENDED_FUTURES = 1024 };

/* A future cost may blend several, all on one domain: the sum of weight times function. */
struct weighted {
    const struct piecewise *function;
    double weight;
};

struct best_move {
    double cost; /* with the future's; infinite if no option is open */
    int tag;
    double move, level;
    double level_value; /* of one more unit at the end of the stage */
};

/* Whether `move` beats `best`. Of equal ones, that which ends higher does. */
static inline bool move_is_better(struct best_move move, struct best_move best)
{
    double noise = 1e-14 * fabs(move.cost);
    return move.cost < best.cost - noise ||
           (move.cost <= best.cost + noise && move.level > best.level);
}

/* There is at least one future. */
struct best_move best_move(const struct moves *moves, const struct weighted *futures,
                           size_t future_count, double level);

#endif
