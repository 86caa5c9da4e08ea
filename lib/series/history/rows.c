/* Turns the rows into readings, and tells notes and totals from damaged rows. */
#include "series/history/rows.h"

#include "common/limits.h"
#include "common/memory.h"
#include "series/history/block.h"
#include "series/history/cell_value.h"
#include "series/history/words.h"

#include <ctype.h>
#include <stdlib.h>
#include <string.h>

enum { MAX_NOTES = 100000, MOST_NOTES_WITH_UNITS = 200 };

struct row_reader {
    struct source *source;
    struct table *table;
    struct block block;
    size_t least_width, last_width, rows, notes;
    /* What is wrong with an earlier row if data follow it, though it would pass as a footer. */
    bool has_doubt;
    struct error doubt;
    char unit_text[64]; /* the last cell of a column of units, and what it meant */
    const struct unit *unit;
};

static bool is_number(const char *text)
{
    double unused;
    char number[BARE_NUMBER_BYTES];
    return number_parse(split_quantity(text, number) ? number : text, DECIMAL_POINT, &unused);
}

static bool is_total(const struct sample *sample, const struct table_row *row, size_t value_column)
{
    for (size_t column = 0; column < value_column && column < row->count; column++)
        if (isalpha((unsigned char)row->fields[column][0]) &&
            sample_cell(sample, sample->typical, column)->kind != CELL_TEXT &&
            words_mention(row->fields[column], TOPIC_TOTAL))
            return true;
    return false;
}

/* A row without a time, or in a file without times one without a value. `bad` is the cell. */
static bool judge_note(struct row_reader *reader, const struct table_row *row, size_t column,
                       size_t bad)
{
    const struct sample *heading = reader->block.heading;
    const char *text = table_field(row, bad), *value = table_field(row, column);
    const char *name = heading->columns[column].name, *file = reader->source->name;
    bool is_comment =
        row->fields[0][0] == '#' && row->fields[0][1] != '#' && !words_mean_missing(row->fields[0]);
    if (is_comment || (*name && strcmp(value, name) == 0) || is_total(heading, row, column))
        return true;
    /* No footer or title starts like data and has a value. */
    bool is_damaged = isdigit((unsigned char)*text) && row->count > 1 && is_number(value);
    if (reader->has_doubt)
        return true;
    reader->has_doubt = true;
    if (bad == column)
        error_format(&reader->doubt, file, row->line, "the value is '%.60s', which is not a number",
                     text);
    else if (is_number(value) ||
             (isdigit((unsigned char)*text) && row->width == reader->last_width))
        error_format(&reader->doubt, file, row->line,
                     "cannot read '%.60s' as a time; correct it, or delete the row", text);
    else if (row->count > 1 && row->count == heading->header_width && !words_mean_missing(value) &&
             !words_include(heading->columns[column].caption, value))
        error_format(&reader->doubt, file, row->line,
                     "another table starts here; keep one table in the file");
    else
        reader->has_doubt = false;
    if (is_damaged)
        *reader->source->error = reader->doubt;
    return !is_damaged;
}

static bool pass_note(struct row_reader *reader, const struct table_row *row, size_t bad)
{
    struct block *block = &reader->block;
    if (++reader->notes > MAX_NOTES)
        return refuse(reader->source, row->line,
                      "more than the limit of %d rows that are not data; is it the right file?",
                      MAX_NOTES);
    for (size_t i = 0; i < block->channel_count; i++) {
        struct channel *channel = &block->channels[i];
        size_t column = block->picks[i].column;
        if (column != NOT_FOUND && !channel->unit && !channel->is_price &&
            reader->notes < MOST_NOTES_WITH_UNITS)
            channel->unit =
                value_unit_in_note(block->heading->columns[column].name, row->fields, row->count);
        if (block_wants(block, i, row) && !judge_note(reader, row, column, bad))
            return false;
    }
    return block_keep(block, row);
}

static bool is_digits(const char *text)
{
    return *text && !text[strspn(text, "0123456789")];
}

/* Whether a comma within the value pushed its tail into a cell that is otherwise empty. */
static bool spills_over(const struct row_reader *reader, const struct table_row *row, size_t column)
{
    const struct sample *heading = reader->block.heading;
    size_t next = column + 1;
    const char *name = next < heading->column_count ? heading->columns[next].name : "";
    if (next >= row->count || (*name && row->width <= heading->header_width) ||
        heading->header == NOT_FOUND || reader->block.time.slot_count ||
        table_separator(reader->table) != ',' || !is_digits(row->fields[next]) ||
        !is_digits(row->fields[column] + (row->fields[column][0] == '-')))
        return false;
    return !*name || row->width > reader->least_width || words_mention(name, TOPIC_NOTE);
}

static bool check_cells(struct row_reader *reader, const struct table_row *row,
                        const struct pick *pick)
{
    const struct sample *heading = reader->block.heading;
    if (row->count > heading->header_width || spills_over(reader, row, pick->column))
        return refuse(reader->source, row->line,
                      "this row has more cells than the header; if its numbers hold commas, quote "
                      "them or separate the cells with semicolons");
    if (!row->terminated && row->width < reader->last_width &&
        row->width < heading->rows[heading->typical].count &&
        row->width <=
            pick->column + 1 + reader->block.time.slot_count * reader->block.time.slot_stride)
        return refuse(reader->source, row->line,
                      "the file ends in the middle of this row; fetch it again, or delete the row");
    return pick->twin == NOT_FOUND ||
           strcmp(table_field(row, pick->column), table_field(row, pick->twin)) == 0 ||
           refuse(reader->source, row->line,
                  "two columns of one name differ here; choose with --column %zu or --column %zu",
                  pick->column + 1, pick->twin + 1);
}

