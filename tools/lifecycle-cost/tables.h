/* The two tables of lifecycle-cost(1): a row of figures for each policy, or its payments. */
#ifndef LIFECYCLE_COST_TABLES_H
#define LIFECYCLE_COST_TABLES_H

#include "appraisal.h"

#include <stdio.h>

extern const char FIGURES_HEADER[], PAYMENTS_HEADER[];

/* Without a baseline there is no payback. */
void write_figures(FILE *stream, const char *policy, const struct appraisal *appraisal,
                   const double *baseline);
void write_payments(FILE *stream, const char *policy, const struct cash_flow *flow);

/* From a table of one policy's payments: their sums in the years 0 to `years`, salvage aside. To
 * be freed; or NULL. */
double *read_baseline(const char *path, size_t years, struct error *error);

#endif
