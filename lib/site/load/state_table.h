/* A model's states from a table with a column for each, such as trajectories. */
#ifndef SUNKEEP_SITE_LOAD_STATE_TABLE_H
#define SUNKEEP_SITE_LOAD_STATE_TABLE_H

#include "common/limits.h"
#include "site/load/load.h"
#include "solve/policy/cells.h"

/* A state is the sum of its parts. */
struct state_part {
    size_t state, column;
    double factor;
};

/* Take its rows with guarded_next, and end with table_close. */
struct state_table {
    struct table *table;
    struct row_guard guard;
    const struct program *program;
    size_t stage, node, policy, path; /* columns, or NOT_FOUND */
    size_t part_count;
    struct state_part parts[MAX_STATES + MAX_ASSETS];
};

/* Reads the header. After a failure, table_close is still needed. */
bool state_table_open(struct state_table *file, const char *path, const struct model *model,
                      struct error *error);
bool state_table_read(const struct state_table *file, const struct table_row *row, double *state,
                      struct error *error);

#endif
