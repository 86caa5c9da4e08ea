#include "solve/recursion/recursion.h"

#include "common/memory.h"

#include <stdlib.h>

bool recursion_start(struct recursion *recursion, size_t stage_count, struct range levels,
                     struct error *error)
{
    if (!recursion->width) {
        size_t width = recursion->lattice ? lattice_width(recursion->lattice) : 1;
        recursion->futures = allocate(width, sizeof *recursion->futures, error);
        recursion->shortfalls = allocate(width, sizeof *recursion->shortfalls, error);
        recursion->values = allocate(width, sizeof *recursion->values, error);
        if (!recursion->futures || !recursion->shortfalls || !recursion->values)
            return false;
        recursion->width = width;
    }
    recursion->stage = stage_count - 1;
    for (size_t node = 0; node < recursion->width; node++)
        piecewise_restart(&recursion->futures[node], levels);
    return true;
}

void recursion_free(struct recursion *recursion)
{
    for (size_t node = 0; node < recursion->width; node++) {
        piecewise_free(&recursion->futures[node]);
        piecewise_free(&recursion->values[node].lower);
    }
    kinks_free(&recursion->kinks);
    free(recursion->futures);
    free(recursion->shortfalls);
    free(recursion->values);
}

static bool find_value(void *context, size_t node, struct error *error)
{
    struct recursion *recursion = context;
    return recursion->find_value(recursion, node, &recursion->futures[node],
                                 &recursion->values[node], error);
}

static bool find_future(void *context, size_t node, struct error *error)
{
    struct recursion *recursion = context;
    return thin_expectation(
        &recursion->kinks, lattice_arrival(recursion->lattice, recursion->stage + 1, node),
        recursion->thinning, &recursion->futures[node], &recursion->shortfalls[node], error);
}

bool recursion_step_back(struct recursion *recursion, bool *solvable, struct error *error)
{
    const struct lattice *lattice = recursion->lattice;
    size_t node_count = lattice ? lattice->stages[recursion->stage].node_count : 1;
    if (!team_for(recursion->team, TEAM_ANYWHERE, node_count, find_value, recursion, error))
        return false;
    for (size_t node = 0; node < node_count; node++)
        if (!(*solvable = recursion->values[node].solvable))
            return true;
    recursion->stage--;
    if (!lattice) {
        struct piecewise spare = *recursion->futures;
        *recursion->futures = recursion->values->lower;
        recursion->values->lower = spare;
        return true;
    }
    return kinks_merge(&recursion->kinks, recursion->values, node_count, error) &&
           team_for(recursion->team, TEAM_ANYWHERE, lattice->stages[recursion->stage].node_count,
                    find_future, recursion, error);
}
