/* From a recipe's lists to the lattice. They speak of Markov nodes, each of which has the same
 * noise. */
#include "recipe.h"

#include "common/calendar.h"
#include "common/limits.h"
#include "common/memory.h"

#include <math.h>
#include <stdlib.h>

static size_t least(size_t a, size_t b)
{
    return a < b ? a : b;
}

static size_t most(size_t a, size_t b)
{
    return a > b ? a : b;
}

/* The probabilities into a stage after the first; NULL if they are equal. */
static const struct rows *matrix_into(const struct recipe *recipe, size_t stage)
{
    size_t count = recipe->options->probabilities.count;
    return count ? &recipe->matrices[least(stage, count) - 1] : NULL;
}

static bool count_stages(const struct recipe *recipe, size_t *count, struct error *error)
{
    const struct recipe_options *options = recipe->options;
    /* A list with a single entry is meant for every stage, however few. */
    size_t later = most(recipe->nodes.value_count, options->probabilities.count);
    size_t listed = later > 1 ? later + 1 : 0;
    for (size_t i = 0; i < options->data.count + options->noise.count; i++)
        listed = most(listed, recipe->data[i].count > 1 ? recipe->data[i].count : 0);
    if (recipe->noise_probabilities.count > 1)
        listed = most(listed, recipe->noise_probabilities.count);
    *count = options->stages ? options->stages : listed;
    if (*count == 0)
        return fail(error, "nothing says how many stages there are; give --stages");
    return listed <= *count ||
           fail(error, "the lists describe %zu stages, but --stages is %zu; shorten them", listed,
                *count);
}

static size_t count_markov_nodes(const struct recipe *recipe, size_t stage)
{
    if (stage == 0)
        return 1;
    if (recipe->nodes.value_count)
        return (size_t)recipe->nodes.values[least(stage, recipe->nodes.value_count) - 1];
    if (matrix_into(recipe, stage))
        return matrix_into(recipe, stage)->items[0].count;
    size_t count = 1;
    for (size_t i = 0; i < recipe->options->data.count; i++)
        count = most(count, rows_at(&recipe->data[i], stage).count);
    return count;
}

static size_t count_outcomes(const struct recipe *recipe, size_t stage)
{
    size_t count = 1;
    for (size_t i = 0; i < recipe->options->noise.count; i++)
        count = most(count, rows_at(&recipe->data[recipe->options->data.count + i], stage).count);
    return count;
}

static bool allocate_stages(const struct recipe *recipe, struct lattice *lattice,
                            struct error *error)
{
    size_t stage_count;
    if (!count_stages(recipe, &stage_count, error))
        return false;
    size_t *node_counts = allocate(2 * stage_count, sizeof *node_counts, error);
    if (!node_counts)
        return false;
    size_t *markov_counts = node_counts + stage_count;
    for (size_t stage = 0; stage < stage_count; stage++) {
        markov_counts[stage] = count_markov_nodes(recipe, stage);
        node_counts[stage] = markov_counts[stage] * count_outcomes(recipe, stage);
    }
    bool allocated =
        lattice_allocate_noisy(lattice, stage_count, node_counts, markov_counts, error);
    free(node_counts);
    return allocated;
}

static bool fill_noise(const struct recipe *recipe, struct lattice *lattice, size_t stage,
                       struct error *error)
{
    const struct rows *given = &recipe->noise_probabilities;
    struct lattice_noise *noise = &lattice->stages[stage].noise;
    size_t count = count_outcomes(recipe, stage);
    if (count == 1)
        return true;
    if (given->count && rows_at(given, stage).count != count)
        return fail(error, "stage %zu has %zu outcomes, but its --noise-probabilities are for %zu",
                    stage + 1, count, rows_at(given, stage).count);
    for (size_t node = 0; node < lattice->stages[stage].node_count; node++) {
        noise->markov_node[node] = node / count;
        noise->probability[node] = given->count
                                       ? given->values[rows_at(given, stage).first + node % count]
                                       : 1 / (double)count;
    }
    return true;
}

static bool check_first_node(size_t first_node, size_t choices, struct error *error)
{
    return first_node <= choices || choices == 1 ||
           fail(error, "--first-node %zu is not one of 1 to %zu", first_node, choices);
}

static bool check_matrix(const struct recipe *recipe, const struct lattice *lattice, size_t before,
                         size_t stage, struct error *error)
{
    const struct rows *matrix = matrix_into(recipe, stage);
    size_t count = lattice_markov_count(lattice, stage), first_node = recipe->options->first_node;
    size_t origins = lattice_markov_count(lattice, before);
    if (matrix->items[0].count != count)
        return fail(error, "stage %zu has %zu nodes, but its --probabilities are for %zu",
                    stage + 1, count, matrix->items[0].count);
    if (before == 0 && matrix->count > 1 && !first_node)
        return fail(error, "the chain needs a start; give --first-node, or a single row of "
                           "--probabilities for stage 2 before the matrix");
    if (before == 0)
        return check_first_node(first_node, matrix->count, error);
    return matrix->count == 1 || matrix->count == origins ||
           fail(error,
                "the --probabilities into stage %zu have %zu rows, but stage %zu has %zu nodes; "
                "give one row, or one for each node",
                stage + 1, matrix->count, before + 1, origins);
}

