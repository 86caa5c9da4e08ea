#include "solve/lp/glpk_problem.h"

#include "common/memory.h"
#include "solve/lp/glpk_ladder.h"
#include "solve/lp/glpk_session.h"
#include "solve/lp/scaling.h"
#include "solve/lp/tie_break.h"

#include <glpk.h>
#include <math.h>
#include <stdlib.h>

/* Smaller scaled cut coefficients make GLPK call feasible LPs infeasible. */
static const double LEAST_CUT_COEFFICIENT = 1e-9;

struct glpk_problem {
    const struct lp *lp;
    struct future future;
    size_t *cuts_loaded; /* by term; each has a column after the LP's */
    struct lp_units units;
    glp_prob *glpk;
    unsigned generation;

    bool bounds_cross;
    int *indices; /* room for one row; GLPK counts from 1 */
    double *coefficients;
};

static int bound_type(struct glpk_problem *problem, double lower, double upper)
{
    if (isinf(lower))
        return isinf(upper) ? GLP_FR : GLP_UP;
    if (isinf(upper))
        return GLP_LO;
    problem->bounds_cross |= lower - upper > 1e-9 * (1 + fabs(lower));
    return lower < upper ? GLP_DB : GLP_FX;
}

static void load_rows(struct glpk_problem *problem)
{
    const struct lp *lp = problem->lp;
    if (lp->row_count)
        glp_add_rows(problem->glpk, (int)lp->row_count);
    for (size_t i = 0; i < lp->row_count; i++) {
        const struct lp_row *row = &lp->rows[i];
        double unit = problem->units.row[i], lower = row->lower / unit, upper = row->upper / unit;
        glp_set_row_bnds(problem->glpk, (int)i + 1, bound_type(problem, lower, upper), lower,
                         upper);
        for (size_t k = 0; k < row->count; k++) {
            const struct lp_entry *entry = &lp->entries[row->first + k];
            problem->indices[k + 1] = (int)entry->column + 1;
            problem->coefficients[k + 1] =
                entry->value * problem->units.column[entry->column] / unit;
        }
        glp_set_mat_row(problem->glpk, (int)i + 1, (int)row->count, problem->indices,
                        problem->coefficients);
    }
}

static void load(void *context)
{
    struct glpk_problem *problem = context;
    const struct lp *lp = problem->lp;
    problem->glpk = glp_create_prob();
    problem->generation = glpk_generation();
    /* New columns are fixed at 0. A spare one keeps GLPK from refusing an LP that has none. */
    glp_add_cols(problem->glpk,
                 (int)(lp->column_count + problem->future.term_count) + !lp->column_count);
    for (size_t j = 0; j < lp->column_count; j++) {
        const struct lp_column *column = &lp->columns[j];
        double unit = problem->units.column[j], lower = column->lower / unit,
               upper = column->upper / unit;
        if (j >= problem->future.state_count)
            glp_set_col_bnds(problem->glpk, (int)j + 1, bound_type(problem, lower, upper), lower,
                             upper);
        glp_set_obj_coef(problem->glpk, (int)j + 1, column->cost * unit / problem->units.objective);
    }
    load_rows(problem);
}

struct glpk_problem *glpk_problem_create(const struct lp *lp, struct future future,
                                         struct error *error)
{
    struct glpk_problem *problem = allocate(1, sizeof *problem, error);
    if (!problem)
        return NULL;
    problem->lp = lp;
    problem->future = future;
    problem->cuts_loaded = allocate(future.term_count, sizeof(size_t), error);
    problem->units.column = allocate(lp->column_count + lp->row_count, sizeof(double), error);
    problem->indices = allocate(lp->column_count + 2, sizeof(int), error);
    problem->coefficients = allocate(lp->column_count + 2, sizeof(double), error);
    if (problem->cuts_loaded && problem->units.column && problem->indices &&
        problem->coefficients) {
        problem->units.row = problem->units.column + lp->column_count;
        lp_choose_units(lp, &problem->units);
        if (glpk_guarded(load, problem, error))
            return problem;
    }
    glpk_problem_free(problem);
    return NULL;
}

static bool is_alive(const struct glpk_problem *problem)
{
    return problem->glpk && problem->generation == glpk_generation();
}

void glpk_problem_free(struct glpk_problem *problem)
{
    if (!problem)
        return;
    if (is_alive(problem))
        glp_delete_prob(problem->glpk);
    free(problem->cuts_loaded);
    free(problem->units.column);
    free(problem->indices);
    free(problem->coefficients);
    free(problem);
}

static int term_column(const struct glpk_problem *problem, size_t term)
{
    return (int)(problem->lp->column_count + term) + 1;
}

