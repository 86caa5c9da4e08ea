/* The dense solver's loop: from the last basis if it can, with cuts added as they are violated. */
#include "solve/lp/dense_solver.h"

#include <math.h>

enum {
    PIVOTS_BEFORE_REINVERSION = 2000, /* rounding errors add up */
    PIVOTS_BETWEEN_GLANCES = 256,     /* at the clock */
};
/* Where loose variables still want to go further, the LP is most likely unbounded. */
static const double FURTHEST_REACH = 1e9;

static void start_cold(struct dense_solver *solver, struct stage_problem *problem,
                       const double *incoming)
{
    size_t future = solver->future_variable;
    dense_reset_basis(solver);
    solver->cuts_are_stale = false;
    solver->lower[future] = solver->has_cuts ? -INFINITY : 0;
    solver->upper[future] = solver->has_cuts ? INFINITY : 0;
    if (!solver->has_cuts)
        return;
    /* The future cost has no bound of its own. It enters on the cut that is highest if the state
     * stays as it is, and never leaves. */
    future_support(&problem->future, incoming, problem->plane);
    dense_add_cut(solver, problem->plane, OPTIMALITY_CUT, 0);
    dense_solve_column(solver, future);
    dense_exchange(solver, solver->inverse.count - 1, future);
}

/* Without their bounds, the cuts in the basis give way to new ones. */
static void retire_cuts(struct dense_solver *solver)
{
    for (size_t place = 0; place < solver->places_in_use; place++)
        if (solver->place_taken[place])
            solver->lower[solver->first_cut + place] = -INFINITY;
    solver->cuts_are_stale = false;
    if (solver->basis == BASIS_READY)
        solver->basis = BASIS_STALE_PRICES;
}

/* Makes the basis dual feasible at the incoming state. False if bounds cross. */
static bool prepare(struct dense_solver *solver, struct stage_problem *problem,
                    const double *incoming)
{
    if (solver->cuts_are_stale)
        retire_cuts(solver);
    if (solver->basis == BASIS_NONE ||
        (solver->basis == BASIS_STALE_INVERSE && !dense_reinvert(solver)))
        start_cold(solver, problem, incoming);
    for (size_t k = 0; k < solver->state_count; k++) {
        solver->lower[k] = solver->upper[k] = incoming[k] / solver->units.column[k];
        dense_move(solver, k, solver->lower[k]);
    }
    solver->reach = 1;
    if (solver->basis == BASIS_READY) {
        dense_follow(solver);
        return true;
    }
    dense_price(solver, problem->lp);
    if (!dense_place_all(solver))
        return false;
    dense_refine(solver);
    solver->basis = BASIS_READY;
    return true;
}

/* The position of the most violated cut, once added; or NOT_BASIC. */
static size_t add_violated_cut(struct dense_solver *solver, struct stage_problem *problem)
{
    size_t states = solver->state_count;
    double *outgoing = problem->values + states;
    for (size_t k = 0; k < states; k++)
        outgoing[k] = solver->value[states + k] * solver->units.column[states + k];
    double future_cost = solver->value[solver->future_variable] * solver->units.objective;
    enum cut_kind kind;
    double shortfall = find_violated_cut(problem, &solver->units, outgoing, future_cost,
                                         2 * FEASIBILITY_TOLERANCE, &kind);
    if (shortfall == 0)
        return NOT_BASIC;
    if (!dense_add_cut(solver, problem->plane, kind, shortfall))
        solver->basis = BASIS_NONE;
    return solver->inverse.count - 1;
}

/* False if it cannot tell how the LP ends. */
static bool run_dual_simplex(struct dense_solver *solver, struct stage_problem *problem,
                             enum lp_status *status)
{
    size_t cycling_after = 200 + 50 * (solver->row_count + solver->cut_places);
    for (size_t step = 1; step < cycling_after && solver->reach < FURTHEST_REACH; step++) {
        *status = LP_STOPPED;
        if (step % PIVOTS_BETWEEN_GLANCES == 0 && deadline_passed(problem->deadline))
            return true;
        if (solver->needs_refining)
            dense_refine(solver);
        size_t position = dense_choose_row(solver);
        if (position == NOT_BASIC)
            position = add_violated_cut(solver, problem);
        if (solver->basis != BASIS_READY)
            return false;
        if (position != NOT_BASIC && dense_pivot(solver, position))
            continue;
        *status = position == NOT_BASIC ? LP_OPTIMAL : LP_INFEASIBLE;
        bool proven = position != NOT_BASIC && dense_proves_infeasible(solver);
        if (position != NOT_BASIC && solver->basic[position] >= solver->first_cut)
            dense_drop_cut(solver, position);
        if (proven || !dense_settle_loose(solver))
            return proven || position == NOT_BASIC;
    }
    return false;
}

static bool solve_from_basis(struct dense_solver *solver, struct stage_problem *problem,
                             const double *incoming, enum lp_status *status)
{
    if (!prepare(solver, problem, incoming) || !run_dual_simplex(solver, problem, status))
        return false;
    if (*status != LP_OPTIMAL)
        return true;
    /* While the basis stays, so do the duals. */
    solver->duals_are_known = solver->duals_are_known || dense_duals_hold(solver, problem);
    dense_extract_values(solver, problem);
    return solver->duals_are_known && dense_constraints_hold(solver);
}

bool dense_solver_solve(struct dense_solver *solver, struct stage_problem *problem,
                        const double *incoming, enum lp_status *status)
{
    size_t epoch = future_epoch(&problem->future);
    bool has_cuts = stage_has_future_cost(problem);
    solver->cuts_are_stale |= epoch != solver->epoch;
    if (has_cuts != solver->has_cuts)
        solver->basis = BASIS_NONE;
    if (solver->pivots > PIVOTS_BEFORE_REINVERSION && solver->basis != BASIS_NONE)
        solver->basis = BASIS_STALE_INVERSE;
    solver->epoch = epoch;
    solver->has_cuts = has_cuts;
    /* First as it stands, then with a fresh inverse, then from nothing. */
    for (int attempt = 0; attempt < 3; attempt++) {
        if (solve_from_basis(solver, problem, incoming, status))
            return true;
        solver->basis =
            attempt == 0 && solver->basis != BASIS_NONE ? BASIS_STALE_INVERSE : BASIS_NONE;
    }
    return false;
}

void dense_solver_forget_duals(struct dense_solver *solver)
{
    solver->duals_are_known = false;
}
