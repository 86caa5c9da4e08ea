/* A dense simplex dictionary with bounded variables. Each row gives one basic variable as a
 * linear function of the non-basic ones, which sit in slots; `reduced_cost` does the same for the
 * objective. There is no constant term: a constraint is a variable with bounds, and so is the
 * incoming state, which is why a new state costs one matrix-vector product. */
#ifndef SUNKEEP_SOLVE_LP_DICTIONARY_H
#define SUNKEEP_SOLVE_LP_DICTIONARY_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

enum { MAX_SLOTS = 256 };
#define NO_ROW SIZE_MAX
#define FAR_BOUND 1e9

struct interval {
    double lower, upper;
};

struct dictionary {
    size_t slot_count, width; /* width is slot_count, padded with zeros to whole vectors */
    size_t row_count;
    struct interval *bounds; /* by variable */

    uint16_t *slot_variable;
    double *slot_value, *reduced_cost;
    double *steering_cost; /* the reduced costs plus a slight lean: these choose the pivots */
    double *freedom; /* the way a slot may move: +1 from its lower bound, -1 from its upper, or 0 */
    size_t unbound_slots; /* those that rest at 0 for want of any bound, and may move either way */

    uint16_t *row_variable;
    double *row_value, *matrix; /* reduced_cost, steering_cost and matrix adjoin */
};

static inline double *dictionary_row(const struct dictionary *dictionary, size_t row)
{
    return dictionary->matrix + row * dictionary->width;
}

/* Puts each slot at the bound that its reduced cost favours, which makes the dictionary dual
 * feasible. Where that bound is missing, the slot waits at FAR_BOUND until a pivot brings it in. */
void dictionary_place_slots(struct dictionary *dictionary);
/* Computes the rows' values from the slots'. */
void dictionary_evaluate(struct dictionary *dictionary);
/* row += factor x source, over the dictionary's width. */
void dictionary_add_multiple(const struct dictionary *dictionary, double *row, double factor,
                             const double *source);

/* The row furthest outside its bounds, or NO_ROW. */
size_t dictionary_most_violated(const struct dictionary *dictionary);
/* One dual simplex step that moves the row's variable to its violated bound and into a slot.
 * False if no slot can safely take its place. */
bool dictionary_repair(struct dictionary *dictionary, size_t row);
/* Swaps a row's variable with a slot's, in the equations only. */
void dictionary_pivot(struct dictionary *dictionary, size_t row, size_t slot);
void dictionary_drop_row(struct dictionary *dictionary, size_t row);

#endif
