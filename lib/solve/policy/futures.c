#include "solve/policy/futures.h"

#include "common/memory.h"

#include <stdlib.h>

bool futures_allocate(struct futures *futures, const struct future_kind *kind,
                      const struct program *program, struct error *error)
{
    const struct lattice *lattice = &program->lattice;
    futures->kind = kind;
    futures->stages = allocate(lattice->stage_count, sizeof *futures->stages, error);
    for (size_t t = 0; futures->stages && t < lattice->stage_count; t++) {
        struct stage_futures *stage = &futures->stages[futures->stage_count++];
        size_t node_count = lattice->stages[t].node_count;
        stage->of_node = allocate(2 * node_count, sizeof(size_t), error);
        stage->objects = allocate(node_count, kind->bytes, error);
        if (!stage->of_node || !stage->objects)
            return false;
        stage->first_node = stage->of_node + node_count;
        for (size_t node = 0; node < node_count; node++) {
            stage->of_node[node] = stage->first_node[node] = node;
            kind->init(futures_at(futures, t, stage->count++), program->states.count);
        }
    }
    return futures->stages != NULL;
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
