#include "bands.h"

#include "common/limits.h"
#include "common/memory.h"

#include <gsl/gsl_sort_double.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

static const struct {
    const char *name;
    double share;
} QUANTILES[] = {{"p05", 0.05}, {"p25", 0.25}, {"p50", 0.5}, {"p75", 0.75}, {"p95", 0.95}};

bool bands_add(struct bands *bands, const struct schema *schema, const struct trajectory_row *row,
               struct error *error)
{
    size_t width = schema->columns.count, used = bands->row_count * width;
    if (row->stage == NOT_FOUND)
        return fail_at(error, row->file, 0,
                       "--by stage needs a row per stage; simulate without --totals");
    if (used + width > MAX_SCENARIO_CELLS)
        return fail_at(error, row->file, row->line,
                       "--by stage keeps at most %d values; simulate fewer paths",
                       MAX_SCENARIO_CELLS);
    size_t time = names_add(&bands->times, row->time, error);
    if (time == NOT_FOUND ||
        !RESERVE(&bands->rows, &bands->row_capacity, bands->row_count + 1, error) ||
        !RESERVE(&bands->values, &bands->value_capacity, used + width, error))
        return false;
    bands->rows[bands->row_count++] =
        (struct band_row){row->policy, row->stage, time, used, row->probability};
    memcpy(bands->values + used, row->values, width * sizeof(double));
    return true;
}

void bands_free(struct bands *bands)
{
    free(bands->rows);
    free(bands->values);
    names_free(&bands->times);
}

static int order(size_t a, size_t b)
{
    return (a > b) - (a < b);
}

static int by_policy_and_stage(const void *first, const void *second)
{
    const struct band_row *a = first, *b = second;
    if (a->policy != b->policy)
        return order(a->policy, b->policy);
    return a->stage != b->stage ? order(a->stage, b->stage) : order(a->first_value, b->first_value);
}

/* One column's values in one stage. */
struct sample {
    size_t count;
    double *values, *weights;
    double weight, mean;
};

static void gather(const struct bands *bands, const struct band_row *rows, size_t count,
                   size_t column, struct sample *sample)
{
    double sum = 0;
    bool sorted = true;
    sample->count = 0;
    sample->weight = 0;
    for (size_t i = 0; i < count; i++) {
        double value = bands->values[rows[i].first_value + column];
        if (isnan(value) || rows[i].weight == 0)
            continue;
        sorted &= sample->count == 0 || value >= sample->values[sample->count - 1];
        sample->values[sample->count] = value;
        sample->weights[sample->count++] = rows[i].weight;
        sample->weight += rows[i].weight;
        sum += rows[i].weight * value;
    }
    sample->mean = sum / sample->weight;
    if (!sorted)
        gsl_sort2(sample->values, 1, sample->weights, 1, sample->count);
}

/* The least value with that share of the weight at or below it. */
static double quantile(const struct sample *sample, double share)
{
    double missing = share * sample->weight * (1 - 1e-9);
    size_t i = 0;
    while (i + 1 < sample->count && (missing -= sample->weights[i]) > 0)
        i++;
    return sample->values[i];
}

static void tabulate_stage(const struct bands *bands, const struct schema *schema,
                           const struct band_row *rows, size_t count, struct sample *sample,
                           struct sheet *sheet)
{
    for (size_t column = 0; column < schema->columns.count; column++) {
        gather(bands, rows, count, column, sample);
        if (sample->count == 0)
            continue;
        sheet_add_text(sheet, schema->policies.items[rows->policy]);
        sheet_add_count(sheet, rows->stage);
        sheet_add_text(sheet, bands->times.items[rows->time]);
        sheet_add_text(sheet, schema->columns.items[column]);
        sheet_add_number(sheet, sample->mean);
        for (size_t i = 0; i < COUNT_OF(QUANTILES); i++)
            sheet_add_number(sheet, quantile(sample, QUANTILES[i].share));
    }
}

bool bands_tabulate(struct bands *bands, const struct schema *schema, struct sheet *sheet,
                    struct error *error)
{
    static const char *const keys[] = {"policy", "stage", "time", "column", "mean"};
    for (size_t i = 0; i < COUNT_OF(keys); i++)
        sheet_add_text(sheet, keys[i]);
    for (size_t i = 0; i < COUNT_OF(QUANTILES); i++)
        sheet_add_text(sheet, QUANTILES[i].name);
    sheet_end_row(sheet);

    double *room = allocate(2 * bands->row_count, sizeof *room, error);
    if (!room)
        return false;
    struct sample sample = {.values = room, .weights = room + bands->row_count};
    qsort(bands->rows, bands->row_count, sizeof *bands->rows, by_policy_and_stage);
    const struct band_row *end = bands->rows + bands->row_count;
    for (const struct band_row *first = bands->rows, *next = first; first < end; first = next) {
        while (next < end && next->policy == first->policy && next->stage == first->stage)
            next++;
        tabulate_stage(bands, schema, first, (size_t)(next - first), &sample, sheet);
    }
    free(room);
    return true;
}
