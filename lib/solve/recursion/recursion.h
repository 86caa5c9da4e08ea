/* Backward recursion over the whole range of one state, the level. It serves training, planning,
 * and along a known path foresight and mpc. The caller owns the loop, and keeps the futures that it
 * needs. */
#ifndef SUNKEEP_SOLVE_RECURSION_RECURSION_H
#define SUNKEEP_SOLVE_RECURSION_RECURSION_H

#include "common/team.h"
#include "solve/lattice/lattice.h"
#include "solve/recursion/expectation.h"

enum function_shape {
    SHAPE_CONVEX,
    SHAPE_ANY,
    SHAPE_SAMPLED, /* see sampled.h */
};

struct recursion;

/* From the futures of a node of recursion->stage to its values. Nodes may run side by side. */
typedef bool value_finder(const struct recursion *recursion, size_t node,
                          const struct piecewise *futures, struct value_function *values,
                          struct error *error);

enum { FUNCTION_GROUPS = 8 };

/* Set the fields before the gap and zero the rest. */
struct recursion {
    const struct lattice *lattice; /* NULL stands for one node a stage, and no thinning */
    struct team *team;             /* or NULL */
    size_t function_count;         /* of each node: one for each discrete state */
    enum function_shape shape;
    struct thinning thinning; /* zeroed, the futures are exact */
    value_finder *find_value;
    void *context;

    size_t stage, width;
    size_t *first_alike;           /* by node of that stage: the first with the same transitions */
    struct piecewise *futures;     /* [node][function], only of those first nodes */
    double *shortfalls;            /* of each, below the expectation that it stands for */
    struct value_function *values; /* [node of the stage after][function] */
    struct kinks kinks[FUNCTION_GROUPS];
};

/* Goes to the last stage, whose nodes share the first's futures. Those are empty over the levels,
 * for the caller to fill. */
bool recursion_start(struct recursion *recursion, size_t stage_count, struct range levels,
                     struct error *error);
/* Goes to the stage before, unless some node is not *solvable from some level. */
bool recursion_step_back(struct recursion *recursion, bool *solvable, struct error *error);
void recursion_free(struct recursion *recursion);

static inline const struct piecewise *recursion_futures(const struct recursion *recursion,
                                                        size_t node)
{
    return recursion->futures + recursion->first_alike[node] * recursion->function_count;
}

/* The greatest among the node's futures. */
double recursion_shortfall(const struct recursion *recursion, size_t node);

#endif
