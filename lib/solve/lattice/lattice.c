#include "solve/lattice/lattice.h"

#include "common/limits.h"
#include "common/memory.h"
#include "common/written_time.h"

#include <stdlib.h>
#include <string.h>

static bool check_size(size_t stage_count, const size_t *node_counts, const size_t *markov_counts,
                       size_t column_count, struct error *error)
{
    if (stage_count == 0 || stage_count > MAX_STAGES)
        return fail(error, "a lattice has 1 to %d stages, not %zu", MAX_STAGES, stage_count);
    size_t nodes = 0, transitions = 0;
    for (size_t stage = 0; stage < stage_count; stage++) {
        size_t count = node_counts[stage];
        if (count == 0 || count > MAX_NODES)
            return fail(error, "a stage has 1 to %d nodes, not %zu", MAX_NODES, count);
        nodes += count;
        transitions += count * (stage == 0 ? 1 : markov_counts[stage - 1]);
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

static bool allocate_stage(struct lattice_stage *stage, size_t origins, size_t markov_count,
                           size_t column_count, struct error *error)
{
    stage->data = allocate(stage->node_count * column_count, sizeof(double), error);
    stage->arrival = allocate(origins * stage->node_count, sizeof(double), error);
    if (!stage->data || !stage->arrival)
        return false;
    if (markov_count == stage->node_count)
        return true;
    stage->noise.markov_count = markov_count;
    stage->noise.markov_node = allocate(stage->node_count, sizeof(size_t), error);
    stage->noise.probability = allocate(stage->node_count, sizeof(double), error);
    return stage->noise.markov_node && stage->noise.probability;
}

bool lattice_allocate_noisy(struct lattice *lattice, size_t stage_count, const size_t *node_counts,
                            const size_t *markov_counts, struct error *error)
{
    if (!check_size(stage_count, node_counts, markov_counts, lattice->columns.count, error))
        return false;
    lattice->stages = allocate(stage_count, sizeof *lattice->stages, error);
    if (!lattice->stages)
        return false;
    lattice->stage_count = stage_count;
    for (size_t t = 0; t < stage_count; t++) {
        lattice->stages[t] =
            (struct lattice_stage){.node_count = node_counts[t], .minute = NO_TIME, .hours = 1};
        if (!allocate_stage(&lattice->stages[t], t == 0 ? 1 : markov_counts[t - 1],
                            markov_counts[t], lattice->columns.count, error))
            return false;
    }
    return true;
}

bool lattice_allocate(struct lattice *lattice, size_t stage_count, const size_t *node_counts,
                      struct error *error)
{
    return lattice_allocate_noisy(lattice, stage_count, node_counts, node_counts, error);
}

bool lattice_add_cycle(struct lattice *lattice, size_t to, double discount, struct error *error)
{
    if (to >= lattice->stage_count)
        return fail(error,
                    "the cycle leads to stage %zu, but the last is %zu; name one that exists",
                    to + 1, lattice->stage_count);
    if (!(discount > 0 && discount < 1))
        return fail(error, "the cycle's discount is %.10g; make it above 0 and below 1", discount);
    size_t origins = lattice_markov_count(lattice, lattice->stage_count - 1);
    double *arrival = allocate(origins * lattice->stages[to].node_count, sizeof(double), error);
    if (arrival)
        lattice->cycle = (struct lattice_cycle){to, discount, arrival};
    return arrival != NULL;
}

void lattice_free(struct lattice *lattice)
{
    for (size_t t = 0; t < lattice->stage_count; t++) {
        struct lattice_stage *stage = &lattice->stages[t];
        free(stage->data);
        free(stage->arrival);
        free(stage->noise.markov_node);
        free(stage->noise.probability);
    }
    free(lattice->stages);
    free(lattice->cycle.arrival);
    names_free(&lattice->columns);
    *lattice = (struct lattice){0};
}

void lattice_set_start(struct lattice_stage *stage, int64_t local_start)
{
    stage->dated = true;
    stage->start = local_start;
    stage->minute = calendar_minute_of_day(local_start);
}

void lattice_format_start(const struct lattice_stage *stage, char *text)
{
    *text = '\0';
    if (stage->dated)
        written_time_format(text, (struct written_time){.local = stage->start,
                                                        .offset_minutes = stage->offset_minutes,
                                                        .has_offset = stage->has_offset});
    else if (stage->minute != NO_TIME)
        calendar_format_clock(text, stage->minute);
}

void lattice_spread(const struct lattice *lattice, size_t stage, const double *by_markov_node,
                    double *by_node)
{
    const struct lattice_noise *noise = &lattice->stages[stage].noise;
    for (size_t node = 0; node < lattice->stages[stage].node_count; node++)
        by_node[node] = by_markov_node[lattice_markov_node(lattice, stage, node)] *
                        (noise->markov_node ? noise->probability[node] : 1);
}

void lattice_gather(const struct lattice *lattice, size_t stage, const double *by_node,
                    double *by_markov_node)
{
    memset(by_markov_node, 0, lattice_markov_count(lattice, stage) * sizeof(double));
    for (size_t node = 0; node < lattice->stages[stage].node_count; node++)
        by_markov_node[lattice_markov_node(lattice, stage, node)] += by_node[node];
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
    double gathered[MAX_NODES];
    if (stage > 0 && lattice->stages[stage - 1].noise.markov_node) {
        lattice_gather(lattice, stage - 1, before, gathered);
        before = gathered;
        origins = lattice_markov_count(lattice, stage - 1);
    }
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
