/* Prices and limits for steps that have none published. */
#ifndef SUNKEEP_SERIES_FORECAST_PRICES_H
#define SUNKEEP_SERIES_FORECAST_PRICES_H

#include "series/forecast/knowledge.h"

/* Fills `values` for `count` steps from known->now: as published, or else the mean at that time on
 * the last days that have one, or else the nearest that there is. They are NaN if there is none. */
void prices_ahead(const struct knowledge *known, const double *column, size_t count,
                  double *values);

#endif
