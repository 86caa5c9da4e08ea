#include "model/sof.h"

#include "common/limits.h"
#include "common/memory.h"
#include "model/json_fields.h"
#include "model/sof_graph.h"
#include "model/sof_subproblem.h"

#include <math.h>
#include <stdlib.h>

struct reader {
    struct program *program;
    struct graph graph;
    struct names subproblem_names; /* of those in use */
    struct subproblem *subproblems;
    struct drafts drafts;
};

static bool check_version(const json_t *document, struct error *error)
{
    const json_t *version = json_object_get(document, "version");
    double major, minor;
    if (!json_object_get(document, "root") || !field_number(version, "major", &major, error) ||
        !field_number(version, "minor", &minor, error))
        return fail(error, "this is not StochOptFormat, which has a \"version\" and a \"root\", "
                           "nor an MSPFormat problem; see sunkeep-model(5)");
    return (major == 1 && minor == 0) ||
           fail(error, "this is StochOptFormat %g.%g; write it as version 1.0", major, minor);
}

static bool read_state_names(json_t *states, struct program *program, struct error *error)
{
    if (json_object_size(states) > MAX_STATES)
        return fail(error, "there are more than %d states; use fewer", MAX_STATES);
    for (void *at = json_object_iter(states); at; at = json_object_iter_next(states, at))
        if (add_short_name(&program->states, json_object_iter_key(at), error) == NOT_FOUND)
            return false;
    return true;
}

static bool read_initial_state(const json_t *states, struct program *program, struct error *error)
{
    for (size_t k = 0; k < program->states.count; k++)
        if (!field_number(states, program->states.items[k], &program->initial_state[k], error))
            return fail_within(error, "root: state_variables");
    return true;
}

static bool settle_sense(const struct reader *reader, struct error *error)
{
    const char *example[SENSE_NONE + 1] = {NULL};
    for (size_t i = 0; i < reader->subproblem_names.count; i++)
        example[reader->subproblems[i].sense] = reader->subproblem_names.items[i];
    reader->program->maximise = example[SENSE_MAXIMISE] != NULL;
    return !example[SENSE_MINIMISE] || !example[SENSE_MAXIMISE] ||
           fail(error, "subproblem '%s' minimises and '%s' maximises; negate one objective",
                example[SENSE_MINIMISE], example[SENSE_MAXIMISE]);
}

static bool read_subproblems(struct reader *reader, const json_t *all, struct error *error)
{
    reader->subproblems = allocate(json_object_size(all), sizeof *reader->subproblems, error);
    if (!reader->subproblems)
        return false;
    size_t item_count = 0;
    for (size_t i = 0; i < reader->graph.outcome_count; i++) {
        const struct outcome *outcome = &reader->graph.outcomes[i];
        if (!outcome->subproblem)
            continue;
        json_t *object = json_object_get(all, outcome->subproblem);
        if (!object)
            return fail(error, "node '%s': there is no subproblem '%s'; add it to \"subproblems\"",
                        outcome->node, outcome->subproblem);
        size_t known = reader->subproblem_names.count;
        size_t index = names_add(&reader->subproblem_names, outcome->subproblem, error);
        if (index == NOT_FOUND)
            return false;
        struct subproblem *subproblem = &reader->subproblems[index];
        if (index == known && !subproblem_read(object, reader->program, subproblem, error))
            return fail_within(error, "subproblem '%s'", outcome->subproblem);
        /* A small file can describe a huge model, which is refused before it is built. */
        if (!draft_count_items(&item_count,
                               subproblem->bounds.column_count + subproblem->terms.count, error))
            return false;
    }
    return settle_sense(reader, error);
}

/* A random variable stays as a column, fixed at its value, so that trajectories show it. */
static bool add_columns(const struct subproblem *subproblem, json_t *support,
                        const struct lattice *lattice, double *data, struct lp *lp,
                        struct error *error)
{
    const struct terms *terms = &subproblem->terms;
    for (void *at = json_object_iter(support); at; at = json_object_iter_next(support, at)) {
        size_t j = names_find(&terms->variables, json_object_iter_key(at));
        if (j == NOT_FOUND || !terms->is_random[j])
            return fail(error, "'%s' is no random variable of the subproblem; list it there",
                        json_object_iter_key(at));
    }
    for (size_t j = 0; j < terms->variables.count; j++) {
        const char *name = terms->variables.items[j];
        struct lp_column column = subproblem->bounds.columns[j];
        double value;
        if (terms->is_random[j]) {
            if (!field_number(support, name, &value, error))
                return fail_within(error, "support");
            if (value < column.lower || value > column.upper)
                return fail(error, "'%s' is %g, outside its bounds; remove them", name, value);
            if (column.integer && value != floor(value))
                return fail(error, "'%s' is %g, but must be a whole number; correct it", name,
                            value);
            column.integer = false;
            column.lower = column.upper = data[names_find(&lattice->columns, name)] = value;
        }
        lp_copy_column(lp, column);
    }
    return lp_check(lp, error);
}

