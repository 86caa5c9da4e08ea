#include "solve/extensive_form.h"

#include "common/names.h"

#include <math.h>

static void add_block(struct extensive_block *block, size_t state_count, struct lp *whole)
{
    const struct lp *lp = block->lp;
    block->first_column = whole->column_count;
    block->first_row = whole->row_count;
    whole->constant += block->weight * lp->constant;
    for (size_t j = 0; j < lp->column_count; j++) {
        struct lp_column column = lp->columns[j];
        if (j < state_count)
            column = (struct lp_column){-INFINITY, INFINITY, column.cost, .integer = false};
        column.cost *= block->weight;
        lp_copy_column(whole, column);
    }
    for (size_t i = 0; i < lp->row_count; i++) {
        struct lp_row row = lp->rows[i];
        lp_add_row(whole, row.lower, row.upper);
        for (size_t k = row.first; k < row.first + row.count; k++)
            lp_add_entry(whole, block->first_column + lp->entries[k].column, lp->entries[k].value);
    }
}

static void tie_states(const struct extensive_block *block, const struct extensive_block *parent,
                       size_t state_count, const double *initial_state, struct lp *whole)
{
    for (size_t state = 0; state < state_count; state++) {
        double start = parent ? 0 : initial_state[state];
        lp_add_row(whole, start, start);
        lp_add_entry(whole, block->first_column + state, 1);
        if (parent)
            lp_add_entry(whole, parent->first_column + state_count + state, -1);
    }
}

bool extensive_form_build(struct extensive_block *blocks, size_t count, size_t state_count,
                          const double *initial_state, struct lp *whole, struct error *error)
{
    lp_clear(whole);
    for (size_t b = 0; b < count; b++) {
        size_t parent = blocks[b].parent;
        add_block(&blocks[b], state_count, whole);
        tie_states(&blocks[b], parent == NOT_FOUND ? NULL : &blocks[parent], state_count,
                   initial_state, whole);
    }
    return lp_check(whole, error);
}
