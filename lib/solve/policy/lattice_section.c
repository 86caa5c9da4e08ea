/* A lattice in a policy file. */
#include "solve/policy/sections.h"

#include "common/calendar.h"
#include "common/limits.h"
#include "common/memory.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

enum clock_form { CLOCK_OF_DAY, CLOCK_DATED, CLOCK_WITH_OFFSET };

static const double PROBABILITY_TOLERANCE = 1e-5;

/* Independent noise makes all rows alike, so each says whether it repeats the one before. */
static void put_rows(struct encoder *out, const double *rows, size_t count, size_t width)
{
    for (size_t i = 0; i < count; i++, rows += width) {
        bool repeats = i > 0 && memcmp(rows, rows - width, width * sizeof *rows) == 0;
        put_count(out, repeats);
        put_doubles(out, rows, repeats ? 0 : width);
    }
}

static void put_stage(struct encoder *out, const struct lattice *lattice, size_t t)
{
    const struct lattice_stage *stage = &lattice->stages[t];
    put_count(out, stage->minute == NO_TIME ? NOT_FOUND : (size_t)stage->minute);
    put_double(out, stage->hours);
    put_doubles(out, stage->data, stage->node_count * lattice->columns.count);
    put_rows(out, stage->arrival, t ? lattice_markov_count(lattice, t - 1) : 1, stage->node_count);
    for (size_t node = 0; stage->noise.markov_node && node < stage->node_count; node++) {
        put_count(out, stage->noise.markov_node[node]);
        put_double(out, stage->noise.probability[node]);
    }
    put_count(out, !stage->dated       ? CLOCK_OF_DAY
                   : stage->has_offset ? CLOCK_WITH_OFFSET
                                       : CLOCK_DATED);
    if (stage->dated)
        put_doubles(out, (double[]){(double)stage->start, stage->offset_minutes}, 2);
}

void put_lattice(struct encoder *out, const struct lattice *lattice)
{
    put_names(out, &lattice->columns);
    put_count(out, lattice->stage_count);
    for (size_t t = 0; t < lattice->stage_count; t++) {
        put_count(out, lattice->stages[t].node_count);
        put_count(out, lattice_markov_count(lattice, t));
    }
    for (size_t t = 0; t < lattice->stage_count; t++)
        put_stage(out, lattice, t);
    put_count(out, lattice_is_cyclic(lattice) ? lattice->cycle.to : NOT_FOUND);
    if (!lattice_is_cyclic(lattice))
        return;
    put_double(out, lattice->cycle.discount);
    put_rows(out, lattice->cycle.arrival, lattice_markov_count(lattice, lattice->stage_count - 1),
             lattice->stages[lattice->cycle.to].node_count);
}

/* Allocates only a lattice whose data and rows the section really holds. */
static bool take_shape(struct decoder *in, struct lattice *lattice, struct error *error)
{
    size_t stage_count = take_count(in, MAX_STAGES);
    size_t *node_counts = allocate(2 * stage_count, sizeof *node_counts, error);
    if (!node_counts)
        return false;
    size_t *markov_counts = node_counts + stage_count;
    uint64_t nodes = 0, least_bytes = 0;
    for (size_t t = 0; t < stage_count; t++) {
        node_counts[t] = take_count(in, MAX_NODES);
        markov_counts[t] = in->version > 1 ? take_count(in, node_counts[t]) : node_counts[t];
        expect(in, markov_counts[t] > 0);
        nodes += node_counts[t];
        least_bytes += (uint64_t)node_counts[t] * (lattice->columns.count + 1) * WORD_BYTES +
                       (t ? markov_counts[t - 1] : 0) * COUNT_BYTES;
    }
    bool taken =
        expect(in, stage_count > 0 && nodes <= MAX_LATTICE_NODES && least_bytes <= in->size) &&
        lattice_allocate_noisy(lattice, stage_count, node_counts, markov_counts, error);
    free(node_counts);
    return taken;
}

