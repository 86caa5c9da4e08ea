#include "model/sof_subproblem.h"

#include "common/limits.h"
#include "common/memory.h"
#include "model/json_fields.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

/* A set's bounds are the fields of these keys, or else the numbers. */
static const struct set_kind {
    const char *type, *lower_key, *upper_key;
    double lower, upper;
    enum { SCALAR, VECTOR, INTEGER } form;
} SETS[] = {{"LessThan", NULL, "upper", -INFINITY, 0, SCALAR},
            {"GreaterThan", "lower", NULL, 0, INFINITY, SCALAR},
            {"EqualTo", "value", "value", 0, 0, SCALAR},
            {"Parameter", "value", "value", 0, 0, SCALAR},
            {"Interval", "lower", "upper", 0, 0, SCALAR},
            {"Nonpositives", NULL, NULL, -INFINITY, 0, VECTOR},
            {"Nonnegatives", NULL, NULL, 0, INFINITY, VECTOR},
            {"Zeros", NULL, NULL, 0, 0, VECTOR},
            {"Reals", NULL, NULL, -INFINITY, INFINITY, VECTOR},
            {"HyperRectangle", "lower", "upper", 0, 0, VECTOR},
            {"Integer", NULL, NULL, -INFINITY, INFINITY, INTEGER},
            {"ZeroOne", NULL, NULL, 0, 1, INTEGER}};

static bool read_variables(const json_t *model, struct program *program,
                           struct subproblem *subproblem, struct error *error)
{
    const json_t *list = field_get(model, "variables", JSON_ARRAY, error);
    size_t count = json_array_size(list);
    subproblem->variable_of_column = allocate(count, sizeof(size_t), error);
    subproblem->terms.is_random = allocate(count, sizeof(bool), error);
    if (!list || !subproblem->variable_of_column || !subproblem->terms.is_random)
        return false;
    for (size_t j = 0; j < count; j++) {
        const char *name = field_text(json_array_get(list, j), "name", error);
        size_t index = name ? add_short_name(&subproblem->terms.variables, name, error) : NOT_FOUND;
        if (index == NOT_FOUND)
            return fail_within(error, "variable %zu", j + 1);
        if (index != j)
            return fail(error, "two variables are called '%s'; rename one", name);
        subproblem->variable_of_column[j] = names_add(&program->variables, name, error);
        if (subproblem->variable_of_column[j] == NOT_FOUND)
            return false;
        lp_add_column(&subproblem->bounds, -INFINITY, INFINITY, 0);
    }
    return lp_check(&subproblem->bounds, error);
}

static bool read_random_variables(const json_t *object, struct program *program,
                                  struct terms *terms, struct error *error)
{
    json_t *list;
    if (!field_optional(object, "random_variables", JSON_ARRAY, &list, error))
        return false;
    for (size_t i = 0; i < json_array_size(list); i++) {
        size_t j = terms_variable(terms, json_array_get(list, i), error);
        if (j == NOT_FOUND ||
            names_add(&program->lattice.columns, terms->variables.items[j], error) == NOT_FOUND)
            return fail_within(error, "random_variables");
        terms->is_random[j] = true;
    }
    return true;
}

static bool read_link(const json_t *states, const char *name, const struct subproblem *subproblem,
                      struct state_link *link, struct error *error)
{
    const json_t *state = field_get(states, name, JSON_OBJECT, error);
    if (!state)
        return false;
    size_t in = terms_variable(&subproblem->terms, json_object_get(state, "in"), error);
    size_t out = terms_variable(&subproblem->terms, json_object_get(state, "out"), error);
    if (in == NOT_FOUND || out == NOT_FOUND)
        return fail_within(error, "'%s'", name);
    if (subproblem->terms.is_random[in])
        return fail(error, "the incoming value of '%s' is random; use another variable", name);
    *link = (struct state_link){subproblem->variable_of_column[in],
                                subproblem->variable_of_column[out]};
    return true;
}

static bool read_links(const json_t *object, const struct program *program,
                       struct subproblem *subproblem, struct error *error)
{
    json_t *states = field_get(object, "state_variables", JSON_OBJECT, error);
    subproblem->links = allocate(program->states.count, sizeof *subproblem->links, error);
    if (!states || !subproblem->links)
        return false;
    for (void *at = json_object_iter(states); at; at = json_object_iter_next(states, at))
        if (names_find(&program->states, json_object_iter_key(at)) == NOT_FOUND)
            return fail(error, "the root has no state '%s'; give its first value there",
                        json_object_iter_key(at));
    for (size_t k = 0; k < program->states.count; k++)
        if (!read_link(states, program->states.items[k], subproblem, &subproblem->links[k], error))
            return fail_within(error, "state_variables");
    return true;
}

static bool read_objective(const json_t *objective, struct subproblem *subproblem,
                           struct error *error)
{
    static const char *const senses[] = {"min", "max", "feasibility"};
    const char *sense = field_text(objective, "sense", error);
    if (!sense)
        return false;
    for (subproblem->sense = 0; strcmp(sense, senses[subproblem->sense]) != 0; subproblem->sense++)
        if (subproblem->sense == SENSE_NONE)
            return fail(error, "the sense is '%s'; make it min, max or feasibility", sense);
    if (subproblem->sense == SENSE_NONE)
        return true;
    const json_t *function = field_get(objective, "function", JSON_OBJECT, error);
    size_t row_count;
    if (!function || !terms_read_function(&subproblem->terms, function, 0, &row_count, error))
        return false;
    for (size_t k = 0; k < subproblem->terms.count; k++)
        subproblem->terms.items[k].row = OBJECTIVE_ROW;
    return row_count == 1 || fail(error, "there are %zu objectives; add them up", row_count);
}

