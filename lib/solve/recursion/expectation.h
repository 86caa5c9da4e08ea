/* The probability-weighted sum of a stage's value functions, thinned to few cuts. */
#ifndef SUNKEEP_SOLVE_RECURSION_EXPECTATION_H
#define SUNKEEP_SOLVE_RECURSION_EXPECTATION_H

#include "solve/recursion/piecewise.h"

/* So few pieces cost nothing, and small problems then come out exact. */
enum { KINKS_KEPT_WHOLE = 48 };

/* Where one function's slope changes. */
struct kink {
    double x, rise;
    size_t function;
};

/* The kinks of all the functions, in order of x. Zeroed, it is empty. */
struct kinks {
    struct value_list list;
    bool has_jumps;
    size_t count, capacity, spare_capacity;
    struct kink *items, *spare;
};

/* The functions share one domain, and must outlive the kinks' use. */
bool kinks_merge(struct kinks *kinks, struct value_list list, bool may_jump, struct error *error);
void kinks_free(struct kinks *kinks);

/* Cuts may fall below the sum by the tolerance, plus a share of their own height above a floor
 * that the sum never passes. The share saves most of the cuts where costs are ruinous. */
struct thinning {
    struct tolerance tolerance;
    double share, floor;
};

/* For convex functions: as few pieces of their weighted sum as the thinning allows. *shortfall is
 * the tolerance as an amount, or 0 if they are the whole sum. */
bool thin_expectation(const struct kinks *kinks, const double *weights, struct thinning thinning,
                      struct piecewise *result, double *shortfall, struct error *error);

#endif
