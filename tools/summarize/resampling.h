/* Intervals for the savings of a replay. It has only one path, so its weeks are drawn again and
 * again with replacement. Peak charges belong to whole months, and are drawn by month. */
#ifndef SUMMARIZE_RESAMPLING_H
#define SUMMARIZE_RESAMPLING_H

#include "comparison.h"

/* What one policy paid in consecutive rows of one week or month. */
struct period_cost {
    int64_t period;
    size_t policy, row_count;
    double cost;
};

struct period_costs {
    struct period_cost *items;
    size_t count, capacity;
};

/* Zeroed, it has no rows. */
struct resampling {
    struct period_costs weeks, months;
    bool is_no_replay; /* a row had no date, or was on another path than the first */
    size_t path_number;
};

bool resampling_add(struct resampling *resampling, const struct schema *schema,
                    const struct trajectory_row *row, struct error *error);
/* Gives the comparison its margins, unless the rows were no replay or too short a one. */
bool resampling_finish(struct resampling *resampling, struct comparison *comparison,
                       struct error *error);
void resampling_free(struct resampling *resampling);

#endif
