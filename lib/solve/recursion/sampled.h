/* The recursion's steps on functions that are known only at even levels, with straight lines
 * between. That proves no bound, but takes a fixed, short time however often the costs bend.
 *
 * Such a function has a piece for each level, the last of no length. Only the values of a stage's
 * value function are set; a future has its slopes too. */
#ifndef SUNKEEP_SOLVE_RECURSION_SAMPLED_H
#define SUNKEEP_SOLVE_RECURSION_SAMPLED_H

#include "solve/recursion/moves.h"

/* A line at `level_count` levels, which is at least 2, of a domain that is more than a point. */
bool sample_line(struct piecewise *function, struct range domain, size_t level_count,
                 struct piece line, struct error *error);

/* As convolve, lower_envelope and thin_expectation. */
bool sampled_convolve(const struct moves *moves, const struct piecewise *future,
                      struct piecewise *result, struct error *error);
bool sampled_envelope(struct piecewise *function, const struct piecewise *other, double offset,
                      struct error *error);
bool sampled_expectation(struct value_list list, const double *weights, struct piecewise *result,
                         struct error *error);

#endif
