/* Makes each node's draft of an MSPFormat problem. Its columns are the incoming states, and then
 * the stage's own variables. */
#include "model/msp.h"

#include "common/memory.h"
#include "model/draft.h"
#include "model/json_fields.h"
#include "model/msp_problem.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

struct builder {
    struct program *program;
    struct msp_problem problem;
    struct drafts drafts;
    struct state_link *links; /* by stage and state */
    size_t *carried;          /* by state: the last variable that it took on, or NOT_FOUND */
    double *coefficients;     /* by column: room for a row */
    /* The stage and node at hand. */
    size_t stage, first_variable, end_variable, first_constraint, end_constraint;
    const double *data;
    bool saw_data;
    struct error *error;
};

bool msp_is_problem(const json_t *document)
{
    return json_object_get(document, "maximize") ||
           (json_is_array(json_object_get(document, "variables")) &&
            json_is_string(json_object_get(document, "version")));
}

static bool evaluate_name(struct builder *builder, const char *name, double *value)
{
    size_t column = names_find(&builder->program->lattice.columns, name);
    if (strcmp(name + (*name == '-'), "inf") == 0)
        *value = *name == '-' ? -INFINITY : INFINITY;
    else if (column != NOT_FOUND)
        *value = builder->data[column];
    else
        return fail(builder->error,
                    "no node of the lattice has '%s' in its state; give the lattice "
                    "of this problem",
                    name);
    builder->saw_data |= column != NOT_FOUND;
    return true;
}

/* A number, a name, a list of one of those, or a list of steps {"ADD": x} and {"MUL": x}. */
static bool evaluate(struct builder *builder, const json_t *formula, double *value)
{
    const json_t *first = json_array_get(formula, 0);
    *value = json_real_value(formula);
    if (json_is_real(formula))
        return true;
    if (json_is_string(formula))
        return evaluate_name(builder, json_string_value(formula), value);
    if (json_array_size(formula) == 1 && !json_is_object(first))
        return evaluate(builder, first, value);
    *value = json_object_get(first, "MUL") ? 1 : 0;
    for (size_t i = 0; i == 0 || i < json_array_size(formula); i++) {
        const json_t *step = json_array_get(formula, i), *addend = json_object_get(step, "ADD");
        double operand;
        if (json_object_size(step) != 1 || !(addend || json_object_get(step, "MUL")))
            return fail(builder->error, "it is missing or no formula; give a number, a name, or a "
                                        "list of steps ADD and MUL");
        if (!evaluate(builder, addend ? addend : json_object_get(step, "MUL"), &operand))
            return false;
        *value = addend ? *value + operand : *value * operand;
    }
    return true;
}

static bool evaluate_field(struct builder *builder, const json_t *object, const char *key,
                           double *value)
{
    return evaluate(builder, json_object_get(object, key), value) ||
           fail_within(builder->error, "\"%s\"", key);
}

static bool read_range(struct builder *builder, const json_t *variable, struct lp_column *column)
{
    const char *type = field_text(variable, "type", builder->error);
    if (!type || !evaluate_field(builder, variable, "lb", &column->lower) ||
        !evaluate_field(builder, variable, "ub", &column->upper))
        return false;
    column->integer = strcmp(type, "CONTINUOUS") != 0;
    if (strcmp(type, "BINARY") != 0)
        return !column->integer || strcmp(type, "INTEGER") == 0 ||
               fail(builder->error, "the type is '%s'; make it CONTINUOUS, INTEGER or BINARY",
                    type);
    column->lower = fmax(column->lower, 0);
    column->upper = fmin(column->upper, 1);
    return true;
}

/* A value that is handed on keeps its range, where that is certain. */
static struct lp_column incoming_column(struct builder *builder, size_t state)
{
    struct lp_column column = {0};
    size_t carried = builder->carried[state];
    const struct msp_variable *variables = builder->problem.variables;
    builder->saw_data = false;
    if (carried != NOT_FOUND && variables[carried].last_use > builder->stage &&
        read_range(builder, variables[carried].object, &column) && !builder->saw_data)
        return column;
    return (struct lp_column){.lower = -INFINITY, .upper = INFINITY};
}

static bool add_columns(struct builder *builder, struct draft *draft)
{
    for (size_t k = 0; k < builder->program->states.count; k++) {
        draft->variable_of_column[k] = builder->problem.states[k].incoming;
        lp_copy_column(&draft->lp, incoming_column(builder, k));
    }
    for (size_t i = builder->first_variable; i < builder->end_variable; i++) {
        const struct msp_variable *variable = &builder->problem.variables[i];
        struct lp_column column = {0};
        if (!read_range(builder, variable->object, &column) ||
            !evaluate_field(builder, variable->object, "obj", &column.cost))
            return fail_within(builder->error, "variable '%s'",
                               builder->program->variables.items[variable->name]);
        column.cost *= program_sign(builder->program);
        draft->variable_of_column[draft->lp.column_count] = variable->name;
        lp_copy_column(&draft->lp, column);
    }
    return true;
}

static size_t column_of(const struct builder *builder, size_t term)
{
    size_t variable = builder->problem.term_variables[term];
    return variable < builder->first_variable
               ? builder->problem.variables[variable].state
               : builder->program->states.count + variable - builder->first_variable;
}

