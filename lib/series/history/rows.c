/* Turns the rows into readings, and tells notes and totals from damaged rows. */
#include "series/history/reader.h"

#include "common/limits.h"
#include "common/memory.h"
#include "series/history/words.h"

#include <ctype.h>
#include <math.h>
#include <string.h>

enum { MAX_NOTES = 100000 };

/* No grid is near this, and sums of smaller values stay finite. */
static const double largest_value = 1e18;

struct row_state {
    size_t least_width, last_width, rows, notes;
    bool next_holds_notes; /* the column after the values, by its name */
    /* What is wrong with an earlier row if data follow it, though it would pass as a footer. */
    bool has_doubt;
    struct error doubt;
};

static bool has_cell(const struct table_row *row, const char *text)
{
    for (size_t column = 0; column < row->count; column++)
        if (strcasecmp(row->fields[column], text) == 0)
            return true;
    return false;
}

/* Units may change from row to row, as in "950 W", "1.2 kW". */
static bool convert(struct reader *reader, const struct unit *unit, size_t line, double *value)
{
    if (!reader->unit)
        reader->unit = unit;
    if (unit->is_energy != reader->unit->is_energy)
        return refuse(reader, line, "this row is in %s, not %s; keep one kind of row with --where",
                      unit->name, reader->unit->name);
    *value *= reader->unit->per_mw / unit->per_mw;
    return true;
}

static bool read_value(struct reader *reader, const struct table_row *row, size_t column,
                       double *value)
{
    const char *text = table_field(row, column);
    const struct unit *unit = NULL;
    *value = NAN;
    if (!isdigit((unsigned char)*text) && words_mean_missing(text))
        return true;
    if (!table_number(reader->table, row, column, "the value", value, reader->error)) {
        char number[BARE_NUMBER_BYTES];
        unit = split_quantity(text, number);
        if (!unit ||
            !table_number_of(reader->table, number, row->line, "the value", value, reader->error))
            return false;
    } else if (reader->unit_column != NOT_FOUND) {
        unit = unit_within(table_field(row, reader->unit_column));
        if (!unit)
            return refuse(reader, row->line,
                          "'%.60s' is not a unit of power or energy; pick rows with --where, or "
                          "give --unit",
                          table_field(row, reader->unit_column));
    }
    if (fabs(*value) > largest_value)
        return refuse(reader, row->line,
                      "%.60s is too large to be power or energy; correct it, or "
                      "leave the cell empty",
                      text);
    return !unit || convert(reader, unit, row->line, value);
}

static bool add_reading(struct reader *reader, const struct stamp *stamp, double value, size_t line)
{
    if (reader->count == MAX_HISTORY_ROWS)
        return refuse(reader, line, "more than the limit of %d values; use a part of the file",
                      MAX_HISTORY_ROWS);
    if (!RESERVE(&reader->readings, &reader->capacity, reader->count + 1, reader->error))
        return false;
    if (!reader->run_count ||
        memcmp(&reader->runs[reader->run_count - 1].date, &stamp->date, sizeof stamp->date) != 0) {
        if (!RESERVE(&reader->runs, &reader->run_capacity, reader->run_count + 1, reader->error))
            return false;
        reader->runs[reader->run_count++] = (struct day_run){stamp->date, reader->count, 0};
    }
    reader->runs[reader->run_count - 1].count++;
    reader->has_offsets = stamp->has_offset && (reader->has_offsets || !reader->count);
    reader->readings[reader->count++] =
        (struct reading){value, stamp->second, (uint32_t)line, (int16_t)stamp->offset_minutes, 0};
    return true;
}

static bool add_row(struct reader *reader, const struct table_row *row, struct stamp *stamp)
{
    const struct time_columns *time = &reader->time;
    double value;
    if (!time->slot_count)
        return read_value(reader, row, reader->value_column, &value) &&
               add_reading(reader, stamp, value, row->line);
    for (size_t slot = 0; slot < time->slot_count; slot++) {
        stamp->second = time->slots[slot];
        if (!read_value(reader, row, time->first_slot + slot, &value) ||
            !add_reading(reader, stamp, value, row->line))
            return false;
    }
    return true;
}

static bool is_number(const char *text)
{
    double unused;
    char number[BARE_NUMBER_BYTES];
    return number_parse(split_quantity(text, number) ? number : text, DECIMAL_POINT, &unused);
}

static bool is_total(const struct reader *reader, const struct table_row *row)
{
    for (size_t column = 0; column < reader->value_column && column < row->count; column++)
        if (isalpha((unsigned char)row->fields[column][0]) &&
            sample_cell(&reader->sample, reader->sample.typical, column)->kind != CELL_TEXT &&
            words_mention(row->fields[column], TOPIC_TOTAL))
            return true;
    return false;
}

