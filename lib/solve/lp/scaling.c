#include "solve/lp/scaling.h"

#include <math.h>
#include <stdint.h>
#include <string.h>

enum { WIDEST_EXPONENT = 127, BALANCING_PASSES = 4 };

/* Bounds this large mostly stand for "no limit", and say nothing of the solution's size. */
enum { NO_LIMIT_EXPONENT = 29 };

static int exponent_of(double value)
{
    uint64_t bits;
    memcpy(&bits, &value, sizeof bits);
    int exponent = (int)(bits >> 52 & 0x7ff) - 1023;
    return exponent < -WIDEST_EXPONENT  ? -WIDEST_EXPONENT
           : exponent > WIDEST_EXPONENT ? WIDEST_EXPONENT
                                        : exponent;
}

static double power_of_two(int exponent)
{
    uint64_t bits = (uint64_t)(exponent + 1023) << 52;
    double value;
    memcpy(&value, &bits, sizeof value);
    return value;
}

struct magnitudes {
    unsigned count[2 * WIDEST_EXPONENT + 1];
    size_t total;
    int least;
};

static void tally(struct magnitudes *seen, double value, double unit)
{
    if (value == 0 || isinf(value))
        return;
    int exponent = exponent_of(value / unit);
    seen->count[exponent + WIDEST_EXPONENT]++;
    if (!seen->total++ || exponent < seen->least)
        seen->least = exponent;
}

struct span {
    int least, median, most; /* exponents */
};

/* Leaves out what is mere noise beside the median, and what stands for "no limit". */
static struct span span_that_matters(const struct magnitudes *seen)
{
    enum { NOISE_BITS = 24 };
    size_t telling = 0;
    struct span span = {seen->least, seen->least, seen->least};
    for (int exponent = seen->least; telling < seen->total && exponent < NO_LIMIT_EXPONENT;
         exponent++) {
        telling += seen->count[exponent + WIDEST_EXPONENT];
        span.most = seen->count[exponent + WIDEST_EXPONENT] ? exponent : span.most;
    }
    if (!telling) {
        int exponent = seen->total ? NO_LIMIT_EXPONENT - NOISE_BITS : 0;
        return (struct span){exponent, exponent, exponent};
    }
    for (size_t below = seen->count[span.median + WIDEST_EXPONENT]; 2 * below < telling;)
        below += seen->count[++span.median + WIDEST_EXPONENT];
    if (span.least < span.median - NOISE_BITS)
        span.least = span.median - NOISE_BITS;
    return span;
}

/* Too large a unit hides real quantities below the tolerance, so it is the least magnitude where
 * they are all alike. But a token cost beside real ones must not blow those up, and the cuts with
 * them, until rounding passes the tolerance: a wide span is laid on both sides of 1. */
static int unit_exponent(struct span span)
{
    enum { EASY_BITS = 10, MOST_BITS_BELOW = 10 };
    int exponent = span.most - EASY_BITS;
    if (exponent > span.median)
        exponent = span.median;
    if (exponent > span.least + MOST_BITS_BELOW)
        exponent = span.least + MOST_BITS_BELOW;
    return exponent > span.least ? exponent : span.least;
}

/* Gives each row the geometric middle of its terms as its unit. */
static void choose_row_units(const struct lp *lp, struct lp_units *units)
{
    for (size_t i = 0; i < lp->row_count; i++) {
        const struct lp_entry *entry = lp->entries + lp->rows[i].first;
        int least = WIDEST_EXPONENT, most = -WIDEST_EXPONENT;
        for (size_t k = 0; k < lp->rows[i].count; k++) {
            int exponent = exponent_of(entry[k].value * units->column[entry[k].column]);
            least = exponent < least ? exponent : least;
            most = exponent > most ? exponent : most;
        }
        units->row[i] = power_of_two((least + most) / 2);
    }
}

/* Makes each column's largest entry about 1. A negative unit holds that entry meanwhile. */
static void choose_column_units(const struct lp *lp, struct lp_units *units)
{
    for (size_t i = 0; i < lp->row_count; i++) {
        const struct lp_entry *entry = lp->entries + lp->rows[i].first;
        for (size_t k = 0; k < lp->rows[i].count; k++) {
            double negated = -fabs(entry[k].value / units->row[i]);
            if (negated < units->column[entry[k].column])
                units->column[entry[k].column] = negated;
        }
    }
    for (size_t j = 0; j < lp->column_count; j++)
        if (units->column[j] < 0)
            units->column[j] = power_of_two(-exponent_of(units->column[j]));
}

