/* One step of backward recursion over the whole range of a single state: from a node's future
 * cost to its optimal value as a function of the incoming state. */
#ifndef SUNKEEP_SOLVE_RECURSION_STAGE_VALUE_H
#define SUNKEEP_SOLVE_RECURSION_STAGE_VALUE_H

#include "solve/recursion/sandwich.h"

/* A reservoir's constraints see the incoming state x and the outgoing y only as x - y / carry.
 * Its value function is then the infimal convolution of a fixed move cost with the future cost,
 * which is a merge of their slopes and needs no LP. Any other stage is sandwiched.
 *
 * Set the first three fields and zero the rest. */
struct one_state_stage {
    const struct lp *lp;
    struct range incoming;
    enum solver_choice solver;

    bool analysed;
    double carry;
    struct piecewise move_cost; /* empty if it is no reservoir */
};

/* The bounds of the state that any of the LPs leaves; false if one is missing. */
bool outgoing_range(const struct lp *lps, size_t count, struct range *range);

/* The future's cuts are in order of slope. `scratch` only saves allocations. */
bool stage_value(struct one_state_stage *stage, const struct cut_pool *future,
                 struct tolerance tolerance, struct piecewise *scratch,
                 struct value_function *result, struct error *error);
void one_state_stage_free(struct one_state_stage *stage);

#endif
