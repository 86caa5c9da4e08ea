#include "site/control/path.h"

#include "common/limits.h"
#include "common/memory.h"

#include <stdlib.h>
#include <string.h>

bool path_allocate(struct lattice *path, size_t stage_count, size_t width, struct error *error)
{
    *path = (struct lattice){.stages = allocate(stage_count, sizeof *path->stages, error)};
    double *numbers =
        path->stages ? allocate(1 + stage_count * width, sizeof(double), error) : NULL;
    if (!numbers)
        return false;
    numbers[0] = 1; /* every stage's probability */
    for (; path->stage_count < stage_count; path->stage_count++)
        path->stages[path->stage_count] =
            (struct lattice_stage){.node_count = 1,
                                   .minute = NO_TIME,
                                   .hours = 1,
                                   .data = numbers + 1 + path->stage_count * width,
                                   .arrival = numbers};
    return true;
}

void path_free(struct lattice *path)
{
    if (path->stage_count)
        free(path->stages->arrival);
    free(path->stages);
    *path = (struct lattice){0};
}

void path_set_stage(struct lattice *path, size_t stage, const struct lattice_stage *like,
                    const double *row, size_t width)
{
    struct lattice_stage *own = &path->stages[stage];
    *own = (struct lattice_stage){.node_count = 1,
                                  .minute = like->minute,
                                  .dated = like->dated,
                                  .has_offset = like->has_offset,
                                  .start = like->start,
                                  .offset_minutes = like->offset_minutes,
                                  .hours = like->hours,
                                  .data = own->data,
                                  .arrival = own->arrival};
    memcpy(own->data, row, width * sizeof *row);
}

bool path_of_nodes(struct lattice *path, const struct lattice *lattice, const size_t *nodes,
                   size_t count, struct error *error)
{
    if (!path_allocate(path, count, lattice->columns.count, error))
        return false;
    for (size_t t = 0; t < count; t++)
        path_set_stage(path, t, &lattice->stages[t], lattice_data(lattice, t, nodes[t]),
                       lattice->columns.count);
    path->cycle.discount = lattice->cycle.discount; /* so that its last stage is no end either */
    return true;
}

/* As departures from the first node, so that a value that all share stays exact. */
static void set_mean(struct lattice *path, size_t at, const struct lattice *lattice, size_t stage,
                     const double *probabilities)
{
    const double *first = lattice_data(lattice, stage, 0);
    double *mean = lattice_data(path, at, 0);
    path_set_stage(path, at, &lattice->stages[stage], first, lattice->columns.count);
    for (size_t node = 1; node < lattice->stages[stage].node_count; node++) {
        const double *row = lattice_data(lattice, stage, node);
        for (size_t column = 0; column < lattice->columns.count; column++)
            mean[column] += probabilities[node] * (row[column] - first[column]);
    }
}

/* From the probabilities of the nodes of `stage` to those of the stage that follows. */
static void propagate(const struct lattice *lattice, size_t stage, const double *before,
                      double *after)
{
    if (stage + 1 < lattice->stage_count) {
        lattice_propagate(lattice, stage + 1, before, after);
        return;
    }
    for (size_t to = 0; to < lattice->stages[lattice->cycle.to].node_count; to++) {
        after[to] = 0;
        for (size_t from = 0; from < lattice->stages[stage].node_count; from++)
            after[to] += before[from] * lattice_departure(lattice, stage, from)[to];
    }
}

bool path_of_means(struct lattice *path, const struct lattice *lattice, struct place place,
                   struct error *error)
{
    size_t end = lattice->stage_count +
                 (lattice_is_cyclic(lattice) ? lattice->stage_count - lattice->cycle.to : 0);
    size_t t = place.node_count ? place.stage : 0;
    double two_stages[2][MAX_NODES];
    if (!path_allocate(path, end - place.stage, lattice->columns.count, error))
        return false;
    memset(two_stages[t % 2], 0, lattice->stages[t].node_count * sizeof(double));
    if (!place.node_count)
        lattice_propagate(lattice, 0, &(double){1}, two_stages[0]);
    for (size_t i = 0; i < place.node_count; i++)
        two_stages[t % 2][place.nodes[i].node] += place.nodes[i].weight;
    for (size_t at = t; at < end; at++, t = lattice_next_stage(lattice, t)) {
        if (at >= place.stage)
            set_mean(path, at - place.stage, lattice, t, two_stages[at % 2]);
        if (at + 1 < end)
            propagate(lattice, t, two_stages[at % 2], two_stages[(at + 1) % 2]);
    }
    return true;
}
