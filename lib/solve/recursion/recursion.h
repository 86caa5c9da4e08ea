/* Backward recursion over the whole range of one state, the level. It serves training, and along
 * a known path foresight and mpc. The caller owns the loop, and keeps the futures that it needs. */
#ifndef SUNKEEP_SOLVE_RECURSION_RECURSION_H
#define SUNKEEP_SOLVE_RECURSION_RECURSION_H

#include "common/team.h"
#include "solve/lattice/lattice.h"
#include "solve/recursion/expectation.h"

struct recursion;

/* From the future cost of a node of recursion->stage to its value. Nodes may run side by side. */
typedef bool value_finder(const struct recursion *recursion, size_t node,
                          const struct piecewise *future, struct value_function *value,
                          struct error *error);

/* Set the first five fields and zero the rest. */
struct recursion {
    const struct lattice *lattice; /* NULL stands for one node a stage */
    struct team *team;             /* or NULL */
    struct thinning thinning;      /* zeroed, the futures are exact */
    value_finder *find_value;
    void *context;

    size_t stage, width;
    struct piecewise *futures;     /* by node of that stage */
    double *shortfalls;            /* of each, below the expectation that it stands for */
    struct value_function *values; /* by node of the stage after */
    struct kinks kinks;
};

/* Goes to the last stage, whose futures are empty: nothing follows, from any of those levels. */
bool recursion_start(struct recursion *recursion, size_t stage_count, struct range levels,
                     struct error *error);
/* Goes to the stage before, unless some node is not *solvable from some level. */
bool recursion_step_back(struct recursion *recursion, bool *solvable, struct error *error);
void recursion_free(struct recursion *recursion);

#endif
