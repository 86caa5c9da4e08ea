/* One file of trajectories, row by row. */
#ifndef SUMMARIZE_SOURCE_H
#define SUMMARIZE_SOURCE_H

#include "common/text/format.h"
#include "layout.h"

/* The highest path number of a policy, and the highest that is marked final, each plus 1. */
struct progress {
    size_t reached, finished;
};

struct source {
    struct table *table;
    struct layout layout;
    struct trajectory_row row; /* the latest */
    size_t row_count;
    char path_text[NUMBER_BYTES];
    struct progress progress[MAX_POLICIES];
};

/* Reads the header into a zeroed source. */
bool source_open(struct source *source, const char *path, struct error *error);
/* Once the schema has all its measures and columns. */
bool source_prepare(struct source *source, const struct schema *schema, struct error *error);
/* Fails at the end of a file that shows signs of being cut off. */
enum read_result source_next(struct source *source, struct schema *schema, struct error *error);
void source_close(struct source *source);

#endif