static void add_cut_row(struct glpk_problem *problem, size_t term, size_t cut)
{
    const struct cut_pool *pool = problem->future.terms[term].pool;
    int length = 1;
    problem->indices[1] = term_column(problem, term);
    problem->coefficients[1] = 1;
    for (size_t k = 0; k < pool->state_count; k++) {
        size_t column = pool->state_count + k;
        double slope =
            cut_slope(pool, cut, k) * problem->units.column[column] / problem->units.objective;
        if (fabs(slope) >= LEAST_CUT_COEFFICIENT) {
            problem->indices[++length] = (int)column + 1;
            problem->coefficients[length] = -slope;
        }
    }
    int row = glp_add_rows(problem->glpk, 1);
    glp_set_mat_row(problem->glpk, row, length, problem->indices, problem->coefficients);
    glp_set_row_bnds(problem->glpk, row, GLP_LO,
                     cut_intercept(pool, cut) / problem->units.objective, 0);
}

static void load_new_cuts(struct glpk_problem *problem)
{
    for (size_t i = 0; i < problem->future.term_count; i++) {
        const struct future_term *term = &problem->future.terms[i];
        if (term->pool->count && !problem->cuts_loaded[i]) {
            glp_set_col_bnds(problem->glpk, term_column(problem, i), GLP_FR, 0, 0);
            glp_set_obj_coef(problem->glpk, term_column(problem, i), term->weight);
        }
        while (problem->cuts_loaded[i] < term->pool->count)
            add_cut_row(problem, i, problem->cuts_loaded[i]++);
    }
}

void glpk_problem_lean(struct glpk_problem *problem, bool on)
{
    /* GLPK's tolerance on reduced costs is coarser than the dense solver's. */
    enum { EMPHASIS = 10 };
    for (size_t k = 0; k < problem->future.state_count && is_alive(problem); k++) {
        size_t j = problem->future.state_count + k;
        const struct lp_column *column = &problem->lp->columns[j];
        bool has_cuts = future_has_cuts(&problem->future);
        double lean = on ? EMPHASIS * tie_break_cost(column, k, has_cuts) : 0;
        glp_set_obj_coef(problem->glpk, (int)j + 1,
                         column->cost * problem->units.column[j] / problem->units.objective + lean);
    }
}

struct ladder {
    struct glpk_problem *problem;
    int status;
};

static void climb(void *context)
{
    struct ladder *ladder = context;
    struct glpk_problem *problem = ladder->problem;
    load_new_cuts(problem);
    ladder->status = glpk_climb(problem->glpk, problem->indices, problem->coefficients);
}

bool glpk_problem_solve(struct glpk_problem *problem, const double *incoming,
                        enum lp_status *status, struct error *error)
{
    struct ladder ladder = {problem, GLP_NOFEAS};
    if (!is_alive(problem))
        return fail(error, "GLPK gave up on an earlier problem, most likely for lack of memory");
    for (size_t k = 0; k < problem->future.state_count; k++) {
        double value = incoming[k] / problem->units.column[k];

        glp_set_col_bnds(problem->glpk, (int)k + 1, GLP_FX, value, value);
    }
    if (!problem->bounds_cross && !glpk_guarded(climb, &ladder, error))
        return false;
    if (ladder.status != GLP_OPT && ladder.status != GLP_NOFEAS && ladder.status != GLP_UNBND)
        return fail(error, "GLPK could not solve an LP by any method; look for numbers of very "
                           "different sizes in the model");
    *status = ladder.status == GLP_OPT      ? LP_OPTIMAL
              : ladder.status == GLP_NOFEAS ? LP_INFEASIBLE
                                            : LP_UNBOUNDED;
    return true;
}

double glpk_problem_read(const struct glpk_problem *problem, double *values, double *reduced_costs,
                         double *duals)
{
    const struct lp_units *units = &problem->units;
    for (size_t j = 0; j < problem->lp->column_count; j++) {
        values[j] = glp_get_col_prim(problem->glpk, (int)j + 1) * units->column[j];
        reduced_costs[j] =
            glp_get_col_dual(problem->glpk, (int)j + 1) * units->objective / units->column[j];
    }
    for (size_t i = 0; i < problem->lp->row_count; i++)
        duals[i] = glp_get_row_dual(problem->glpk, (int)i + 1) * units->objective / units->row[i];
    double future_cost = 0;
    for (size_t i = 0; i < problem->future.term_count; i++)
        future_cost += problem->future.terms[i].weight *
                       glp_get_col_prim(problem->glpk, term_column(problem, i));
    return future_cost * units->objective;
}

void glpk_problem_save_basis(const struct glpk_problem *problem, unsigned char *basis)
{
    for (size_t j = 0; j < problem->lp->column_count; j++)
        *basis++ = (unsigned char)glp_get_col_stat(problem->glpk, (int)j + 1);
    for (size_t i = 0; i < problem->lp->row_count; i++)
        *basis++ = (unsigned char)glp_get_row_stat(problem->glpk, (int)i + 1);
}

void glpk_problem_load_basis(struct glpk_problem *problem, const unsigned char *basis)
{
    for (size_t j = 0; j < problem->lp->column_count; j++)
        glp_set_col_stat(problem->glpk, (int)j + 1, *basis++);
    for (size_t i = 0; i < problem->lp->row_count; i++)
        glp_set_row_stat(problem->glpk, (int)i + 1, *basis++);
}
