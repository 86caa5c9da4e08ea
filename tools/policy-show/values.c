#include "values.h"

#include "common/calendar.h"
#include "common/limits.h"
#include "common/memory.h"
#include "common/text/format.h"
#include "solve/policy/cuts_csv.h"

#include <math.h>
#include <stdlib.h>

/* The probability of being in each node: a row of `width` for each stage. */
struct presence {
    size_t width;
    double *probabilities;
};

static bool find_presence(const struct lattice *lattice, struct presence *presence,
                          struct error *error)
{
    static const double start = 1;
    presence->width = lattice_width(lattice);
    presence->probabilities = allocate(lattice->stage_count * presence->width, sizeof start, error);
    const double *before = &start;
    for (size_t t = 0; presence->probabilities && t < lattice->stage_count; t++) {
        lattice_propagate(lattice, t, before, presence->probabilities + t * presence->width);
        before = presence->probabilities + t * presence->width;
    }
    return presence->probabilities != NULL;
}

/* Where nothing follows, the value is 0. Elsewhere a node without cuts has none: NaN. */
static double evaluate(const struct policy *policy, const struct presence *presence,
                       const struct point *point, const double *state, double *slopes)
{
    const struct program *program = &policy->model.program;
    double value = 0, own_slopes[MAX_STATES];
    for (size_t i = 0; i < program->states.count; i++)
        slopes[i] = 0;
    if (lattice_next_stage(&program->lattice, point->stage) == NOT_FOUND)
        return 0;
    for (size_t node = 0; node < program->lattice.stages[point->stage].node_count; node++) {
        double weight = point->node == NODE_MEAN
                            ? presence->probabilities[point->stage * presence->width + node]
                            : point->node == node;
        if (weight == 0)
            continue;
        const void *future = policy_future(policy, point->stage, node);
        bool known = policy->futures.kind->piece_count(future) > 0;
        weight *= program_sign(program);
        value += known ? weight * policy->futures.kind->value(policy->model.source, future, state,
                                                              own_slopes)
                       : NAN;
        for (size_t i = 0; i < program->states.count; i++)
            slopes[i] += known ? weight * own_slopes[i] : NAN;
    }
    /* Sums of pieces miss 0 by a rounding error. */
    return fabs(value) < 1e-13 * fabs(policy->training.bound) ? 0 : value;
}

static void write_header(const struct model *model, bool labelled, FILE *stream)
{
    const struct names *states = &model->program.states;
    fputs(labelled ? "policy,path,stage,node,time," : "stage,node,time,", stream);
    for (size_t i = 0; i < states->count; i++) {
        write_csv_text(stream, states->items[i]);
        putc(',', stream);
    }
    fputs("value", stream);
    write_slope_names(stream, states);
    fputs(model_storage(model) ? ",stored_mwh,marginal_value\n" : "\n", stream);
}

static void write_position(const struct lattice *lattice, const struct points *points,
                           const struct point *point, FILE *stream)
{
    if (points->labels.count) {
        write_csv_text(stream, points->labels.items[point->policy]);
        putc(',', stream);
        write_csv_text(stream, points->labels.items[point->path]);
        putc(',', stream);
    }
    char node[NUMBER_BYTES] = "", end[TIME_TEXT_BYTES] = "";
    if (point->node != NODE_MEAN)
        format_count(node, point->node + 1);
    const struct lattice_stage *stage = &lattice->stages[point->stage];
    double minute = stage->minute + rint(stage->hours * MINUTES_PER_HOUR);
    if (stage->minute != NO_TIME)
        calendar_format_clock(end, (int)fmod(minute, MINUTES_PER_DAY));
    fprintf(stream, "%zu,%s,%s", point->stage + 1, node, end);
}

static void write_cells(const double *values, size_t count, FILE *stream)
{
    for (size_t i = 0; i < count; i++) {
        putc(',', stream);
        write_number(stream, values[i], DIGITS_PRECISE);
    }
}

/* All that is stored, and what one more MWh would save if the stores shared it by size. */
static void write_storage_cells(const struct storage_model *storage, const double *state,
                                const double *slopes, FILE *stream)
{
    double stored_mwh = 0, room_mwh = 0, saving = 0;
    for (size_t i = 0; i < storage->store_count; i++) {
        const struct battery_rating *rating = &storage->stores[i].rating;
        stored_mwh += state[i];
        room_mwh += rating->energy_mwh - rating->min_level_mwh;
        saving -= slopes[i] * (rating->energy_mwh - rating->min_level_mwh);
    }
    write_cells((double[]){stored_mwh, room_mwh > 0 ? saving / room_mwh : NAN}, 2, stream);
}

bool values_write(const struct policy *policy, const struct points *points, FILE *stream,
                  struct error *error)
{
    const struct model *model = &policy->model;
    size_t state_count = model->program.states.count;
    struct presence presence;
    if (!find_presence(&model->program.lattice, &presence, error))
        return false;
    double slopes[MAX_STATES] = {0};
    write_header(model, points->labels.count > 0, stream);
    for (size_t i = 0; i < points->count; i++) {
        const double *state = points->states + i * state_count;
        double value = evaluate(policy, &presence, &points->items[i], state, slopes);
        write_position(&model->program.lattice, points, &points->items[i], stream);
        write_cells(state, state_count, stream);
        write_cells(&value, 1, stream);
        write_cells(slopes, state_count, stream);
        if (model_storage(model))
            write_storage_cells(model_storage(model), state, slopes, stream);
        putc('\n', stream);
    }
    free(presence.probabilities);
    return true;
}
