#include "recipe.h"

#include "common/limits.h"
#include "common/memory.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

/* Lets 0.333,0.333,0.333 pass, but not a slip such as 0.3,0.3,0.3. */
static const double PROBABILITY_TOLERANCE = 0.005;

bool recipe_uses_files(const struct recipe_options *options)
{
    bool uses = options->nodes && rows_name_a_file(options->nodes);
    for (size_t i = 0; i < options->probabilities.count; i++)
        uses |= rows_name_a_file(options->probabilities.items[i]);
    for (size_t i = 0; i < options->data.count; i++)
        uses |= strstr(options->data.items[i], "=@") != NULL;
    for (size_t i = 0; i < options->noise.count; i++)
        uses |= strstr(options->noise.items[i], "=@") != NULL;
    return uses || (options->noise_probabilities && rows_name_a_file(options->noise_probabilities));
}

static bool read_node_counts(const char *text, struct rows *nodes, struct error *error)
{
    if (!rows_read(text, nodes, error))
        return false;
    for (size_t i = 0; i < nodes->value_count; i++) {
        double count = nodes->values[i];
        if (count < 1 || count > MAX_NODES || count != floor(count))
            return fail(error, "%g is not a whole number from 1 to %d", count, MAX_NODES);
    }
    return true;
}

static bool normalise(double *probabilities, size_t count, struct error *error)
{
    double sum = 0;
    for (size_t i = 0; i < count; i++) {
        if (probabilities[i] < 0)
            return fail(error, "%g is no probability", probabilities[i]);
        sum += probabilities[i];
    }
    if (fabs(sum - 1) > PROBABILITY_TOLERANCE)
        return fail(error, "it sums to %g, not 1; fractions such as 1/3 are exact", sum);
    for (size_t i = 0; i < count; i++)
        probabilities[i] /= sum;
    return true;
}

static bool read_probabilities(const char *text, bool is_matrix, struct rows *matrix,
                               struct error *error)
{
    if (!rows_read(text, matrix, error))
        return false;
    for (size_t i = 0; i < matrix->count; i++) {
        struct row row = matrix->items[i];
        if (is_matrix && row.count != matrix->items[0].count)
            return fail(error, "row %zu is not as long as the first; give each a value per node",
                        i + 1);
        if (!normalise(matrix->values + row.first, row.count, error))
            return fail_within(error, "row %zu", i + 1);
    }
    return true;
}

static bool read_column(const char *text, struct names *columns, struct rows *data,
                        struct error *error)
{
    const char *start = text + strspn(text, " \t"), *values = strchr(start, '=');
    size_t length = values ? (size_t)(values - start) : 0;
    while (length > 0 && strchr(" \t", start[length - 1]))
        length--;
    if (length == 0 || length > MAX_NAME_BYTES)
        return fail(error, "write NAME=VALUES, with a name of 1 to %d bytes", MAX_NAME_BYTES);
    char name[MAX_NAME_BYTES + 1];
    snprintf(name, sizeof name, "%.*s", (int)length, start);
    if (lattice_name_is_reserved(name))
        return fail(error, "a lattice's column '%s' holds no data; choose another name", name);
    if (names_find(columns, name) != NOT_FOUND)
        return fail(error, "the lattice has a column '%s' already; choose another name", name);
    return names_add(columns, name, error) != NOT_FOUND && rows_read(values + 1, data, error);
}

bool recipe_read(struct recipe *recipe, const struct recipe_options *options,
                 struct lattice *lattice, struct error *error)
{
    const struct text_list *matrices = &options->probabilities, *data = &options->data,
                           *noise = &options->noise;
    *recipe = (struct recipe){
        .options = options,
        .matrices = allocate(matrices->count, sizeof(struct rows), error),
        .data = allocate(data->count + noise->count, sizeof(struct rows), error),
    };
    if (!recipe->matrices || !recipe->data)
        return false;
    if (options->nodes && !read_node_counts(options->nodes, &recipe->nodes, error))
        return fail_within(error, "--nodes");
    for (size_t i = 0; i < matrices->count; i++)
        if (!read_probabilities(matrices->items[i], true, &recipe->matrices[i], error))
            return fail_within(error, "--probabilities %.60s", matrices->items[i]);
    for (size_t i = 0; i < data->count; i++)
        if (!read_column(data->items[i], &lattice->columns, &recipe->data[i], error))
            return fail_within(error, "--data %.60s", data->items[i]);
    for (size_t i = 0; i < noise->count; i++)
        if (!read_column(noise->items[i], &lattice->columns, &recipe->data[data->count + i], error))
            return fail_within(error, "--noise %.60s", noise->items[i]);
    if (!options->cycle_to != (options->discount == 0))
        return fail(error, "--cycle-to and a --discount above 0 go together; give both");
    if (!options->noise_probabilities)
        return true;
    if (noise->count == 0)
        return fail(error, "--noise-probabilities are those of a --noise; give one");
    return read_probabilities(options->noise_probabilities, false, &recipe->noise_probabilities,
                              error) ||
           fail_within(error, "--noise-probabilities");
}

void recipe_free(struct recipe *recipe)
{
    rows_free(&recipe->nodes);
    rows_free(&recipe->noise_probabilities);
    for (size_t i = 0; recipe->matrices && i < recipe->options->probabilities.count; i++)
        rows_free(&recipe->matrices[i]);
    for (size_t i = 0;
         recipe->data && i < recipe->options->data.count + recipe->options->noise.count; i++)
        rows_free(&recipe->data[i]);
    free(recipe->matrices);
    free(recipe->data);
}
