#include "source.h"

#include "common/limits.h"
#include "common/memory.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

/* Their squares, summed, must stay finite. */
static const double LARGEST_AMOUNT = 1e60;
static const double LARGEST_WHOLE = 1e15;
/* Less is the solver's rounding, and does not count as running. */
static const double LEAST_OUTPUT_MW = 1e-7;

#define CUT_OFF "the trajectories are cut off"

bool source_open(struct source *source, const char *path, struct error *error)
{
    source->table = table_open(path, error);
    return source->table && layout_read(source->table, &source->layout, error);
}

static double *unknown_values(size_t count, struct error *error)
{
    double *values = allocate(count, sizeof *values, error);
    for (size_t i = 0; values && i < count; i++)
        values[i] = NAN;
    return values;
}

bool source_prepare(struct source *source, const struct schema *schema, struct error *error)
{
    source->row = (struct trajectory_row){
        .file = table_name(source->table),
        .stage = NOT_FOUND,
        .probability = 1,
        .outcome = {NAN, NAN, NAN},
        .amounts = unknown_values(schema->measures.count, error),
        .values = unknown_values(schema->columns.count, error),
    };
    return source->row.amounts && source->row.values;
}

void source_close(struct source *source)
{
    table_close(source->table);
    layout_free(&source->layout);
    free(source->row.amounts);
    free(source->row.values);
}

static bool parse_cell(struct source *source, const struct table_row *fields, size_t column,
                       double *value, struct error *error)
{
    const char *name = source->layout.names.items[column];
    return table_number(source->table, fields, column, name, value, error) &&
           (fabs(*value) <= LARGEST_AMOUNT ||
            fail_at(error, source->row.file, fields->line,
                    "%s is %g, which is past the limit of %g", name, *value, LARGEST_AMOUNT));
}

/* Most cells of a dispatch are a single digit. */
static inline bool read_number(struct source *source, const struct table_row *fields, size_t column,
                               double *value, struct error *error)
{
    const char *text = column < fields->count ? fields->fields[column] : "";
    if (text[0] < '0' || text[0] > '9' || text[1])
        return parse_cell(source, fields, column, value, error);
    *value = text[0] - '0';
    return true;
}

/* NaN for an empty cell or an absent column. */
static bool read_optional(struct source *source, const struct table_row *fields, size_t column,
                          double *value, struct error *error)
{
    *value = NAN;
    return !*table_field(fields, column) || read_number(source, fields, column, value, error);
}

/* NOT_FOUND unless the cell holds a whole number, in any spelling. */
static size_t whole_number(struct source *source, const struct table_row *fields, size_t column)
{
    double value;
    struct error ignored;
    bool is_whole = table_number(source->table, fields, column, "", &value, &ignored) &&
                    value >= 0 && value <= LARGEST_WHOLE && value == (double)(size_t)value;
    return is_whole ? (size_t)value : NOT_FOUND;
}

static bool read_policy(struct source *source, const char *field, struct names *policies,
                        struct error *error)
{
    struct trajectory_row *row = &source->row;
    const char *name = csv_text_unguarded(field);
    if (policies->count && strcmp(name, policies->items[row->policy]) == 0)
        return true;
    if (!*name || strlen(name) > MAX_NAME_BYTES)
        return fail_at(error, row->file, row->line, "a policy needs a name of 1 to %d bytes",
                       MAX_NAME_BYTES);
    row->policy = names_add(policies, name, error);
    return row->policy != NOT_FOUND &&
           (row->policy < MAX_POLICIES ||
            fail_at(error, row->file, row->line,
                    "more than the limit of %d policies; compare fewer at a time", MAX_POLICIES));
}

static bool read_position(struct source *source, const struct table_row *fields,
                          struct error *error)
{
    const struct layout *layout = &source->layout;
    struct trajectory_row *row = &source->row;
    const char *path = table_field(fields, layout->path);
    if (row->path != source->path_text || strcmp(path, source->path_text) != 0) {
        row->path_number = whole_number(source, fields, layout->path);
        format_count(source->path_text, row->path_number);
        row->path = row->path_number == NOT_FOUND ? csv_text_unguarded(path) : source->path_text;
        if (!*path || strlen(path) > MAX_NAME_BYTES)
            return fail_at(error, row->file, row->line,
                           "a path needs a number, or a name of 1 to %d bytes", MAX_NAME_BYTES);
    }
    row->time = table_field(fields, layout->time);
    if (layout->stage == NOT_FOUND)
        return true;
    row->stage = whole_number(source, fields, layout->stage);
    return row->stage != NOT_FOUND ||
           fail_at(error, row->file, row->line, "stage is '%.60s'; it needs a whole number",
                   table_field(fields, layout->stage));
}

static bool read_sense(struct source *source, const struct table_row *fields, struct schema *schema,
                       struct error *error)
{
    const char *sense = table_field(fields, source->layout.sense);
    bool maximise = *sense && strncasecmp(sense, "max", 3) == 0;
    if (*sense && !maximise && strncasecmp(sense, "min", 3) != 0)
        return fail_at(error, source->row.file, fields->line,
                       "sense is '%.60s'; it must be max or min", sense);
    if (schema->policies.count == 0)
        schema->maximise = maximise;
    return maximise == schema->maximise ||
           fail_at(error, source->row.file, fields->line,
                   "some rows maximise and others minimise; compare policies of one model");
}

