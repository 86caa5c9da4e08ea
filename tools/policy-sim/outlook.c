#include "outlook.h"

#include "common/memory.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

struct varying_number {
    size_t position; /* for lp_number */
    double least, most;
};

struct stage_outlook {
    struct lp shape; /* the first node's LP, with an entry wherever any node has one */
    size_t count;
    struct varying_number *varying;
    double *values;        /* a row per varying number, a value per node */
    double *probabilities; /* of the nodes, seen from the start */
};

struct outlook {
    const struct lattice *lattice;
    struct stage_outlook *stages;
};

struct forecast {
    const struct outlook *outlook;
    struct lp *means;
    const struct lp **sequence;
    double *probabilities; /* of two stages */
};

static size_t lp_number_count(const struct lp *lp)
{
    return 1 + 3 * lp->column_count + 2 * lp->row_count + lp->entry_count;
}

/* All the numbers of an LP in one row: the constant, the columns', the rows', the entries'. */
static double *lp_number(struct lp *lp, size_t position)
{
    if (position-- == 0)
        return &lp->constant;
    if (position < 3 * lp->column_count) {
        struct lp_column *column = &lp->columns[position / 3];
        return position % 3 == 0   ? &column->lower
               : position % 3 == 1 ? &column->upper
                                   : &column->cost;
    }
    position -= 3 * lp->column_count;
    if (position < 2 * lp->row_count)
        return position % 2 == 0 ? &lp->rows[position / 2].lower : &lp->rows[position / 2].upper;
    return &lp->entries[position - 2 * lp->row_count].value;
}

/* The numbers of `lp` at the positions of `shape`. `by_column` is zeroed scratch, and stays so. */
static void list_numbers(const struct lp *lp, const struct lp *shape, double *by_column,
                         double *numbers)
{
    *numbers++ = lp->constant;
    for (size_t j = 0; j < lp->column_count; j++) {
        *numbers++ = lp->columns[j].lower;
        *numbers++ = lp->columns[j].upper;
        *numbers++ = LATER_COST_WEIGHT * lp->columns[j].cost;
    }
    double *entries = numbers + 2 * lp->row_count;
    for (size_t i = 0; i < lp->row_count; i++) {
        struct lp_row row = lp->rows[i], wide = shape->rows[i];
        *numbers++ = row.lower;
        *numbers++ = row.upper;
        for (size_t k = row.first; k < row.first + row.count; k++)
            by_column[lp->entries[k].column] = lp->entries[k].value;
        for (size_t k = wide.first; k < wide.first + wide.count; k++) {
            entries[k] = by_column[shape->entries[k].column];
            by_column[shape->entries[k].column] = 0;
        }
    }
}

static bool find_shape(const struct lp *nodes, size_t node_count, struct lp *shape,
                       struct error *error)
{
    size_t *rows_done = allocate(nodes->column_count, sizeof *rows_done, error); /* by column */
    if (!rows_done)
        return false;
    shape->constant = nodes->constant;
    for (size_t j = 0; j < nodes->column_count; j++)
        lp_add_column(shape, nodes->columns[j].lower, nodes->columns[j].upper,
                      nodes->columns[j].cost);
    for (size_t i = 0; i < nodes->row_count; i++) {
        lp_add_row(shape, nodes->rows[i].lower, nodes->rows[i].upper);
        for (const struct lp *lp = nodes; lp < nodes + node_count; lp++)
            for (size_t k = 0; k < lp->rows[i].count; k++) {
                struct lp_entry entry = lp->entries[lp->rows[i].first + k];
                if (rows_done[entry.column] <= i)
                    lp_add_entry(shape, entry.column, entry.value);
                rows_done[entry.column] = i + 1;
            }
    }
    free(rows_done);
    return lp_check(shape, error);
}

/* `numbers` has `width` of them for each node. */
static bool keep_varying(struct stage_outlook *stage, const double *numbers, size_t width,
                         size_t node_count, struct error *error)
{
    size_t capacity = 0;
    for (size_t position = 0; position < width; position++) {
        struct varying_number number = {position, numbers[position], numbers[position]};
        for (size_t node = 1; node < node_count; node++) {
            double value = numbers[node * width + position];
            number.least = value < number.least ? value : number.least;
            number.most = value > number.most ? value : number.most;
        }
        if (number.least == number.most)
            continue;
        if (!RESERVE(&stage->varying, &capacity, stage->count + 1, error))
            return false;
        stage->varying[stage->count++] = number;
    }
    stage->values = allocate(stage->count * node_count, sizeof *stage->values, error);
    for (size_t v = 0; stage->values && v < stage->count; v++)
        for (size_t node = 0; node < node_count; node++)
            stage->values[v * node_count + node] =
                numbers[node * width + stage->varying[v].position];
    return stage->values != NULL;
}

