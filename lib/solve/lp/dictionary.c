#include "solve/lp/dictionary.h"

#include "solve/lp/lanes.h"

#include <math.h>
#include <string.h>

static const double FEASIBILITY_TOLERANCE = 1e-9;
/* A step this long, as from a bound that stands for "no limit", leaves large rounding errors. */
static const double LONG_STEP = 1e5;
static const double LEAST_PIVOT = 1e-8;
/* Ratios this close count as tied, and the larger pivot wins. */
static const double RATIO_TOLERANCE = 1e-11;

static bool is_unbound(struct interval bounds)
{
    return isinf(bounds.lower) && isinf(bounds.upper);
}

void dictionary_place_slots(struct dictionary *dictionary)
{
    dictionary->unbound_slots = 0;
    for (size_t slot = 0; slot < dictionary->slot_count; slot++) {
        struct interval bounds = dictionary->bounds[dictionary->slot_variable[slot]];
        double cost = dictionary->steering_cost[slot];
        bool at_lower = cost > 0 || (cost == 0 && !isinf(bounds.lower));
        double value = at_lower ? bounds.lower : bounds.upper;
        bool rests = cost == 0 && is_unbound(bounds);
        dictionary->slot_value[slot] = rests          ? 0
                                       : isinf(value) ? copysign(FAR_BOUND, value)
                                                      : value;
        dictionary->freedom[slot] = rests || bounds.lower == bounds.upper ? 0 : at_lower ? 1 : -1;
        dictionary->unbound_slots += rests;
    }
}

WIDEST_LANES static void evaluate_rows(struct dictionary *dictionary)
{
    for (size_t i = 0; i < dictionary->row_count; i++) {
        const double *row = dictionary_row(dictionary, i);
        lanes sum = {0};
        for (size_t slot = 0; slot < dictionary->width; slot += LANES)
            sum += LANES_FROM(row + slot) * LANES_FROM(dictionary->slot_value + slot);
        dictionary->row_value[i] = (sum[0] + sum[2]) + (sum[1] + sum[3]);
    }
}

void dictionary_evaluate(struct dictionary *dictionary)
{
    evaluate_rows(dictionary);
}

static inline __attribute__((always_inline)) void add_multiple(size_t width, double *row,
                                                               double factor, const double *source)
{
    for (size_t slot = 0; slot < width; slot += LANES)
        LANES_AT(row + slot) += factor * LANES_FROM(source + slot);
}

WIDEST_LANES static void add_multiple_of_row(size_t width, double *row, double factor,
                                             const double *source)
{
    add_multiple(width, row, factor, source);
}

void dictionary_add_multiple(const struct dictionary *dictionary, double *row, double factor,
                             const double *source)
{
    add_multiple_of_row(dictionary->width, row, factor, source);
}

size_t dictionary_most_violated(const struct dictionary *dictionary)
{
    size_t worst = NO_ROW;
    double most = FEASIBILITY_TOLERANCE;
    for (size_t i = 0; i < dictionary->row_count; i++) {
        struct interval bounds = dictionary->bounds[dictionary->row_variable[i]];
        double below = bounds.lower - dictionary->row_value[i],
               above = dictionary->row_value[i] - bounds.upper;
        double violation = below > above ? below : above;
        worst = violation > most ? i : worst;
        most = violation > most ? violation : most;
    }
    return worst;
}

WIDEST_LANES static void pivot_equations(struct dictionary *dictionary, size_t row, size_t slot)
{
    const size_t width = dictionary->width;
    double *source = dictionary_row(dictionary, row);
    double inverse = 1 / source[slot];
    source[slot] = -1;
    for (size_t k = 0; k < width; k += LANES)
        LANES_AT(source + k) *= -inverse;
    /* The two cost rows lie just before the matrix. */
    for (size_t i = 0; i < dictionary->row_count + 2; i++) {
        double *target = dictionary->reduced_cost + i * width;
        double factor = target[slot];
        if (factor == 0 || target == source)
            continue;
        add_multiple(width, target, factor, source);
        target[slot] = factor * inverse;
    }
}

void dictionary_pivot(struct dictionary *dictionary, size_t row, size_t slot)
{
    pivot_equations(dictionary, row, slot);
    uint16_t entering = dictionary->slot_variable[slot];
    dictionary->slot_variable[slot] = dictionary->row_variable[row];
    dictionary->row_variable[row] = entering;
}

