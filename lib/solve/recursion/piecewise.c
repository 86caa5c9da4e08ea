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

bool piecewise_from_cuts(struct piecewise *function, const struct cut_pool *pool,
                         struct range domain, struct error *error)
{
    piecewise_restart(function, domain);
    if (!pool->count)
        return piecewise_extend(function, (struct piece){domain.low, 0, 0}, domain.high, error);
    double x = domain.low;
    for (size_t cut = 0; cut < pool->count; cut++) {
        double intercept = cut_intercept(pool, cut), slope = cut_slope(pool, cut, 0),
               end = INFINITY;
        if (cut + 1 < pool->count)
            end =
                (intercept - cut_intercept(pool, cut + 1)) / (cut_slope(pool, cut + 1, 0) - slope);
        if (!(end >= x))
            continue;
        if (!piecewise_extend(function, (struct piece){x, intercept + slope * x, slope}, end,
                              error))
            return false;
        x = end;
    }
    return true;
}

bool piece_add_as_cut(struct piece piece, struct cut_pool *pool, struct error *error)
{
    return cut_pool_add(pool, piece.value - piece.slope * piece.x, &piece.slope, error);
}