static bool read_bound(const json_t *set, const struct set_kind *kind, const char *key, size_t row,
                       double *bound, struct error *error)
{
    if (!key)
        return true;
    if (kind->form != VECTOR)
        return field_number(set, key, bound, error);
    const json_t *number = json_array_get(json_object_get(set, key), row);
    *bound = json_real_value(number);
    return json_is_real(number) || fail(error, "\"%s\" is too short; give a number a row", key);
}

/* A name that is absent, taken or too long to show leaves the row without one. */
static bool name_row(const json_t *constraint, const struct set_kind *kind, size_t row,
                     struct program *program, struct subproblem *subproblem, struct error *error)
{
    size_t at = subproblem->bounds.row_count;
    if (!RESERVE(&subproblem->constraint_of_row, &subproblem->row_capacity, at + 1, error))
        return false;
    subproblem->constraint_of_row[at] = NOT_FOUND;
    const char *given = json_string_value(json_object_get(constraint, "name"));
    if (!given || !*given)
        return true;
    char name[MAX_NAME_BYTES + 1];
    int length = kind->form == VECTOR ? snprintf(name, sizeof name, "%s[%zu]", given, row + 1)
                                      : snprintf(name, sizeof name, "%s", given);
    if (length > MAX_NAME_BYTES || names_find(&subproblem->constraints, name) != NOT_FOUND)
        return true;
    subproblem->constraint_of_row[at] = names_add(&program->constraints, name, error);
    return subproblem->constraint_of_row[at] != NOT_FOUND &&
           names_add(&subproblem->constraints, name, error) != NOT_FOUND;
}

static bool read_constraint(const json_t *constraint, struct program *program,
                            struct subproblem *subproblem, struct error *error)
{
    struct terms *terms = &subproblem->terms;
    const json_t *function = field_get(constraint, "function", JSON_OBJECT, error);
    const json_t *set = field_get(constraint, "set", JSON_OBJECT, error);
    const char *type = function && set ? field_text(set, "type", error) : NULL;
    size_t first_term = terms->count, row_count;
    if (!type ||
        !terms_read_function(terms, function, subproblem->bounds.row_count, &row_count, error))
        return false;
    const struct set_kind *kind = SETS;
    while (strcmp(type, kind->type) != 0)
        if (++kind == SETS + COUNT_OF(SETS))
            return fail(error,
                        "the set %s is non-linear or unknown; use linear constraints, on "
                        "variables that may be Integer or ZeroOne",
                        type);
    const json_t *dimension = json_object_get(set, "dimension");
    if (dimension ? json_real_value(dimension) != (double)row_count
                  : kind->form != VECTOR && row_count != 1)
        return fail(error, "the function's %zu rows do not fit the set; match them", row_count);
    /* Variable and VectorOfVariables have one term a row, and make bounds rather than rows. */
    bool is_bound = strstr(json_string_value(json_object_get(function, "type")), "Variable");
    if (kind->form == INTEGER && !is_bound)
        return fail(error, "only a Variable can be %s; set one equal to this function", type);
    for (size_t row = 0; row < row_count; row++) {
        double lower = kind->lower, upper = kind->upper;
        if (!read_bound(set, kind, kind->lower_key, row, &lower, error) ||
            !read_bound(set, kind, kind->upper_key, row, &upper, error))
            return false;
        if (is_bound) {
            const struct term *term = &terms->items[first_term + row];
            struct lp_column *column =
                &subproblem->bounds
                     .columns[term->column != NOT_FOUND ? term->column : *term->random];
            column->lower = fmax(column->lower, lower);
            column->upper = fmin(column->upper, upper);
            column->integer |= kind->form == INTEGER;
        } else if (name_row(constraint, kind, row, program, subproblem, error)) {
            lp_add_row(&subproblem->bounds, lower, upper);
        } else {
            return false;
        }
    }
    if (is_bound)
        terms->count = first_term;
    return true;
}

static bool read_constraints(const json_t *model, struct program *program,
                             struct subproblem *subproblem, struct error *error)
{
    const json_t *list = field_get(model, "constraints", JSON_ARRAY, error);
    for (size_t i = 0; i < json_array_size(list); i++) {
        const json_t *constraint = json_array_get(list, i);
        if (read_constraint(constraint, program, subproblem, error))
            continue;
        const char *name = json_string_value(json_object_get(constraint, "name"));
        return name ? fail_within(error, "constraint '%s'", name)
                    : fail_within(error, "constraint %zu", i + 1);
    }
    terms_sort(&subproblem->terms);
    return list && lp_check(&subproblem->bounds, error);
}

bool subproblem_read(json_t *object, struct program *program, struct subproblem *subproblem,
                     struct error *error)
{
    static const char *const keys[] = {"state_variables", "random_variables", "subproblem"};
    if (!fields_known(object, keys, COUNT_OF(keys), error))
        return false;
    const json_t *model = field_get(object, "subproblem", JSON_OBJECT, error);
    return model && read_variables(model, program, subproblem, error) &&
           read_random_variables(object, program, &subproblem->terms, error) &&
           read_links(object, program, subproblem, error) &&
           (read_objective(json_object_get(model, "objective"), subproblem, error) ||
            fail_within(error, "objective")) &&
           read_constraints(model, program, subproblem, error);
}

void subproblem_free(struct subproblem *subproblem)
{
    terms_free(&subproblem->terms);
    lp_free(&subproblem->bounds);
    free(subproblem->variable_of_column);
    free(subproblem->constraint_of_row);
    free(subproblem->links);
    names_free(&subproblem->constraints);
    *subproblem = (struct subproblem){0};
}