/* A row without a time, or in a file without times one without a value. `bad` is the cell. */
static bool pass_note(struct reader *reader, struct row_state *state, const struct table_row *row,
                      size_t bad)
{
    const char *text = table_field(row, bad), *value = table_field(row, reader->value_column);
    const char *name = reader->sample.columns[reader->value_column].name;
    if (++state->notes > MAX_NOTES)
        return refuse(reader, row->line,
                      "more than the limit of %d rows that are not data; is it "
                      "the right file?",
                      MAX_NOTES);
    if (state->notes < 200)
        seek_unit_in_note(reader, row->fields, row->count);
    bool is_comment =
        row->fields[0][0] == '#' && row->fields[0][1] != '#' && !words_mean_missing(row->fields[0]);
    if (state->has_doubt || is_comment || (*name && strcmp(value, name) == 0) ||
        is_total(reader, row))
        return true;

    state->has_doubt = true;
    if (bad == reader->value_column)
        error_format(&state->doubt, reader->file, row->line,
                     "the value is '%.60s', which is not a number", text);
    else if (is_number(value) || (isdigit((unsigned char)*text) && row->width == state->last_width))
        error_format(&state->doubt, reader->file, row->line,
                     "cannot read '%.60s' as a time; correct it, or delete the row", text);
    else if (row->count > 1 && row->count == reader->sample.header_width &&
             !words_mean_missing(value) && !words_include(value_caption(reader), value))
        error_format(&state->doubt, reader->file, row->line,
                     "another table starts here; keep one table in the file");
    else
        state->has_doubt = false;
    /* No footer starts like data and has a value. */
    bool is_damaged = isdigit((unsigned char)*text) && row->count > 1 && is_number(value);
    if (state->has_doubt && is_damaged)
        *reader->error = state->doubt;
    return !(state->has_doubt && is_damaged);
}

static bool is_digits(const char *text)
{
    return *text && !text[strspn(text, "0123456789")];
}

/* Whether a comma within the value pushed its tail into a cell that is otherwise empty. */
static bool spills_over(const struct reader *reader, const struct row_state *state,
                        const struct table_row *row)
{
    const struct sample *sample = &reader->sample;
    size_t next = reader->value_column + 1;
    if (next >= row->count || sample->header == NOT_FOUND || reader->time.slot_count ||
        table_separator(reader->table) != ',' || !is_digits(row->fields[next]) ||
        !is_digits(row->fields[next - 1] + (row->fields[next - 1][0] == '-')))
        return false;
    const char *name = next < sample->column_count ? sample->columns[next].name : "";
    return !*name || (row->width > sample->header_width &&
                      (row->width > state->least_width || state->next_holds_notes));
}

static bool check_width(struct reader *reader, struct row_state *state, const struct table_row *row)
{
    if (row->count > reader->sample.header_width || spills_over(reader, state, row))
        return refuse(reader, row->line,
                      "this row has more cells than the header; if its numbers hold commas, quote "
                      "them or separate the cells with semicolons");
    if (!row->terminated && row->width < state->last_width &&
        row->width < reader->sample.rows[reader->sample.typical].count &&
        row->width <= reader->value_column + 1 + reader->time.slot_count)
        return refuse(reader, row->line,
                      "the file ends in the middle of this row; fetch it again, or delete the row");
    state->last_width = row->width;
    return true;
}

/* Without times, a row is data if it is built like the others. */
static bool is_bare_data(const struct reader *reader, const struct table_row *row, size_t *bad)
{
    const struct sample *sample = &reader->sample;
    const char *value = table_field(row, reader->value_column);
    *bad = 0;
    if (reader->value_column > 0 && !is_number(row->fields[0]) &&
        (sample_cell(sample, sample->typical, 0)->kind == CELL_NUMBER ||
         words_mention(row->fields[0], TOPIC_TOTAL)))
        return false;
    *bad = reader->value_column;
    return is_number(value) || (words_mean_missing(value) && row->width > reader->value_column);
}

static bool read_row(struct reader *reader, struct row_state *state, const struct table_row *row)
{
    struct stamp stamp;
    size_t bad = 0;
    if (reader->options->where && !has_cell(row, reader->options->where))
        return ++state->rows < 10 * (size_t)MAX_HISTORY_ROWS ||
               refuse(reader, row->line, "too many rows; use a part of the file");
    if (!time_columns_read(&reader->time, row, &stamp, &bad) ||
        (time_columns_key(&reader->time) == NOT_FOUND && !is_bare_data(reader, row, &bad)))
        return pass_note(reader, state, row, bad);
    if (state->has_doubt) {
        *reader->error = state->doubt;
        return false;
    }
    return check_width(reader, state, row) && add_row(reader, row, &stamp);
}

bool read_rows(struct reader *reader)
{
    const struct sample *sample = &reader->sample;
    struct row_state state = {.least_width = SIZE_MAX};
    for (size_t i = sample->first_data; i < sample->row_count; i++)
        if (sample->rows[i].is_data && sample->rows[i].width < state.least_width)
            state.least_width = sample->rows[i].width;
    state.next_holds_notes =
        reader->value_column + 1 < sample->column_count &&
        words_mention(sample->columns[reader->value_column + 1].name, TOPIC_NOTE);
    size_t first_line = sample->rows[sample->first_data].line;
    struct table_row row;
    enum read_result result;
    while ((result = table_next(reader->table, &row, reader->error)) == READ_RECORD)
        if (row.line >= first_line && !read_row(reader, &state, &row))
            return false;
    if (result == READ_FAILED || reader->count)
        return result == READ_END;
    if (state.has_doubt)
        *reader->error = state.doubt;
    return !state.has_doubt &&
           (reader->options->where
                ? refuse(reader, 0, "no row has a cell '%s'; check --where", reader->options->where)
                : refuse(reader, 0, "no row has both a time and a value; is it a history?"));
}
