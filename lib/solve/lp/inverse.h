/* The inverse of a simplex basis, held as a dense matrix: a row for each place in the basis, a
 * column for each constraint. Up to some hundreds of constraints that beats sparse factors, and it
 * gives the exact steepest-edge weights for nothing. */
#ifndef SUNKEEP_SOLVE_LP_INVERSE_H
#define SUNKEEP_SOLVE_LP_INVERSE_H

#include <stddef.h>
#include <stdint.h>

struct inverse {
    size_t count;         /* of rows */
    size_t stride, width; /* in whole vectors; a row is zero past the width */
    double *rows;
    double *weights;   /* by row: its squared length */
    uint32_t *support; /* room for an index by column */
};

static inline double *inverse_row(const struct inverse *inverse, size_t row)
{
    return inverse->rows + row * inverse->stride;
}

/* product = inverse x vector. It leaves the vector zero. */
void inverse_apply(const struct inverse *inverse, double *vector, double *product);
/* target += factor x one of its rows. */
void inverse_add_row(const struct inverse *inverse, double *target, double factor, size_t row);
/* Puts a new column into the basis at `row`; `product` is the inverse times that column. */
void inverse_pivot(struct inverse *inverse, size_t row, const double *product);

/* Adds a row of zeros to fill in, and returns it. */
double *inverse_append(struct inverse *inverse);
/* Takes out a constraint whose slack is basic at `row`. The last row moves there. */
void inverse_remove(struct inverse *inverse, size_t row, size_t constraint);

#endif
