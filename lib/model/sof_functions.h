/* The functions of MathOptFormat that are linear once the random variables have their values. */
#ifndef SUNKEEP_MODEL_SOF_FUNCTIONS_H
#define SUNKEEP_MODEL_SOF_FUNCTIONS_H

#include "common/names.h"

#include <jansson.h>

/* coefficient x column x random[0] x random[1]; each is a variable's index, or NOT_FOUND for 1. */
struct term {
    size_t row, column, random[2];
    double coefficient;
};

/* The terms of all of a subproblem's functions. */
struct terms {
    struct names variables;
    bool *is_random; /* by variable */
    size_t count, capacity;
    struct term *items;
};

/* The variable's index, or NOT_FOUND and an error. `name` may be any value, or NULL. */
size_t terms_variable(const struct terms *terms, const json_t *name, struct error *error);
/* Adds a function's terms in rows from `first_row` on, and says how many rows it has. */
bool terms_read_function(struct terms *terms, const json_t *function, size_t first_row,
                         size_t *row_count, struct error *error);
/* By row, then by column. */
void terms_sort(struct terms *terms);
void terms_free(struct terms *terms);

#endif
