/* The future costs of a policy: for each node, what the stages after it cost, as a function of the
 * state that it leaves. Nodes with the same transition probabilities share one. */
#ifndef SUNKEEP_SOLVE_POLICY_FUTURES_H
#define SUNKEEP_SOLVE_POLICY_FUTURES_H

#include "solve/policy/bytes.h"
#include "solve/program.h"

/* One way to hold a future cost, which is an object of `bytes` bytes. */
struct future_kind {
    size_t bytes;
    /* Makes a zeroed object an empty future cost. */
    void (*init)(void *future, size_t state_count);
    void (*free)(void *future);
    /* Cuts or pieces; 0 while nothing is known. */
    size_t (*piece_count)(const void *future);
    /* Of one that is not empty. Also writes the slope in each state. `source` is the model's. */
    double (*value)(const void *source, const void *future, const double *state, double *slopes);
    void (*put)(struct encoder *out, const void *future);
    /* Into an empty one. A failure has either raised in->invalid or set the error. */
    bool (*take)(struct decoder *in, void *future, struct error *error);
};

/* The greatest of some planes: a struct cut_pool. */
extern const struct future_kind CUT_FUTURE;

struct stage_futures {
    size_t count;
    size_t *of_node;    /* by node: its future */
    size_t *first_node; /* by future: the first node that has it */
    unsigned char *objects;
};

struct futures {
    const struct future_kind *kind;
    size_t stage_count;
    struct stage_futures *stages;
};

/* Empty ones, for zeroed `futures`. After a failure, futures_free is still needed. */
bool futures_allocate(struct futures *futures, const struct future_kind *kind,
                      const struct program *program, struct error *error);
void futures_free(struct futures *futures);
/* Gives each node a copy of its own; or with `shared`, lets nodes share what is the same already.
 */
bool futures_regroup(struct futures *futures, const struct program *program, bool shared,
                     struct error *error);

/* Those of the stages that have a future. Taking is in place of futures_allocate. */
void futures_put(struct encoder *out, const struct futures *futures, const struct lattice *lattice);
bool futures_take(struct decoder *in, struct futures *futures, const struct future_kind *kind,
                  const struct program *program, struct error *error);

static inline void *futures_at(const struct futures *futures, size_t stage, size_t future)
{
    return futures->stages[stage].objects + future * futures->kind->bytes;
}

static inline void *futures_of_node(const struct futures *futures, size_t stage, size_t node)
{
    return futures_at(futures, stage, futures->stages[stage].of_node[node]);
}

#endif
