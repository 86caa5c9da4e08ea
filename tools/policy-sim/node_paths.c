#include "node_paths.h"

#include "common/limits.h"
#include "common/memory.h"
#include "common/text/table.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

struct reader {
    struct table *table;
    const struct lattice *lattice;
    struct node_paths *paths;
    struct table_row row;
};

#define fail_here(reader, error, ...)                                                              \
    fail_at((error), table_name((reader)->table), (reader)->row.line, __VA_ARGS__)

static size_t next_stage(const struct reader *reader)
{
    return reader->paths->count % reader->lattice->stage_count;
}

static bool add_node(struct reader *reader, size_t column, struct error *error)
{
    struct node_paths *paths = reader->paths;
    size_t stage = next_stage(reader), node_count = reader->lattice->stages[stage].node_count;
    double node;
    if (!table_number(reader->table, &reader->row, column, "node", &node, error))
        return false;
    if (node < 1 || node > (double)node_count || node != floor(node))
        return fail_here(reader, error, "stage %zu has no node %g; give a number from 1 to %zu",
                         stage + 1, node, node_count);
    if (paths->count == MAX_SCENARIO_CELLS)
        return fail_here(reader, error, "more than the limit of %d nodes; give fewer paths",
                         MAX_SCENARIO_CELLS);
    if (!RESERVE(&paths->nodes, &paths->capacity, paths->count + 1, error))
        return false;
    paths->nodes[paths->count++] = (uint16_t)(node - 1);
    return true;
}

static bool read_path_rows(struct reader *reader, struct error *error)
{
    enum read_result result;
    while ((result = table_next(reader->table, &reader->row, error)) == READ_RECORD) {
        if (reader->row.count != reader->lattice->stage_count)
            return fail_here(reader, error,
                             "%zu values, but the lattice has %zu stages; give a row of node "
                             "numbers for each path, or columns called stage and node",
                             reader->row.count, reader->lattice->stage_count);
        for (size_t column = 0; column < reader->row.count; column++)
            if (!add_node(reader, column, error))
                return false;
    }
    return result == READ_END;
}

static bool add_stage_row(struct reader *reader, size_t stage_column, size_t node_column,
                          struct error *error)
{
    double stage;
    if (!table_number(reader->table, &reader->row, stage_column, "stage", &stage, error))
        return false;
    if (stage != (double)(next_stage(reader) + 1))
        return fail_here(reader, error,
                         "stage %g where stage %zu is due; list each path's %zu stages in order",
                         stage, next_stage(reader) + 1, reader->lattice->stage_count);
    return add_node(reader, node_column, error);
}

/* Trajectories repeat each path for every policy, so only the first policy's rows count. */
static bool read_stage_rows(struct reader *reader, struct error *error)
{
    size_t stage = table_column(&reader->row, "stage"), node = table_column(&reader->row, "node");
    size_t policy = table_column(&reader->row, "policy");
    if (stage == NOT_FOUND)
        return fail_here(reader, error, "there is a column node but no column stage; add it");
    char *first_policy = NULL;
    enum read_result result;
    while ((result = table_next(reader->table, &reader->row, error)) == READ_RECORD) {
        const char *name = table_field(&reader->row, policy);
        if (!first_policy && !(first_policy = duplicate_text(name, error)))
            break;
        if (strcmp(name, first_policy) == 0 && !add_stage_row(reader, stage, node, error))
            break;
    }
    free(first_policy);
    if (result == READ_END && next_stage(reader) != 0)
        return fail_at(error, table_name(reader->table), 0,
                       "the last path ends after stage %zu of %zu; is the file cut off?",
                       next_stage(reader), reader->lattice->stage_count);
    return result == READ_END;
}

/* Title lines are passed over, up to a header or to the first row with a number. */
static bool read_either_form(struct reader *reader, struct error *error)
{
    enum read_result result;
    while ((result = table_next(reader->table, &reader->row, error)) == READ_RECORD) {
        double number;
        if (table_column(&reader->row, "node") != NOT_FOUND)
            return read_stage_rows(reader, error);
        for (size_t column = 0; column < reader->row.count; column++)
            if (number_parse(reader->row.fields[column], DECIMAL_POINT, &number) !=
                NUMBER_INVALID) {
                table_unread(reader->table);
                return read_path_rows(reader, error);
            }
    }
    return result == READ_END;
}

bool node_paths_read(const char *path, const struct lattice *lattice, struct node_paths *paths,
                     struct error *error)
{
    *paths = (struct node_paths){0};
    struct reader reader = {.table = table_open(path, error), .lattice = lattice, .paths = paths};
    if (!reader.table)
        return false;
    bool read = read_either_form(&reader, error) &&
                (paths->count > 0 ||
                 fail_at(error, table_name(reader.table), 0,
                         "no paths; give a row of node numbers for each, separated by commas"));
    table_close(reader.table);
    return read;
}

void node_paths_free(struct node_paths *paths)
{
    free(paths->nodes);
    *paths = (struct node_paths){0};
}
