/* The outer objects are streamed, a node to a line, so memory does not grow with the lattice.
 * jansson turns a failure into NULL and releases what was passed to it, so one check at the end of
 * each value is enough. */
#include "tools/model-export/sof_write.h"

#include "tools/model-export/labels.h"

#include <jansson.h>
#include <math.h>

#define NODE_NAME "%zu.%zu"

static void append(json_t **array, json_t *item)
{
    if (json_array_append_new(*array, item) != 0) {
        json_decref(*array);
        *array = NULL;
    }
}

static void put(json_t **object, const char *key, json_t *value)
{
    if (json_object_set_new(*object, key, value) != 0) {
        json_decref(*object);
        *object = NULL;
    }
}

static json_t *set_of(double lower, double upper)
{
    if (lower == upper)
        return json_pack("{s:s, s:f}", "type", "EqualTo", "value", lower);
    if (!isfinite(lower))
        return json_pack("{s:s, s:f}", "type", "LessThan", "upper", upper);
    if (!isfinite(upper))
        return json_pack("{s:s, s:f}", "type", "GreaterThan", "lower", lower);
    return json_pack("{s:s, s:f, s:f}", "type", "Interval", "lower", lower, "upper", upper);
}

static json_t *term_of(double coefficient, const char *variable)
{
    return json_pack("{s:s, s:f}", "variable", variable, "coefficient", coefficient);
}

static json_t *affine_function(json_t *terms, double constant)
{
    return json_pack("{s:s, s:o, s:f}", "type", "ScalarAffineFunction", "terms", terms, "constant",
                     constant);
}

static json_t *objective_of(const struct program *program, const struct lp *lp,
                            const struct labels *labels)
{
    double sign = program_sign(program);
    json_t *terms = json_array();
    for (size_t j = 0; j < lp->column_count; j++)
        if (lp->columns[j].cost != 0)
            append(&terms, term_of(sign * lp->columns[j].cost, labels->columns.items[j]));
    return json_pack("{s:s, s:o}", "sense", program->maximise ? "max" : "min", "function",
                     affine_function(terms, lp->constant == 0 ? 0 : sign * lp->constant));
}

static json_t *variable_in(const char *name, json_t *set)
{
    return json_pack("{s:{s:s, s:s}, s:o}", "function", "type", "Variable", "name", name, "set",
                     set);
}

static json_t *constraints_of(const struct lp *lp, size_t state_count, const struct labels *labels)
{
    json_t *constraints = json_array();
    for (size_t i = 0; i < lp->row_count; i++) {
        const struct lp_row *row = &lp->rows[i];
        if (!isfinite(row->lower) && !isfinite(row->upper))
            continue;
        json_t *terms = json_array();
        for (size_t k = row->first; k < row->first + row->count; k++)
            append(&terms,
                   term_of(lp->entries[k].value, labels->columns.items[lp->entries[k].column]));
        append(&constraints,
               json_pack("{s:s, s:o, s:o}", "name", labels->rows.items[i], "function",
                         affine_function(terms, 0), "set", set_of(row->lower, row->upper)));
    }
    for (size_t j = state_count; j < lp->column_count; j++) {
        const struct lp_column *column = &lp->columns[j];
        const char *name = labels->columns.items[j];
        if (isfinite(column->lower) || isfinite(column->upper))
            append(&constraints, variable_in(name, set_of(column->lower, column->upper)));
        if (column->integer)
            append(&constraints, variable_in(name, json_pack("{s:s}", "type", "Integer")));
    }
    return constraints;
}

