/* The trajectory columns that describe a storage step, from `hours` to `cost`; see
 * sunkeep-trajectories(5). The caller writes those before (policy .. time) and after. */
#ifndef SUNKEEP_SITE_STORAGE_COLUMNS_H
#define SUNKEEP_SITE_STORAGE_COLUMNS_H

#include "site/storage_step.h"

/* How a column's values combine over a path. */
enum column_total { TOTAL_SUM, TOTAL_ENERGY, TOTAL_LAST, TOTAL_HIGHEST };

/* Read-only once created, so threads may share it. */
struct storage_columns {
    struct names names;
    enum column_total *totals; /* by column */
    size_t capacity;
    bool of_totals, prices;
};

/* With `totals`, the names are those of a path's totals (X_mw becomes X_mwh). With `prices`
 * there are also `marginal_price` and each battery section's `NAME.stored_value`. */
bool storage_columns_create(struct storage_columns *columns, const struct storage_model *model,
                            bool totals, bool prices, struct error *error);
void storage_columns_free(struct storage_columns *columns);
/* Writes ",NAME" for each. */
void storage_columns_write_header(const struct storage_columns *columns, FILE *stream);

/* A decided step as names.count values. The last is `cost`, the sum of the cost.* columns. */
void storage_columns_fill(const struct storage_columns *columns, const struct storage_step *step,
                          double *values);
/* Adds a step's values to a path's totals, which start as zeros. */
void storage_columns_add(const struct storage_columns *columns, const double *values,
                         double *totals);
/* Writes ",VALUE" for each at `text`, which has NUMBER_BYTES for each, and returns the end. */
char *storage_columns_format(const struct storage_columns *columns, const double *values,
                             char *text);

#endif
