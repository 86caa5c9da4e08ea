#include "recipe.h"

#include "common/calendar.h"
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
    for (size_t i = 0; i < options->data.count; i++)
        listed = most(listed, recipe->data[i].count > 1 ? recipe->data[i].count : 0);
    *count = options->stages ? options->stages : listed;
    if (*count == 0)
        return fail(error, "nothing says how many stages there are; give --stages");
    return listed <= *count ||
           fail(error, "the lists describe %zu stages, but --stages is %zu; shorten them", listed,
                *count);
}

static size_t count_nodes(const struct recipe *recipe, size_t stage)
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

static bool allocate_stages(const struct recipe *recipe, struct lattice *lattice,
                            struct error *error)
{
    size_t stage_count;
    if (!count_stages(recipe, &stage_count, error))
        return false;
    size_t *node_counts = allocate(stage_count, sizeof *node_counts, error);
    for (size_t stage = 0; node_counts && stage < stage_count; stage++)
        node_counts[stage] = count_nodes(recipe, stage);
    bool allocated = node_counts && lattice_allocate(lattice, stage_count, node_counts, error);
    free(node_counts);
    return allocated;
}

static bool check_first_node(size_t first_node, size_t choices, struct error *error)
{
    return first_node <= choices || choices == 1 ||
           fail(error, "--first-node %zu is not one of 1 to %zu", first_node, choices);
}

static bool check_matrix(const struct recipe *recipe, const struct lattice *lattice, size_t stage,
                         struct error *error)
{
    const struct rows *matrix = matrix_into(recipe, stage);
    size_t count = lattice->stages[stage].node_count, first_node = recipe->options->first_node;
    size_t origins = lattice->stages[stage - 1].node_count;
    if (matrix->items[0].count != count)
        return fail(error, "stage %zu has %zu nodes, but its --probabilities are for %zu",
                    stage + 1, count, matrix->items[0].count);
    if (stage == 1 && matrix->count > 1 && !first_node)
        return fail(error, "the chain needs a start; give --first-node, or a single row of "
                           "--probabilities for stage 2 before the matrix");
    if (stage == 1)
        return check_first_node(first_node, matrix->count, error);
    return matrix->count == 1 || matrix->count == origins ||
           fail(error,
                "the --probabilities into stage %zu have %zu rows, but stage %zu has %zu nodes; "
                "give one row, or one for each node",
                stage + 1, matrix->count, stage, origins);
}

static bool fill_arrivals(const struct recipe *recipe, struct lattice *lattice, size_t stage,
                          struct error *error)
{
    const struct rows *matrix = matrix_into(recipe, stage);
    size_t count = lattice->stages[stage].node_count;
    if (matrix && !check_matrix(recipe, lattice, stage, error))
        return false;
    for (size_t from = 0; from < lattice->stages[stage - 1].node_count; from++) {
        size_t row = stage == 1 ? most(recipe->options->first_node, 1) - 1 : from;
        for (size_t node = 0; node < count; node++)
            lattice_arrival(lattice, stage, from)[node] =
                matrix ? matrix->values[rows_at(matrix, row).first + node] : 1 / (double)count;
    }
    return true;
}

/* The one node of the first stage, from a row that may be meant for several. */
static bool fill_first_value(const struct recipe *recipe, struct lattice *lattice, size_t column,
                             struct error *error)
{
    const struct rows *data = &recipe->data[column];
    size_t count = data->items[0].count, first_node = recipe->options->first_node;
    double *value = &lattice_data(lattice, 0, 0)[column];
    if (!check_first_node(first_node, count, error))
        return false;
    if (count == 1 || first_node) {
        *value = data->values[count == 1 ? 0 : first_node - 1];
        return true;
    }
    if (lattice->stage_count == 1 || lattice->stages[1].node_count != count)
        return fail(error, "stage 1 has one node, but --data %s gives it %zu values",
                    lattice->columns.items[column], count);
    for (size_t node = 0; node < count; node++)
        *value += lattice_arrival(lattice, 1, 0)[node] * data->values[node];
    return true;
}

static bool fill_column(const struct recipe *recipe, struct lattice *lattice, size_t column,
                        struct error *error)
{
    const struct rows *data = &recipe->data[column];
    for (size_t stage = 1; stage < lattice->stage_count; stage++) {
        struct row row = rows_at(data, stage);
        size_t count = lattice->stages[stage].node_count;
        if (row.count != 1 && row.count != count)
            return fail(error,
                        "stage %zu has %zu nodes, but --data %s gives it %zu values; give one, or "
                        "one for each node",
                        stage + 1, count, lattice->columns.items[column], row.count);
        for (size_t node = 0; node < count; node++)
            lattice_data(lattice, stage, node)[column] =
                data->values[row.first + least(node, row.count - 1)];
    }
    return fill_first_value(recipe, lattice, column, error);
}

static void set_times(const struct recipe_options *options, struct lattice *lattice)
{
    for (size_t stage = 0; stage < lattice->stage_count; stage++) {
        double elapsed = rint((double)stage * options->hours * MINUTES_PER_HOUR);
        lattice->stages[stage].hours = options->hours;
        if (options->start_minute != NO_TIME)
            lattice->stages[stage].minute =
                (int)fmod(options->start_minute + elapsed, MINUTES_PER_DAY);
    }
}

bool recipe_build(const struct recipe *recipe, struct lattice *lattice, struct error *error)
{
    if (!allocate_stages(recipe, lattice, error))
        return false;
    set_times(recipe->options, lattice);
    lattice_arrival(lattice, 0, 0)[0] = 1;
    for (size_t stage = 1; stage < lattice->stage_count; stage++)
        if (!fill_arrivals(recipe, lattice, stage, error))
            return false;
    for (size_t column = 0; column < lattice->columns.count; column++)
        if (!fill_column(recipe, lattice, column, error))
            return false;
    return true;
}
