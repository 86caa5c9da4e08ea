/* The peak that the rest of a month will need anyway. A plan of two days that paid for every rise
 * of the peak would guard it in vain early in the month, and one that paid a fifteenth would give
 * it away on the first dull day. It pays for what rises above that later peak. */
#ifndef SUNKEEP_SITE_PLANNER_LATER_PEAKS_H
#define SUNKEEP_SITE_PLANNER_LATER_PEAKS_H

#include "site/planner/site.h"

enum { LATER_PEAK_SAMPLES = 16 };

/* Gives equally likely values of one of the model's peaks, from the step `end` to the end of the
 * month of the step before it. `*count` is 0 if no time is left, or nothing is known. */
bool later_peaks_estimate(const struct site *site, int64_t now, int64_t end, size_t peak,
                          double samples_mw[LATER_PEAK_SAMPLES], size_t *count,
                          struct error *error);

#endif
