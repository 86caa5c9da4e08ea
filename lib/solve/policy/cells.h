/* What the tables of cuts and of states have in common. */
#ifndef SUNKEEP_SOLVE_POLICY_CELLS_H
#define SUNKEEP_SOLVE_POLICY_CELLS_H

#include "common/text/table.h"

/* As table_column, but an exact match comes first, since states may differ in case alone. */
size_t column_named(const struct table_row *header, const char *name);

/* A stage or node from 1 to `count`, as an index from 0. */
bool cell_position(struct table *table, const struct table_row *row, size_t column,
                   const char *what, size_t count, size_t *index, struct error *error);
/* A number small enough to compute with. */
bool cell_number(struct table *table, const struct table_row *row, size_t column, const char *what,
                 double *value, struct error *error);

/* Follows the rows under a header. Where that has a column `final`, the last row must have 1. */
struct row_guard {
    size_t width, final;
    size_t open_line; /* of the latest row, unless it was marked final */
};

struct row_guard row_guard_of(const struct table_row *header);
/* As table_next, but refuses a row that is too long and a table that is cut off. */
enum read_result guarded_next(struct table *table, struct row_guard *guard, struct table_row *row,
                              struct error *error);

#endif
