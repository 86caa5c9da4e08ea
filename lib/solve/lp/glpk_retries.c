#include "solve/lp/glpk_retries.h"

#include <math.h>

enum method { WARM, POLISHED, COLD_DUAL, COLD_PRIMAL, RESCALED, RATIONAL };

/* Rational arithmetic only ever finishes a small LP from a basis that is nearly right, which takes
 * milliseconds. Counts rather than a clock limit it, so that results repeat. */
enum { MOST_RATIONAL_ROWS = 100, MOST_RATIONAL_ENTRIES = 2000, MOST_RATIONAL_PIVOTS = 50 };
/* After so many, it looks at the deadline. */
enum { PIVOTS_AT_A_TIME = 1000 };

static glp_smcp settings_of(const struct glpk_problem *problem, enum method method)
{
    glp_smcp settings;
    glp_init_smcp(&settings);
    settings.msg_lev = GLP_MSG_OFF;
    settings.meth = method <= COLD_DUAL ? GLP_DUALP : GLP_PRIMAL;
    settings.it_lim = method == RATIONAL ? MOST_RATIONAL_PIVOTS : PIVOTS_AT_A_TIME;
    if (method == WARM && !problem->cautious)
        settings.r_test = GLP_RT_FLIP;
    if (method <= POLISHED) {
        settings.tol_bnd = method == WARM ? 1e-9 : 1e-10;
        settings.tol_dj = method == WARM ? 1e-9 : 1e-14;
    }
    return settings;
}

static int run_simplex(struct glpk_problem *problem, glp_smcp settings)
{
    glp_prob *glpk = problem->glpk;
    int left = 200 + 10 * (glp_get_num_rows(glpk) + glp_get_num_cols(glpk)), code = GLP_EITLIM;
    for (; code == GLP_EITLIM && left > 0 && !deadline_passed(problem->stage.deadline);
         left -= settings.it_lim) {
        settings.it_lim = left < settings.it_lim ? left : settings.it_lim;
        code = glp_simplex(glpk, &settings);
    }
    return code;
}

/* GLPK's status of the solution, or GLP_UNDEF if the attempt failed. */
static int attempt(struct glpk_problem *problem, enum method method)
{
    glp_prob *glpk = problem->glpk;
    glp_smcp settings = settings_of(problem, method);
    if (method == RESCALED)
        glp_scale_prob(glpk, GLP_SF_AUTO);
    if (method >= COLD_DUAL && method <= RESCALED)
        glp_std_basis(glpk);
    int code = method == RATIONAL ? glp_exact(glpk, &settings) : run_simplex(problem, settings);
    if (method == RESCALED)
        glp_unscale_prob(glpk);
    return code == 0 ? glp_get_status(glpk) : GLP_UNDEF;
}

/* What the objective would gain for each unit by which a non-basic variable left its bound. */
static double missed_gain(int status, double dual)
{
    return status == GLP_NL ? -dual : status == GLP_NU ? dual : status == GLP_NF ? fabs(dual) : 0;
}

static bool is_within(double value, double lower, double upper, double size)
{
    double tolerance = 2e-8 + 1e-11 * size;
    return value >= lower - tolerance && value <= upper + tolerance;
}

/* GLPK's tolerances pay no heed to a row's size: beside a cut with the slope of a penalty, a dual
 * that it takes for 0 may be worth a lot. */
static bool row_holds(glp_prob *glpk, int row, int *indices, double *coefficients)
{
    int status = glp_get_row_stat(glpk, row),
        length = glp_get_mat_row(glpk, row, indices, coefficients);
    double sum = 0, size = 0, steepest = 1;
    for (int k = 1; k <= length; k++) {
        double term = coefficients[k] * glp_get_col_prim(glpk, indices[k]);
        sum += term;
        size += fabs(term);
        steepest = fmax(steepest, fabs(coefficients[k]));
    }
    double lower = glp_get_row_lb(glpk, row), upper = glp_get_row_ub(glpk, row);
    return is_within(sum, status == GLP_NU ? upper : lower, status == GLP_NL ? lower : upper,
                     size + 1e-3 * steepest) &&
           missed_gain(status, glp_get_row_dual(glpk, row)) * steepest <= 2e-7;
}

static bool optimum_holds(glp_prob *glpk, int *indices, double *coefficients)
{
    for (int column = glp_get_num_cols(glpk); column > 0; column--) {
        double value = glp_get_col_prim(glpk, column);
        if (!is_within(value, glp_get_col_lb(glpk, column), glp_get_col_ub(glpk, column),
                       fabs(value)) ||
            missed_gain(glp_get_col_stat(glpk, column), glp_get_col_dual(glpk, column)) > 2e-7)
            return false;
    }
    /* The many cuts that are far from binding need no sum. */
    for (int row = glp_get_num_rows(glpk); row > 0; row--) {
        double value = glp_get_row_prim(glpk, row), margin = 1e-3 * (1 + fabs(value));
        bool slack = value - margin > glp_get_row_lb(glpk, row) &&
                     value + margin < glp_get_row_ub(glpk, row);
        if (!slack && !row_holds(glpk, row, indices, coefficients))
            return false;
    }
    return true;
}

/* Rounding yields false verdicts of infeasibility too, so those are believed only from rational
 * arithmetic. An LP too large for that gets the answer of the plainest method that has one. */
int glpk_solve_surely(struct glpk_problem *problem, bool doubts_unbounded)
{
    glp_prob *glpk = problem->glpk;
    int status = GLP_UNDEF;
    enum method best = COLD_PRIMAL;
    for (enum method method = WARM; method < RATIONAL; method++) {
        status = attempt(problem, method);
        if (status == GLP_OPT && optimum_holds(glpk, problem->indices, problem->coefficients))
            return status;
        if (status == GLP_UNBND && !doubts_unbounded)
            return status;
        if (deadline_passed(problem->stage.deadline))
            return GLP_UNDEF;
        if (status == GLP_OPT && method >= COLD_DUAL)
            best = method;
    }
    if (glp_get_num_rows(glpk) <= MOST_RATIONAL_ROWS &&
        glp_get_num_nz(glpk) <= MOST_RATIONAL_ENTRIES) {
        int exact = attempt(problem, RATIONAL);
        /* It rounds the data first, so it may refute an LP that is only just feasible. */
        if (exact == GLP_OPT || (exact != GLP_UNDEF && status != GLP_OPT && best == COLD_PRIMAL))
            return exact;
    }
    return attempt(problem, best);
}
