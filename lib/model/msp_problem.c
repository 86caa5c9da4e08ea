#include "model/msp_problem.h"

#include "common/limits.h"
#include "common/memory.h"
#include "model/json_fields.h"

#include <stdlib.h>
#include <string.h>

static int compare_variables(const void *left, const void *right)
{
    const struct msp_variable *a = left, *b = right;
    if (a->stage != b->stage)
        return a->stage < b->stage ? -1 : 1;
    return (a->name > b->name) - (a->name < b->name);
}

static int compare_constraints(const void *left, const void *right)
{
    const struct msp_constraint *a = left, *b = right;
    if (a->stage != b->stage)
        return a->stage < b->stage ? -1 : 1;
    return (a->number > b->number) - (a->number < b->number);
}

static bool read_variable(const json_t *object, struct program *program,
                          struct msp_variable *variable, struct error *error)
{
    const char *name = field_text(object, "name", error);
    *variable = (struct msp_variable){.object = object, .state = NOT_FOUND};
    if (!name || !field_index(object, "stage", MAX_STAGES, &variable->stage, error))
        return false;
    if (variable->stage >= program->lattice.stage_count)
        return fail(error,
                    "'%s' is of stage %zu, but the lattice ends with stage %zu; give the "
                    "lattice of this problem",
                    name, variable->stage, program->lattice.stage_count - 1);
    variable->last_use = variable->stage;
    variable->name = add_short_name(&program->variables, name, error);
    return variable->name != NOT_FOUND;
}

static bool read_variables(const json_t *list, struct program *program, struct msp_problem *problem,
                           struct error *error)
{
    struct msp_variable *variables = problem->variables;
    for (size_t i = 0; i < problem->variable_count; i++)
        if (!read_variable(json_array_get(list, i), program, &variables[i], error))
            return fail_within(error, "variable %zu", i + 1);
    qsort(variables, problem->variable_count, sizeof *variables, compare_variables);
    for (size_t i = 1; i < problem->variable_count; i++)
        if (compare_variables(&variables[i - 1], &variables[i]) == 0)
            return fail(error, "stage %zu has two variables called '%s'; rename one",
                        variables[i].stage, program->variables.items[variables[i].name]);
    return true;
}

static bool read_term(const json_t *term, const struct program *program,
                      struct msp_problem *problem, size_t *latest_stage, struct error *error)
{
    const char *name = field_text(term, "name", error);
    struct msp_variable wanted = {.name = name ? names_find(&program->variables, name) : NOT_FOUND};
    if (!name || !field_index(term, "stage", MAX_STAGES, &wanted.stage, error) ||
        !RESERVE(&problem->term_variables, &problem->term_capacity, problem->term_count + 1, error))
        return false;
    const struct msp_variable *found = bsearch(&wanted, problem->variables, problem->variable_count,
                                               sizeof wanted, compare_variables);
    if (!found)
        return fail(error, "stage %zu has no variable '%s'; add it to \"variables\"", wanted.stage,
                    name);
    problem->term_variables[problem->term_count++] = (size_t)(found - problem->variables);
    if (wanted.stage > *latest_stage)
        *latest_stage = wanted.stage;
    return true;
}

/* It belongs to the stage of its latest variable. */
static bool read_constraint(struct msp_constraint *constraint, struct program *program,
                            struct msp_problem *problem, struct error *error)
{
    const json_t *terms = field_get(constraint->object, "lhs", JSON_ARRAY, error);
    if (!terms)
        return false;
    constraint->first_term = problem->term_count;
    for (size_t k = 0; k < json_array_size(terms); k++)
        if (!read_term(json_array_get(terms, k), program, problem, &constraint->stage, error))
            return false;
    for (size_t k = constraint->first_term; k < problem->term_count; k++) {
        struct msp_variable *variable = &problem->variables[problem->term_variables[k]];
        if (constraint->stage > variable->last_use)
            variable->last_use = constraint->stage;
    }
    const char *name = json_string_value(json_object_get(constraint->object, "name"));
    bool is_named = name && *name && strlen(name) <= MAX_NAME_BYTES;
    constraint->name = is_named ? names_add(&program->constraints, name, error) : NOT_FOUND;
    return !is_named || constraint->name != NOT_FOUND;
}

