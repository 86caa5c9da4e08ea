/* Scenario tables: a row per sample, a column per step; see sunkeep-scenarios(5). */
#ifndef SUNKEEP_SERIES_SCENARIOS_H
#define SUNKEEP_SERIES_SCENARIOS_H

#include "series/history/history.h"

#include <stdio.h>

struct scenarios {
    size_t sample_count, step_count;
    int first_minute; /* the first column's label */
    int step_minutes;
    double *mw; /* sample_count rows of step_count */
};

/* Gives zeroed values to a table whose counts are set, unless they pass the limits. */
bool scenarios_allocate(struct scenarios *scenarios, struct error *error);
void scenarios_free(struct scenarios *scenarios);

static inline double *scenarios_row(const struct scenarios *scenarios, size_t sample)
{
    return scenarios->mw + sample * scenarios->step_count;
}

bool scenarios_read(struct table *table, struct scenarios *scenarios, struct error *error);
void scenarios_write(const struct scenarios *scenarios, FILE *stream);
void scenarios_scale(struct scenarios *scenarios, double factor);
/* Moves to another step, keeping the energy. */
bool scenarios_resample(struct scenarios *scenarios, int step_minutes, struct error *error);

/* A file that may be either: exactly one of the two is filled. */
struct power_data {
    bool is_history;
    struct series history;
    struct scenarios scenarios;
};

/* Of the options, the step and the unit also apply to a scenario table. */
bool power_data_read(const char *path, const struct history_options *options,
                     struct power_data *data, struct error *error);
void power_data_free(struct power_data *data);

#endif
