/* A lattice may carry a forecast of the next 24 hours' mean net load from the last 24 hours:
 *   forecast = base + the sum over the spans of weight x mean net load in that span,
 * with a base and weights for each stage. Its builder and its user both go by this file. */
#ifndef SUNKEEP_SOLVE_LATTICE_FORECAST_H
#define SUNKEEP_SOLVE_LATTICE_FORECAST_H

#include <stddef.h>

enum { FORECAST_SPANS = 6 };

enum forecast_column {
    COLUMN_NET_LOAD,
    COLUMN_FORECAST,
    COLUMN_BASE,
    COLUMN_FIRST_WEIGHT,
    FORECAST_COLUMNS = COLUMN_FIRST_WEIGHT + FORECAST_SPANS
};

extern const char *const forecast_column_names[FORECAST_COLUMNS];

/* `day_mw` holds the last 24 hours, the present step last. A span too short to hold a step of its
 * own gets 0. */
void forecast_span_means(const double *day_mw, size_t steps_per_day, double means[FORECAST_SPANS]);

#endif
