/* What is known of a site at one moment. The statistical models read the site table through these
 * functions alone, so that nothing later can reach a decision. */
#ifndef SUNKEEP_SERIES_FORECAST_KNOWLEDGE_H
#define SUNKEEP_SERIES_FORECAST_KNOWLEDGE_H

#include "series/site_table.h"

#include <math.h>

struct knowledge {
    const struct site_table *table;
    int64_t now;           /* power is measured in the steps before this one */
    int64_t published_end; /* and prices, limits and forecasts are published before this one */
};

/* A column may be NULL, and a step outside the table. */
static inline double known_before(const struct knowledge *known, const double *column, int64_t step,
                                  int64_t end)
{
    bool in_table = column && step >= 0 && step < (int64_t)known->table->step_count;
    return in_table && step < end ? column[step] : NAN;
}

static inline double known_measurement(const struct knowledge *known, const double *column,
                                       int64_t step)
{
    return known_before(known, column, step, known->now);
}

static inline double known_publication(const struct knowledge *known, const double *column,
                                       int64_t step)
{
    return known_before(known, column, step, known->published_end);
}

static inline int64_t known_steps_per_day(const struct knowledge *known)
{
    return MINUTES_PER_DAY / known->table->step_minutes;
}

/* The factor by which a weight with that half-life falls in that time. */
static inline double decay(double time, double half_life)
{
    return half_life > 0 ? exp2(-time / half_life) : 0;
}

#endif
