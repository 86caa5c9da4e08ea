/* Gives one step's draws the range, mean and spread that the step has on the fitted days. */
#ifndef SUNKEEP_SERIES_KDE_MARGINAL_H
#define SUNKEEP_SERIES_KDE_MARGINAL_H

#include <stddef.h>

struct marginal {
    double mean_mw, spread_mw;
    double low_mw, high_mw;
    double offset_mw, gain;
};

/* Of at least one value. It never allows less than 0 or more than `cap_mw`. */
struct marginal marginal_of(const double *mw, size_t stride, size_t count, double cap_mw);
/* Sets offset and gain so that these draws, once corrected, have the mean, and the spread as
 * nearly as the range allows. */
void marginal_calibrate(struct marginal *marginal, const double *drawn_mw, size_t count);

static inline double marginal_correct(const struct marginal *marginal, double drawn_mw)
{
    double mw = marginal->offset_mw + marginal->gain * drawn_mw;
    mw = mw > marginal->low_mw ? mw : marginal->low_mw;
    return mw < marginal->high_mw ? mw : marginal->high_mw;
}

#endif
