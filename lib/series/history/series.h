/* A history as the tools use it: power or prices at one fixed step, oldest first. */
#ifndef SUNKEEP_SERIES_HISTORY_SERIES_H
#define SUNKEEP_SERIES_HISTORY_SERIES_H

#include "common/error.h"

#include <stdint.h>

struct series {
    int64_t start; /* calendar time of the first interval's start */
    int step_minutes;
    size_t count;
    union { /* NaN where unknown */
        double *mw;
        double *price; /* per MWh */
    };
    bool is_price;
    /* If not NULL, what to add to each step's time to get the time as the file wrote it. */
    int16_t *offset_minutes;
    bool unit_assumed, is_feed;
    bool is_utc;         /* else the times are on a plain clock */
    bool states_offsets; /* the file told where its times lie in UTC */
};

void series_free(struct series *series);
/* The calendar time of a step's start, on the clock of the file or of --to-zone. */
int64_t series_written_time(const struct series *series, size_t step);
/* The mean power over the minutes from `from` to `to`, counted from the start; NaN outside. */
double series_mean(const struct series *series, int64_t from, int64_t to);
/* Moves to steps aligned with midnight, keeping the energy. */
bool series_resample(struct series *series, int step_minutes, struct error *error);

#endif
