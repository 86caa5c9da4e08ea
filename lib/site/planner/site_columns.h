/* The columns that a replay's trajectories and a plan share: the prices, the load and the PV, and
 * then those of storage_columns.h. */
#ifndef SUNKEEP_SITE_PLANNER_SITE_COLUMNS_H
#define SUNKEEP_SITE_PLANNER_SITE_COLUMNS_H

#include "site/storage_columns.h"

struct site_columns {
    struct names names; /* a caller may add its own after these */
    size_t count;
    struct storage_columns storage;
};

bool site_columns_create(struct site_columns *columns, const struct storage_model *model,
                         struct error *error);
void site_columns_free(struct site_columns *columns);
/* Adds the name OWNER.WHAT, or without an owner WHAT. */
bool site_columns_add(struct site_columns *columns, const char *owner, const char *what,
                      struct error *error);

/* A decided step as `count` values. */
void site_columns_fill(const struct site_columns *columns, const struct storage_step *step,
                       double *values);

#endif
