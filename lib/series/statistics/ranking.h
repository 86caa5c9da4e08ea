/* Samples in order of a value, and draws among those that rank near a given value. */
#ifndef SUNKEEP_SERIES_STATISTICS_RANKING_H
#define SUNKEEP_SERIES_STATISTICS_RANKING_H

#include "common/random.h"

struct ranked {
    double value;
    uint32_t lot, sample; /* these order equal values, the lot first */
};

/* Sorts by rising value. `spare` has room for as many items. */
void ranking_sort(struct ranked *items, size_t count, struct ranked *spare);

/* The rank of one of the items that equal `value`, or else of the two on either side of it. */
size_t ranking_draw_nearest(const struct ranked *items, size_t count, double value,
                            struct random *random);
/* The sample of an item that ranks within `reach` of that one; `reach` is at most `count`. */
size_t ranking_draw_neighbour(const struct ranked *items, size_t count, size_t reach, double value,
                              struct random *random);

#endif
