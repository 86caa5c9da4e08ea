/* A known sequence of stage LPs with any number of states, solved by nested Benders decomposition:
 * stages pass their state forward and cuts backward. For a few days that is ten times as fast as
 * the simplex method on one LP, and unlike it takes time in proportion to the length. */
#ifndef SUNKEEP_POLICY_SIM_BENDERS_H
#define SUNKEEP_POLICY_SIM_BENDERS_H

#include "solve/lp/stage_solver.h"

struct benders;

/* The LPs must outlive it. Create, solve and free on one thread. */
struct benders *benders_create(const struct lp *const *stages, size_t count, size_t state_count,
                               struct error *error);
void benders_free(struct benders *benders);

/* Seeks the optimum from `initial`. It is not *found if progress stalls or some stage has no
 * optimum at a state it is handed, which says nothing of the whole: earlier stages may avoid that
 * state, and later ones bound it. The cuts are kept, which speeds up the next call. */
bool benders_solve(struct benders *benders, const double *initial, bool *found,
                   struct error *error);
/* A stage's part of that optimum. */
struct stage_solution benders_stage(const struct benders *benders, size_t stage);

#endif