/* A cycle enters its stage by the same probabilities as the stage before does. */
static bool fill_departures(const struct recipe *recipe, struct lattice *lattice, size_t stage,
                            struct error *error)
{
    size_t next = lattice_next_stage(lattice, stage), outcomes = count_outcomes(recipe, stage);
    if (next == NOT_FOUND)
        return true;
    const struct rows *matrix = next ? matrix_into(recipe, next) : NULL;
    size_t count = lattice_markov_count(lattice, next);
    if (matrix && !check_matrix(recipe, lattice, stage, next, error))
        return false;
    double equal[MAX_NODES];
    for (size_t node = 0; node < count; node++)
        equal[node] = 1 / (double)count;
    for (size_t from = 0; from < lattice_markov_count(lattice, stage); from++) {
        size_t row = stage == 0 ? most(recipe->options->first_node, 1) - 1 : from;
        lattice_spread(lattice, next, matrix ? matrix->values + rows_at(matrix, row).first : equal,
                       lattice_departure(lattice, stage, from * outcomes));
    }
    return true;
}

/* For the one Markov node of the first stage, from a row that may be meant for several. */
static bool find_first_value(const struct recipe *recipe, const struct lattice *lattice,
                             size_t column, double *value, struct error *error)
{
    const struct rows *data = &recipe->data[column];
    size_t count = data->items[0].count, first_node = recipe->options->first_node;
    if (!check_first_node(first_node, count, error))
        return false;
    if (count == 1 || first_node) {
        *value = data->values[count == 1 ? 0 : first_node - 1];
        return true;
    }
    if (lattice->stage_count == 1 || lattice_markov_count(lattice, 1) != count)
        return fail(error, "stage 1 has one node, but --data %s gives it %zu values",
                    lattice->columns.items[column], count);
    *value = 0;
    for (size_t node = 0; node < lattice->stages[1].node_count; node++)
        *value += lattice_arrival(lattice, 1, 0)[node] *
                  data->values[lattice_markov_node(lattice, 1, node)];
    return true;
}

static bool fill_values(const struct recipe *recipe, struct lattice *lattice, size_t stage,
                        size_t column, struct error *error)
{
    bool is_noise = column >= recipe->options->data.count;
    struct row row = rows_at(&recipe->data[column], stage);
    const double *values = recipe->data[column].values + row.first;
    size_t outcomes = count_outcomes(recipe, stage);
    size_t count = is_noise ? outcomes : lattice_markov_count(lattice, stage);
    const char *item = is_noise ? "outcome" : "node";
    double first_value[1];
    if (stage == 0 && !is_noise) {
        if (!find_first_value(recipe, lattice, column, first_value, error))
            return false;
        values = first_value;
        row.count = 1;
    }
    if (row.count != 1 && row.count != count)
        return fail(error,
                    "stage %zu has %zu %ss, but --%s %s gives it %zu values; give one, or one for "
                    "each %s",
                    stage + 1, count, item, is_noise ? "noise" : "data",
                    lattice->columns.items[column], row.count, item);
    for (size_t node = 0; node < lattice->stages[stage].node_count; node++)
        lattice_data(lattice, stage, node)[column] =
            values[least(is_noise ? node % outcomes : node / outcomes, row.count - 1)];
    return true;
}

static bool set_times(const struct recipe_options *options, struct lattice *lattice,
                      struct error *error)
{
    const struct lattice_stage *first = &options->first;
    for (size_t t = 0; t < lattice->stage_count; t++) {
        struct lattice_stage *stage = &lattice->stages[t];
        double elapsed = rint((double)t * options->hours * MINUTES_PER_HOUR);
        stage->hours = options->hours;
        stage->has_offset = first->has_offset;
        stage->offset_minutes = first->offset_minutes;
        if (first->dated)
            lattice_set_start(stage, first->start + (int64_t)elapsed);
        else if (first->minute != NO_TIME)
            stage->minute = (int)fmod(first->minute + elapsed, MINUTES_PER_DAY);
        if (first->dated && !calendar_is_date(calendar_date(stage->start)))
            return fail(error, "stage %zu would start after the year 9999; leave out the date",
                        t + 1);
    }
    return true;
}

bool recipe_build(const struct recipe *recipe, struct lattice *lattice, struct error *error)
{
    const struct recipe_options *options = recipe->options;
    bool ok = allocate_stages(recipe, lattice, error) && set_times(options, lattice, error) &&
              (!options->cycle_to ||
               lattice_add_cycle(lattice, options->cycle_to - 1, options->discount, error));
    for (size_t stage = 0; ok && stage < lattice->stage_count; stage++)
        ok = fill_noise(recipe, lattice, stage, error);
    const double certain[] = {1};
    if (ok)
        lattice_spread(lattice, 0, certain, lattice_arrival(lattice, 0, 0));
    for (size_t stage = 0; ok && stage < lattice->stage_count; stage++)
        ok = fill_departures(recipe, lattice, stage, error);
    for (size_t column = 0; column < lattice->columns.count; column++) {
        for (size_t stage = 1; ok && stage < lattice->stage_count; stage++)
            ok = fill_values(recipe, lattice, stage, column, error);
        ok = ok && fill_values(recipe, lattice, 0, column, error);
    }
    return ok;
}
