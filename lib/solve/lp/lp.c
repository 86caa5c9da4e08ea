#include "solve/lp/lp.h"

#include "common/memory.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

void lp_copy_column(struct lp *lp, struct lp_column column)
{
    struct error unused;
    if (RESERVE(&lp->columns, &lp->column_capacity, lp->column_count + 1, &unused))
        lp->columns[lp->column_count++] = column;
    else
        lp->out_of_memory = true;
}

size_t lp_add_column(struct lp *lp, double lower, double upper, double cost)
{
    lp_copy_column(lp, (struct lp_column){.lower = lower, .upper = upper, .cost = cost});
    return lp->out_of_memory ? 0 : lp->column_count - 1;
}

size_t lp_add_integer_column(struct lp *lp, double lower, double upper, double cost)
{
    lp_copy_column(lp, (struct lp_column){lower, upper, cost, .integer = true});
    return lp->out_of_memory ? 0 : lp->column_count - 1;
}

size_t lp_add_row(struct lp *lp, double lower, double upper)
{
    struct error unused;
    if (!RESERVE(&lp->rows, &lp->row_capacity, lp->row_count + 1, &unused)) {
        lp->out_of_memory = true;
        return 0;
    }
    lp->rows[lp->row_count] = (struct lp_row){lower, upper, lp->entry_count, 0};
    return lp->row_count++;
}

void lp_add_entry(struct lp *lp, size_t column, double value)
{
    struct error unused;
    if (value == 0 || lp->out_of_memory)
        return;
    if (!RESERVE(&lp->entries, &lp->entry_capacity, lp->entry_count + 1, &unused)) {
        lp->out_of_memory = true;
        return;
    }
    lp->entries[lp->entry_count++] = (struct lp_entry){column, value};
    lp->rows[lp->row_count - 1].count++;
}

/* Products of two such numbers, and their scaled forms, stay far from overflow. NaN fails. */
static bool is_usable(double value)
{
    return fabs(value) <= 1e100;
}

static bool are_bounds(double lower, double upper)
{
    return (lower == -INFINITY || is_usable(lower)) && (upper == INFINITY || is_usable(upper));
}

static bool check_rows(const struct lp *lp, size_t *last_row_of, struct error *error)
{
    for (size_t i = 0; i < lp->row_count; i++) {
        const struct lp_row *row = &lp->rows[i];
        if (!are_bounds(row->lower, row->upper))
            return fail(error, "a constraint's bound is too large or not a number");
        for (size_t k = row->first; k < row->first + row->count; k++) {
            size_t column = lp->entries[k].column;
            if (column >= lp->column_count || last_row_of[column] == i + 1)
                return fail(error, "a constraint names a missing variable, or one twice");
            if (!is_usable(lp->entries[k].value))
                return fail(error, "a coefficient is too large or not a number");
            last_row_of[column] = i + 1;
        }
    }
    return true;
}

bool lp_check(const struct lp *lp, struct error *error)
{
    if (lp->out_of_memory)
        return fail(error, "out of memory while building an LP; use a smaller model");
    if (!is_usable(lp->constant))
        return fail(error, "the objective's constant is too large or not a number");
    for (size_t j = 0; j < lp->column_count; j++) {
        const struct lp_column *column = &lp->columns[j];
        if (!are_bounds(column->lower, column->upper) || !is_usable(column->cost))
            return fail(error, "a variable's bound or cost is too large or not a number");
    }
    size_t *last_row_of = allocate(lp->column_count, sizeof *last_row_of, error);
    bool valid = last_row_of && check_rows(lp, last_row_of, error);
    free(last_row_of);
    return valid;
}

void lp_clear(struct lp *lp)
{
    lp->column_count = lp->row_count = lp->entry_count = 0;
    lp->constant = 0;
    lp->out_of_memory = false;
}

void lp_free(struct lp *lp)
{
    free(lp->column_capacity ? lp->columns : NULL);
    free(lp->row_capacity ? lp->rows : NULL);
    free(lp->entry_capacity ? lp->entries : NULL);
    *lp = (struct lp){0};
}

static bool same_row_entries(const struct lp *a, const struct lp *b, size_t row,
                             size_t first_column)
{
    size_t i = a->rows[row].first, a_end = i + a->rows[row].count;
    size_t k = b->rows[row].first, b_end = k + b->rows[row].count;
    if (a->entries == b->entries && i == k && a_end == b_end)
        return true;
    for (;; i++, k++) {
        while (i < a_end && a->entries[i].column < first_column)
            i++;
        while (k < b_end && b->entries[k].column < first_column)
            k++;
        if (i == a_end || k == b_end)
            return i == a_end && k == b_end;
        if (a->entries[i].column != b->entries[k].column ||
            a->entries[i].value != b->entries[k].value)
            return false;
    }
}

bool lp_same_matrix(const struct lp *a, const struct lp *b, size_t first_column)
{
    for (size_t i = 0; i < a->row_count; i++)
        if (!same_row_entries(a, b, i, first_column))
            return false;
    return true;
}

bool lp_same_columns(const struct lp *a, const struct lp *b)
{
    for (size_t j = 0; a->columns != b->columns && j < a->column_count; j++) {
        struct lp_column one = a->columns[j], other = b->columns[j];
        if (one.lower != other.lower || one.upper != other.upper || one.cost != other.cost ||
            one.integer != other.integer)
            return false;
    }
    return true;
}

/* Frees an array of its own, and returns the other in its place. */
static void *borrow(void *own, size_t *capacity, void *other)
{
    free(own);
    *capacity = 0;
    return other;
}

void lp_share(struct lp *lp, const struct lp *owner)
{
    if (lp->column_capacity && lp->column_count == owner->column_count &&
        lp_same_columns(lp, owner))
        lp->columns = borrow(lp->columns, &lp->column_capacity, owner->columns);
    if (lp->row_capacity && lp->row_count && lp->row_count == owner->row_count &&
        memcmp(lp->rows, owner->rows, lp->row_count * sizeof *lp->rows) == 0)
        lp->rows = borrow(lp->rows, &lp->row_capacity, owner->rows);
    if (lp->entry_capacity && lp->entry_count && lp->entry_count == owner->entry_count &&
        memcmp(lp->entries, owner->entries, lp->entry_count * sizeof *lp->entries) == 0)
        lp->entries = borrow(lp->entries, &lp->entry_capacity, owner->entries);
}

bool lp_has_integers(const struct lp *lp)
{
    for (size_t j = 0; j < lp->column_count; j++)
        if (lp->columns[j].integer)
            return true;
    return false;
}

struct lp_column lp_tightened(struct lp_column column)
{
    static const double ROUNDING = 1e-9;
    if (column.integer) {
        column.lower = ceil(column.lower - ROUNDING) + 0.0;
        column.upper = floor(column.upper + ROUNDING) + 0.0;
    }
    return column;
}

double lp_cost(const struct lp *lp, const double *x)
{
    double cost = lp->constant;
    for (size_t j = 0; j < lp->column_count; j++)
        cost += lp->columns[j].cost * x[j];
    return cost;
}
