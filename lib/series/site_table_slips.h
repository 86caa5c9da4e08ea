/* Columns of a site table that look to be in another unit, or on another clock, than the rest. */
#ifndef SUNKEEP_SERIES_SITE_TABLE_SLIPS_H
#define SUNKEEP_SERIES_SITE_TABLE_SLIPS_H

#include "series/forecast/expectation.h"

/* The mean and the peak are of absolute values, and the mean of those that are not 0. */
struct column_extent {
    size_t known, nonzero; /* counts of steps */
    size_t first, last;    /* of the known steps */
    double mean, peak;
};

/* `values` may be NULL. */
struct column_extent site_table_extent(const struct site_table *table, const double *values);

/* Holds that power against the load, and its forecast against it. */
void site_table_find_slips(const struct site_table *table, enum power_kind kind,
                           struct names *warnings);

#endif