static bool entries_are_near_one(const struct lp *lp)
{
    for (size_t k = 0; k < lp->entry_count; k++)
        if (fabs(lp->entries[k].value) > 16 || fabs(lp->entries[k].value) < 1.0 / 16)
            return false;
    return true;
}

static void balance_matrix(const struct lp *lp, struct lp_units *units)
{
    for (size_t j = 0; j < lp->column_count; j++)
        units->column[j] = 1;
    for (size_t i = 0; i < lp->row_count; i++)
        units->row[i] = 1;
    if (entries_are_near_one(lp))
        return;
    for (int pass = 0; pass < BALANCING_PASSES; pass++) {
        choose_row_units(lp, units);
        choose_column_units(lp, units);
    }
}

static double choose_quantity(const struct lp *lp, const struct lp_units *units)
{
    struct magnitudes bounds = {.total = 0};
    for (size_t j = 0; j < lp->column_count; j++) {
        if (lp->columns[j].integer)
            continue;
        tally(&bounds, lp->columns[j].lower, units->column[j]);
        tally(&bounds, lp->columns[j].upper, units->column[j]);
    }
    for (size_t i = 0; i < lp->row_count; i++) {
        tally(&bounds, lp->rows[i].lower, units->row[i]);
        tally(&bounds, lp->rows[i].upper, units->row[i]);
    }
    return power_of_two(unit_exponent(span_that_matters(&bounds)));
}

static void choose_objective(const struct lp *lp, double quantity, struct lp_units *units)
{
    static const double LEAN = 1e-7, LEAST_LEAN = 4e-9;
    struct magnitudes costs = {.total = 0};
    for (size_t j = 0; j < lp->column_count; j++)
        tally(&costs, lp->columns[j].cost, quantity / units->column[j]);
    struct span span = span_that_matters(&costs);
    int exponent = unit_exponent(span);
    units->objective = quantity * power_of_two(exponent);
    units->lean = fmax(LEAN * power_of_two(span.least - exponent), LEAST_LEAN);
}

void lp_choose_units(const struct lp *lp, struct lp_units *units)
{
    balance_matrix(lp, units);
    double quantity = choose_quantity(lp, units);
    for (size_t j = 0; j < lp->column_count; j++)
        units->column[j] = lp->columns[j].integer ? 1 : units->column[j] * quantity;
    for (size_t i = 0; i < lp->row_count; i++)
        units->row[i] *= quantity;
    if (lp_has_integers(lp))
        choose_row_units(lp, units);
    choose_objective(lp, quantity, units);
}

static bool suits(double before, double value, double unit)
{
    double size = fabs(value);
    return value == before || size == 0 || isinf(size) ||
           (size > 0x1p-16 * unit && size < 0x1p20 * unit);
}

static bool columns_suit(const struct lp_units *units, const struct lp *before, const struct lp *lp)
{
    bool suit = true;
    for (size_t j = 0; lp->columns != before->columns && j < lp->column_count; j++) {
        const struct lp_column *old = &before->columns[j], *column = &lp->columns[j];
        double unit = units->column[j];
        suit &= suits(old->lower, column->lower, unit) && suits(old->upper, column->upper, unit) &&
                suits(old->cost * unit, column->cost * unit, units->objective) &&
                (!column->integer || unit == 1);
    }
    return suit;
}

bool lp_units_suit(const struct lp_units *units, const struct lp *before, const struct lp *lp)
{
    bool suit = columns_suit(units, before, lp);
    for (size_t i = 0; i < lp->row_count; i++) {
        const struct lp_row *old = &before->rows[i], *row = &lp->rows[i];
        suit &= suits(old->lower, row->lower, units->row[i]) &&
                suits(old->upper, row->upper, units->row[i]);
        for (size_t k = 0; lp->entries != before->entries && k < row->count; k++) {
            struct lp_entry entry = lp->entries[row->first + k];
            double unit = units->column[entry.column];
            suit &= suits(k < old->count ? before->entries[old->first + k].value * unit : 0,
                          entry.value * unit, units->row[i]);
        }
    }
    return suit;
}

/* A cut with the slope of a penalty gets a unit to match, or its dual would hide below the
 * tolerances. */
double lp_cut_unit(const struct lp_units *units, size_t state_count, const double *plane,
                   enum cut_kind kind)
{
    double steepest = 0, unit = units->objective;
    for (size_t k = 0; k < state_count; k++) {
        double slope = fabs(plane[k + 1]) * units->column[state_count + k];
        steepest = slope > steepest ? slope : steepest;
    }
    if (kind == FEASIBILITY_CUT)
        return steepest > 0 ? power_of_two(exponent_of(steepest)) : 1;
    while (steepest > 32 * unit)
        unit *= 32;
    return unit;
}
