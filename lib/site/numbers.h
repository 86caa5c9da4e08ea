/* Comparisons of powers and prices. Unlike fmin and fmax, they need no call. */
#ifndef SUNKEEP_SITE_NUMBERS_H
#define SUNKEEP_SITE_NUMBERS_H

#include <math.h>
#include <stdbool.h>

static inline double lesser(double a, double b)
{
    return a < b ? a : b;
}

static inline double greater(double a, double b)
{
    return a > b ? a : b;
}

static inline double clamp(double value, double low, double high)
{
    return value < low ? low : value > high ? high : value;
}

/* Within the bounds, and on one of them if it is as close as the noise. */
static inline double snap(double value, double low, double high, double noise)
{
    return value <= low + noise ? low : value >= high - noise ? high : value;
}

/* Values that were typed in different units differ by rounding. */
static inline bool nearly_equal(double a, double b)
{
    return fabs(a - b) <= 1e-12 * greater(fabs(a), fabs(b));
}

#endif
