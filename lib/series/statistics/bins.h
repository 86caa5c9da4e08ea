/* From samples to nodes: bins by rank, their means, and the moves between them. */
#ifndef SUNKEEP_SERIES_STATISTICS_BINS_H
#define SUNKEEP_SERIES_STATISTICS_BINS_H

#include "common/error.h"
#include "series/statistics/ranking.h"

/* The samples of one stage, sorted into bins. */
struct bins {
    size_t sample_count, count;
    size_t *of_sample;
    struct ranked *ranking; /* room for twice the samples */
};

/* Starts with every sample in one bin. */
bool bins_allocate(struct bins *bins, size_t sample_count, struct error *error);
void bins_free(struct bins *bins);
void bins_join_all(struct bins *bins);

/* Splits every bin by rising value into `parts`. They are of equal count, give or take one, unless
 * `ends` gives the share of the bin at which each ends. Ties fall at random, or without `random` in
 * the samples' order. Parts that hold nothing but one same value stay together. */
void bins_split(struct bins *bins, const double *values, size_t parts, const double *ends,
                struct random *random);

/* Each bin's mean of `values`. */
void bins_means(const struct bins *bins, const double *values, double *means);
/* For each bin of `from`, a row of the shares of its samples that go to each bin of `to`. */
void bins_transitions(const struct bins *from, const struct bins *to, double *shares);

#endif
