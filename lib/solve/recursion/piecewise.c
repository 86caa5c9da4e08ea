#include "solve/recursion/piecewise.h"

#include "common/memory.h"

#include <math.h>
#include <stdlib.h>

double range_resolution(struct range range)
{
    return 1e-13 * (fabs(range.low) + fabs(range.high));
}

void piecewise_restart(struct piecewise *function, struct range domain)
{
    function->domain = domain;
    function->count = 0;
}

void piecewise_free(struct piecewise *function)
{
    free(function->pieces);
    *function = (struct piecewise){0};
}

bool piecewise_extend(struct piecewise *function, struct piece piece, double end,
                      struct error *error)
{
    struct range domain = function->domain;
    double resolution = range_resolution(domain);
    if (end < domain.low - resolution || piece.x > domain.high + resolution)
        return true;
    if (function->count) {
        const struct piece *last = &function->pieces[function->count - 1];
        double length =
            (end < domain.high ? end : domain.high) - (piece.x > domain.low ? piece.x : domain.low);
        if (length <= resolution || piece.slope - last->slope <= 1e-12 * fabs(piece.slope))
            return true;
        /* A first piece of no length was only kept in case the domain is a single point. */
        if (piece.x <= domain.low + resolution)
            function->count = 0;
    }
    if (!function->count) {
        piece.value += piece.slope * (domain.low - piece.x);
        piece.x = domain.low;
    }
    if (!RESERVE(&function->pieces, &function->capacity, function->count + 1, error))
        return false;
    function->pieces[function->count++] = piece;
    return true;
}

bool piecewise_as_cuts(const struct piecewise *function, struct cut_pool *pool, struct error *error)
{
    cut_pool_retain(pool, NULL);
    if (!cut_pool_reserve(pool, function->count, error))
        return false;
    for (size_t k = 0; k < function->count; k++) {
        const struct piece *piece = &function->pieces[k];
        if (!cut_pool_add(pool, piece_at(*piece, 0), &piece->slope, error))
            return false;
    }
    return true;
}
