#include "series/history/sample.h"

#include "common/memory.h"
#include "series/history/header.h"
#include "series/history/words.h"

#include <ctype.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum { SAMPLE_ROWS = 2000, SAMPLE_CELLS = 200000, MAX_HISTORY_COLUMNS = 20000 };

const struct unit *split_quantity(const char *text, char number[static BARE_NUMBER_BYTES])
{
    const char *name = strpbrk(text, "kKmMgGwW");
    const struct unit *unit = name ? unit_named(name) : NULL;
    return unit && number_cut_suffix(text, name, number) ? unit : NULL;
}

const char *without_hour_label(const char *text)
{
    if (*text != 'H' && *text != 'h')
        return text;
    const char *number = text + (strncasecmp(text, "hour", 4) == 0 ? 4
                                 : strncasecmp(text, "he", 2) == 0 ? 2
                                                                   : 1);
    number += *number == ' ';
    size_t digits = strspn(number, "0123456789");
    return digits >= 1 && digits <= 2 && !number[digits] ? number : text;
}

static struct cell classify(const char *text)
{
    struct cell cell = {text, CELL_TEXT, 0};
    struct stamp stamp;
    char number[BARE_NUMBER_BYTES];
    if (number_parse(split_quantity(text, number) ? number : without_hour_label(text),
                     DECIMAL_POINT, &cell.number))
        cell.kind = CELL_NUMBER;
    else if (words_mean_missing(text))
        cell.kind = CELL_MISSING;
    else if (stamp_parse(text, &stamp))
        cell.kind = CELL_STAMP;
    return cell;
}

static bool add_row(struct sample *sample, const struct table_row *row, struct error *error)
{
    size_t bytes = row->count * sizeof(struct cell);
    for (size_t i = 0; i < row->count; i++)
        bytes += strlen(row->fields[i]) + 1;
    if (!RESERVE(&sample->rows, &sample->row_capacity, sample->row_count + 1, error))
        return false;
    struct cell *cells = allocate(bytes, 1, error);
    if (!cells)
        return false;
    char *text = (char *)(cells + row->count);
    for (size_t i = 0; i < row->count; i++) {
        char *end = stpcpy(text, row->fields[i]);
        cells[i] = classify(text);
        text = end + 1;
    }
    sample->rows[sample->row_count++] =
        (struct sample_row){cells, row->count, row->width, row->line, false};
    return true;
}

static bool copy_rows(struct sample *sample, struct table *table, struct error *error)
{
    struct table_row row;
    for (size_t cells = 0; sample->row_count < SAMPLE_ROWS && cells < SAMPLE_CELLS;
         cells += row.count) {
        enum read_result result = table_next(table, &row, error);
        if (result != READ_RECORD)
            return result == READ_END;
        if (row.count > MAX_HISTORY_COLUMNS)
            return fail_at(error, table_name(table), row.line,
                           "more than the limit of %d columns; a history has a row per step",
                           MAX_HISTORY_COLUMNS);
        if (!add_row(sample, &row, error))
            return false;
    }
    return true;
}

/* `shift` is 1 where the header has no name for the first column. */
static bool describe_column(struct sample *sample, size_t index, size_t shift, struct error *error)
{
    struct sample_column *column = &sample->columns[index];
    char caption[512] = "";
    column->name = "";
    for (size_t row = sample->header; row < sample->first_data && index >= shift; row++) {
        const char *text = sample_cell(sample, row, index - shift)->text;
        size_t length = strlen(caption);
        if (row == sample->header)
            column->name = text + (index == shift ? strspn(text, "# ") : 0);
        if (*text && (row == sample->header || !header_is_comment(sample, row)))
            snprintf(caption + length, sizeof caption - length, "%s%s", length ? " " : "", text);
    }
    column->caption = duplicate_text(caption, error);
    return column->caption;
}

static bool describe_columns(struct sample *sample, struct error *error)
{
    size_t shift = header_shift(sample), count = 0;
    if (sample->header != NOT_FOUND) {
        count = sample->rows[sample->header].count + shift;
        sample->header_width = sample->rows[sample->header].width + shift;
    }
    for (size_t row = sample->first_data; row < sample->row_count; row++)
        if (sample->rows[row].count > count && sample->rows[row].is_data)
            count = sample->rows[row].count;
    sample->columns = allocate(count, sizeof *sample->columns, error);
    if (!sample->columns)
        return false;
    sample->column_count = count;
    for (size_t column = 0; column < count; column++)
        if (!describe_column(sample, column, shift, error))
            return false;
    for (size_t row = sample->first_data; row < sample->row_count; row++) {
        size_t cells = sample->rows[row].is_data ? sample->rows[row].count : 0;
        for (size_t column = 0; column < cells; column++) {
            const struct cell *cell = &sample->rows[row].cells[column];
            sample->columns[column].kinds[cell->kind]++;
            sample->columns[column].varies |=
                cell->number != sample_cell(sample, sample->typical, column)->number;
        }
    }
    return true;
}

/* Whether the row is one cell that itself holds a time, a separator and more. */
static bool is_wrapped(const struct sample_row *row)
{
    char first[64];
    struct stamp stamp;
    const char *text = row->cells[0].text;
    snprintf(first, sizeof first, "%.*s", (int)strcspn(text, ",;\t"), text);
    return row->count == 1 && row->cells[0].kind == CELL_TEXT && strpbrk(text, ",;\t") &&
           stamp_parse(first, &stamp) && isdigit((unsigned char)text[strlen(text) - 1]);
}

bool sample_take(struct sample *sample, struct table *table, struct error *error)
{
    *sample = (struct sample){.header = NOT_FOUND, .header_width = NOT_FOUND};
    struct bookmark start = table_look_ahead(table);
    bool copied = copy_rows(sample, table, error);
    table_return(table, start);
    if (!copied)
        return false;
    if (!sample->row_count)
        return fail_at(error, table_name(table), 0,
                       "is empty; if it comes from another command, see that command's message");
    const struct sample_row *middle = &sample->rows[sample->row_count / 2];
    if (is_wrapped(middle))
        return fail_at(
            error, table_name(table), middle->line,
            "the whole line is one quoted cell, as after a spreadsheet opened the file with the "
            "wrong separator; use the original, or remove the quotes with tr -d '\"'");
    if (!header_locate(sample))
        return fail_at(error, table_name(table), 0,
                       "has no rows of numbers; a history needs a time and a value in each row");
    return describe_columns(sample, error);
}

void sample_free(struct sample *sample)
{
    for (size_t row = 0; row < sample->row_count; row++)
        free(sample->rows[row].cells);
    for (size_t column = 0; column < sample->column_count; column++)
        free(sample->columns[column].caption);
    free(sample->rows);
    free(sample->columns);
}

const struct cell *sample_cell(const struct sample *sample, size_t row, size_t column)
{
    static const struct cell missing = {"", CELL_MISSING, 0};
    return row < sample->row_count && column < sample->rows[row].count
               ? &sample->rows[row].cells[column]
               : &missing;
}

bool sample_column_holds(const struct sample *sample, size_t column, enum cell_kind kind)
{
    const size_t *kinds = sample->columns[column].kinds;
    return kinds[kind] &&
           2 * kinds[kind] >= kinds[CELL_NUMBER] + kinds[CELL_STAMP] + kinds[CELL_TEXT];
}
