/* The dense solver's answers, measured against the LP itself. */
#include "solve/lp/dense_solver.h"

#include <math.h>

/* Of the size of the prices. */
static const double PRICE_TOLERANCE = 1e-10;

/* The pivot row is a sum of constraints, so it is 0 at any solution. Can the bounds allow that? */
bool dense_proves_infeasible(const struct dense_solver *solver)
{
    static const double RESIDUE = 1e-12, MARGIN = 1e-6;
    double least = 0, most = 0, size = 1, steepest = 1;
    for (size_t j = 0; j < solver->first_cut + solver->places_in_use; j++) {
        double factor = solver->pivot_row[j];
        if (fabs(factor) <= RESIDUE)
            continue;
        least += factor * (factor > 0 ? solver->lower[j] : solver->upper[j]);
        most += factor * (factor > 0 ? solver->upper[j] : solver->lower[j]);
        size += fabs(factor * solver->value[j]);
        steepest = fmax(steepest, fabs(factor));
    }
    return fmax(least, -most) > MARGIN * steepest + 1e-9 * size;
}

/* No variable could move with profit. */
static bool is_dual_feasible(const struct dense_solver *solver)
{
    double worst = 0;
    for (size_t j = 0; j < solver->variable_count; j++) {
        double profit = -solver->steering_cost[j] * solver->freedom[j];
        worst = worst > profit ? worst : profit;
    }
    for (size_t k = 0; k < solver->loose_count; k++)
        worst = fmax(worst, fabs(solver->steering_cost[solver->loose[k]]));
    return worst <= DUAL_TOLERANCE;
}

/* Recomputes the reduced costs from the duals, and compares those that the pivots have kept. */
bool dense_duals_hold(struct dense_solver *solver, struct stage_problem *problem)
{
    const struct lp_units *units = &solver->units;
    double *claimed = solver->reduced_cost, *duals = claimed + solver->first_slack, size = 1;
    for (size_t i = 0; i < solver->inverse.count; i++)
        claimed[solver->basic[i]] = 0;
    for (size_t place = 0; place < solver->places_in_use; place++)
        duals[solver->row_count + place] *= solver->place_taken[place];
    for (size_t i = 0; i < solver->row_count + solver->places_in_use; i++)
        size += fabs(duals[i]);
    dense_combine_rows(solver, duals, solver->pivot_row);
    bool hold = is_dual_feasible(solver);
    for (size_t j = 0; j <= solver->future_variable; j++)
        hold &= fabs(solver->cost[j] - solver->pivot_row[j] - claimed[j]) <=
                PRICE_TOLERANCE * (j < solver->future_variable ? size + fabs(claimed[j]) : 1);
    for (size_t k = 0; k < solver->state_count; k++)
        problem->reduced_costs[k] =
            (solver->cost[k] - solver->pivot_row[k]) * units->objective / units->column[k];
    for (size_t i = 0; i < solver->row_count; i++)
        problem->duals[i] = duals[i] * units->objective / units->row[i];
    return hold;
}

void dense_extract_values(const struct dense_solver *solver, struct stage_problem *problem)
{
    for (size_t j = 0; j < solver->future_variable; j++) {
        /* Rounding must not carry a state past its bounds into the next stage. */
        double value = solver->value[j];
        value = value > solver->lower[j] ? value : solver->lower[j];
        value = value < solver->upper[j] ? value : solver->upper[j];
        problem->values[j] = value * solver->units.column[j];
    }
    problem->future_cost = solver->value[solver->future_variable] * solver->units.objective;
}
