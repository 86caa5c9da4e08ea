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

struct cut_writer {
    FILE *stream;
    size_t stage, node, rows_left;
    bool marks_feasibility;
};

static void write_rows(struct cut_writer *writer, const struct cut_pool *pool, double sign,
                       bool feasibility)
{
    FILE *stream = writer->stream;
    for (size_t cut = 0; pool && cut < pool->count; cut++) {
        fprintf(stream, "%zu,%zu,", writer->stage + 1, writer->node + 1);
        write_number(stream, sign * cut_intercept(pool, cut), DIGITS_EXACT);
        for (size_t i = 0; i < pool->state_count; i++) {
            putc(',', stream);
            write_number(stream, sign * cut_slope(pool, cut, i), DIGITS_EXACT);
        }
        if (writer->marks_feasibility)
            fputs(feasibility ? ",1" : ",0", stream);
        fputs(--writer->rows_left ? ",0\n" : ",1\n", stream);
    }
}

void cuts_csv_write(const struct policy *policy, FILE *stream)
{
    const struct program *program = &policy->model.program;
    const struct lattice *lattice = &program->lattice;
    struct cut_writer writer = {.stream = stream,
                                .marks_feasibility = policy_feasibility_cut_count(policy) > 0};
    fputs("stage,node,intercept", stream);
    write_slope_names(stream, &program->states);
    fputs(writer.marks_feasibility ? ",feasibility,final\n" : ",final\n", stream);
    for (size_t t = 0; t < lattice->stage_count; t++) {
        for (size_t node = 0; node < lattice->stages[t].node_count; node++) {
            const struct cut_pool *pool = policy_cuts(policy, t, node);
            writer.rows_left += pool->count + cut_pool_feasibility_count(pool);
        }
    }
    for (; writer.stage < lattice->stage_count; writer.stage++) {
        for (writer.node = 0; writer.node < lattice->stages[writer.stage].node_count;
             writer.node++) {
            const struct cut_pool *pool = policy_cuts(policy, writer.stage, writer.node);
            write_rows(&writer, pool, program_sign(program), false);
            write_rows(&writer, pool->feasibility, 1, true);
        }
    }
}

struct cut_reader {
    struct table *table;
    struct row_guard guard;
    size_t stage, node, intercept, feasibility; /* columns */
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
    reader->feasibility = column_named(&header, "feasibility");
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
    if (lattice_next_stage(lattice, stage) == NOT_FOUND)
        return fail_at(error, table_name(table), row->line,
                       "a cut in the last stage, which has no future; a cut of stage T bounds "
                       "the cost of the stages after T");
    double feasibility = 0;
    if (reader->feasibility != NOT_FOUND &&
        !cell_number(table, row, reader->feasibility, "feasibility", &feasibility, error))
        return false;
    if (feasibility != 0 && feasibility != 1)
        return fail_at(error, table_name(table), row->line, "feasibility is %g; write 0 or 1",
                       feasibility);
    double sign = feasibility == 1 ? 1 : program_sign(program);
    for (size_t i = 0; i < program->states.count; i++) {
        if (!cell_number(table, row, reader->slope_columns[i], "a slope", &slopes[i], error))
            return false;
        slopes[i] *= sign;
    }
    struct cut_pool *pool = policy_cuts(policy, stage, node);
    return (feasibility == 1 ? cut_pool_add_feasibility : cut_pool_add)(pool, sign * intercept,
                                                                        slopes, error);
}

bool cuts_csv_read(const char *path, struct policy *policy, struct error *error)
{
    if (policy->futures.kind != &CUT_FUTURE)
        return fail(error, "the policy is not made of cuts, so none can be added; train afresh");
    const struct program *program = &policy->model.program;
    struct cut_reader reader = {.table = table_open(path, error)};
    struct table_row row;
    enum read_result result = READ_FAILED;
    /* A cut is for the node that it names. Nodes that get the same ones share them again. */
    if (reader.table && read_header(&reader, &program->states, error) &&
        futures_regroup(&policy->futures, program, false, error))
        do
            result = guarded_next(reader.table, &reader.guard, &row, error);
        while (result == READ_RECORD && read_cut(&reader, &row, policy, error));
    table_close(reader.table);
    return result == READ_END && futures_regroup(&policy->futures, program, true, error);
}