static json_t *subproblem_of(const struct program *program, const struct lp *lp,
                             const struct labels *labels)
{
    char *const *columns = labels->columns.items;
    size_t state_count = program->states.count;
    json_t *states = json_object(), *variables = json_array();
    for (size_t k = 0; k < state_count; k++)
        put(&states, program->states.items[k],
            json_pack("{s:s, s:s}", "in", columns[k], "out", columns[state_count + k]));
    for (size_t j = 0; j < lp->column_count; j++)
        append(&variables, json_pack("{s:s}", "name", columns[j]));
    return json_pack("{s:o, s:[], s:{s:{s:i, s:i}, s:o, s:o, s:o}}", "state_variables", states,
                     "random_variables", "subproblem", "version", "major", 1, "minor", 2,
                     "variables", variables, "objective", objective_of(program, lp, labels),
                     "constraints", constraints_of(lp, state_count, labels));
}

static json_t *successors_in(const struct lattice *lattice, size_t stage,
                             const double *probabilities, double discount)
{
    json_t *successors = json_object();
    for (size_t node = 0; node < lattice->stages[stage].node_count; node++) {
        char name[48];
        snprintf(name, sizeof name, NODE_NAME, stage + 1, node + 1);
        if (probabilities[node] > 0)
            put(&successors, name, json_real(discount * fmin(probabilities[node], 1)));
    }
    return successors;
}

static json_t *successors_of(const struct lattice *lattice, size_t stage, size_t node)
{
    size_t next = lattice_next_stage(lattice, stage);
    return next == NOT_FOUND ? json_object()
                             : successors_in(lattice, next, lattice_departure(lattice, stage, node),
                                             lattice_discount(lattice, stage));
}

static json_t *root_of(const struct program *program)
{
    json_t *states = json_object();
    for (size_t k = 0; k < program->states.count; k++)
        put(&states, program->states.items[k], json_real(program->initial_state[k]));
    return json_pack(
        "{s:o, s:o}", "state_variables", states, "successors",
        successors_in(&program->lattice, 0, lattice_arrival(&program->lattice, 0, 0), 1));
}

/* A failed write is left for the stream's owner to report. */
static bool dump(json_t *value, FILE *stream, struct error *error)
{
    bool dumped = value && (json_dumpf(value, stream, JSON_COMPACT) == 0 || ferror(stream));
    json_decref(value);
    return dumped || fail(error, "out of memory; use a smaller model or allow more memory");
}

static bool dump_member(size_t stage, size_t node, json_t *value, FILE *stream, struct error *error)
{
    fprintf(stream, "%s\n\"" NODE_NAME "\":", stage || node ? "," : "", stage + 1, node + 1);
    return dump(value, stream, error);
}

static bool write_nodes(const struct lattice *lattice, FILE *stream, struct error *error)
{
    bool ok = true;
    for (size_t stage = 0; ok && stage < lattice->stage_count; stage++)
        for (size_t node = 0; ok && node < lattice->stages[stage].node_count; node++)
            ok = dump_member(stage, node,
                             json_pack("{s:o, s:o}", "subproblem",
                                       json_sprintf(NODE_NAME, stage + 1, node + 1), "successors",
                                       successors_of(lattice, stage, node)),
                             stream, error);
    return ok;
}

static bool write_subproblems(const struct program *program, FILE *stream, struct error *error)
{
    bool ok = true;
    for (size_t stage = 0; ok && stage < program->lattice.stage_count; stage++) {
        struct labels labels = {0};
        ok = labels_make(program, stage, &labels, error);
        for (size_t node = 0; ok && node < program->lattice.stages[stage].node_count; node++)
            ok = dump_member(stage, node,
                             subproblem_of(program, &program->stages[stage].nodes[node], &labels),
                             stream, error);
        labels_free(&labels);
    }
    return ok;
}

bool sof_write(const struct program *program, FILE *stream, struct error *error)
{
    fputs("{\"version\":{\"major\":1,\"minor\":0},\n\"root\":", stream);
    if (!dump(root_of(program), stream, error))
        return false;
    fputs(",\n\"nodes\":{", stream);
    if (!write_nodes(&program->lattice, stream, error))
        return false;
    fputs("},\n\"subproblems\":{", stream);
    if (!write_subproblems(program, stream, error))
        return false;
    fputs("}}\n", stream);
    return true;
}
