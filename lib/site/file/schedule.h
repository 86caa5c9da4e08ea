/* A price or a limit: constant, by time of day, or from a column of the lattice. */
#ifndef SUNKEEP_SITE_FILE_SCHEDULE_H
#define SUNKEEP_SITE_FILE_SCHEDULE_H

#include "site/file/quantity.h"

/* It passes midnight if it ends before it starts. */
struct time_range {
    int from_minute, to_minute;
    double value;
};

struct schedule {
    double usual; /* outside the ranges; NaN if they leave nothing */
    size_t range_count;
    struct time_range *ranges;
    char *column; /* NULL, or the lattice column that holds it */
    size_t column_index;
};

/* Reads "80", "80, 17:00-21:00 250" or "column NAME". */
bool schedule_parse(const char *text, const struct quantity *quantity, struct schedule *schedule,
                    struct error *error);
void schedule_write(const struct schedule *schedule, enum dimension dimension,
                    enum unit_style style, FILE *stream);
void schedule_free(struct schedule *schedule);

/* Whether the text is meant as times of day, which also have colons, rather than as blocks. */
bool schedule_has_times(const char *text);

/* The mean over a step that starts at `minute` of the day; `data` is a node's row. */
double schedule_value(const struct schedule *schedule, int minute, double hours,
                      const double *data);
/* The greatest value of the day; for a column, 0. */
double schedule_highest(const struct schedule *schedule);

#endif
