#include "solve/recursion/piecewise.h"

#include "common/memory.h"

#include <math.h>
#include <stdlib.h>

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

size_t piecewise_find(const struct piecewise *function, double x)
{
    size_t first = 0;
    for (size_t count = function->count; count > 1; count -= count / 2)
        first += function->pieces[first + count / 2].x <= x ? count / 2 : 0;
    return first;
}

static bool joins(struct piece before, struct piece after)
{
    double size =
        fabs(before.value) + fabs(after.value) + fabs(after.x * (after.slope - before.slope));
    return fabs(after.value - piece_at(before, after.x)) <= 1e-12 * size && size < INFINITY;
}

bool piecewise_jumps(const struct piecewise *function, size_t piece)
{
    return !joins(function->pieces[piece - 1], function->pieces[piece]);
}

void piecewise_swap(struct piecewise *a, struct piecewise *b)
{
    struct piecewise spare = *a;
    *a = *b;
    *b = spare;
}

bool piecewise_copy(struct piecewise *function, const struct piecewise *other, double offset,
                    struct error *error)
{
    if (!RESERVE(&function->pieces, &function->capacity, other->count, error))
        return false;
    function->domain = other->domain;
    function->count = other->count;
    for (size_t k = 0; k < other->count; k++) {
        function->pieces[k] = other->pieces[k];
        function->pieces[k].value += offset;
    }
    return true;
}

bool piecewise_append(struct piecewise *function, struct piece piece, struct error *error)
{
    double resolution = range_resolution(function->domain);
    if (function->count && piece.x >= function->domain.high - resolution)
        return true;
    if (function->count && piece.x <= function->pieces[function->count - 1].x + resolution)
        piece = piece_from(piece, function->pieces[--function->count].x);
    if (function->count) {
        struct piece last = function->pieces[function->count - 1];
        if (fabs(piece.slope - last.slope) <= 1e-12 * fabs(piece.slope) && joins(last, piece))
            return true;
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
