/* A replay's monthly summary (sunkeep-summary(5)), scaled to one year for each policy.
 *
 * Each month of the calendar is scaled by itself, so the weeks that a replay needs as history, or
 * a second summer, do not bias the year. A month without a week of data counts as an average one.
 */
#ifndef LIFECYCLE_COST_YEAR_H
#define LIFECYCLE_COST_YEAR_H

#include "common/names.h"

enum { MONTHS = 12 };

/* One metric of one policy in one month. */
struct monthly_figure {
    int month; /* counted from January of the year 0 */
    size_t policy, metric;
    double value;
};

/* Zeroed, it is empty. */
struct monthly_summary {
    struct names policies, metrics;
    size_t count, capacity;
    struct monthly_figure *figures;
};

/* Free it even if this fails. */
bool monthly_summary_read(const char *path, struct monthly_summary *summary, struct error *error);
void monthly_summary_free(struct monthly_summary *summary);

/* The metric in a year of 365 days, or 0 if the policy lacks it. A peak charge is taken once a
 * month, however little of the month was replayed. */
double yearly_figure(const struct monthly_summary *summary, size_t policy, const char *metric);

/* Gives notice, with the months and seasons that are missing, unless a year is covered. */
void warn_of_missing_seasons(const struct monthly_summary *summary);

#endif
