#include "site/storage_columns.h"

#include "common/text/format.h"
#include "site/equipment/equipment.h"

#include <stdlib.h>

void row_name(struct row *row, const char *first, const char *second, enum column_total total)
{
    struct storage_columns *columns = row->naming;
    size_t index = columns->names.count;
    char name[MAX_NAME_BYTES + 1];
    snprintf(name, sizeof name, "%s%s%s", first, second,
             columns->of_totals && total == TOTAL_ENERGY ? "h" : "");
    row->failed |= !RESERVE(&columns->totals, &columns->capacity, index + 1, row->error) ||
                   names_add(&columns->names, name, row->error) == NOT_FOUND;
    if (!row->failed && columns->names.count == index)
        row->failed = !fail(
            row->error, "two columns of the results would be called %s; rename a section", name);
    if (!row->failed)
        columns->totals[index] = total;
}

/* The sources come first, then the batteries and the bus. */
static const struct part *part_at(const struct storage_model *model, size_t position)
{
    size_t sources = model->system.source_count;
    return &model->parts[position < sources ? position + 1 : position == sources ? 0 : position];
}

/* One walk over a step gives either the columns' names or their values, so the two cannot part. */
static void walk(const struct storage_step *step, struct row *row)
{
    size_t count = step->model->system.source_count + 2;
    row_put(row, "hours", "", TOTAL_SUM, step->hours);
    row_put(row, "net_load_mw", "", TOTAL_ENERGY, step->net_load_mw);
    for (size_t i = 0; i < count; i++) {
        const struct part *part = part_at(step->model, i);
        part->kind->report(step, part->index, row);
    }
    for (size_t i = 0; i < count; i++) {
        const struct part *part = part_at(step->model, i);
        part->kind->bill(step, part->index, row);
    }
    batteries_bill_end_value(step, row);
    row_put(row, "cost", "", TOTAL_SUM, row->cost);
}

double storage_step_cost(const struct storage_step *step)
{
    struct row row = {0};
    walk(step, &row);
    return row.cost;
}

bool storage_columns_create(struct storage_columns *columns, const struct storage_model *model,
                            bool totals, bool prices, struct error *error)
{
    *columns = (struct storage_columns){.of_totals = totals, .prices = prices};
    struct storage_step *idle = storage_step_create(model, error);
    if (!idle)
        return false;
    struct row row = {.of_totals = totals, .prices = prices, .naming = columns, .error = error};
    walk(idle, &row);
    storage_step_free(idle);
    return !row.failed;
}

void storage_columns_free(struct storage_columns *columns)
{
    names_free(&columns->names);
    free(columns->totals);
    columns->totals = NULL;
}

void storage_columns_write_header(const struct storage_columns *columns, FILE *stream)
{
    for (size_t i = 0; i < columns->names.count; i++) {
        putc(',', stream);
        write_csv_text(stream, columns->names.items[i]);
    }
}

void storage_columns_fill(const struct storage_columns *columns, const struct storage_step *step,
                          double *values)
{
    walk(step, &(struct row){
                   .values = values, .of_totals = columns->of_totals, .prices = columns->prices});
}

void storage_columns_add(const struct storage_columns *columns, const double *values,
                         double *totals)
{
    double hours = values[0];
    for (size_t i = 0; i < columns->names.count; i++)
        switch (columns->totals[i]) {
        case TOTAL_SUM:
            totals[i] += values[i];
            break;
        case TOTAL_ENERGY:
            totals[i] += hours * values[i];
            break;
        case TOTAL_HIGHEST:
            totals[i] = greater(totals[i], values[i]);
            break;
        case TOTAL_LAST:
            totals[i] = values[i];
            break;
        }
}

char *storage_columns_format(const struct storage_columns *columns, const double *values,
                             char *text)
{
    for (size_t i = 0; i < columns->names.count; i++) {
        *text++ = ',';
        text = format_number(text, values[i], DIGITS_PLAIN);
    }
    return text;
}
