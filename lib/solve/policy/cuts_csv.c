#include "solve/policy/cuts_csv.h"

#include "common/limits.h"
#include "common/text/format.h"
#include "solve/policy/cells.h"

#include <string.h>

static const char SLOPE_PREFIX[] = "slope.";

enum { SLOPE_NAME_BYTES = MAX_FIELD_BYTES };

static void name_slope(char name[SLOPE_NAME_BYTES], const char *state)
{
    snprintf(name, SLOPE_NAME_BYTES, "%s%s", SLOPE_PREFIX, state);
}

void write_slope_names(FILE *stream, const struct names *states)
{
    for (size_t i = 0; i < states->count; i++) {
        char name[SLOPE_NAME_BYTES];
        name_slope(name, states->items[i]);
        putc(',', stream);
        write_csv_text(stream, name);
    }
}

static void write_coefficients(const struct cut_pool *pool, size_t cut, double sign, FILE *stream)
{
    write_number(stream, sign * cut_intercept(pool, cut), DIGITS_EXACT);
    for (size_t i = 0; i < pool->state_count; i++) {
        putc(',', stream);
        write_number(stream, sign * cut_slope(pool, cut, i), DIGITS_EXACT);
    }
}

void cuts_csv_write(const struct policy *policy, FILE *stream)
{
    const struct program *program = &policy->model.program;
    fputs("stage,node,intercept", stream);
    write_slope_names(stream, &program->states);
    fputs(",final\n", stream);
    size_t left = policy_cut_count(policy);
    for (size_t t = 0; t < program->lattice.stage_count; t++)
        for (size_t node = 0; node < program->lattice.stages[t].node_count; node++)
            for (size_t cut = 0; cut < policy_cuts(policy, t, node)->count; cut++) {
                fprintf(stream, "%zu,%zu,", t + 1, node + 1);
                write_coefficients(policy_cuts(policy, t, node), cut, program_sign(program),
                                   stream);
                fputs(--left ? ",0\n" : ",1\n", stream);
            }
}

struct cut_reader {
    struct table *table;
    struct row_guard guard;
    size_t stage, node, intercept; /* columns */
    size_t slope_columns[MAX_STATES];
};

static bool find_column(const struct cut_reader *reader, const struct table_row *header,
                        const char *name, size_t *column, struct error *error)
{
    *column = column_named(header, name);
    return *column != NOT_FOUND ||
           fail_at(error, table_name(reader->table), header->line,
                   "no column '%s'; cuts need stage, node, intercept and a slope for each of the "
                   "model's states, as policy-show --cuts writes them",
                   name);
}

static bool read_header(struct cut_reader *reader, const struct names *states, struct error *error)
{
    struct table_row header;
    if (!table_find_header(reader->table, "intercept", &header, error) ||
        !find_column(reader, &header, "stage", &reader->stage, error) ||
        !find_column(reader, &header, "node", &reader->node, error) ||
        !find_column(reader, &header, "intercept", &reader->intercept, error))
        return false;
    reader->guard = row_guard_of(&header);
    for (size_t i = 0; i < states->count; i++) {
        char name[SLOPE_NAME_BYTES];
        name_slope(name, states->items[i]);
        if (!find_column(reader, &header, name, &reader->slope_columns[i], error))
            return false;
    }
    size_t slope_count = 0;
    for (size_t column = 0; column < header.count; column++)
        slope_count += strncasecmp(header.fields[column], SLOPE_PREFIX, strlen(SLOPE_PREFIX)) == 0;
    return slope_count == states->count ||
           fail_at(error, table_name(reader->table), header.line,
                   "%zu slope columns for a model with %zu states; use cuts made for this model, "
                   "with the same pooling",
                   slope_count, states->count);
}

static bool read_cut(const struct cut_reader *reader, const struct table_row *row,
                     struct policy *policy, struct error *error)
{
    const struct program *program = &policy->model.program;
    const struct lattice *lattice = &program->lattice;
    struct table *table = reader->table;
    size_t stage, node;
    double intercept, slopes[MAX_STATES];
    if (!cell_position(table, row, reader->stage, "stage", lattice->stage_count, &stage, error) ||
        !cell_position(table, row, reader->node, "node", lattice->stages[stage].node_count, &node,
                       error) ||
        !cell_number(table, row, reader->intercept, "the intercept", &intercept, error))
        return false;
    if (stage + 1 == lattice->stage_count)
        return fail_at(error, table_name(table), row->line,
                       "a cut in the last stage, which has no future; a cut of stage T bounds "
                       "the cost of the stages after T");
    for (size_t i = 0; i < program->states.count; i++) {
        if (!cell_number(table, row, reader->slope_columns[i], "a slope", &slopes[i], error))
            return false;
        slopes[i] *= program_sign(program);
    }
    return cut_pool_add(policy_cuts(policy, stage, node), program_sign(program) * intercept, slopes,
                        error);
}

bool cuts_csv_read(const char *path, struct policy *policy, struct error *error)
{
    struct cut_reader reader = {.table = table_open(path, error)};
    struct table_row row;
    enum read_result result = READ_FAILED;
    if (reader.table && read_header(&reader, &policy->model.program.states, error))
        do
            result = guarded_next(reader.table, &reader.guard, &row, error);
        while (result == READ_RECORD && read_cut(&reader, &row, policy, error));
    table_close(reader.table);
    return result == READ_END;
}
