#include "solve/policy/futures.h"

#include "common/memory.h"

#include <stdlib.h>
#include <string.h>

/* Gives a node its future: one of the stage's `count` so far, or `count` itself for a new one. */
typedef size_t future_chooser(const struct lattice *lattice, size_t t, size_t node,
                              const struct stage_futures *stage, struct decoder *in);

static size_t by_transitions(const struct lattice *lattice, size_t t, size_t node,
                             const struct stage_futures *stage, struct decoder *in)
{
    (void)in;
    size_t next = lattice_next_stage(lattice, t), future = 0;
    while (next != NOT_FOUND && future < stage->count &&
           memcmp(lattice_departure(lattice, t, node),
                  lattice_departure(lattice, t, stage->first_node[future]),
                  lattice->stages[next].node_count * sizeof(double)) != 0)
        future++;
    return next == NOT_FOUND ? future : node;
}

static size_t as_stored(const struct lattice *lattice, size_t t, size_t node,
                        const struct stage_futures *stage, struct decoder *in)
{
    if (lattice_next_stage(lattice, t) == NOT_FOUND)
        return 0;
    return in->version > 1 ? take_count(in, stage->count) : node;
}

static bool add_stage(struct futures *futures, const struct program *program,
                      future_chooser *choose, struct decoder *in, struct error *error)
{
    size_t t = futures->stage_count++, node_count = program->lattice.stages[t].node_count;
    struct stage_futures *stage = &futures->stages[t];
    if (!(stage->of_node = allocate(2 * node_count, sizeof(size_t), error)))
        return false;
    stage->first_node = stage->of_node + node_count;
    for (size_t node = 0; node < node_count; node++) {
        stage->of_node[node] = choose(&program->lattice, t, node, stage, in);
        if (stage->of_node[node] == stage->count)
            stage->first_node[stage->count++] = node;
    }
    if (!(stage->objects = allocate(stage->count, futures->kind->bytes, error)))
        stage->count = 0;
    for (size_t future = 0; future < stage->count; future++)
        futures->kind->init(futures_at(futures, t, future), program->states.count);
    return stage->objects != NULL;
}

static bool add_stages(struct futures *futures, const struct program *program,
                       future_chooser *choose, struct decoder *in, struct error *error)
{
    futures->stages = allocate(program->lattice.stage_count, sizeof *futures->stages, error);
    bool added = futures->stages != NULL;
    while (added && futures->stage_count < program->lattice.stage_count)
        added = add_stage(futures, program, choose, in, error);
    return added;
}

bool futures_allocate(struct futures *futures, const struct future_kind *kind,
                      const struct program *program, struct error *error)
{
    futures->kind = kind;
    return add_stages(futures, program, by_transitions, NULL, error);
}

void futures_put(struct encoder *out, const struct futures *futures, const struct lattice *lattice)
{
    size_t end = lattice->stage_count - !lattice_is_cyclic(lattice);
    for (size_t t = 0; t < end; t++)
        for (size_t node = 0; node < lattice->stages[t].node_count; node++)
            put_count(out, futures->stages[t].of_node[node]);
    for (size_t t = 0; t < end; t++)
        for (size_t future = 0; future < futures->stages[t].count; future++)
            futures->kind->put(out, futures_at(futures, t, future));
}

bool futures_take(struct decoder *in, struct futures *futures, const struct future_kind *kind,
                  const struct program *program, struct error *error)
{
    size_t end = program->lattice.stage_count - !lattice_is_cyclic(&program->lattice);
    futures->kind = kind;
    bool taken = add_stages(futures, program, as_stored, in, error);
    for (size_t t = 0; taken && t < end; t++)
        for (size_t future = 0; taken && future < futures->stages[t].count; future++)
            taken = kind->take(in, futures_at(futures, t, future), error);
    return taken && !in->invalid;
}

void futures_free(struct futures *futures)
{
    for (size_t t = 0; t < futures->stage_count; t++) {
        for (size_t future = 0; future < futures->stages[t].count; future++)
            futures->kind->free(futures_at(futures, t, future));
        free(futures->stages[t].of_node);
        free(futures->stages[t].objects);
    }
    free(futures->stages);
    *futures = (struct futures){0};
}
