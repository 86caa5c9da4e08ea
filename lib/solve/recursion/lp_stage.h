/* A stage of the recursion that is given as an LP with one state. */
#ifndef SUNKEEP_SOLVE_RECURSION_LP_STAGE_H
#define SUNKEEP_SOLVE_RECURSION_LP_STAGE_H

#include "solve/lp/stage_solver.h"
#include "solve/recursion/moves.h"

/* A reservoir's constraints see the incoming state x and the outgoing y only as y - retention x.
 * The cost of that move is traced once, and then needs no LP. Any other stage is sandwiched.
 *
 * Set the first three fields, zero the rest, and free the moves afterwards. */
struct lp_stage {
    const struct lp *lp;
    struct range incoming;
    enum solver_choice solver;

    bool analysed;
    struct moves moves;
};

/* Known after its first value. */
static inline bool lp_stage_is_reservoir(const struct lp_stage *stage)
{
    return stage->moves.option_count > 0;
}

/* The bounds of the state that any of the LPs leaves; false if one is missing. */
bool outgoing_range(const struct lp *lps, size_t count, struct range *range);

bool lp_stage_value(struct lp_stage *stage, const struct piecewise *future,
                    struct tolerance tolerance, struct value_function *result, struct error *error);

#endif
