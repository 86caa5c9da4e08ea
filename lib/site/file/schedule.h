/* A price or a limit: constant, by time of day, weekday and month, or from a column. */
#ifndef SUNKEEP_SITE_FILE_SCHEDULE_H
#define SUNKEEP_SITE_FILE_SCHEDULE_H

#include "site/file/days.h"
#include "site/file/quantity.h"

/* It passes midnight if it ends before it starts; each part then counts on its own day. */
struct time_range {
    struct days days;
    int from_minute, to_minute;
    double value;
};

/* The value is factor x column + sign x the range's or the usual value. */
struct schedule {
    double usual; /* outside the ranges; NaN if they leave nothing */
    size_t range_count;
    struct time_range *ranges;
    bool names_days;
    char *column; /* or NULL, and then the factor and the sign play no part */
    size_t column_index;
    double factor, sign;
};

/* A step on the local clock. If it is not dated, its date is only an example of its kind of day. */
struct interval {
    int64_t start;
    double hours;
    bool dated;
};

/* Reads "80", "80, weekdays 17:00-21:00 250" or "1.06 * column NAME + 80". */
bool schedule_parse(const char *text, const struct quantity *quantity, struct schedule *schedule,
                    struct error *error);
void schedule_write(const struct schedule *schedule, enum dimension dimension,
                    enum unit_style style, FILE *stream);
void schedule_free(struct schedule *schedule);

/* Whether the text is meant as times of day, which also have colons, rather than as blocks. */
bool schedule_has_times(const char *text);

/* The range in force at a minute of a day, or range_count for the usual value. It stays so at least
 * until the minute *until. */
size_t schedule_range_at(const struct schedule *schedule, struct days day, int minute, int *until);

static inline double schedule_range_value(const struct schedule *schedule, size_t range)
{
    return range < schedule->range_count ? schedule->ranges[range].value : schedule->usual;
}

bool time_range_covers(const struct time_range *range, int minute);
/* Of ranges that overlap, the one of the highest rank holds. */
int time_range_rank(const struct time_range *range);

/* The mean over a step; `data` is the row that holds the column. */
double schedule_value(const struct schedule *schedule, const struct interval *step,
                      const double *data);
/* Whether that range is in force during any part of the step. */
bool schedule_touches(const struct schedule *schedule, const struct interval *step, size_t range);
/* Its greatest and its least value, with any column at 0. */
double schedule_highest(const struct schedule *schedule);
double schedule_lowest(const struct schedule *schedule);

#endif
