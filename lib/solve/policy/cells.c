#include "solve/policy/cells.h"

#include "common/text/format.h"
#include "solve/policy/bytes.h"

#include <math.h>
#include <string.h>

size_t column_named(const struct table_row *header, const char *name)
{
    for (size_t column = 0; column < header->count; column++)
        if (strcmp(csv_text_unguarded(header->fields[column]), name) == 0)
            return column;
    return table_column(header, name);
}

bool cell_position(struct table *table, const struct table_row *row, size_t column,
                   const char *what, size_t count, size_t *index, struct error *error)
{
    double value;
    if (!table_number(table, row, column, what, &value, error))
        return false;
    if (value < 1 || value > (double)count || value != floor(value))
        return fail_at(error, table_name(table), row->line,
                       "%s %g is not one of 1 to %zu; is the file made for this lattice?", what,
                       value, count);
    *index = (size_t)value - 1;
    return true;
}

bool cell_number(struct table *table, const struct table_row *row, size_t column, const char *what,
                 double *value, struct error *error)
{
    return table_number(table, row, column, what, value, error) &&
           (is_safe_number(*value) || fail_at(error, table_name(table), row->line,
                                              "%s is too large; leave this row out", what));
}

struct row_guard row_guard_of(const struct table_row *header)
{
    return (struct row_guard){.width = header->count, .final = column_named(header, "final")};
}

static bool check_row(struct table *table, struct row_guard *guard, const struct table_row *row,
                      struct error *error)
{
    double final = 0;
    if (row->count > guard->width)
        return fail_at(error, table_name(table), row->line,
                       "more fields than the header has; mend the row");
    if (guard->final == NOT_FOUND)
        return true;
    if (guard->final >= row->count)
        return fail_at(error, table_name(table), row->line,
                       "the row is cut off before its column 'final'; write the file again");
    number_parse(row->fields[guard->final], DECIMAL_POINT, &final);
    guard->open_line = final == 1 ? 0 : row->line;
    return true;
}

enum read_result guarded_next(struct table *table, struct row_guard *guard, struct table_row *row,
                              struct error *error)
{
    enum read_result result = table_next(table, row, error);
    if (result == READ_RECORD && !check_row(table, guard, row, error))
        return READ_FAILED;
    if (result != READ_END || !guard->open_line)
        return result;
    error_format(error, table_name(table), guard->open_line,
                 "the file is cut off: its last row is not marked final; write it again, or remove "
                 "the column 'final' if rows were left out on purpose");
    return READ_FAILED;
}
