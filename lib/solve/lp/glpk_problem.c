#include "solve/lp/glpk_problem.h"

#include "common/memory.h"
#include "solve/lp/glpk_retries.h"
#include "solve/lp/glpk_session.h"
#include "solve/lp/tie_break.h"

#include <math.h>
#include <stdlib.h>

/* Smaller scaled cut coefficients make GLPK call feasible LPs infeasible. */
static const double LEAST_CUT_COEFFICIENT = 1e-9;
static const double CUT_TOLERANCE = 2e-9;

static int bound_type(struct glpk_problem *problem, double lower, double upper)
{
    if (isinf(lower))
        return isinf(upper) ? GLP_FR : GLP_UP;
    if (isinf(upper))
        return GLP_LO;
    problem->bounds_cross |= lower - upper > 1e-9 * (1 + fabs(lower));
    return lower < upper ? GLP_DB : GLP_FX;
}

void glpk_problem_set_bounds(struct glpk_problem *problem, size_t column, double lower,
                             double upper)
{
    lower /= problem->units.column[column];
    upper /= problem->units.column[column];
    glp_set_col_bnds(problem->glpk, (int)column + 1, bound_type(problem, lower, upper), lower,
                     upper);
}

static double scaled_cost(const struct glpk_problem *problem, size_t column)
{
    return problem->stage.lp->columns[column].cost * problem->units.column[column] /
           problem->units.objective;
}

static void load_bounds_and_costs(void *context)
{
    struct glpk_problem *problem = context;
    const struct lp *lp = problem->stage.lp;
    problem->bounds_cross = false;
    for (size_t j = 0; j < lp->column_count; j++) {
        if (j >= problem->stage.future.state_count)
            glpk_problem_set_bounds(problem, j, lp->columns[j].lower, lp->columns[j].upper);
        glp_set_obj_coef(problem->glpk, (int)j + 1, scaled_cost(problem, j));
    }
    for (size_t i = 0; i < lp->row_count; i++) {
        double unit = problem->units.row[i];
        double lower = lp->rows[i].lower / unit, upper = lp->rows[i].upper / unit;
        glp_set_row_bnds(problem->glpk, (int)i + 1, bound_type(problem, lower, upper), lower,
                         upper);
    }
}

static void load_matrix(void *context)
{
    struct glpk_problem *problem = context;
    const struct lp *lp = problem->stage.lp;
    for (size_t i = 0; i < lp->row_count; i++) {
        const struct lp_row *row = &lp->rows[i];
        for (size_t k = 0; k < row->count; k++) {
            const struct lp_entry *entry = &lp->entries[row->first + k];
            problem->indices[k + 1] = (int)entry->column + 1;
            problem->coefficients[k + 1] =
                entry->value * problem->units.column[entry->column] / problem->units.row[i];
        }
        glp_set_mat_row(problem->glpk, (int)i + 1, (int)row->count, problem->indices,
                        problem->coefficients);
    }
}

/* It follows the LP's columns, and is fixed at 0 until there is a cut. */
static int future_column(const struct glpk_problem *problem)
{
    return (int)problem->stage.lp->column_count + 1;
}

static void load(void *context)
{
    struct glpk_problem *problem = context;
    problem->glpk = glp_create_prob();
    problem->generation = glpk_generation();
    glp_add_cols(problem->glpk, future_column(problem));
    glp_set_obj_coef(problem->glpk, future_column(problem), 1);
    if (problem->stage.lp->row_count)
        glp_add_rows(problem->glpk, (int)problem->stage.lp->row_count);
    load_bounds_and_costs(problem);
    load_matrix(problem);
}

struct glpk_problem *glpk_problem_create(const struct lp *lp, struct future future,
                                         struct error *error)
{
    size_t columns = lp->column_count, states = future.state_count;
    size_t numbers = 2 * columns + lp->row_count + 2 * states + 4;
    struct glpk_problem *problem = allocate(
        1, sizeof *problem + numbers * sizeof(double) + (columns + 3) * sizeof(int), error);
    if (!problem)
        return NULL;
    double *room = (void *)(problem + 1);
    problem->stage =
        (struct stage_problem){.lp = lp, .future = future, .values = room, .plane = room + states};
    problem->units.column = problem->stage.plane + states + 1;
    problem->units.row = problem->units.column + columns;
    problem->coefficients = problem->units.row + lp->row_count;
    problem->indices = (void *)(room + numbers);
    lp_choose_units(lp, &problem->units);
    if (glpk_guarded(load, problem, error))
        return problem;
    free(problem);
    return NULL;
}

bool glpk_problem_is_alive(const struct glpk_problem *problem)
{
    return problem->generation == glpk_generation();
}

void glpk_problem_free(struct glpk_problem *problem)
{
    if (problem && glpk_problem_is_alive(problem))
        glp_delete_prob(problem->glpk);
    free(problem);
}

bool glpk_problem_reload(struct glpk_problem *problem, const struct lp *lp, struct error *error)
{
    bool same_matrix = lp_same_matrix(problem->stage.lp, lp, 0);
    problem->stage.lp = lp;
    return glpk_guarded(load_bounds_and_costs, problem, error) &&
           (same_matrix || glpk_guarded(load_matrix, problem, error));
}