void dictionary_drop_row(struct dictionary *dictionary, size_t row)
{
    size_t last = --dictionary->row_count;
    if (row == last)
        return;
    memcpy(dictionary_row(dictionary, row), dictionary_row(dictionary, last),
           dictionary->width * sizeof(double));
    dictionary->row_variable[row] = dictionary->row_variable[last];
    dictionary->row_value[row] = dictionary->row_value[last];
}

static void move_slot(struct dictionary *dictionary, size_t slot, double step)
{
    for (size_t i = 0; i < dictionary->row_count; i++)
        dictionary->row_value[i] += step * dictionary_row(dictionary, i)[slot];
    dictionary->slot_value[slot] += step;
}

/* The slots whose move pushes a row towards its bound, and what that costs a unit. */
struct candidates {
    size_t count;
    uint16_t slot[MAX_SLOTS];
    double ratio[MAX_SLOTS];
};

static void find_candidates(const struct dictionary *dictionary, const double *row,
                            double direction, struct candidates *found)
{
    size_t count = 0;
    for (size_t slot = 0; slot < dictionary->slot_count; slot++) {
        found->slot[count] = (uint16_t)slot;
        count += direction * row[slot] * dictionary->freedom[slot] > LEAST_PIVOT;
    }
    for (size_t slot = 0; dictionary->unbound_slots && slot < dictionary->slot_count; slot++)
        if (dictionary->freedom[slot] == 0 && fabs(row[slot]) > LEAST_PIVOT &&
            is_unbound(dictionary->bounds[dictionary->slot_variable[slot]]))
            found->slot[count++] = (uint16_t)slot;
    for (size_t k = 0; k < count; k++) {
        /* NOLINTNEXTLINE(*Assign): each slot was written before it was counted */
        size_t slot = found->slot[k];
        found->ratio[k] =
            (dictionary->steering_cost[slot] * dictionary->freedom[slot] + RATIO_TOLERANCE) /
            fabs(row[slot]);
    }
    found->count = count;
}

static size_t take_cheapest(struct candidates *candidates)
{
    size_t best = 0;
    double least = candidates->ratio[0];
    for (size_t k = 1; k < candidates->count; k++) {
        best = candidates->ratio[k] < least ? k : best;
        least = candidates->ratio[k] < least ? candidates->ratio[k] : least;
    }
    size_t slot = candidates->slot[best], last = --candidates->count;
    candidates->slot[best] = candidates->slot[last];
    candidates->ratio[best] = candidates->ratio[last];
    return slot;
}

static void exchange(struct dictionary *dictionary, size_t row, size_t slot, double step,
                     double direction)
{
    struct interval bounds = dictionary->bounds[dictionary->row_variable[row]];

    dictionary->unbound_slots -= dictionary->freedom[slot] == 0;
    move_slot(dictionary, slot, step);
    dictionary->row_value[row] = dictionary->slot_value[slot];
    dictionary->slot_value[slot] = direction > 0 ? bounds.lower : bounds.upper;
    dictionary->freedom[slot] = bounds.lower == bounds.upper ? 0 : direction;
    dictionary_pivot(dictionary, row, slot);
    if (fabs(step) > LONG_STEP)
        dictionary_evaluate(dictionary);
}

bool dictionary_repair(struct dictionary *dictionary, size_t row)
{
    struct interval bounds = dictionary->bounds[dictionary->row_variable[row]];
    double direction = dictionary->row_value[row] < bounds.lower ? 1 : -1;
    double target = direction > 0 ? bounds.lower : bounds.upper;
    const double *coefficients = dictionary_row(dictionary, row);
    struct candidates candidates;
    find_candidates(dictionary, coefficients, direction, &candidates);
    /* The long step: a slot that would overshoot its other bound goes there without a pivot. */
    while (candidates.count) {
        size_t slot = take_cheapest(&candidates);
        double step = (target - dictionary->row_value[row]) / coefficients[slot];
        struct interval own = dictionary->bounds[dictionary->slot_variable[slot]];
        if (!candidates.count || fabs(step) <= own.upper - own.lower + FEASIBILITY_TOLERANCE) {
            exchange(dictionary, row, slot, step, direction);
            return true;
        }
        double other_bound = step > 0 ? own.upper : own.lower;
        move_slot(dictionary, slot, other_bound - dictionary->slot_value[slot]);
        dictionary->slot_value[slot] = other_bound;
        dictionary->freedom[slot] = -dictionary->freedom[slot];
        if (fabs(step) > LONG_STEP)
            dictionary_evaluate(dictionary);
    }
    return false;
}