/* Of a stage's constraints with one name, the first keeps it. */
static bool drop_repeated_names(const struct program *program, struct msp_problem *problem,
                                struct error *error)
{
    size_t *taken_until = allocate(program->constraints.count, sizeof(size_t), error);
    for (size_t i = 0; taken_until && i < problem->constraint_count; i++) {
        struct msp_constraint *constraint = &problem->constraints[i];
        if (constraint->name != NOT_FOUND && taken_until[constraint->name] > constraint->stage)
            constraint->name = NOT_FOUND;
        else if (constraint->name != NOT_FOUND)
            taken_until[constraint->name] = constraint->stage + 1;
    }
    free(taken_until);
    return taken_until != NULL;
}

static bool read_constraints(const json_t *list, struct program *program,
                             struct msp_problem *problem, struct error *error)
{
    for (size_t i = 0; i < problem->constraint_count; i++) {
        problem->constraints[i] = (struct msp_constraint){json_array_get(list, i), .number = i + 1};
        if (!read_constraint(&problem->constraints[i], program, problem, error))
            return fail_within(error, "constraint %zu", i + 1);
    }
    qsort(problem->constraints, problem->constraint_count, sizeof *problem->constraints,
          compare_constraints);
    return drop_repeated_names(program, problem, error);
}

/* Adds stem + suffix, or where that is taken, with a number after it. */
static size_t add_new_name(struct names *names, const char *stem, const char *suffix,
                           struct error *error)
{
    char name[MAX_NAME_BYTES + 32];
    snprintf(name, sizeof name, "%s%s", stem, suffix);
    for (size_t number = 2; names_find(names, name) != NOT_FOUND; number++)
        snprintf(name, sizeof name, "%s%s#%zu", stem, suffix, number);
    return add_short_name(names, name, error);
}

/* A name needs one state for each of its values that later stages wait for at the same time. */
static bool assign_state(struct msp_variable *variable, struct program *program,
                         struct msp_problem *problem, struct error *error)
{
    size_t k = 0;
    while (k < program->states.count && (problem->states[k].name != variable->name ||
                                         problem->states[k].free_from > variable->stage))
        k++;
    if (k == MAX_STATES)
        return fail(error, "there are more than %d states; use fewer", MAX_STATES);
    struct msp_state *state = &problem->states[k];
    variable->state = k;
    state->free_from = variable->last_use;
    if (k < program->states.count)
        return true;
    state->name = variable->name;
    if (add_new_name(&program->states, program->variables.items[state->name], "", error) ==
        NOT_FOUND)
        return false;
    state->incoming = add_new_name(&program->variables, program->states.items[k], "_prev", error);
    return state->incoming != NOT_FOUND;
}

bool msp_problem_read(const json_t *document, struct program *program, struct msp_problem *problem,
                      struct error *error)
{
    const json_t *variables = field_get(document, "variables", JSON_ARRAY, error);
    const json_t *constraints = field_get(document, "constraints", JSON_ARRAY, error);
    if (!variables || !constraints)
        return false;
    problem->variable_count = json_array_size(variables);
    problem->constraint_count = json_array_size(constraints);
    problem->variables = allocate(problem->variable_count, sizeof *problem->variables, error);
    problem->constraints = allocate(problem->constraint_count, sizeof *problem->constraints, error);
    problem->states = allocate(MAX_STATES, sizeof *problem->states, error);
    bool ok = problem->variables && problem->constraints && problem->states &&
              read_variables(variables, program, problem, error) &&
              read_constraints(constraints, program, problem, error);
    for (size_t i = 0; ok && i < problem->variable_count; i++)
        if (problem->variables[i].last_use > problem->variables[i].stage)
            ok = assign_state(&problem->variables[i], program, problem, error);
    return ok;
}

void msp_problem_free(struct msp_problem *problem)
{
    free(problem->variables);
    free(problem->constraints);
    free(problem->term_variables);
    free(problem->states);
    *problem = (struct msp_problem){0};
}