/* The sum of the next terms that have the same row and column; *term ends on the last of them. */
static double sum_like_terms(const struct term **term, const struct term *end, const struct lp *lp)
{
    for (double sum = 0;; ++*term) {
        const struct term *at = *term;
        double value = at->coefficient;
        for (size_t i = 0; i < COUNT_OF(at->random); i++)
            if (at->random[i] != NOT_FOUND)
                value *= lp->columns[at->random[i]].lower;
        sum += value;
        if (at + 1 == end || at[1].row != at->row || at[1].column != at->column)
            return sum;
    }
}

static void add_terms(const struct subproblem *subproblem, double sign, struct lp *lp)
{
    const struct term *term = subproblem->terms.items;
    const struct term *end = term ? term + subproblem->terms.count : NULL;
    for (size_t i = 0; i < subproblem->bounds.row_count; i++) {
        lp_add_row(lp, subproblem->bounds.rows[i].lower, subproblem->bounds.rows[i].upper);
        for (; term != end && term->row == i; term++) {
            double sum = sum_like_terms(&term, end, lp);
            if (term->column != NOT_FOUND) {
                lp_add_entry(lp, term->column, sum);
            } else if (!lp->out_of_memory) {
                lp->rows[i].lower -= sum;
                lp->rows[i].upper -= sum;
            }
        }
    }
    for (; term != end; term++) {
        double sum = sign * sum_like_terms(&term, end, lp);
        *(term->column == NOT_FOUND ? &lp->constant : &lp->columns[term->column].cost) = sum;
    }
}

static bool realise(struct reader *reader, const struct outcome *outcome, double *data,
                    struct draft *draft, const struct draft *first, struct error *error)
{
    const struct subproblem *subproblem =
        &reader->subproblems[names_find(&reader->subproblem_names, outcome->subproblem)];
    const struct lp *bounds = &subproblem->bounds;
    draft->links = subproblem->links;
    if (!draft_begin_like(draft, subproblem->variable_of_column, subproblem->constraint_of_row,
                          bounds, error) ||
        !add_columns(subproblem, outcome->support, &reader->program->lattice, data, &draft->lp,
                     error))
        return false;
    add_terms(subproblem, program_sign(reader->program), &draft->lp);
    return draft_finish(&reader->drafts, draft, first, reader->program, error);
}

static bool realise_all(struct reader *reader, struct error *error)
{
    const struct lattice *lattice = &reader->program->lattice;
    if (!drafts_allocate(&reader->drafts, lattice, error))
        return false;
    for (size_t stage = 0, i = 0; stage < lattice->stage_count; stage++)
        for (size_t node = 0; node < lattice->stages[stage].node_count; node++, i++) {
            const struct outcome *outcome = &reader->graph.outcomes[i];
            if (outcome->node &&
                !realise(reader, outcome, lattice_data(lattice, stage, node),
                         &reader->drafts.nodes[i], &reader->drafts.nodes[i - node], error))
                return fail_within(error, "node '%s', realization %zu", outcome->node,
                                   outcome->realization + 1);
        }
    return true;
}

static bool build(struct reader *reader, const json_t *document, struct error *error)
{
    static const char *const root_keys[] = {"state_variables", "successors", "name"};
    struct program *program = reader->program;
    if (!check_version(document, error))
        return false;
    json_t *root = json_object_get(document, "root");
    json_t *states = field_get(root, "state_variables", JSON_OBJECT, error);
    if (!states || !fields_known(root, root_keys, COUNT_OF(root_keys), error) ||
        !read_state_names(states, program, error))
        return fail_within(error, "root");
    json_t *nodes = field_get(document, "nodes", JSON_OBJECT, error);
    const json_t *subproblems = field_get(document, "subproblems", JSON_OBJECT, error);
    return nodes && subproblems && graph_read(root, nodes, &reader->graph, error) &&
           read_subproblems(reader, subproblems, error) &&
           graph_make_lattice(&reader->graph, &program->lattice, error) &&
           program_allocate(program, error) && read_initial_state(states, program, error) &&
           realise_all(reader, error) && drafts_assemble(&reader->drafts, program, error);
}

bool sof_build(const json_t *document, struct program *program, struct error *error)
{
    struct reader reader = {.program = program};
    bool built = build(&reader, document, error);
    drafts_free(&reader.drafts);
    for (size_t i = 0; i < reader.subproblem_names.count; i++)
        subproblem_free(&reader.subproblems[i]);
    free(reader.subproblems);
    names_free(&reader.subproblem_names);
    graph_free(&reader.graph);
    return built;
}
