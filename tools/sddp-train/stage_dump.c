#include "stage_dump.h"

#include "common/memory.h"
#include "common/output.h"
#include "solve/lp/lp_write.h"

#include <math.h>
#include <stdlib.h>

static void build(const struct failed_node *dump, const struct lp *stage,
                  const struct cut_pool *cuts, struct lp *lp)
{
    lp->constant = stage->constant;
    for (size_t j = 0; j < stage->column_count; j++) {
        struct lp_column column = stage->columns[j];
        if (j < cuts->state_count)
            column.lower = column.upper = dump->incoming[j];
        lp_add_column(lp, column.lower, column.upper, column.cost);
    }
    for (size_t i = 0; i < stage->row_count; i++) {
        const struct lp_row *row = &stage->rows[i];
        lp_add_row(lp, row->lower, row->upper);
        for (size_t k = row->first; k < row->first + row->count; k++)
            lp_add_entry(lp, stage->entries[k].column, stage->entries[k].value);
    }
    if (cuts->count)
        lp_add_column(lp, -INFINITY, INFINITY, 1);
    for (size_t cut = 0; cut < cuts->count; cut++) {
        lp_add_row(lp, cut_intercept(cuts, cut), INFINITY);
        lp_add_entry(lp, stage->column_count, 1);
        for (size_t k = 0; k < cuts->state_count; k++)
            lp_add_entry(lp, cuts->state_count + k, -cut_slope(cuts, cut, k));
    }
}

/* The column names, then the row names. */
static void name(const struct program *program, size_t t, const struct lp *lp, const char **names)
{
    const struct program_stage *stage = &program->stages[t];
    for (size_t j = 0; j < lp->column_count; j++) {
        size_t variable = j < stage->nodes->column_count ? stage->variable_of_column[j] : NOT_FOUND;
        const char *unnamed = j < program->states.count        ? "incoming"
                              : j < stage->nodes->column_count ? "x"
                                                               : "future_cost";
        *names++ = variable == NOT_FOUND ? unnamed : program->variables.items[variable];
    }
    for (size_t i = 0; i < lp->row_count; i++) {
        size_t constraint = i < stage->nodes->row_count ? stage->constraint_of_row[i] : NOT_FOUND;
        const char *unnamed = i < stage->nodes->row_count ? "row" : "cut";
        *names++ = constraint == NOT_FOUND ? unnamed : program->constraints.items[constraint];
    }
}

bool stage_dump_write(const struct failed_node *dump, const struct policy *policy, const char *path,
                      struct error *error)
{
    const struct program *program = &policy->model.program;
    struct lp lp = {0};
    struct output output = {0};
    build(dump, &program->stages[dump->stage].nodes[dump->node],
          policy_cuts(policy, dump->stage, dump->node), &lp);
    const char **names = allocate(lp.column_count + lp.row_count, sizeof *names, error);
    bool written = names && lp_check(&lp, error) && output_open(&output, path, OUTPUT_TEXT, error);
    if (written) {
        name(program, dump->stage, &lp, names);
        written = lp_write(&lp, names, names + lp.column_count, program->maximise, LP_FORMAT_CPLEX,
                           output.stream, error);
    }
    free(names);
    lp_free(&lp);
    return output_close(&output, written, error);
}
