/* The outer objects are streamed, a node to a line, so memory does not grow with the lattice.
 * jansson turns a failure into NULL and releases what was passed to it, so one check at the end of
 * each value is enough. */
#include "tools/model-export/sof_write.h"

#include "tools/model-export/labels.h"

#include <jansson.h>
#include <math.h>

#define NODE_NAME "%zu.%zu"

/* The lattice's nodes that one node of the file stands for. The outcomes of a Markov node become
 * its realizations where they differ only in right-hand sides, which every reader takes as random.
 */
struct outcomes {
    const struct lp *lps;
    size_t first, count;
};

static double right_side(const struct lp_row *row)
{
    return isfinite(row->lower) ? row->lower : row->upper;
}

static bool same_bounds(const struct lp_row *a, const struct lp_row *b)
{
    return a->lower == b->lower && a->upper == b->upper;
}

static bool differ_only_in_sides(const struct lp *a, const struct lp *b)
{
    bool alike = a->constant == b->constant && lp_same_columns(a, b) && lp_same_matrix(a, b, 0);
    for (size_t i = 0; alike && i < a->row_count; i++) {
        const struct lp_row *one = &a->rows[i], *other = &b->rows[i];
        bool one_sided = isfinite(right_side(one)) && isfinite(right_side(other)) &&
                         ((isinf(one->lower) && isinf(other->lower)) ||
                          (isinf(one->upper) && isinf(other->upper)));
        alike = same_bounds(one, other) || one_sided ||
                (one->lower == one->upper && other->lower == other->upper);
    }
    return alike;
}

/* Those that start at node `first`; none if that is past the stage's last. */
static struct outcomes outcomes_from(const struct program *program, size_t stage, size_t first)
{
    const struct lattice *lattice = &program->lattice;
    struct outcomes outcomes = {program->stages[stage].nodes + first, first, 0};
    if (first == lattice->stages[stage].node_count)
        return outcomes;
    size_t markov_node = lattice_markov_node(lattice, stage, first);
    bool alike = first == 0 || lattice_markov_node(lattice, stage, first - 1) != markov_node;
    while (alike && first + outcomes.count < lattice->stages[stage].node_count &&
           lattice_markov_node(lattice, stage, first + outcomes.count) == markov_node) {
        alike = outcomes.count == 0 ||
                differ_only_in_sides(outcomes.lps, outcomes.lps + outcomes.count);
        outcomes.count++;
    }
    if (!alike)
        outcomes.count = 1;
    return outcomes;
}

static bool is_random(struct outcomes outcomes, size_t row)
{
    for (size_t k = 1; k < outcomes.count; k++)
        if (!same_bounds(&outcomes.lps->rows[row], &outcomes.lps[k].rows[row]))
            return true;
    return false;
}

static const char *noise_name(const struct labels *labels, size_t row)
{
    return labels->columns.items[labels->columns.count - labels->rows.count + row];
}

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

