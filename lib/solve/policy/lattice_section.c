#include "solve/policy/sections.h"

#include "common/calendar.h"
#include "common/limits.h"
#include "common/memory.h"

#include <math.h>
#include <stdlib.h>

static const double PROBABILITY_TOLERANCE = 1e-5;

void put_lattice(struct encoder *out, const struct lattice *lattice)
{
    put_names(out, &lattice->columns);
    put_count(out, lattice->stage_count);
    for (size_t t = 0; t < lattice->stage_count; t++)
        put_count(out, lattice->stages[t].node_count);
    for (size_t t = 0; t < lattice->stage_count; t++) {
        const struct lattice_stage *stage = &lattice->stages[t];
        put_count(out, stage->minute == NO_TIME ? NOT_FOUND : (size_t)stage->minute);
        put_double(out, stage->hours);
        put_doubles(out, stage->data, stage->node_count * lattice->columns.count);
        for (size_t from = 0; from < lattice_origins(lattice, t); from++)
            put_doubles(out, lattice_arrival(lattice, t, from), stage->node_count);
    }
}

/* Allocates only a lattice whose numbers the section really holds. */
static bool take_shape(struct decoder *in, struct lattice *lattice, struct error *error)
{
    size_t stage_count = take_count(in, MAX_STAGES);
    size_t *node_counts = allocate(stage_count, sizeof *node_counts, error);
    if (!node_counts)
        return false;
    uint64_t nodes = 0, transitions = 0;
    for (size_t t = 0; t < stage_count; t++) {
        node_counts[t] = take_count(in, MAX_NODES);
        expect(in, node_counts[t] > 0);
        nodes += node_counts[t];
        transitions += (uint64_t)node_counts[t] * (t ? node_counts[t - 1] : 1);
    }
    bool taken =
        expect(in, stage_count > 0 && nodes <= MAX_LATTICE_NODES) &&
        expect(in, nodes * lattice->columns.count + transitions <= in->size / WORD_BYTES) &&
        lattice_allocate(lattice, stage_count, node_counts, error);
    free(node_counts);
    return taken;
}

static void take_probabilities(struct decoder *in, double *probabilities, size_t count)
{
    take_numbers(in, probabilities, count);
    double sum = 0;
    for (size_t i = 0; i < count; i++) {
        expect(in, probabilities[i] >= 0);
        sum += probabilities[i];
    }
    expect(in, fabs(sum - 1) <= PROBABILITY_TOLERANCE);
}

bool take_lattice(struct decoder *in, struct lattice *lattice, struct error *error)
{
    if (!take_names(in, MAX_COLUMNS, &lattice->columns, error) || !take_shape(in, lattice, error))
        return false;
    for (size_t t = 0; t < lattice->stage_count && !in->invalid; t++) {
        struct lattice_stage *stage = &lattice->stages[t];
        size_t minute = take_index(in, MINUTES_PER_DAY);
        stage->minute = minute == NOT_FOUND ? NO_TIME : (int)minute;
        take_numbers(in, &stage->hours, 1);
        expect(in, stage->hours > 0);
        take_numbers(in, stage->data, stage->node_count * lattice->columns.count);
        for (size_t from = 0; from < lattice_origins(lattice, t); from++)
            take_probabilities(in, lattice_arrival(lattice, t, from), stage->node_count);
    }
    return !in->invalid;
}
