/* Convex piecewise linear functions of one state. */
#ifndef SUNKEEP_SOLVE_RECURSION_PIECEWISE_H
#define SUNKEEP_SOLVE_RECURSION_PIECEWISE_H

#include "solve/lp/cut_pool.h"

#include <math.h>

struct range {
    double low, high;
};

#define ANY_LEVEL ((struct range){-INFINITY, INFINITY})

/* Holds from x to the next piece's x. */
struct piece {
    double x, value, slope;
};

static inline double piece_at(struct piece piece, double x)
{
    return piece.value + piece.slope * (x - piece.x);
}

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

/* Replaces the cuts of a pool of one state. */
bool piecewise_as_cuts(const struct piecewise *function, struct cut_pool *pool,
                       struct error *error);

/* A stage's optimal value as a function of its incoming state. */
struct value_function {
    bool solvable; /* false if some state has no optimum; the rest is then void */
    struct piecewise lower;
    double shortfall; /* the true value is at most this much higher */
};

#endif
