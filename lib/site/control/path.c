#include "site/control/path.h"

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
    own->minute = like->minute;
    own->hours = like->hours;
    memcpy(own->data, row, width * sizeof *row);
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

bool path_of_means(struct lattice *path, const struct lattice *lattice, struct place place,
                   struct error *error)
{
    size_t width = lattice_width(lattice), first = place.node_count ? place.stage : 0;
    if (!path_allocate(path, lattice->stage_count - place.stage, lattice->columns.count, error))
        return false;
    double *two_stages = allocate(2 * width, sizeof(double), error);
    if (!two_stages)
        return false;
    if (!place.node_count)
        lattice_propagate(lattice, 0, &(double){1}, two_stages);
    for (size_t i = 0; i < place.node_count; i++)
        two_stages[first % 2 * width + place.nodes[i].node] += place.nodes[i].weight;
    for (size_t t = first; t < lattice->stage_count; t++) {
        double *probabilities = two_stages + t % 2 * width;
        if (t > first)
            lattice_propagate(lattice, t, two_stages + (t - 1) % 2 * width, probabilities);
        if (t >= place.stage)
            set_mean(path, t - place.stage, lattice, t, probabilities);
    }
    free(two_stages);
    return true;
}
