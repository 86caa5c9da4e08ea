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

/* Too large a unit hides real quantities below the tolerance, which is worse than too small a
 * one. So take the least magnitude, unless it is mere noise beside the median. */
static double smallest_that_matters(const struct magnitudes *seen)
{
    enum { NOISE_BITS = 24 };
    size_t telling = 0;
    for (int exponent = seen->least; telling < seen->total && exponent < NO_LIMIT_EXPONENT;
         exponent++)
        telling += seen->count[exponent + WIDEST_EXPONENT];
    if (!telling)
        return seen->total ? power_of_two(NO_LIMIT_EXPONENT - NOISE_BITS) : 1;
    int median = seen->least;
    for (size_t below = seen->count[median + WIDEST_EXPONENT]; 2 * below < telling;)
        below += seen->count[++median + WIDEST_EXPONENT];
    return power_of_two(seen->least > median - NOISE_BITS ? seen->least : median - NOISE_BITS);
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

void lp_choose_units(const struct lp *lp, struct lp_units *units)
{
    balance_matrix(lp, units);

    struct magnitudes bounds = {.total = 0}, costs = {.total = 0};
    for (size_t j = 0; j < lp->column_count; j++) {
        tally(&bounds, lp->columns[j].lower, units->column[j]);
        tally(&bounds, lp->columns[j].upper, units->column[j]);
        tally(&costs, lp->columns[j].cost, 1 / units->column[j]);
    }
    for (size_t i = 0; i < lp->row_count; i++) {
        tally(&bounds, lp->rows[i].lower, units->row[i]);
        tally(&bounds, lp->rows[i].upper, units->row[i]);
    }
    double quantity = smallest_that_matters(&bounds);
    for (size_t j = 0; j < lp->column_count; j++)
        units->column[j] *= quantity;
    for (size_t i = 0; i < lp->row_count; i++)
        units->row[i] *= quantity;
    units->objective = quantity * smallest_that_matters(&costs);
}
