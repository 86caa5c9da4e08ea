/* Scenarios of net load, boiled down to what a lattice needs. At each step the samples fall into
 * classes of their outlook, and within a class into bins of their present net load. */
#ifndef SUNKEEP_SERIES_FORECAST_BINNED_H
#define SUNKEEP_SERIES_FORECAST_BINNED_H

#include "series/forecast/net_load.h"

enum {
    BINNED_SAMPLES = 360,
    OUTLOOK_CLASSES = 8,
    BINS_PER_CLASS = 3,
    MOST_BINS = OUTLOOK_CLASSES * BINS_PER_CLASS,
};

/* The net load of a step over all the samples. */
struct net_load_band {
    double mean_mw, p10_mw, p90_mw;
};

/* Classes and bins are fewer where samples are equal. The bins of a class are in a row. */
struct binned_step {
    struct net_load_band band; /* the percentiles only in tracked steps */
    double mean_pv_mw;
    double outlook_mw[OUTLOOK_CLASSES]; /* rising */
    double net_load_mw[MOST_BINS], pv_mw[MOST_BINS];
    uint16_t class_count, bin_count;
    uint16_t class_of_bin[MOST_BINS], bin_size[MOST_BINS];
    uint16_t moves[OUTLOOK_CLASSES][OUTLOOK_CLASSES]; /* samples by last class, and by this one */
};

struct binned_request {
    struct knowledge known;
    size_t step_count;
    size_t tracked_count; /* the first steps, which the real site will be followed through */
    uint64_t seed;
};

struct binned_scenarios {
    struct binned_step *steps;
    struct net_load_tracker tracker;
};

/* Fills zeroed scenarios, which must be freed whether or not this succeeds. */
bool binned_draw(const struct binned_request *request, struct binned_scenarios *binned,
                 struct error *error);
void binned_free(struct binned_scenarios *binned);

/* A folder in which runs on the same powers share their scenarios, even at the same time. */
struct binned_cache {
    const char *folder;
    uint64_t table_hash;
};

/* Carries a hash on over those bytes. */
uint64_t binned_cache_hash(uint64_t hash, const void *bytes, size_t size);
/* Makes the folder if it is not there. */
bool binned_cache_open(struct binned_cache *cache, const char *folder,
                       const struct site_table *table, struct error *error);
/* Gives what binned_draw would, from the cache if it is there and sound, and otherwise to it. */
bool binned_cache_draw(const struct binned_cache *cache, const struct binned_request *request,
                       struct binned_scenarios *binned, struct error *error);

#endif
