/* Piecewise linear functions of one state. */
#ifndef SUNKEEP_SOLVE_RECURSION_PIECEWISE_H
#define SUNKEEP_SOLVE_RECURSION_PIECEWISE_H

#include "solve/lp/cut_pool.h"

#include <math.h>

struct range {
    double low, high;
};

#define ANY_LEVEL ((struct range){-INFINITY, INFINITY})

/* Unlike fmin and fmax, these need no call. */
static inline double lesser_of(double a, double b)
{
    return a < b ? a : b;
}

static inline double greater_of(double a, double b)
{
    return a > b ? a : b;
}

static inline struct range range_overlap(struct range a, struct range b)
{
    return (struct range){greater_of(a.low, b.low), lesser_of(a.high, b.high)};
}

/* Lengths below this are rounding noise. */
static inline double range_resolution(struct range range)
{
    return 1e-13 * (fabs(range.low) + fabs(range.high));
}

/* Holds from x to the next piece's x, where the function may bend either way, or jump. */
struct piece {
    double x, value, slope;
};

static inline double piece_at(struct piece piece, double x)
{
    return piece.value + piece.slope * (x - piece.x);
}

/* The same line, from another x. */
static inline struct piece piece_from(struct piece piece, double x)
{
    return (struct piece){x, piece_at(piece, x), piece.slope};
}

/* Zeroed, it is empty. */
struct piecewise {
    struct range domain;
    size_t count, capacity;
    struct piece *pieces;
};

static inline double piecewise_end(const struct piecewise *function, size_t piece)
{
    return piece + 1 < function->count ? function->pieces[piece + 1].x : function->domain.high;
}

/* The piece that holds at x, or the nearest. */
size_t piecewise_find(const struct piecewise *function, double x);
/* Whether the piece starts at a height other than that at which the one before it ends. */
bool piecewise_jumps(const struct piecewise *function, size_t piece);

void piecewise_restart(struct piecewise *function, struct range domain);
void piecewise_free(struct piecewise *function);
void piecewise_swap(struct piecewise *a, struct piecewise *b);
/* Makes `function` the other plus a constant. */
bool piecewise_copy(struct piecewise *function, const struct piecewise *other, double offset,
                    struct error *error);

/* Pieces come left to right. One of no length, or that only continues the last, is left out. */
bool piecewise_append(struct piecewise *function, struct piece piece, struct error *error);
/* For a convex function: appends the part within the domain of a line that holds from piece.x to
 * `end`. One of no length or of no greater slope adds nothing. */
bool piecewise_extend(struct piecewise *function, struct piece piece, double end,
                      struct error *error);

/* Replaces the cuts of a pool of one state by a convex function. */
bool piecewise_as_cuts(const struct piecewise *function, struct cut_pool *pool,
                       struct error *error);

/* How far an approximation may fall short: absolute + relative x the function's size. For a convex
 * one that is its bend: the rise of its slope times the length of its domain. */
struct tolerance {
    double absolute, relative;
};

static inline double tolerance_for(struct tolerance tolerance, double slope_rise,
                                   struct range domain)
{
    return tolerance.absolute + tolerance.relative * slope_rise * (domain.high - domain.low);
}

/* A stage's optimal value as a function of its incoming state. */
struct value_function {
    bool solvable; /* false if some state has no optimum; the rest is then void */
    struct piecewise lower;
    double shortfall; /* the true value is at most this much higher */
};

/* Every `stride`-th of an array of value functions: one for each node of a stage. */
struct value_list {
    const struct value_function *first;
    size_t count, stride;
};

static inline const struct piecewise *value_list_at(struct value_list list, size_t node)
{
    return &list.first[node * list.stride].lower;
}

#endif