static bool row_is(const struct glpk_problem *problem, int row, int length)
{
    int *indices = problem->indices + length;
    double *coefficients = problem->coefficients + length;
    int matches = 0, count = glp_get_mat_row(problem->glpk, row, indices, coefficients);
    for (int i = 1; i <= count; i++)
        for (int k = 1; k <= length; k++)
            matches +=
                indices[i] == problem->indices[k] && coefficients[i] == problem->coefficients[k];
    return count == length && matches == length;
}

/* GLPK leaves a row violated within its own tolerance, which may be wider than ours. */
static bool has_row(const struct glpk_problem *problem, double intercept, int length)
{
    for (int row = glp_get_num_rows(problem->glpk); row > (int)problem->stage.lp->row_count; row--)
        if (glp_get_row_lb(problem->glpk, row) == intercept && row_is(problem, row, length))
            return true;
    return false;
}

static bool add_cut_row(struct glpk_problem *problem, enum cut_kind kind, bool unless_known)
{
    const double *plane = problem->stage.plane;
    size_t states = problem->stage.future.state_count;
    double unit = kind == OPTIMALITY_CUT ? problem->units.objective
                                         : lp_cut_unit(&problem->units, states, plane, kind);
    int length = kind == OPTIMALITY_CUT;
    problem->indices[1] = future_column(problem);
    problem->coefficients[1] = 1;
    for (size_t k = 0; k < states; k++) {
        double slope = plane[k + 1] * problem->units.column[states + k] / unit;
        if (fabs(slope) >= LEAST_CUT_COEFFICIENT) {
            problem->indices[++length] = (int)(states + k) + 1;
            problem->coefficients[length] = -slope;
        }
    }
    if (unless_known && has_row(problem, plane[0] / unit, length))
        return false;
    int row = glp_add_rows(problem->glpk, 1);
    glp_set_mat_row(problem->glpk, row, length, problem->indices, problem->coefficients);
    glp_set_row_bnds(problem->glpk, row, GLP_LO, plane[0] / unit, 0);
    return true;
}

static double value_of(const struct glpk_problem *problem, size_t column)
{
    return glp_get_col_prim(problem->glpk, (int)column + 1) * problem->units.column[column];
}

static double future_cost_of(const struct glpk_problem *problem)
{
    return glp_get_col_prim(problem->glpk, future_column(problem)) * problem->units.objective;
}

bool glpk_problem_add_violated_cut(struct glpk_problem *problem)
{
    size_t states = problem->stage.future.state_count;
    enum cut_kind kind;
    for (size_t k = 0; k < states; k++)
        problem->stage.values[k] = value_of(problem, states + k);
    return find_violated_cut(&problem->stage, &problem->units, problem->stage.values,
                             future_cost_of(problem), CUT_TOLERANCE, &kind) > 0 &&
           add_cut_row(problem, kind, true);
}

static void add_first_cut(struct glpk_problem *problem)
{
    if (glp_get_col_type(problem->glpk, future_column(problem)) == GLP_FR ||
        !stage_has_future_cost(&problem->stage))
        return;
    glp_set_col_bnds(problem->glpk, future_column(problem), GLP_FR, 0, 0);
    future_support(&problem->stage.future, problem->stage.values, problem->stage.plane);
    add_cut_row(problem, OPTIMALITY_CUT, false);
}

/* The time of a solve follows the number of rows. */
static void drop_slack_cuts(struct glpk_problem *problem)
{
    int first = (int)problem->stage.lp->row_count + 1, last = glp_get_num_rows(problem->glpk);
    int count = 0, room = (int)problem->stage.lp->column_count;
    if (last - first < 50 + 3 * (int)problem->stage.future.state_count)
        return;
    for (int row = first; row < last && count < room; row++)
        if (glp_get_row_stat(problem->glpk, row) == GLP_BS)
            problem->indices[++count] = row;
    if (count > 0)
        glp_del_rows(problem->glpk, count, problem->indices);
}

void glpk_problem_lean(struct glpk_problem *problem, bool on)
{
    /* GLPK's tolerance on reduced costs is coarser than the dense solver's. */
    enum { EMPHASIS = 10 };
    size_t states = problem->stage.future.state_count;
    problem->leans = on;
    bool has_cuts = stage_has_future_cost(&problem->stage);
    for (size_t k = 0, j = states; k < states && glpk_problem_is_alive(problem); k++, j++) {
        double lean =
            problem->units.lean * tie_break_cost(&problem->stage.lp->columns[j], k, has_cuts);
        glp_set_obj_coef(problem->glpk, (int)j + 1,
                         scaled_cost(problem, j) + (on ? EMPHASIS * lean : 0));
    }
}

static int solve_with_cuts(struct glpk_problem *problem, bool doubts_unbounded)
{
    for (;;) {
        int status = glpk_solve_surely(problem, doubts_unbounded);
        if ((status != GLP_OPT && status != GLP_UNBND) || !glpk_problem_add_violated_cut(problem))
            return status;
    }
}

