#include "solve/recursion/recursion.h"

#include "common/memory.h"
#include "solve/recursion/corridor.h"
#include "solve/recursion/sampled.h"

#include <stdlib.h>
#include <string.h>

static bool make_room(struct recursion *recursion, struct error *error)
{
    size_t width = recursion->lattice ? lattice_width(recursion->lattice) : 1;
    size_t count = width * recursion->function_count;
    recursion->first_alike = allocate(width, sizeof *recursion->first_alike, error);
    recursion->futures = allocate(count, sizeof *recursion->futures, error);
    recursion->shortfalls = allocate(count, sizeof *recursion->shortfalls, error);
    recursion->values = allocate(count, sizeof *recursion->values, error);
    if (recursion->first_alike && recursion->futures && recursion->shortfalls && recursion->values)
        recursion->width = width;
    return recursion->width > 0;
}

bool recursion_start(struct recursion *recursion, size_t stage_count, struct range levels,
                     struct error *error)
{
    if (!recursion->width && !make_room(recursion, error))
        return false;
    recursion->stage = stage_count - 1;
    memset(recursion->first_alike, 0, recursion->width * sizeof *recursion->first_alike);
    for (size_t i = 0; i < recursion->function_count; i++) {
        piecewise_restart(&recursion->futures[i], levels);
        recursion->shortfalls[i] = 0;
    }
    return true;
}

void recursion_free(struct recursion *recursion)
{
    for (size_t i = 0; i < recursion->width * recursion->function_count; i++) {
        piecewise_free(&recursion->futures[i]);
        piecewise_free(&recursion->values[i].lower);
    }
    for (size_t group = 0; group < FUNCTION_GROUPS; group++)
        kinks_free(&recursion->kinks[group]);
    free(recursion->first_alike);
    free(recursion->futures);
    free(recursion->shortfalls);
    free(recursion->values);
}

double recursion_shortfall(const struct recursion *recursion, size_t node)
{
    double most = 0;
    for (size_t i = 0; i < recursion->function_count; i++)
        most = greater_of(
            most,
            recursion->shortfalls[recursion->first_alike[node] * recursion->function_count + i]);
    return most;
}

static size_t nodes_of(const struct recursion *recursion, size_t stage)
{
    return recursion->lattice ? recursion->lattice->stages[stage].node_count : 1;
}

static bool find_value(void *context, size_t node, struct error *error)
{
    struct recursion *recursion = context;
    return recursion->find_value(recursion, node, recursion_futures(recursion, node),
                                 &recursion->values[node * recursion->function_count], error);
}

static void find_alike_nodes(struct recursion *recursion)
{
    size_t next = recursion->stage + 1, bytes = nodes_of(recursion, next) * sizeof(double);
    for (size_t node = 1; node < nodes_of(recursion, recursion->stage); node++) {
        const double *row = lattice_arrival(recursion->lattice, next, node);
        size_t first = 0;
        while (first < node &&
               (recursion->first_alike[first] != first ||
                memcmp(row, lattice_arrival(recursion->lattice, next, first), bytes) != 0))
            first++;
        recursion->first_alike[node] = first;
    }
}

/* The nodes' values for one discrete state. */
struct outcomes {
    struct recursion *recursion;
    size_t function;
    struct value_list list;
    const struct kinks *kinks;
};

static bool find_future(void *context, size_t node, struct error *error)
{
    const struct outcomes *outcomes = context;
    struct recursion *recursion = outcomes->recursion;
    if (recursion->first_alike[node] != node)
        return true;
    const double *weights = lattice_arrival(recursion->lattice, recursion->stage + 1, node);
    size_t at = node * recursion->function_count + outcomes->function;
    struct piecewise *future = &recursion->futures[at];
    if (recursion->shape == SHAPE_SAMPLED)
        return sampled_expectation(outcomes->list, weights, future, error);
    if (recursion->shape == SHAPE_CONVEX)
        return thin_expectation(outcomes->kinks, weights, recursion->thinning, future,
                                &recursion->shortfalls[at], error);
    return corridor_expectation(outcomes->kinks, weights, recursion->thinning.tolerance, future,
                                &recursion->shortfalls[at], error);
}

/* On a known path the value is the future as it stands. */
static bool needs_no_work(const struct recursion *recursion, struct value_list list)
{
    return !recursion->lattice ||
           (list.count == 1 && nodes_of(recursion, recursion->stage) == 1 &&
            recursion->shape == SHAPE_ANY && value_list_at(list, 0)->count <= KINKS_KEPT_WHOLE);
}

/* Threads share out the groups of functions, or if there is only one function the nodes. */
static bool find_futures(void *context, size_t group, struct error *error)
{
    struct recursion *recursion = context;
    size_t count = recursion->function_count, stage = recursion->stage;
    for (size_t i = group; i < count; i += FUNCTION_GROUPS) {
        struct value_list list = {&recursion->values[i], nodes_of(recursion, stage + 1), count};
        struct outcomes outcomes = {recursion, i, list, &recursion->kinks[group]};
        if (needs_no_work(recursion, list)) {
            piecewise_swap(&recursion->futures[i], &recursion->values[i].lower);
            recursion->shortfalls[i] = 0;
        } else if (!(recursion->shape == SHAPE_SAMPLED ||
                     kinks_merge(&recursion->kinks[group], list, recursion->shape == SHAPE_ANY,
                                 error)) ||
                   !team_for(count == 1 ? recursion->team : NULL, TEAM_ANYWHERE,
                             nodes_of(recursion, stage), find_future, &outcomes, error)) {
            return false;
        }
    }
    return true;
}

bool recursion_step_back(struct recursion *recursion, bool *solvable, struct error *error)
{
    size_t node_count = nodes_of(recursion, recursion->stage), count = recursion->function_count;
    if (!team_for(recursion->team, TEAM_ANYWHERE, node_count, find_value, recursion, error))
        return false;
    for (size_t i = 0; i < node_count * count; i++)
        if (!(*solvable = recursion->values[i].solvable))
            return true;
    recursion->stage--;
    find_alike_nodes(recursion);
    return team_for(count == 1 ? NULL : recursion->team, TEAM_ANYWHERE,
                    count < FUNCTION_GROUPS ? count : FUNCTION_GROUPS, find_futures, recursion,
                    error);
}