static bool find_unit(struct row_reader *reader, struct channel *channel, const struct pick *pick,
                      struct data_row *data)
{
    const char *text = table_field(data->row, pick->unit_column);
    if (pick->unit_column == NOT_FOUND ||
        (!reader->block.time.slot_count &&
         words_mean_missing(table_field(data->row, pick->column))))
        return true;
    if ((!reader->unit || strcmp(text, reader->unit_text) != 0) &&
        !value_unit_of_cell(channel, text, data->row->line, &reader->unit))
        return false;
    snprintf(reader->unit_text, sizeof reader->unit_text, "%s", text);
    data->unit = reader->unit;
    return true;
}

static bool add_row(struct row_reader *reader, size_t index, const struct table_row *row,
                    struct stamp *stamp)
{
    const struct time_columns *time = &reader->block.time;
    const struct pick *pick = &reader->block.picks[index];
    struct channel *channel = &reader->block.channels[index];
    struct data_row data = {reader->table, row, pick->unit, reader->block.label,
                            table_field(row, pick->quality_column)};
    if (!check_cells(reader, row, pick) || !find_unit(reader, channel, pick, &data))
        return false;
    if (!time->slot_count)
        return cell_value_add(channel, &data, pick->column, stamp);
    for (size_t slot = 0; slot < time->slot_count; slot++) {
        size_t column = time->first_slot + slot * time->slot_stride;
        stamp->second = time->slots[slot];
        data.quality = time->slot_stride > 1 ? table_field(row, column + 1) : NULL;
        if (!cell_value_add(channel, &data, column, stamp))
            return false;
    }
    return true;
}

/* Without times, a row is data if it is built like the others. */
static bool is_bare_data(const struct block *block, const struct table_row *row, size_t *bad)
{
    const struct sample *sample = &block->first;
    size_t column = block->picks[0].column;
    const char *value = table_field(row, column);
    *bad = 0;
    if (column > 0 && !is_number(row->fields[0]) &&
        (sample_cell(sample, sample->typical, 0)->kind == CELL_NUMBER ||
         words_mention(row->fields[0], TOPIC_TOTAL)))
        return false;
    *bad = column;
    return is_number(value) || (words_mean_missing(value) && row->width > column);
}

static bool read_row(struct row_reader *reader, const struct table_row *row)
{
    struct block *block = &reader->block;
    struct stamp stamp;
    size_t bad = 0;
    bool is_new_block = false;
    if (!time_columns_read(&block->time, row, &stamp, &bad) ||
        (time_columns_key(&block->time) == NOT_FOUND && !is_bare_data(block, row, &bad)))
        return pass_note(reader, row, bad);
    if (++reader->rows > 10 * (size_t)MAX_HISTORY_ROWS)
        return refuse(reader->source, row->line, "too many rows; use a part of the file");
    if (block->pending.row_count && !block_resume(block, row, &is_new_block))
        return false;
    if (reader->has_doubt && !is_new_block) {
        *reader->source->error = reader->doubt;
        return false;
    }
    reader->has_doubt = false;
    if (!block_label(block, row))
        return false;
    for (size_t i = 0; i < block->channel_count; i++)
        if (block_wants(block, i, row) && !add_row(reader, i, row, &stamp))
            return false;
    reader->last_width = row->width;
    return true;
}

/* Each term of a sum may have files of its own. */
static bool check_picked(const struct row_reader *reader)
{
    const struct block *block = &reader->block;
    size_t picked = 0;
    for (size_t i = 0; i < block->channel_count; i++)
        picked += block->was_picked[i];
    if (!picked || (picked < block->channel_count && reader->source->file_count == 1))
        *reader->source->error = block->unpicked;
    else if (!reader->rows && reader->has_doubt)
        *reader->source->error = reader->doubt;
    else
        return true;
    return false;
}

static bool read_all(struct row_reader *reader)
{
    const struct sample *sample = &reader->block.first;
    for (size_t i = sample->first_data; i < sample->row_count; i++)
        if (sample->rows[i].is_data && sample->rows[i].width < reader->least_width)
            reader->least_width = sample->rows[i].width;
    size_t first_line = sample->rows[sample->first_data].line;
    struct table_row row;
    enum read_result result;
    while ((result = table_next(reader->table, &row, reader->source->error)) == READ_RECORD)
        if (row.line >= first_line && !read_row(reader, &row))
            return false;
    return result == READ_END && check_picked(reader);
}

bool rows_read(struct table *table, struct channel *channels, size_t count)
{
    struct row_reader reader = {
        channels->source, table, {channels, count, .label = 0}, .least_width = SIZE_MAX};
    bool succeeded = block_start(&reader.block, table) && read_all(&reader);
    block_free(&reader.block);
    return succeeded;
}

bool rows_offer(struct table *table, struct channel *channels, size_t count, row_taker *take,
                void *context, const char *mixture)
{
    struct source *source = channels->source;
    struct table_row row;
    enum read_result result;
    for (size_t rows = 0; (result = table_next(table, &row, source->error)) == READ_RECORD;
         rows++) {
        if (rows == MAX_HISTORY_ROWS)
            return refuse(source, row.line, "too many rows; use a part of the file");
        for (size_t i = 0; i < count; i++)
            if (!take(context, i, &row))
                return false;
    }
    for (size_t i = 0; i < count && result == READ_END; i++)
        if (!labels_check_single(&channels[i], mixture))
            return false;
    return result == READ_END;
}
