#include "model/draft.h"

#include "common/limits.h"
#include "common/memory.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

/* Modelling tools write this much or more to mean infinity. */
static const double HUGE_NUMBER = 1e20;

bool drafts_allocate(struct drafts *drafts, const struct lattice *lattice, struct error *error)
{
    size_t count = 0;
    for (size_t stage = 0; stage < lattice->stage_count; stage++)
        count += lattice->stages[stage].node_count;
    drafts->nodes = allocate(count, sizeof *drafts->nodes, error);
    drafts->count = drafts->nodes ? count : 0;
    return drafts->nodes != NULL;
}

void drafts_free(struct drafts *drafts)
{
    for (size_t i = 0; i < drafts->count; i++)
        draft_free(&drafts->nodes[i]);
    free(drafts->nodes);
    *drafts = (struct drafts){0};
}

bool draft_begin(struct draft *draft, size_t max_columns, size_t max_rows, struct error *error)
{
    draft->variable_of_column = allocate(max_columns, sizeof(size_t), error);
    draft->constraint_of_row = allocate(max_rows, sizeof(size_t), error);
    return draft->variable_of_column && draft->constraint_of_row;
}

bool draft_begin_like(struct draft *draft, const size_t *variable_of_column,
                      const size_t *constraint_of_row, const struct lp *shape, struct error *error)
{
    draft->variable_of_column =
        duplicate(variable_of_column, shape->column_count, sizeof(size_t), error);
    draft->constraint_of_row =
        duplicate(constraint_of_row, shape->row_count, sizeof(size_t), error);
    return draft->variable_of_column && draft->constraint_of_row;
}

bool draft_same_names(const struct draft *a, const struct draft *b)
{
    size_t columns = a->lp.column_count, rows = a->lp.row_count;
    return a->links && b->links && columns == b->lp.column_count && rows == b->lp.row_count &&
           memcmp(a->variable_of_column, b->variable_of_column, columns * sizeof(size_t)) == 0 &&
           memcmp(a->constraint_of_row, b->constraint_of_row, rows * sizeof(size_t)) == 0;
}

static bool is_moderate(double value)
{
    return fabs(value) < HUGE_NUMBER;
}

static bool settle_bounds(double *lower, double *upper)
{
    if (*lower <= -HUGE_NUMBER)
        *lower = -INFINITY;
    if (*upper >= HUGE_NUMBER)
        *upper = INFINITY;
    return (*lower < HUGE_NUMBER) && (*upper > -HUGE_NUMBER);
}

static bool refuse_huge(const char *owner, struct error *error)
{
    return fail(error, "'%s' has a coefficient or bound of %g or more; use larger units", owner,
                HUGE_NUMBER);
}

bool draft_settle(struct draft *draft, const struct program *program, struct error *error)
{
    struct lp *lp = &draft->lp;
    char *const *variables = program->variables.items;
    if (lp->out_of_memory)
        return lp_check(lp, error);
    if (!is_moderate(lp->constant))
        return refuse_huge("the objective", error);
    for (size_t j = 0; j < lp->column_count; j++) {
        struct lp_column *column = &lp->columns[j];
        if (!settle_bounds(&column->lower, &column->upper) || !is_moderate(column->cost))
            return refuse_huge(variables[draft->variable_of_column[j]], error);
        *column = lp_tightened(*column);
    }
    for (size_t k = 0; k < lp->entry_count; k++)
        if (!is_moderate(lp->entries[k].value))
            return refuse_huge(variables[draft->variable_of_column[lp->entries[k].column]], error);
    for (size_t i = 0; i < lp->row_count; i++) {
        size_t name = draft->constraint_of_row[i];
        if (!settle_bounds(&lp->rows[i].lower, &lp->rows[i].upper))
            return refuse_huge(
                name == NOT_FOUND ? "a constraint" : program->constraints.items[name], error);
    }
    return true;
}

static void share(struct draft *draft, const struct draft *first)
{
    lp_share(&draft->lp, &first->lp);
    draft->shares_names = draft_same_names(draft, first);
    if (!draft->shares_names)
        return;
    free(draft->variable_of_column);
    free(draft->constraint_of_row);
    draft->variable_of_column = first->variable_of_column;
    draft->constraint_of_row = first->constraint_of_row;
}

bool draft_finish(struct drafts *drafts, struct draft *draft, const struct draft *first,
                  const struct program *program, struct error *error)
{
    const struct lp *lp = &draft->lp;
    if (!draft_settle(draft, program, error))
        return false;
    if (draft != first)
        share(draft, first);
    return draft_count_items(&drafts->item_count,
                             lp->column_count + lp->row_count + lp->entry_count, error);
}

bool draft_count_items(size_t *item_count, size_t more, struct error *error)
{
    *item_count += more;
    return *item_count <= MAX_PROGRAM_ITEMS ||
           fail(error,
                "the nodes together have more than %d variables, constraints and coefficients; "
                "use fewer stages or nodes",
                MAX_PROGRAM_ITEMS);
}

void draft_free(struct draft *draft)
{
    lp_free(&draft->lp);
    if (!draft->shares_names) {
        free(draft->variable_of_column);
        free(draft->constraint_of_row);
    }
    *draft = (struct draft){0};
}
