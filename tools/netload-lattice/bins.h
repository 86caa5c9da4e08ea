/* From samples to nodes: bins of equal count, their means, and the moves between them. */
#ifndef SUNKEEP_NETLOAD_LATTICE_BINS_H
#define SUNKEEP_NETLOAD_LATTICE_BINS_H

#include "solve/lattice/lattice.h"

/* The samples of one stage, sorted into bins. */
struct bins {
    size_t sample_count, count;
    size_t *of_sample;
    struct ranked_sample *ranking;
};

/* Starts with every sample in one bin. */
bool bins_allocate(struct bins *bins, size_t sample_count, struct error *error);
void bins_free(struct bins *bins);
void bins_join_all(struct bins *bins);

/* Splits every bin by rising value into `parts` of equal count, give or take one. Ties fall at
 * random, and parts that hold nothing but one same value stay together. */
void bins_split(struct bins *bins, const double *values, size_t parts, struct random *random);

/* Each bin's mean of `values`. */
void bins_means(const struct bins *bins, const double *values, double *means);
/* For each bin of `from`, a row of the shares of its samples that go to each bin of `to`. */
void bins_transitions(const struct bins *from, const struct bins *to, double *shares);

#endif
