/* Thins a weighted sum that need not be convex: the result runs in the corridor between the sum
 * and the sum less a tolerance, and bends only where it would otherwise leave it. */
#ifndef SUNKEEP_SOLVE_RECURSION_CORRIDOR_H
#define SUNKEEP_SOLVE_RECURSION_CORRIDOR_H

#include "solve/recursion/expectation.h"

/* As thin_expectation. A relative tolerance is a share of the sum's fall from end to end. */
bool corridor_expectation(const struct kinks *kinks, const double *weights,
                          struct tolerance tolerance, struct piecewise *result, double *shortfall,
                          struct error *error);

#endif
