/* Convex piecewise linear functions of one state. */
#ifndef SUNKEEP_SOLVE_RECURSION_PIECEWISE_H
#define SUNKEEP_SOLVE_RECURSION_PIECEWISE_H

#include "solve/lp/cut_pool.h"

struct range {
    double low, high;
};

/* Holds from x to the next piece's x. */
struct piece {
    double x, value, slope;
};

/* Zeroed, it is empty. */
struct piecewise {
    struct range domain;
    size_t count, capacity;
    struct piece *pieces;
};

/* How far an approximation may fall short: absolute + relative x the function's bend, which is
 * the rise of its slope times the length of its domain. */
struct tolerance {
    double absolute, relative;
};

static inline double tolerance_for(struct tolerance tolerance, double slope_rise,
                                   struct range domain)
{
    return tolerance.absolute + tolerance.relative * slope_rise * (domain.high - domain.low);
}

/* Lengths below this are rounding noise. */
double range_resolution(struct range range);

void piecewise_restart(struct piecewise *function, struct range domain);
void piecewise_free(struct piecewise *function);
/* Appends the part within the domain of a line that holds from piece.x to `end`. Lines come
 * left to right; one of no length or of no greater slope adds nothing. */
bool piecewise_extend(struct piecewise *function, struct piece piece, double end,
                      struct error *error);

static inline double piecewise_end(const struct piecewise *function, size_t piece)
{
    return piece + 1 < function->count ? function->pieces[piece + 1].x : function->domain.high;
}

/* Between a function and a pool of one state whose cuts are in order of slope. */
bool piecewise_from_cuts(struct piecewise *function, const struct cut_pool *pool,
                         struct range domain, struct error *error);
bool piece_add_as_cut(struct piece piece, struct cut_pool *pool, struct error *error);

#endif
