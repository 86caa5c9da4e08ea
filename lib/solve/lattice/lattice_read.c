/* Reads a lattice's file a stage at a time. */
#include "solve/lattice/lattice_reader.h"

#include "common/memory.h"

#include <math.h>
#include <stdlib.h>
#include <strings.h>

bool lattice_cell_is_blank(const struct lattice_reader *reader, size_t field)
{
    const char *text = table_field(&reader->row, field);
    return !*text || (*text > '9' && (!strcasecmp(text, "NA") || !strcasecmp(text, "NaN")));
}

bool lattice_cell_number(struct lattice_reader *reader, size_t field, const char *what,
                         double *value)
{
    return table_number(reader->table, &reader->row, field, what, value, reader->error);
}

bool lattice_cell_index(struct lattice_reader *reader, size_t field, const char *what, size_t limit,
                        size_t *index)
{
    double value;
    if (!lattice_cell_number(reader, field, what, &value))
        return false;
    if (value < 0 || value != floor(value))
        return refuse(reader, "%s %.10g is not a whole number; count from 1", what, value);
    if (value > (double)limit)
        return refuse(reader, "%s %.10g is past the limit of %zu; use fewer", what, value, limit);
    *index = (size_t)value;
    return true;
}

static bool append_stage(struct lattice_reader *reader)
{
    struct lattice *lattice = reader->lattice;
    const struct stage_rows *rows = reader->current;
    size_t transitions =
        rows->count * (reader->previous->count ? reader->previous->markov_count : 1);
    reader->node_total += rows->count;
    reader->transition_total += transitions;
    if (!lattice_size_allowed(reader->node_total, reader->transition_total, lattice->columns.count,
                              reader->error))
        return fail_within(reader->error, "%s:%zu", table_name(reader->table),
                           rows->departures[0].line);
    if (!RESERVE(&lattice->stages, &reader->stage_capacity, lattice->stage_count + 1,
                 reader->error))
        return false;
    struct lattice_stage *stage = &lattice->stages[lattice->stage_count++];
    *stage = rows->timing;
    stage->node_count = rows->count;
    stage->data =
        duplicate(rows->data, rows->count * lattice->columns.count, sizeof(double), reader->error);
    stage->arrival = allocate(transitions, sizeof(double), reader->error);
    lattice_check_clock(reader);
    return stage->data && stage->arrival && lattice_link_stage(reader);
}

static bool close_stage(struct lattice_reader *reader)
{
    if (reader->stage_number > 0 && !append_stage(reader))
        return false;
    struct stage_rows *spare = reader->previous;
    reader->previous = reader->current;
    reader->current = spare;
    spare->count = spare->markov_count = spare->probability_count = 0;
    reader->stage_number++;
    return true;
}

/* Checks that the row is the next in order, and moves on to its stage. */
static bool read_position(struct lattice_reader *reader)
{
    size_t stage, node = 1;
    if (!lattice_cell_index(reader, reader->header.stage, "stage", MAX_STAGES, &stage) ||
        (stage > 0 && !lattice_cell_index(reader, reader->header.node, "node", MAX_NODES, &node)))
        return false;
    if (stage == 0 && (reader->stage_number > 0 || reader->current->count > 0))
        return refuse(reader, "stage 0 is a single row, the first, with the probabilities of "
                              "stage 1; count stages from 1");
    if (stage == reader->stage_number + 1 && node == 1)
        return reader->cycle_line
                   ? refuse_line(
                         reader, reader->cycle_line,
                         "only the last stage can lead into a cycle, and stage %zu follows; "
                         "leave cycle.to and cycle.discount empty here",
                         stage)
                   : close_stage(reader);
    if (stage == reader->stage_number && node == reader->current->count + 1)
        return true;
    return refuse(reader,
                  "stage %zu, node %zu is out of order; list the rows by stage and then by node, "
                  "each counted from 1 with none missing or repeated",
                  stage, node);
}

static bool read_data(struct lattice_reader *reader)
{
    const struct names *columns = &reader->lattice->columns;
    struct stage_rows *rows = reader->current;
    size_t start = rows->count * columns->count;
    if (!RESERVE(&rows->data, &rows->data_capacity, start + columns->count + 1, reader->error))
        return false;
    for (size_t column = 0; column < columns->count; column++)
        if (!lattice_cell_number(reader, reader->header.data[column], columns->items[column],
                                 &rows->data[start + column]))
            return false;
    return true;
}

static bool read_row(struct lattice_reader *reader)
{
    if (reader->row.count > reader->header.field_count)
        return refuse(reader,
                      "this row has %zu cells but the header only %zu; look for a stray "
                      "separator or decimal comma",
                      reader->row.count, reader->header.field_count);
    if (!reader->row.terminated && reader->row.width < reader->header.field_count)
        return refuse(reader, "the file ends in the middle of a row, so it is cut off; make it "
                              "again, or end the line");
    if (!read_position(reader) ||
        (reader->stage_number > 0 && !(lattice_read_timing(reader) && read_data(reader))) ||
        !lattice_read_probabilities(reader))
        return false;
    reader->current->count++;
    return true;
}

static bool read_end(struct lattice_reader *reader)
{
    if (reader->stage_number == 0)
        return refuse_line(reader, 0, "there is no row of stage 1; is the file cut off?");
    return close_stage(reader) && lattice_link_end(reader);
}

static bool read_rows(struct lattice_reader *reader)
{
    enum read_result result;
    while ((result = table_next(reader->table, &reader->row, reader->error)) == READ_RECORD)
        if (!read_row(reader))
            return false;
    return result == READ_END && read_end(reader);
}

bool lattice_read(const char *path, struct lattice *lattice, struct error *error)
{
    *lattice = (struct lattice){0};
    struct lattice_reader *reader = allocate(1, sizeof *reader, error);
    if (!reader)
        return false;
    reader->lattice = lattice;
    reader->error = error;
    reader->cycle_to = reader->cycle_discount = NAN;
    reader->previous = &reader->buffers[0];
    reader->current = &reader->buffers[1];
    reader->table = table_open(path, error);
    bool ok = reader->table &&
              lattice_header_read(reader->table, &reader->header, &lattice->columns, error) &&
              read_rows(reader);
    if (reader->table)
        table_close(reader->table);
    for (size_t i = 0; i < COUNT_OF(reader->buffers); i++) {
        free(reader->buffers[i].probabilities);
        free(reader->buffers[i].data);
    }
    free(reader->header.data);
    free(reader);
    if (!ok)
        lattice_free(lattice);
    return ok;
}