static void expect_probabilities(struct decoder *in, const double *probabilities, size_t count)
{
    double sum = 0;
    for (size_t i = 0; i < count; i++) {
        expect(in, probabilities[i] >= 0);
        sum += probabilities[i];
    }
    expect(in, fabs(sum - 1) <= PROBABILITY_TOLERANCE);
}

static void take_rows(struct decoder *in, double *rows, size_t count, size_t width)
{
    for (size_t i = 0; i < count && !in->invalid; i++, rows += width) {
        if (in->version > 1 && take_count(in, i > 0))
            memcpy(rows, rows - width, width * sizeof *rows);
        else
            take_numbers(in, rows, width);
        expect_probabilities(in, rows, width);
    }
}

static void take_noise(struct decoder *in, struct lattice_noise *noise, size_t node_count)
{
    size_t first = 0; /* of the present Markov node's outcomes */
    for (size_t node = 0; node < node_count; node++) {
        size_t before = noise->markov_node[first];
        noise->markov_node[node] = take_count(in, node ? before + 1 : 0);
        take_numbers(in, &noise->probability[node], 1);
        if (expect(in, noise->markov_node[node] >= before) && noise->markov_node[node] > before) {
            expect_probabilities(in, noise->probability + first, node - first);
            first = node;
        }
    }
    expect_probabilities(in, noise->probability + first, node_count - first);
    expect(in, noise->markov_node[first] + 1 == noise->markov_count);
}

static void take_date(struct decoder *in, struct lattice_stage *stage)
{
    size_t form = take_count(in, CLOCK_WITH_OFFSET);
    if (form == CLOCK_OF_DAY)
        return;
    double start = take_double(in), offset = take_double(in);
    if (!expect(in, start >= (double)calendar_midnight((struct date){1, 1, 1}) &&
                        start < (double)calendar_midnight((struct date){9999, 12, 31}) +
                                    MINUTES_PER_DAY &&
                        fabs(offset) <= MINUTES_PER_DAY))
        return;
    lattice_set_start(stage, (int64_t)start);
    stage->has_offset = form == CLOCK_WITH_OFFSET;
    stage->offset_minutes = (int)offset;
}

static void take_stage(struct decoder *in, struct lattice *lattice, size_t t)
{
    struct lattice_stage *stage = &lattice->stages[t];
    size_t minute = take_index(in, MINUTES_PER_DAY);
    stage->minute = minute == NOT_FOUND ? NO_TIME : (int)minute;
    take_numbers(in, &stage->hours, 1);
    expect(in, stage->hours > 0);
    take_numbers(in, stage->data, stage->node_count * lattice->columns.count);
    take_rows(in, stage->arrival, t ? lattice_markov_count(lattice, t - 1) : 1, stage->node_count);
    if (stage->noise.markov_node)
        take_noise(in, &stage->noise, stage->node_count);
    if (in->version > 1)
        take_date(in, stage);
    expect(in, stage->dated == lattice->stages->dated &&
                   stage->has_offset == lattice->stages->has_offset);
}

static bool take_cycle(struct decoder *in, struct lattice *lattice, struct error *error)
{
    size_t to = take_index(in, lattice->stage_count);
    if (in->invalid || to == NOT_FOUND)
        return !in->invalid;
    double discount = take_double(in);
    if (!expect(in, discount > 0 && discount < 1) ||
        !lattice_add_cycle(lattice, to, discount, error))
        return false;
    take_rows(in, lattice->cycle.arrival, lattice_markov_count(lattice, lattice->stage_count - 1),
              lattice->stages[to].node_count);
    return !in->invalid;
}

bool take_lattice(struct decoder *in, struct lattice *lattice, struct error *error)
{
    if (!take_names(in, MAX_COLUMNS, &lattice->columns, error) || !take_shape(in, lattice, error))
        return false;
    for (size_t t = 0; t < lattice->stage_count && !in->invalid; t++)
        take_stage(in, lattice, t);
    return !in->invalid && (in->version == 1 || take_cycle(in, lattice, error));
}
