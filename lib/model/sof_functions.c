#include "model/sof_functions.h"

#include "common/memory.h"
#include "model/json_fields.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

/* Where each kind of function keeps its terms. */
static const struct shape {
    const char *type, *affine, *quadratic;
    bool is_vector;
} SHAPES[] = {{"ScalarAffineFunction", "terms", NULL, false},
              {"ScalarQuadraticFunction", "affine_terms", "quadratic_terms", false},
              {"VectorAffineFunction", "terms", NULL, true},
              {"VectorQuadraticFunction", "affine_terms", "quadratic_terms", true}};

size_t terms_variable(const struct terms *terms, const json_t *name, struct error *error)
{
    if (!json_is_string(name)) {
        error_format(error, NULL, 0, "a variable's name is missing or no string; give it");
        return NOT_FOUND;
    }
    size_t variable = names_find(&terms->variables, json_string_value(name));
    if (variable == NOT_FOUND)
        error_format(error, NULL, 0, "there is no variable '%s'; add it to \"variables\"",
                     json_string_value(name));
    return variable;
}

static bool add_term(struct terms *terms, size_t row, double coefficient, size_t first,
                     size_t second, struct error *error)
{
    struct term term = {row, NOT_FOUND, {NOT_FOUND, NOT_FOUND}, coefficient};
    const size_t factors[] = {first, second};
    for (size_t i = 0; coefficient != 0 && i < COUNT_OF(factors); i++) {
        if (factors[i] == NOT_FOUND || terms->is_random[factors[i]])
            term.random[i] = factors[i];
        else if (term.column == NOT_FOUND)
            term.column = factors[i];
        else
            return fail(error,
                        "the quadratic term '%s' * '%s' is non-linear and cannot be solved; one "
                        "factor must be a random variable",
                        terms->variables.items[first], terms->variables.items[second]);
    }
    if (!RESERVE(&terms->items, &terms->capacity, terms->count + 1, error))
        return false;
    terms->items[terms->count++] = term;
    return true;
}

static bool add_variable(struct terms *terms, size_t row, double coefficient, const json_t *name,
                         struct error *error)
{
    size_t variable = terms_variable(terms, name, error);
    return variable != NOT_FOUND && add_term(terms, row, coefficient, variable, NOT_FOUND, error);
}

static bool read_term(struct terms *terms, const json_t *term, bool is_quadratic, size_t row,
                      struct error *error)
{
    double coefficient;
    if (!field_number(term, "coefficient", &coefficient, error))
        return false;
    if (!is_quadratic)
        return add_variable(terms, row, coefficient, json_object_get(term, "variable"), error);
    size_t first = terms_variable(terms, json_object_get(term, "variable_1"), error);
    size_t second = terms_variable(terms, json_object_get(term, "variable_2"), error);
    /* The function is x'Qx / 2, and a term off the diagonal stands for both of its places. */
    return first != NOT_FOUND && second != NOT_FOUND &&
           add_term(terms, row, first == second ? coefficient / 2 : coefficient, first, second,
                    error);
}

static bool read_terms(struct terms *terms, const json_t *function, const struct shape *shape,
                       bool is_quadratic, size_t first_row, size_t row_count, struct error *error)
{
    const json_t *list =
        field_get(function, is_quadratic ? shape->quadratic : shape->affine, JSON_ARRAY, error);
    for (size_t i = 0; i < json_array_size(list); i++) {
        const json_t *term = json_array_get(list, i);
        double output = 1;
        if (shape->is_vector && !field_number(term, "output_index", &output, error))
            return false;
        if (output < 1 || output > (double)row_count || output != floor(output))
            return fail(error, "\"output_index\" is %g; make it one of 1 to %zu", output,
                        row_count);
        if (!read_term(terms, shape->is_vector ? json_object_get(term, "scalar_term") : term,
                       is_quadratic, first_row + (size_t)output - 1, error))
            return false;
    }
    return list != NULL;
}

static bool read_polynomial(struct terms *terms, const json_t *function, const struct shape *shape,
                            size_t first_row, size_t *row_count, struct error *error)
{
    const json_t *constants = shape->is_vector ? field_get(function, "constants", JSON_ARRAY, error)
                                               : field_get(function, "constant", JSON_REAL, error);
    if (!constants)
        return false;
    *row_count = shape->is_vector ? json_array_size(constants) : 1;
    for (size_t i = 0; i < *row_count; i++) {
        const json_t *constant = shape->is_vector ? json_array_get(constants, i) : constants;
        if (!json_is_real(constant))
            return fail(error, "\"constants\" holds something else; give only numbers");
        if (!add_term(terms, first_row + i, json_real_value(constant), NOT_FOUND, NOT_FOUND, error))
            return false;
    }
    return read_terms(terms, function, shape, false, first_row, *row_count, error) &&
           (!shape->quadratic ||
            read_terms(terms, function, shape, true, first_row, *row_count, error));
}

bool terms_read_function(struct terms *terms, const json_t *function, size_t first_row,
                         size_t *row_count, struct error *error)
{
    const char *type = field_text(function, "type", error);
    if (!type)
        return false;
    for (size_t i = 0; i < COUNT_OF(SHAPES); i++)
        if (strcmp(type, SHAPES[i].type) == 0)
            return read_polynomial(terms, function, &SHAPES[i], first_row, row_count, error);
    if (strcmp(type, "Variable") == 0) {
        *row_count = 1;
        return add_variable(terms, first_row, 1, json_object_get(function, "name"), error);
    }
    if (strcmp(type, "VectorOfVariables") != 0)
        return fail(error, "a function of type %s is non-linear or unknown; write it as affine",
                    type);
    const json_t *names = field_get(function, "variables", JSON_ARRAY, error);
    *row_count = json_array_size(names);
    for (size_t i = 0; i < *row_count; i++)
        if (!add_variable(terms, first_row + i, 1, json_array_get(names, i), error))
            return false;
    return names != NULL;
}

static int compare_terms(const void *left, const void *right)
{
    const struct term *a = left, *b = right;
    if (a->row != b->row)
        return a->row < b->row ? -1 : 1;
    return (a->column > b->column) - (a->column < b->column);
}

void terms_sort(struct terms *terms)
{
    if (terms->count > 0)
        qsort(terms->items, terms->count, sizeof *terms->items, compare_terms);
}

void terms_free(struct terms *terms)
{
    names_free(&terms->variables);
    free(terms->is_random);
    free(terms->items);
    *terms = (struct terms){0};
}
