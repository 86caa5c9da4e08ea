#include "solve/lp/inverse.h"

#include "solve/lp/lanes.h"

#include <math.h>
#include <string.h>

/* What rounding leaves of a zero. Dropping it keeps the rows of a sparse basis apart. */
static const double RESIDUE = 1e-14;

WIDEST_LANES static void apply_dense(const struct inverse *inverse, const double *vector,
                                     double *product)
{
    for (size_t i = 0; i < inverse->count; i++) {
        const double *row = inverse_row(inverse, i);
        lanes sum = {0};
        for (size_t k = 0; k < inverse->width; k += LANES)
            sum += LANES_FROM(row + k) * LANES_FROM(vector + k);
        product[i] = (sum[0] + sum[2]) + (sum[1] + sum[3]);
    }
}

static void apply_sparse(const struct inverse *inverse, const double *vector, size_t count,
                         double *restrict product)
{
    for (size_t i = 0; i < inverse->count; i++) {
        const double *row = inverse_row(inverse, i);
        double sum = 0;
        for (size_t k = 0; k < count; k++)
            sum += row[inverse->support[k]] * vector[inverse->support[k]];
        product[i] = sum;
    }
}

void inverse_apply(const struct inverse *inverse, double *vector, double *product)
{
    enum { ALWAYS_DENSE = 4 * LANES };
    size_t count = 0;
    for (size_t k = 0; inverse->width > ALWAYS_DENSE && k < inverse->width; k++) {
        inverse->support[count] = (uint32_t)k;
        count += vector[k] != 0;
    }
    if (inverse->width > ALWAYS_DENSE && count * LANES <= inverse->width)
        apply_sparse(inverse, vector, count, product);
    else
        apply_dense(inverse, vector, product);
    memset(vector, 0, inverse->width * sizeof *vector);
}

WIDEST_LANES static void add_multiple(size_t width, double *target, double factor,
                                      const double *source)
{
    for (size_t k = 0; k < width; k += LANES)
        LANES_AT(target + k) += factor * LANES_FROM(source + k);
}

void inverse_add_row(const struct inverse *inverse, double *target, double factor, size_t row)
{
    add_multiple(inverse->width, target, factor, inverse_row(inverse, row));
}

WIDEST_LANES static void eliminate(struct inverse *inverse, size_t row, const double *product)
{
    const size_t width = inverse->width;
    const double scale = 1 / product[row];
    double *source = inverse_row(inverse, row);
    lanes length = {0};
    for (size_t k = 0; k < width; k += LANES) {
        lanes entry = LANES_FROM(source + k);
        lane_mask matters = entry * entry > RESIDUE * RESIDUE;
        entry = (lanes)((lane_mask)entry & matters) * scale;
        LANES_AT(source + k) = entry;
        length += entry * entry;
    }
    inverse->weights[row] = (length[0] + length[2]) + (length[1] + length[3]);
    for (size_t i = 0; i < inverse->count; i++) {
        double factor = product[i], *target = inverse_row(inverse, i);
        if (fabs(factor) <= RESIDUE || i == row)
            continue;
        length = (lanes){0};
        for (size_t k = 0; k < width; k += LANES) {
            lanes entry = LANES_FROM(target + k) - factor * LANES_FROM(source + k);
            LANES_AT(target + k) = entry;
            length += entry * entry;
        }
        inverse->weights[i] = (length[0] + length[2]) + (length[1] + length[3]);
    }
}

void inverse_pivot(struct inverse *inverse, size_t row, const double *product)
{
    eliminate(inverse, row, product);
}

double *inverse_append(struct inverse *inverse)
{
    inverse->weights[inverse->count] = 1;
    return memset(inverse_row(inverse, inverse->count++), 0, inverse->stride * sizeof(double));
}

void inverse_remove(struct inverse *inverse, size_t row, size_t constraint)
{
    size_t last = --inverse->count;
    if (row != last) {
        memcpy(inverse_row(inverse, row), inverse_row(inverse, last),
               inverse->width * sizeof(double));
        inverse->weights[row] = inverse->weights[last];
    }
    for (size_t i = 0; i < last; i++)
        inverse_row(inverse, i)[constraint] = 0;
}
