/* Several files of trajectories as one stream of rows. The files are read side by side, lowest
 * path first, so that files which are each in path order merge in path order. */
#ifndef SUMMARIZE_TRAJECTORIES_H
#define SUMMARIZE_TRAJECTORIES_H

#include "source.h"

struct trajectories {
    struct schema schema;
    size_t count;
    struct source *sources;
    bool *ended;    /* by source */
    size_t current; /* the source of the row last returned; NOT_FOUND at first */
};

enum detail { DETAIL_USUAL, DETAIL_ALL_SOURCES, DETAIL_ALL_VALUES };

/* No paths means standard input. After a failure, trajectories_close is still needed. */
bool trajectories_open(struct trajectories *input, char *const *paths, size_t count,
                       enum detail detail, struct error *error);
/* The row is valid until the next call. */
enum read_result trajectories_next(struct trajectories *input, const struct trajectory_row **row,
                                   struct error *error);
void trajectories_close(struct trajectories *input);

#endif
