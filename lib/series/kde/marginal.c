#include "series/kde/marginal.h"

#include <gsl/gsl_statistics_double.h>
#include <math.h>

enum { MOST_STRETCHES = 8, MOST_SHIFTS = 40 };

/* In standard deviations: how far a draw may pass the extremes, and what error is left. */
static const double OVERSHOOT = 0.5, TOLERANCE = 1e-3;

/* An extreme that recurs is a limit of the plant, such as a base load or a rated power. */
static double overshoot_mw(const struct marginal *marginal, double extreme_mw, const double *mw,
                           size_t stride, size_t count)
{
    size_t times = 0;
    for (size_t i = 0; i < count; i++)
        times += mw[i * stride] == extreme_mw;
    return times > 1 ? 0 : OVERSHOOT * marginal->spread_mw;
}

struct marginal marginal_of(const double *mw, size_t stride, size_t count, double cap_mw)
{
    struct marginal marginal = {.mean_mw = gsl_stats_mean(mw, stride, count), .gain = 1};
    marginal.spread_mw = gsl_stats_sd_with_fixed_mean(mw, stride, count, marginal.mean_mw);
    double least, most;
    gsl_stats_minmax(&least, &most, mw, stride, count);
    marginal.low_mw = fmax(0, least - overshoot_mw(&marginal, least, mw, stride, count));
    marginal.high_mw = fmin(cap_mw, most + overshoot_mw(&marginal, most, mw, stride, count));
    return marginal;
}

struct outcome {
    double bias_mw, variance;
    double unclipped_share; /* the slope of the bias against the offset */
};

static struct outcome measure(const struct marginal *marginal, const double *drawn_mw, size_t count)
{
    double sum = 0, squares = 0;
    size_t unclipped = 0;
    for (size_t i = 0; i < count; i++) {
        double mw = marginal_correct(marginal, drawn_mw[i]), departure = mw - marginal->mean_mw;
        sum += departure;
        squares += departure * departure;
        unclipped += mw > marginal->low_mw && mw < marginal->high_mw;
    }
    double bias = sum / (double)count;
    return (struct outcome){bias, squares / (double)count - bias * bias,
                            (double)unclipped / (double)count};
}

/* Newton's method on the offset. Load that is mostly off has nearly all its draws at a bound,
 * where the slope jumps, so a step that leaves the bracket gives way to bisection. */
static struct outcome shift_to_mean(struct marginal *marginal, const double *drawn_mw, size_t count)
{
    double least, most;
    gsl_stats_minmax(&least, &most, drawn_mw, 1, count);
    double below = marginal->low_mw - marginal->gain * most;
    double above = marginal->high_mw - marginal->gain * least;
    struct outcome outcome = measure(marginal, drawn_mw, count);
    for (int i = 0; i < MOST_SHIFTS && fabs(outcome.bias_mw) > TOLERANCE * marginal->spread_mw;
         i++) {
        if (outcome.bias_mw > 0)
            above = marginal->offset_mw;
        else
            below = marginal->offset_mw;
        double next =
            marginal->offset_mw - outcome.bias_mw / fmax(outcome.unclipped_share, TOLERANCE);
        marginal->offset_mw = next > below && next < above ? next : (below + above) / 2;
        outcome = measure(marginal, drawn_mw, count);
    }
    return outcome;
}

void marginal_calibrate(struct marginal *marginal, const double *drawn_mw, size_t count)
{
    if (count == 0 || marginal->low_mw == marginal->high_mw)
        return;
    struct outcome outcome = shift_to_mean(marginal, drawn_mw, count);
    for (int i = 0; i < MOST_STRETCHES && outcome.variance > 0; i++) {
        double stretch = fmin(2, marginal->spread_mw / sqrt(outcome.variance));
        if (fabs(stretch - 1) < TOLERANCE)
            return;
        marginal->offset_mw =
            marginal->mean_mw + stretch * (marginal->offset_mw - marginal->mean_mw);
        marginal->gain *= stretch;
        outcome = shift_to_mean(marginal, drawn_mw, count);
    }
}