static json_t *constraints_of(struct outcomes outcomes, size_t state_count,
                              const struct labels *labels)
{
    const struct lp *lp = outcomes.lps;
    json_t *constraints = json_array();
    for (size_t i = 0; i < lp->row_count; i++) {
        const struct lp_row *row = &lp->rows[i];
        if (!isfinite(row->lower) && !isfinite(row->upper))
            continue;
        json_t *terms = json_array();
        for (size_t k = row->first; k < row->first + row->count; k++)
            append(&terms,
                   term_of(lp->entries[k].value, labels->columns.items[lp->entries[k].column]));
        double shift = is_random(outcomes, i) ? right_side(row) : 0;
        if (is_random(outcomes, i))
            append(&terms, term_of(-1, noise_name(labels, i)));
        append(&constraints, json_pack("{s:s, s:o, s:o}", "name", labels->rows.items[i], "function",
                                       affine_function(terms, 0), "set",
                                       set_of(row->lower - shift, row->upper - shift)));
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

static json_t *subproblem_of(const struct program *program, struct outcomes outcomes,
                             const struct labels *labels)
{
    const struct lp *lp = outcomes.lps;
    char *const *columns = labels->columns.items;
    size_t state_count = program->states.count;
    json_t *states = json_object(), *variables = json_array(), *random = json_array();
    for (size_t k = 0; k < state_count; k++)
        put(&states, program->states.items[k],
            json_pack("{s:s, s:s}", "in", columns[k], "out", columns[state_count + k]));
    for (size_t j = 0; j < lp->column_count; j++)
        append(&variables, json_pack("{s:s}", "name", columns[j]));
    for (size_t i = 0; i < lp->row_count; i++)
        if (is_random(outcomes, i)) {
            append(&variables, json_pack("{s:s}", "name", noise_name(labels, i)));
            append(&random, json_string(noise_name(labels, i)));
        }
    return json_pack("{s:o, s:o, s:{s:{s:i, s:i}, s:o, s:o, s:o}}", "state_variables", states,
                     "random_variables", random, "subproblem", "version", "major", 1, "minor", 2,
                     "variables", variables, "objective", objective_of(program, lp, labels),
                     "constraints", constraints_of(outcomes, state_count, labels));
}

static json_t *successors_in(const struct program *program, size_t stage,
                             const double *probabilities, double discount)
{
    json_t *successors = json_object();
    for (struct outcomes next = outcomes_from(program, stage, 0); next.count;
         next = outcomes_from(program, stage, next.first + next.count)) {
        char name[48];
        double sum = 0;
        snprintf(name, sizeof name, NODE_NAME, stage + 1, next.first + 1);
        for (size_t k = 0; k < next.count; k++)
            sum += probabilities[next.first + k];
        if (sum > 0)
            put(&successors, name, json_real(discount * fmin(sum, 1)));
    }
    return successors;
}

static json_t *realizations_of(struct outcomes outcomes, const double *probabilities,
                               const struct labels *labels)
{
    json_t *realizations = json_array();
    for (size_t k = 0; k < outcomes.count; k++) {
        json_t *support = json_object();
        for (size_t i = 0; i < outcomes.lps->row_count; i++)
            if (is_random(outcomes, i))
                put(&support, noise_name(labels, i),
                    json_real(right_side(&outcomes.lps[k].rows[i])));
        append(&realizations, json_pack("{s:f, s:o}", "probability",
                                        probabilities[outcomes.first + k], "support", support));
    }
    return realizations;
}

static json_t *node_of(const struct program *program, size_t stage, struct outcomes outcomes,
                       const struct labels *labels)
{
    const struct lattice *lattice = &program->lattice;
    size_t next = lattice_next_stage(lattice, stage);
    json_t *node = json_pack("{s:o, s:o}", "subproblem",
                             json_sprintf(NODE_NAME, stage + 1, outcomes.first + 1), "successors",
                             next == NOT_FOUND
                                 ? json_object()
                                 : successors_in(program, next,
                                                 lattice_departure(lattice, stage, outcomes.first),
                                                 lattice_discount(lattice, stage)));
    if (outcomes.count > 1)
        put(&node, "realizations",
            realizations_of(outcomes, lattice->stages[stage].noise.probability, labels));
    return node;
}

static json_t *root_of(const struct program *program)
{
    json_t *states = json_object();
    for (size_t k = 0; k < program->states.count; k++)
        put(&states, program->states.items[k], json_real(program->initial_state[k]));
    return json_pack("{s:o, s:o}", "state_variables", states, "successors",
                     successors_in(program, 0, lattice_arrival(&program->lattice, 0, 0), 1));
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

enum part { PART_NODES, PART_SUBPROBLEMS };

static bool write_part(const struct program *program, enum part part, FILE *stream,
                       struct error *error)
{
    bool ok = true;
    for (size_t stage = 0; ok && stage < program->lattice.stage_count; stage++) {
        struct labels labels = {0};
        ok = labels_make(program, stage, &labels, error) && labels_add_noise(&labels, error);
        for (struct outcomes at = outcomes_from(program, stage, 0); ok && at.count;
             at = outcomes_from(program, stage, at.first + at.count))
            ok = dump_member(stage, at.first,
                             part == PART_NODES ? node_of(program, stage, at, &labels)
                                                : subproblem_of(program, at, &labels),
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
    if (!write_part(program, PART_NODES, stream, error))
        return false;
    fputs("},\n\"subproblems\":{", stream);
    if (!write_part(program, PART_SUBPROBLEMS, stream, error))
        return false;
    fputs("}}\n", stream);
    return true;
}
