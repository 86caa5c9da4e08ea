/* The lesser of two piecewise linear functions, which need not be convex. */
#ifndef SUNKEEP_SOLVE_RECURSION_LOWER_ENVELOPE_H
#define SUNKEEP_SOLVE_RECURSION_LOWER_ENVELOPE_H

#include "solve/recursion/piecewise.h"

/* Lowers `function` to `other` plus `offset` wherever that is less. `other` may cover only part of
 * the domain. A function without pieces is infinite, as is the result where neither holds. */
bool lower_envelope(struct piecewise *function, const struct piecewise *other, double offset,
                    struct piecewise *scratch, struct error *error);

/* The same, in time with the overlap, for a `later` that begins and ends no earlier than the
 * function, and that stays the lesser once it is. The function's domain grows to its end. */
bool lower_envelope_onwards(struct piecewise *function, const struct piecewise *later,
                            struct error *error);

#endif
