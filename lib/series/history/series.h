/* A history as the tools use it: power at one fixed step, oldest first. */
#ifndef SUNKEEP_SERIES_HISTORY_SERIES_H
#define SUNKEEP_SERIES_HISTORY_SERIES_H

#include "common/error.h"

#include <stdint.h>

struct series {
    int64_t start; /* calendar time of the first interval's start */
    int step_minutes;
    size_t count;
    double *mw; /* NaN where unknown */
};

void series_free(struct series *series);
/* The mean power over the minutes from `from` to `to`, counted from the start; NaN outside. */
double series_mean(const struct series *series, int64_t from, int64_t to);
/* Moves to steps aligned with midnight, keeping the energy. */
bool series_resample(struct series *series, int step_minutes, struct error *error);

#endif