static bool read_amounts(struct source *source, const struct table_row *fields, struct error *error)
{
    const struct layout *layout = &source->layout;
    struct trajectory_row *row = &source->row;
    bool totals = layout->stage == NOT_FOUND;
    double hours = NAN;
    if (layout->needs_hours && !read_number(source, fields, layout->hours, &hours, error))
        return false;
    if (hours < 0)
        return fail_at(error, row->file, row->line, "hours is %g; it cannot be negative", hours);
    for (size_t i = 0; i < layout->term_count; i++) {
        const struct term *term = &layout->terms[i];
        double value;
        if (!read_number(source, fields, term->column, &value, error))
            return false;
        row->amounts[term->index] = term->weighting == AS_IT_IS      ? value
                                    : term->weighting == TIMES_HOURS ? value * hours
                                    : value > LEAST_OUTPUT_MW        ? hours
                                                                     : 0;
        if (term->column == layout->net_load) {
            row->outcome.net_load_mw = totals ? NAN : value;
            row->outcome.net_load_mwh = row->amounts[term->index];
        }
    }
    /* Without hours the net load is no measure. In a replay the node is each policy's guess. */
    if (layout->net_load == NOT_FOUND)
        return read_optional(source, fields, layout->node, &row->outcome.node, error);
    return totals || layout->needs_hours ||
           read_number(source, fields, layout->net_load, &row->outcome.net_load_mw, error);
}

static bool read_values(struct source *source, const struct table_row *fields, struct error *error)
{
    const struct layout *layout = &source->layout;
    struct trajectory_row *row = &source->row;
    for (size_t i = 0; i < layout->value_count; i++)
        if (!read_optional(source, fields, layout->values[i].column,
                           &row->values[layout->values[i].index], error))
            return false;
    if (layout->probability == NOT_FOUND)
        return true;
    return read_number(source, fields, layout->probability, &row->probability, error) &&
           ((row->probability >= 0 && row->probability <= 1) ||
            fail_at(error, row->file, row->line, "probability is %g; it must be from 0 to 1",
                    row->probability));
}

static bool note_progress(struct source *source, const struct table_row *fields,
                          struct error *error)
{
    const struct trajectory_row *row = &source->row;
    if (source->layout.final == NOT_FOUND)
        return true;
    double final;
    if (!read_number(source, fields, source->layout.final, &final, error))
        return false;
    struct progress *progress = &source->progress[row->policy];
    size_t reached = row->path_number == NOT_FOUND ? 1 : row->path_number + 1;
    if (reached > progress->reached)
        progress->reached = reached;
    if (final == 1 && reached > progress->finished)
        progress->finished = reached;
    return final == 0 || final == 1 ||
           fail_at(error, row->file, row->line, "final is %g; it must be 0 or 1", final);
}

static bool check_shape(const struct source *source, const struct table_row *fields,
                        struct error *error)
{
    const struct layout *layout = &source->layout;
    /* A number at the very end may have lost digits, which these two columns cannot hide. */
    size_t last = layout->names.count - 1;
    bool ends_in_mark = (last == layout->final || last == layout->sense) && fields->count > last;
    if (!fields->terminated && !ends_in_mark)
        return fail_at(error, source->row.file, fields->line,
                       CUT_OFF ": the last line is incomplete; simulate again, or add a line end "
                               "if the line is whole");
    if (fields->count > layout->names.count)
        return fail_at(error, source->row.file, fields->line,
                       "%zu fields under a header of %zu; mend the row, and give files with "
                       "different columns as separate arguments",
                       fields->count, layout->names.count);
    return true;
}

static bool check_end(const struct source *source, const struct schema *schema, struct error *error)
{
    if (source->row_count == 0)
        return fail_at(error, source->row.file, 0, CUT_OFF ": no rows follow the header");
    for (size_t policy = 0; policy < schema->policies.count; policy++)
        if (source->progress[policy].finished != source->progress[policy].reached)
            return fail_at(error, source->row.file, source->row.line,
                           CUT_OFF ": the last row of policy '%s', marked final, is missing; "
                                   "simulate again, or remove the column 'final' if rows were "
                                   "left out on purpose",
                           schema->policies.items[policy]);
    return true;
}

enum read_result source_next(struct source *source, struct schema *schema, struct error *error)
{
    struct table_row fields;
    enum read_result result;
    do
        result = table_next(source->table, &fields, error);
    while (result == READ_RECORD && layout_repeats(&source->layout, &fields));
    if (result == READ_END && !check_end(source, schema, error))
        return READ_FAILED;
    if (result != READ_RECORD)
        return result;
    source->row.line = fields.line;
    source->row_count++;
    bool read = check_shape(source, &fields, error) && read_sense(source, &fields, schema, error) &&
                read_policy(source, table_field(&fields, source->layout.policy), &schema->policies,
                            error) &&
                read_position(source, &fields, error) && read_amounts(source, &fields, error) &&
                read_values(source, &fields, error) && note_progress(source, &fields, error);
    return read ? READ_RECORD : READ_FAILED;
}
