#include "solve/lattice/lattice.h"

#include "common/limits.h"
#include "common/memory.h"

#include <stdlib.h>
#include <string.h>

static bool check_size(size_t stage_count, const size_t *node_counts, size_t column_count,
                       struct error *error)
{
    if (stage_count == 0 || stage_count > MAX_STAGES)
        return fail(error, "a lattice has 1 to %d stages, not %zu", MAX_STAGES, stage_count);
    size_t nodes = 0, transitions = 0;
    for (size_t stage = 0; stage < stage_count; stage++) {
        size_t count = node_counts[stage];
        if (count == 0 || count > MAX_NODES)
            return fail(error, "a stage has 1 to %d nodes, not %zu", MAX_NODES, count);
        nodes += count;
        transitions += count * (stage == 0 ? 1 : node_counts[stage - 1]);
        if (!lattice_size_allowed(nodes, transitions, column_count, error))
            return false;
    }
    return true;
}

bool lattice_size_allowed(size_t nodes, size_t transitions, size_t column_count,
                          struct error *error)
{
    if (nodes > MAX_LATTICE_NODES)
        return fail(error, "the lattice has more than %d nodes; use fewer stages or nodes",
                    MAX_LATTICE_NODES);
    if (transitions > MAX_TRANSITIONS)
        return fail(error, "the lattice has more than %d transitions; use fewer stages or nodes",
                    MAX_TRANSITIONS);
    if (nodes > 0 && column_count > MAX_SCENARIO_CELLS / nodes)
        return fail(error, "the lattice has more than %d data values; use fewer columns or nodes",
                    MAX_SCENARIO_CELLS);
    return true;
}

bool lattice_allocate(struct lattice *lattice, size_t stage_count, const size_t *node_counts,
                      struct error *error)
{
    if (!check_size(stage_count, node_counts, lattice->columns.count, error))
        return false;
    lattice->stages = allocate(stage_count, sizeof *lattice->stages, error);
    if (!lattice->stages)
        return false;
    lattice->stage_count = stage_count;
    for (size_t t = 0; t < stage_count; t++) {
        struct lattice_stage *stage = &lattice->stages[t];
        size_t origins = t == 0 ? 1 : node_counts[t - 1];
        *stage =
            (struct lattice_stage){.node_count = node_counts[t], .minute = NO_TIME, .hours = 1};
        stage->data = allocate(stage->node_count * lattice->columns.count, sizeof(double), error);
        stage->arrival = allocate(origins * stage->node_count, sizeof(double), error);
        if (!stage->data || !stage->arrival)
            return false;
    }
    return true;
}

void lattice_free(struct lattice *lattice)
{
    for (size_t stage = 0; stage < lattice->stage_count; stage++) {
        free(lattice->stages[stage].data);
        free(lattice->stages[stage].arrival);
    }
    free(lattice->stages);
    names_free(&lattice->columns);
    *lattice = (struct lattice){0};
}

size_t lattice_column(const struct lattice *lattice, const char *name)
{
    size_t found = names_find(&lattice->columns, name);
    for (size_t column = 0; found == NOT_FOUND && column < lattice->columns.count; column++)
        if (spelled_alike(lattice->columns.items[column], name))
            found = column;
    return found;
}

size_t lattice_width(const struct lattice *lattice)
{
    size_t width = 0;
    for (size_t stage = 0; stage < lattice->stage_count; stage++)
        if (lattice->stages[stage].node_count > width)
            width = lattice->stages[stage].node_count;
    return width;
}

void lattice_sample_path(const struct lattice *lattice, struct random *random, size_t *nodes)
{
    size_t node = 0;
    for (size_t stage = 0; stage < lattice->stage_count; stage++) {
        node = random_choice(random, lattice_arrival(lattice, stage, node),
                             lattice->stages[stage].node_count);
        nodes[stage] = node;
    }
}

void lattice_propagate(const struct lattice *lattice, size_t stage, const double *before,
                       double *after)
{
    size_t origins = lattice_origins(lattice, stage);
    size_t count = lattice->stages[stage].node_count;
    const double *arrival = lattice->stages[stage].arrival;
    /* Sums that stay in registers; mpc does this millions of times in a replay. */
    enum { BLOCK = 8 };
    size_t node = 0;
    for (; node + BLOCK <= count; node += BLOCK) {
        double sums[BLOCK] = {0};
        for (size_t from = 0; from < origins; from++)
#pragma GCC unroll 8
            for (size_t k = 0; k < BLOCK; k++)
                sums[k] += before[from] * arrival[from * count + node + k];
        memcpy(after + node, sums, sizeof sums);
    }
    for (; node < count; node++) {
        double sum = 0;
        for (size_t from = 0; from < origins; from++)
            sum += before[from] * arrival[from * count + node];
        after[node] = sum;
    }
}
