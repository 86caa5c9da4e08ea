#include "series/history/sample.h"

#include "common/memory.h"
#include "series/history/scan.h"
#include "series/history/words.h"

#include <ctype.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum { SAMPLE_ROWS = 2000, SAMPLE_CELLS = 200000, MAX_HISTORY_COLUMNS = 20000 };

const struct unit *split_quantity(const char *text, char number[static BARE_NUMBER_BYTES])
{
    const char *name =
        is_digit(text[strspn(text, "+-.,")]) || *text & 0x80 ? strpbrk(text, "kKmMgGwW") : NULL;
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

/* Many cells repeat the one above them. */
static struct cell classify(const char *text, const struct cell *above)
{
    if (*text == *above->text && strcmp(text, above->text) == 0)
        return (struct cell){text, above->kind, above->number};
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

bool sample_add_row(struct sample *sample, const struct table_row *row, struct error *error)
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
        cells[i] = classify(text, sample_cell(sample, sample->row_count - 1, i));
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
        if (!sample_add_row(sample, &row, error))
            return false;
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
    *sample = (struct sample){.row_count = 0};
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
    return true;
}

void sample_free(struct sample *sample)
{
    for (size_t row = 0; row < sample->row_count; row++)
        free(sample->rows[row].cells);
    for (size_t column = 0; column < sample->column_count; column++)
        free(sample->columns[column].caption);
    free(sample->rows);
    free(sample->columns);
    *sample = (struct sample){.row_count = 0};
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

bool sample_columns_agree(const struct sample *sample, size_t column, size_t other)
{
    for (size_t row = sample->first_data; row < sample->row_count; row++)
        if (strcmp(sample_cell(sample, row, column)->text, sample_cell(sample, row, other)->text) !=
            0)
            return false;
    return true;
}
