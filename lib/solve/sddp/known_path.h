/* SDDP on a known sequence of stage LPs, which is a lattice with one node a stage. For a few days
 * that is ten times as fast as the simplex method on one LP, and unlike it takes time in
 * proportion to the length. */
#ifndef SUNKEEP_SOLVE_SDDP_KNOWN_PATH_H
#define SUNKEEP_SOLVE_SDDP_KNOWN_PATH_H

#include "solve/lp/stage_solver.h"

struct known_path;

/* The LPs must outlive it. Create, solve and free on one thread. */
struct known_path *known_path_create(const struct lp *const *stages, size_t count,
                                     size_t state_count, struct error *error);
void known_path_free(struct known_path *path);

/* Seeks the optimum from `initial`. It is not *found if progress stalls or some stage has no
 * optimum at a state it is handed, which says nothing of the whole: earlier stages may avoid that
 * state, and later ones bound it. The cuts are kept, which speeds up the next call. */
bool known_path_solve(struct known_path *path, const double *initial, bool *found,
                      struct error *error);
/* A stage's part of that optimum. */
struct stage_solution known_path_stage(const struct known_path *path, size_t stage);

#endif