/* Gives the outgoing state's missing bounds that many units, or with INFINITY takes them away. */
static void box_outgoing(struct glpk_problem *problem, double reach)
{
    size_t states = problem->stage.future.state_count;
    for (size_t j = states; j < 2 * states; j++) {
        struct lp_column column = problem->stage.lp->columns[j];
        double far = reach * problem->units.column[j];
        if (isinf(column.lower) || isinf(column.upper))
            glpk_problem_set_bounds(
                problem, j, isinf(column.lower) ? fmin(column.upper, 0) - far : column.lower,
                isinf(column.upper) ? fmax(column.lower, 0) + far : column.upper);
    }
}

struct attempt {
    struct glpk_problem *problem;
    const double *incoming;
    int status;
};

static void solve(void *context)
{
    static const double REACHES[] = {1e5, 1e10};
    struct attempt *attempt = context;
    struct glpk_problem *problem = attempt->problem;
    for (size_t k = 0; attempt->incoming && k < problem->stage.future.state_count; k++)
        glpk_problem_set_bounds(problem, k, attempt->incoming[k], attempt->incoming[k]);
    drop_slack_cuts(problem);
    add_first_cut(problem);
    attempt->status = solve_with_cuts(problem, false);
    /* The cuts that would bound the LP may not be in yet: a solve within a box finds them. */
    for (size_t i = 0; i < COUNT_OF(REACHES) && attempt->status == GLP_UNBND &&
                       problem->stage.future.term_count > 0;
         i++) {
        box_outgoing(problem, REACHES[i]);
        solve_with_cuts(problem, false);
        box_outgoing(problem, INFINITY);
        attempt->status = solve_with_cuts(problem, false);
    }
    if (attempt->status == GLP_UNBND && !problem->leans)
        attempt->status = solve_with_cuts(problem, true);
}

bool glpk_problem_solve(struct glpk_problem *problem, const double *incoming,
                        enum lp_status *status, struct error *error)
{
    struct attempt attempt = {problem, incoming, GLP_NOFEAS};
    if (!glpk_problem_is_alive(problem))
        return fail(error, "GLPK gave up on an earlier problem, most likely for lack of memory");
    if (!problem->bounds_cross && !glpk_guarded(solve, &attempt, error))
        return false;
    *status = attempt.status == GLP_OPT      ? LP_OPTIMAL
              : attempt.status == GLP_NOFEAS ? LP_INFEASIBLE
              : attempt.status == GLP_UNBND  ? LP_UNBOUNDED
                                             : LP_STOPPED;
    return *status != LP_STOPPED || deadline_passed(problem->stage.deadline) ||
           fail(error, "GLPK could not solve an LP by any method; look for numbers of very "
                       "different sizes in the model");
}

bool glpk_problem_decide(struct glpk_problem *problem, const double *incoming,
                         enum lp_status *status, struct error *error)
{
    *status = LP_OPTIMAL;
    glpk_problem_lean(problem, true);
    bool solved =
        !problem->stage.future.state_count || glpk_problem_solve(problem, incoming, status, error);
    glpk_problem_lean(problem, false);
    /* The second solve starts from the first one's vertex, and stays there if that is optimal. */
    return solved &&
           (*status == LP_INFEASIBLE || glpk_problem_solve(problem, incoming, status, error));
}

double glpk_problem_read(const struct glpk_problem *problem, double *values, double *reduced_costs,
                         double *duals)
{
    const struct lp_units *units = &problem->units;
    for (size_t j = 0; j < problem->stage.lp->column_count; j++) {
        bool is_fixed = glp_get_col_type(problem->glpk, (int)j + 1) == GLP_FX;
        values[j] = is_fixed ? glp_get_col_lb(problem->glpk, (int)j + 1) * units->column[j]
                             : value_of(problem, j);
        reduced_costs[j] =
            glp_get_col_dual(problem->glpk, (int)j + 1) * units->objective / units->column[j];
    }
    for (size_t i = 0; i < problem->stage.lp->row_count; i++)
        duals[i] = glp_get_row_dual(problem->glpk, (int)i + 1) * units->objective / units->row[i];
    return future_cost_of(problem);
}

void glpk_problem_save_basis(const struct glpk_problem *problem, unsigned char *basis)
{
    for (size_t j = 0; j < problem->stage.lp->column_count; j++)
        *basis++ = (unsigned char)glp_get_col_stat(problem->glpk, (int)j + 1);
    for (size_t i = 0; i < problem->stage.lp->row_count; i++)
        *basis++ = (unsigned char)glp_get_row_stat(problem->glpk, (int)i + 1);
}

void glpk_problem_load_basis(struct glpk_problem *problem, const unsigned char *basis)
{
    for (size_t j = 0; j < problem->stage.lp->column_count; j++)
        glp_set_col_stat(problem->glpk, (int)j + 1, *basis++);
    for (size_t i = 0; i < problem->stage.lp->row_count; i++)
        glp_set_row_stat(problem->glpk, (int)i + 1, *basis++);
}
