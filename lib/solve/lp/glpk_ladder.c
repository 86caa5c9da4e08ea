#include "solve/lp/glpk_ladder.h"

#include <math.h>
#include <stdbool.h>

enum rung { WARM, POLISHED, COLD_DUAL, COLD_PRIMAL, RESCALED, RATIONAL };

/* Rational arithmetic takes too long for more. */
enum { MOST_RATIONAL_ENTRIES = 20000 };

/* GLPK's status of the solution, or GLP_UNDEF if the attempt failed. */
static int attempt(glp_prob *glpk, enum rung rung)
{
    glp_smcp settings;
    glp_init_smcp(&settings);
    settings.msg_lev = GLP_MSG_OFF;
    settings.meth = rung <= COLD_DUAL ? GLP_DUALP : GLP_PRIMAL;
    settings.it_lim = 200 + 10 * (glp_get_num_rows(glpk) + glp_get_num_cols(glpk));
    if (rung <= POLISHED) {
        settings.tol_bnd = rung == WARM ? 1e-9 : 1e-10;
        settings.tol_dj = rung == WARM ? 1e-9 : 1e-14;
    }
    if (rung == RESCALED)
        glp_scale_prob(glpk, GLP_SF_AUTO);
    if (rung >= COLD_DUAL && rung <= RESCALED)
        glp_std_basis(glpk);
    int code = rung == RATIONAL ? glp_exact(glpk, &settings) : glp_simplex(glpk, &settings);
    if (rung == RATIONAL && code != 0) {
        glp_std_basis(glpk);
        code = glp_exact(glpk, &settings);
    }
    if (rung == RESCALED)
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
int glpk_climb(glp_prob *glpk, int *indices, double *coefficients)
{
    int status = GLP_UNDEF, best = COLD_PRIMAL;
    for (int rung = WARM; rung < RATIONAL; rung++) {
        status = attempt(glpk, (enum rung)rung);
        if (status == GLP_OPT && optimum_holds(glpk, indices, coefficients))
            return status;
        if (status == GLP_OPT && rung >= COLD_DUAL)
            best = rung;
    }
    if (glp_get_num_nz(glpk) <= MOST_RATIONAL_ENTRIES) {
        int exact = attempt(glpk, RATIONAL);
        /* It rounds the data first, so it may refute an LP that is only just feasible. */
        if (exact == GLP_OPT || (exact != GLP_UNDEF && status != GLP_OPT && best == COLD_PRIMAL))
            return exact;
    }
    return attempt(glpk, (enum rung)best);
}