static bool survey_stage(const struct lp *nodes, size_t node_count, struct stage_outlook *stage,
                         struct error *error)
{
    if (!find_shape(nodes, node_count, &stage->shape, error))
        return false;
    for (size_t j = 0; j < nodes->column_count; j++)
        stage->shape.columns[j].cost *= LATER_COST_WEIGHT;
    size_t width = lp_number_count(&stage->shape);
    double *numbers = allocate(node_count * width + nodes->column_count, sizeof *numbers, error);
    if (!numbers)
        return false;
    for (size_t node = 0; node < node_count; node++)
        list_numbers(&nodes[node], &stage->shape, numbers + node_count * width,
                     numbers + node * width);
    bool kept = keep_varying(stage, numbers, width, node_count, error);
    free(numbers);
    return kept;
}

struct outlook *outlook_create(const struct program *program, struct error *error)
{
    struct outlook *outlook = allocate(1, sizeof *outlook, error);
    if (!outlook)
        return NULL;
    const struct lattice *lattice = outlook->lattice = &program->lattice;
    outlook->stages = allocate(lattice->stage_count, sizeof *outlook->stages, error);
    bool surveyed = outlook->stages != NULL;
    for (size_t t = 0; surveyed && t < lattice->stage_count; t++) {
        struct stage_outlook *stage = &outlook->stages[t];
        size_t node_count = lattice->stages[t].node_count;
        stage->probabilities = allocate(node_count, sizeof(double), error);
        surveyed = stage->probabilities &&
                   survey_stage(program->stages[t].nodes, node_count, stage, error);
        if (surveyed)
            lattice_propagate(lattice, t, t ? stage[-1].probabilities : &(double){1},
                              stage->probabilities);
    }
    if (surveyed)
        return outlook;
    outlook_free(outlook);
    return NULL;
}

void outlook_free(struct outlook *outlook)
{
    if (!outlook)
        return;
    for (size_t t = 0; outlook->stages && t < outlook->lattice->stage_count; t++) {
        lp_free(&outlook->stages[t].shape);
        free(outlook->stages[t].varying);
        free(outlook->stages[t].values);
        free(outlook->stages[t].probabilities);
    }
    free(outlook->stages);
    free(outlook);
}

struct forecast *forecast_create(const struct outlook *outlook, struct error *error)
{
    struct forecast *forecast = allocate(1, sizeof *forecast, error);
    if (!forecast)
        return NULL;
    size_t stage_count = outlook->lattice->stage_count;
    forecast->outlook = outlook;
    forecast->means = allocate(stage_count, sizeof *forecast->means, error);
    forecast->sequence = allocate(stage_count, sizeof(const struct lp *), error);
    forecast->probabilities = allocate(2 * lattice_width(outlook->lattice), sizeof(double), error);
    bool created = forecast->means && forecast->sequence && forecast->probabilities;
    for (size_t t = 1; created && t < stage_count; t++)
        created = find_shape(&outlook->stages[t].shape, 1, &forecast->means[t], error);
    if (created)
        return forecast;
    forecast_free(forecast);
    return NULL;
}

void forecast_free(struct forecast *forecast)
{
    if (!forecast)
        return;
    for (size_t t = 0; forecast->means && t < forecast->outlook->lattice->stage_count; t++)
        lp_free(&forecast->means[t]);
    free(forecast->means);
    free(forecast->sequence);
    free(forecast->probabilities);
    free(forecast);
}

static void set_means(const struct stage_outlook *stage, const double *probabilities,
                      size_t node_count, struct lp *lp)
{
    for (size_t v = 0; v < stage->count; v++) {
        struct varying_number number = stage->varying[v];
        double mean = 0;
        /* An absent bound at a node that cannot occur must not count. */
        for (size_t node = 0; node < node_count; node++)
            if (probabilities[node] > 0)
                mean += probabilities[node] * stage->values[v * node_count + node];
        /* Rounding must not carry a bound past its opposite. */
        *lp_number(lp, number.position) = mean < number.least  ? number.least
                                          : mean > number.most ? number.most
                                                               : mean;
    }
}

const struct lp *const *forecast_from(struct forecast *forecast, size_t stage,
                                      const struct lp *present, const struct node_weight *nodes,
                                      size_t node_count)
{
    const struct lattice *lattice = forecast->outlook->lattice;
    size_t width = lattice_width(lattice);
    double *before = forecast->probabilities, *after = before + width;
    memset(before, 0, width * sizeof *before);
    for (size_t i = 0; i < node_count; i++)
        before[nodes[i].node] += nodes[i].weight;
    forecast->sequence[stage] = present;
    for (size_t t = stage + 1; t < lattice->stage_count; t++) {
        const struct stage_outlook *later = &forecast->outlook->stages[t];
        if (node_count)
            lattice_propagate(lattice, t, before, after);
        set_means(later, node_count ? after : later->probabilities, lattice->stages[t].node_count,
                  &forecast->means[t]);
        forecast->sequence[t] = &forecast->means[t];
        double *spare = before;
        before = after;
        after = spare;
    }
    return forecast->sequence + stage;
}
