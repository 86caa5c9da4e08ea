#include "rows.h"

#include "common/limits.h"
#include "common/memory.h"
#include "common/text/table.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

static bool add_value(struct rows *rows, double value, bool starts_row, struct error *error)
{
    if (starts_row) {
        if (rows->count == MAX_STAGES)
            return fail(error, "more than the limit of %d rows", MAX_STAGES);
        if (!RESERVE(&rows->items, &rows->capacity, rows->count + 1, error))
            return false;
        rows->items[rows->count++] = (struct row){rows->value_count, 0};
    }
    if (++rows->items[rows->count - 1].count > MAX_STAGES || rows->value_count == MAX_LATTICE_NODES)
        return fail(error, "more numbers than a lattice can have");
    if (!RESERVE(&rows->values, &rows->value_capacity, rows->value_count + 1, error))
        return false;
    rows->values[rows->value_count++] = value;
    return true;
}

/* Moves *text past a number and the spaces after it. Commas part the values, so strtod's
 * notation is the only one here. */
static bool scan_number(const char **text, double *value)
{
    char *end;
    *value = strtod(*text, &end);
    size_t length = (size_t)(end - *text);
    bool is_decimal = length > 0 && strcspn(*text, "xX") >= length && isfinite(*value);
    *text = end + strspn(end, " \t\n");
    return is_decimal;
}

static bool scan_fraction(const char **text, double *value)
{
    double divisor = 1;
    if (!scan_number(text, value))
        return false;
    if (**text == '/') {
        ++*text;
        if (!scan_number(text, &divisor) || divisor == 0)
            return false;
    }
    *value /= divisor;
    return isfinite(*value);
}

static bool parse_text(const char *text, struct rows *rows, struct error *error)
{
    for (char separator = ';'; separator; separator = *text++) {
        const char *start = text;
        double value;
        if (!scan_fraction(&text, &value) || !strchr(",;", *text))
            return fail(error, "'%.*s' is not a number; put ',' between nodes and ';' between rows",
                        (int)strcspn(start, ",;"), start);
        if (!add_value(rows, value, separator == ';', error))
            return false;
    }
    return true;
}

static bool read_table(struct table *table, struct rows *rows, struct error *error)
{
    struct table_row row;
    enum read_result result;
    while ((result = table_next(table, &row, error)) == READ_RECORD)
        for (size_t column = 0; column < row.count; column++) {
            double value;
            if (!table_number(table, &row, column, "a cell", &value, error) ||
                !add_value(rows, value, column == 0, error))
                return false;
        }
    return result == READ_END &&
           (rows->count > 0 || fail_at(error, table_name(table), 0, "is empty; it needs numbers"));
}

bool rows_read(const char *text, struct rows *rows, struct error *error)
{
    if (!rows_name_a_file(text))
        return parse_text(text, rows, error);
    struct table *table = table_open(text + 1, error);
    bool read = table && read_table(table, rows, error);
    table_close(table);
    return read;
}

void rows_free(struct rows *rows)
{
    free(rows->items);
    free(rows->values);
}
