/* The state of the dense solver: a revised dual simplex method with bounded variables, on the
 * inverse of lp/inverse.h. Its parts are dense_load.c (the LP and its cuts), dense_basis.c (values
 * and prices from the basis), dense_pivot.c (one step), dense_check.c and dense_solver.c (the
 * loop).
 *
 * Its variables are, in order: the LP's columns, the future cost, and a slack for each constraint,
 * which equals that constraint's sum and carries its bounds. The constraints are the LP's rows, and
 * then places for the few cuts that bind. Other cuts stay in their pool, which is scanned for the
 * most violated. All is in the units of lp/scaling.h. */
#ifndef SUNKEEP_SOLVE_LP_DENSE_SOLVER_H
#define SUNKEEP_SOLVE_LP_DENSE_SOLVER_H

#include "solve/lp/back_end.h"
#include "solve/lp/inverse.h"
#include "solve/lp/scaling.h"

#define NOT_BASIC UINT32_MAX
#define FEASIBILITY_TOLERANCE 1e-9
#define DUAL_TOLERANCE 1e-8
/* A step this long, as from a bound that stands for "no limit", leaves large rounding errors. */
#define LONG_STEP 1e4

enum { MERIT_BLOCK = 64 };

struct candidate {
    double merit;
    size_t index;
};

/* Line k has the items from start[k] up to start[k + 1]. */
struct sparse_lines {
    uint32_t *start, *index;
    double *value;
};

struct dense_solver {
    size_t state_count, row_count, cut_places;
    size_t future_variable, first_slack, first_cut, variable_count; /* the last in whole vectors */
    size_t entry_capacity;
    struct lp_units units;
    struct sparse_lines by_row, by_column;
    double *cuts; /* by place: the coefficients of the outgoing state, then the future cost's;
                   * 0 in a free place below places_in_use */
    bool *place_taken;
    size_t places_in_use; /* none from here on is taken */

    /* By variable. */
    double *lower, *upper, *cost, *value, *reduced_cost;
    double
        *steering_cost; /* the reduced costs with the lean of lp/tie_break.h: these choose pivots */
    double *freedom;    /* how a non-basic one may move: +1 up, -1 down, or else 0 */
    double *pivot_row;
    uint32_t *position; /* in the basis, or NOT_BASIC */

    /* Non-basic variables that may stand at no bound. One that its cost drives towards a missing
     * bound waits some way out; one that has neither bounds nor cost rests, and may move either
     * way. */
    uint32_t *loose;
    size_t loose_count;
    double reach; /* how much further out they now wait than at first */

    struct inverse inverse;
    uint32_t *basic;      /* by position */
    double *pivot_column; /* by position */
    double *pending; /* by constraint: what moves of non-basic variables have added to its sum */
    double *merits;  /* by variable, in the ratio test */
    struct candidate *block_best; /* of each MERIT_BLOCK of those */

    enum { BASIS_NONE, BASIS_STALE_INVERSE, BASIS_STALE_PRICES, BASIS_READY } basis;
    bool has_cuts, cuts_are_stale, duals_are_known, needs_refining;
    size_t epoch, pivots;
};

static inline double *dense_cut(const struct dense_solver *solver, size_t place)
{
    return solver->cuts + place * (solver->state_count + 1);
}

/* dense_load.c */
/* Adds a cut of either kind, which the solution misses by `shortfall`, as the basis's last row. */
bool dense_add_cut(struct dense_solver *solver, const double *plane, enum cut_kind kind,
                   double shortfall);
/* Takes out the cut whose slack is basic there. */
void dense_drop_cut(struct dense_solver *solver, size_t position);
/* Starts again from the basis of all slacks, without cuts. */
void dense_reset_basis(struct dense_solver *solver);

/* dense_basis.c */
/* sums = weights x the constraints' matrix, by variable. */
void dense_combine_rows(const struct dense_solver *solver, const double *weights, double *sums);
/* Sets pivot_column to the inverse times the variable's column. */
void dense_solve_column(struct dense_solver *solver, size_t variable);
/* Moves a non-basic variable. The basic ones follow at the next dense_follow. */
void dense_move(struct dense_solver *solver, size_t variable, double value);
void dense_follow(struct dense_solver *solver);
/* Up to rounding. */
bool dense_constraints_hold(const struct dense_solver *solver);
/* Makes them hold again, whatever has moved. */
void dense_refine(struct dense_solver *solver);
/* Makes every slack basic; the columns must be non-basic already. */
void dense_use_slack_basis(struct dense_solver *solver);
/* Swaps the variable, whose column is solved for, into the basis. */
void dense_exchange(struct dense_solver *solver, size_t position, size_t variable);
/* Computes the inverse afresh. False if that leaves out the future cost. */
bool dense_reinvert(struct dense_solver *solver);
/* Computes the reduced costs afresh. */
void dense_price(struct dense_solver *solver, const struct lp *lp);

/* dense_pivot.c */
/* Puts each non-basic variable at the bound that its cost favours, or makes it loose, so that the
 * basis is dual feasible. False if some bounds cross. */
bool dense_place_all(struct dense_solver *solver);
/* Calls back the loose variables that no cost holds out, or else sends all further out. False if
 * there was nothing to do. */
bool dense_settle_loose(struct dense_solver *solver);
/* The position that is furthest outside its bounds, by steepest edge; or NOT_BASIC. */
size_t dense_choose_row(const struct dense_solver *solver);
/* One step, which moves that variable to its violated bound. False if none can take its place;
 * pivot_row then says why. */
bool dense_pivot(struct dense_solver *solver, size_t position);

/* dense_check.c: these go by the LP's own numbers, and do not trust the inverse. */
bool dense_proves_infeasible(const struct dense_solver *solver);
bool dense_duals_hold(struct dense_solver *solver, struct stage_problem *problem);
void dense_extract_values(const struct dense_solver *solver, struct stage_problem *problem);

#endif
