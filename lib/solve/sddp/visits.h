/* The nodes that a pass visits, as a tree, and the state that the policy leaves at each. The
 * tree's stages are called steps here, because on a cycle a path has more of them than the lattice.
 */
#ifndef SUNKEEP_SOLVE_SDDP_VISITS_H
#define SUNKEEP_SOLVE_SDDP_VISITS_H

#include "solve/lattice/tree.h"
#include "solve/sddp/run.h"

struct visits {
    struct tree tree;
    size_t state_count;
    size_t first_decided;    /* the step before it, if any, holds given states */
    size_t end;              /* the step before which passes turn round */
    size_t tried;            /* if not 0, only so many states of each step are trial points */
    double *states;          /* by visit */
    _Atomic bool infeasible; /* some visit had no decision, so the costs mean nothing */
    double *costs;           /* by visit: of the path up to and including it */
};

static inline double *visit_state(const struct visits *visits, size_t visit)
{
    return visits->states + visit * visits->state_count;
}

static inline const double *visit_incoming(const struct visits *visits,
                                           const struct program *program, size_t visit)
{
    size_t parent = visits->tree.nodes[visit].parent;
    return parent == NOT_FOUND ? program->initial_state : visit_state(visits, parent);
}

static inline size_t visits_stage(const struct visits *visits, size_t step)
{
    return visits->tree.nodes[visits->tree.stage_start[step]].stage;
}

/* Every path, or an error if they are too many. */
bool visits_of_tree(struct visits *visits, const struct program *program, struct error *error);
/* Each node that can be reached, once. */
bool visits_of_nodes(struct visits *visits, const struct program *program, struct error *error);
/* Makes room for `path_count` separate paths of `steps` steps, in zeroed or used visits. */
bool visits_of_paths(struct visits *visits, const struct program *program, size_t path_count,
                     size_t steps, struct error *error);
/* The first `counted` paths share the probability; the others have none, and favour rare nodes. */
void visits_sample(struct visits *visits, const struct lattice *lattice, size_t path_count,
                   size_t counted, struct random *random);
/* Paths of no probability that go on from a node and the state that it leaves. */
void visits_sample_from(struct visits *visits, const struct lattice *lattice, size_t path_count,
                        const struct tree_node *origin, const double *state, struct random *random);
void visits_free(struct visits *visits);

#endif
