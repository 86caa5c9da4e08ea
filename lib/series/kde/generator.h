/* What pvgen and loadgen have in common: their flags, and the way from history to samples. */
#ifndef SUNKEEP_SERIES_KDE_GENERATOR_H
#define SUNKEEP_SERIES_KDE_GENERATOR_H

#include "series/kde/days.h"

struct generator_options {
    size_t samples, days;
    double scale;
    uint64_t seed;
    struct season season;
    struct history_options history;
};

enum { GENERATOR_FLAG_COUNT = 5 };

/* Stores the defaults, and fills `flags` with flags that store into `options`. */
struct flag_group generator_flags(struct generator_options *options, enum history_kind kind,
                                  struct flag flags[GENERATOR_FLAG_COUNT]);

/* Fits a model to the data and fills the samples, which are allocated and start at midnight. */
typedef bool generator_model(const struct power_data *data, const struct generator_options *options,
                             const void *context, struct scenarios *samples, struct error *error);

/* Reads the history, runs the model, and writes the scaled samples. */
bool generator_run(const struct arguments *arguments, const struct generator_options *options,
                   generator_model *model, const void *context, struct error *error);

#endif