static bool add_row(struct builder *builder, const struct msp_constraint *constraint, struct lp *lp)
{
    const json_t *terms = json_object_get(constraint->object, "lhs");
    const char *type = field_text(constraint->object, "type", builder->error);
    double side, coefficient;
    if (!type || !evaluate_field(builder, constraint->object, "rhs", &side))
        return false;
    bool at_most = strcmp(type, "LEQ") == 0, at_least = strcmp(type, "GEQ") == 0;
    if (!at_most && !at_least && strcmp(type, "EQ") != 0)
        return fail(builder->error, "the type is '%s'; make it EQ, LEQ or GEQ", type);
    lp_add_row(lp, at_most ? -INFINITY : side, at_least ? INFINITY : side);
    for (size_t k = 0; k < json_array_size(terms); k++) {
        if (!evaluate_field(builder, json_array_get(terms, k), "coefficient", &coefficient))
            return false;
        builder->coefficients[column_of(builder, constraint->first_term + k)] += coefficient;
    }
    for (size_t k = 0; k < json_array_size(terms); k++) {
        size_t column = column_of(builder, constraint->first_term + k);
        lp_add_entry(lp, column, builder->coefficients[column]);
        builder->coefficients[column] = 0;
    }
    return true;
}

static bool build_node(struct builder *builder, struct draft *draft, const struct draft *first)
{
    size_t states = builder->program->states.count;
    draft->links = builder->links + builder->stage * states;
    if (!draft_begin(draft, states + builder->end_variable - builder->first_variable,
                     builder->end_constraint - builder->first_constraint, builder->error) ||
        !add_columns(builder, draft))
        return false;
    for (size_t i = builder->first_constraint; i < builder->end_constraint; i++) {
        const struct msp_constraint *constraint = &builder->problem.constraints[i];
        draft->constraint_of_row[i - builder->first_constraint] = constraint->name;
        if (!add_row(builder, constraint, &draft->lp))
            return fail_within(builder->error, "constraint %zu", constraint->number);
    }
    return draft_finish(&builder->drafts, draft, first, builder->program, builder->error);
}

static void enter_stage(struct builder *builder)
{
    const struct msp_problem *problem = &builder->problem;
    for (size_t i = builder->first_variable; i < builder->end_variable; i++)
        if (problem->variables[i].state != NOT_FOUND)
            builder->carried[problem->variables[i].state] = i;
    builder->first_variable = builder->end_variable;
    while (builder->end_variable < problem->variable_count &&
           problem->variables[builder->end_variable].stage == builder->stage)
        builder->end_variable++;
    builder->first_constraint = builder->end_constraint;
    while (builder->end_constraint < problem->constraint_count &&
           problem->constraints[builder->end_constraint].stage == builder->stage)
        builder->end_constraint++;
}

/* A state hands on what it got while that is still needed, and else holds its name's new value. */
static void link_states(struct builder *builder)
{
    const struct msp_problem *problem = &builder->problem;
    struct state_link *links = builder->links + builder->stage * builder->program->states.count;
    for (size_t k = 0; k < builder->program->states.count; k++) {
        size_t carried = builder->carried[k];
        bool hands_on =
            carried != NOT_FOUND && problem->variables[carried].last_use > builder->stage;
        links[k].incoming = problem->states[k].incoming;
        links[k].outgoing = hands_on ? links[k].incoming : problem->states[k].name;
    }
}

static bool build_stages(struct builder *builder)
{
    const struct lattice *lattice = &builder->program->lattice;
    struct draft *first = builder->drafts.nodes;
    for (size_t k = 0; k < builder->program->states.count; k++)
        builder->carried[k] = NOT_FOUND;
    for (size_t t = 0; t < lattice->stage_count; first += lattice->stages[t++].node_count) {
        builder->stage = t;
        enter_stage(builder);
        link_states(builder);
        for (size_t node = 0; node < lattice->stages[t].node_count; node++) {
            builder->data = lattice_data(lattice, t, node);
            if (!build_node(builder, first + node, first))
                return fail_within(builder->error, "\"stage\" %zu", t);
        }
    }
    return true;
}

static bool build(struct builder *builder, const json_t *document)
{
    struct program *program = builder->program;
    struct error *error = builder->error;
    const json_t *maximize = json_object_get(document, "maximize");
    if (!json_is_boolean(maximize))
        return fail(error, "\"maximize\" is missing or of the wrong type; make it true or false");
    program->maximise = json_is_true(maximize);
    if (!msp_problem_read(document, program, &builder->problem, error))
        return false;
    size_t states = program->states.count, item_count = 0;
    if (!draft_count_items(&item_count, program->lattice.stage_count * states, error))
        return false;
    builder->links = allocate(item_count, sizeof *builder->links, error);
    builder->carried = allocate(states, sizeof(size_t), error);
    builder->coefficients =
        allocate(states + builder->problem.variable_count, sizeof(double), error);
    return builder->links && builder->carried && builder->coefficients &&
           drafts_allocate(&builder->drafts, &program->lattice, error) && build_stages(builder) &&
           program_allocate(program, error) && drafts_assemble(&builder->drafts, program, error);
}

bool msp_build(const json_t *document, struct program *program, struct error *error)
{
    struct builder builder = {.program = program, .error = error};
    bool built = build(&builder, document);
    msp_problem_free(&builder.problem);
    drafts_free(&builder.drafts);
    free(builder.links);
    free(builder.carried);
    free(builder.coefficients);
    return built;
}
