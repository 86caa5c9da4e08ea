/* A linear program: minimise constant + cost . x, with bounds on every column and every row, and
 * whole numbers in any integer columns. An absent bound is -INFINITY or INFINITY. */
#ifndef SUNKEEP_SOLVE_LP_LP_H
#define SUNKEEP_SOLVE_LP_LP_H

#include "common/error.h"

struct lp_column {
    double lower, upper, cost;
    bool integer;
    bool leans_down; /* for a state: see tie_break.h */
};

struct lp_row {
    double lower, upper;
    size_t first, count; /* its entries */
};

struct lp_entry {
    size_t column;
    double value;
};

/* Zeroed, it is an empty program. */
struct lp {
    size_t column_count, row_count, entry_count;
    struct lp_column *columns;
    struct lp_row *rows;
    struct lp_entry *entries;
    double constant;
    size_t column_capacity, row_capacity, entry_capacity; /* 0 where the array is shared */
    bool out_of_memory;
};

/* Building cannot fail on the spot: lp_check reports afterwards. The first three return the index.
 */
size_t lp_add_column(struct lp *lp, double lower, double upper, double cost);
size_t lp_add_integer_column(struct lp *lp, double lower, double upper, double cost);
size_t lp_add_row(struct lp *lp, double lower, double upper);
/* Adds a copy of a column. */
void lp_copy_column(struct lp *lp, struct lp_column column);
/* Adds to the last row, which may name a column only once. Zeros are dropped. */
void lp_add_entry(struct lp *lp, size_t column, double value);

/* Refuses what a solver must never see: NaN, an infinite coefficient, a bad or repeated column. */
bool lp_check(const struct lp *lp, struct error *error);
/* Empties it but keeps its memory. */
void lp_clear(struct lp *lp);
void lp_free(struct lp *lp);

/* Of two LPs of one size. The matrices are compared in the columns from `first_column` on. */
bool lp_same_columns(const struct lp *a, const struct lp *b);
bool lp_same_matrix(const struct lp *a, const struct lp *b, size_t first_column);
/* Where `lp` has just the columns, rows or entries that `owner` has, it frees its own and uses
 * those. Neither may change afterwards, and `lp` is of no use once `owner` is freed. */
void lp_share(struct lp *lp, const struct lp *owner);

bool lp_has_integers(const struct lp *lp);
/* The column with, if it is integer, its bounds moved inwards to whole numbers. */
struct lp_column lp_tightened(struct lp_column column);
/* The objective at x. */
double lp_cost(const struct lp *lp, const double *x);

/* How a solve ended, as against whether the call failed. */
enum lp_status { LP_OPTIMAL, LP_INFEASIBLE, LP_UNBOUNDED, LP_STOPPED /* by a deadline */ };

#endif
