#include "solve/lp/dense_solver.h"

#include <math.h>
#include <string.h>

/* Of the size of the terms summed, plus some units. */
static const double RESIDUAL_TOLERANCE = 1e-10;
static const double DUAL_TOLERANCE = 1e-8;

static bool agrees(double value, double expected, double size)
{
    return fabs(value - expected) <= RESIDUAL_TOLERANCE * size;
}

static void extract_values(struct dense_solver *solver, struct stage_problem *problem)
{
    const struct dictionary *dictionary = &solver->dictionary;
    double *restrict value = solver->value;
    for (size_t slot = 0; slot < dictionary->slot_count; slot++) {
        size_t variable = dictionary->slot_variable[slot];
        value[variable] = dictionary->slot_value[slot] * solver->unit[variable];
    }
    for (size_t i = 0; i < dictionary->row_count; i++) {
        size_t variable = dictionary->row_variable[i];
        struct interval bounds = dictionary->bounds[variable];
        /* Rounding must not carry a state past its bounds into the next stage. */
        double scaled = dictionary->row_value[i];
        scaled = scaled > bounds.lower ? scaled : bounds.lower;
        scaled = scaled < bounds.upper ? scaled : bounds.upper;
        value[variable] = scaled * solver->unit[variable];
    }
    memcpy(problem->values, value, problem->lp->column_count * sizeof *value);
    problem->future_cost = value[solver->future_variable];
}

static bool rows_hold(const struct dense_solver *solver, const struct lp *lp)
{
    bool hold = true;
    for (size_t i = 0; i < lp->row_count; i++) {
        size_t variable = solver->first_row_variable + i;
        const struct lp_entry *entry = lp->entries + lp->rows[i].first;
        double sum = 0, size = 20 * solver->unit[variable];
        for (size_t k = 0; k < lp->rows[i].count; k++) {
            double term = entry[k].value * solver->value[entry[k].column];
            sum += term;
            size += fabs(term);
        }
        hold &= agrees(sum, solver->value[variable], size);
    }
    return hold;
}

static bool binding_cuts_hold(const struct dense_solver *solver)
{
    bool hold = true;
    for (size_t place = solver->free_place_count; place < solver->cut_places; place++) {
        const double *plane = dense_plane(solver, solver->places[place]);
        double sum = plane[0], size = 20 * solver->unit[solver->future_variable] + fabs(plane[0]);
        for (size_t k = 0; k < solver->state_count; k++) {
            double term = plane[k + 1] * solver->value[solver->state_count + k];
            sum += term;
            size += fabs(term);
        }
        hold &= agrees(sum, solver->value[solver->future_variable], size);
    }
    return hold;
}

/* No slot could move with profit, and none still waits far out. */
static bool slots_are_optimal(const struct dictionary *dictionary)
{
    double worst = 0, furthest = 0;
    for (size_t slot = 0; slot < dictionary->slot_count; slot++) {
        double profit = -dictionary->steering_cost[slot] * dictionary->freedom[slot];
        double distance = fabs(dictionary->slot_value[slot]);
        worst = worst > profit ? worst : profit;
        furthest = furthest > distance ? furthest : distance;
    }
    bool optimal = worst <= DUAL_TOLERANCE;
    if (furthest < FAR_BOUND && !dictionary->unbound_slots)
        return optimal;
    for (size_t slot = 0; slot < dictionary->slot_count; slot++) {
        struct interval bounds = dictionary->bounds[dictionary->slot_variable[slot]];
        double value = dictionary->slot_value[slot];
        if (value != bounds.lower && value != bounds.upper)
            optimal &= value == 0 && fabs(dictionary->steering_cost[slot]) <= DUAL_TOLERANCE;
    }
    return optimal;
}

/* Recomputes the reduced costs from the duals and the LP, and compares the dictionary's. */
static bool duals_hold(struct dense_solver *solver, struct stage_problem *problem)
{
    const struct dictionary *dictionary = &solver->dictionary;
    const struct lp *lp = problem->lp;
    double *restrict claimed = solver->value, *restrict reduced_costs = problem->reduced_costs;
    double objective_unit = solver->unit[solver->future_variable], cut_duals = 0, size = 1;
    for (size_t i = 0; i < dictionary->row_count; i++)
        claimed[dictionary->row_variable[i]] = 0;
    for (size_t slot = 0; slot < dictionary->slot_count; slot++)
        claimed[dictionary->slot_variable[slot]] = dictionary->reduced_cost[slot];

    for (size_t j = 0; j < lp->column_count; j++)
        reduced_costs[j] = lp->columns[j].cost;
    for (size_t i = 0; i < lp->row_count; i++) {
        size_t variable = solver->first_row_variable + i;
        const struct lp_entry *entry = lp->entries + lp->rows[i].first;
        double dual = claimed[variable] * objective_unit / solver->unit[variable];
        problem->duals[i] = dual;
        for (size_t k = 0; k < lp->rows[i].count; k++)
            reduced_costs[entry[k].column] -= dual * entry[k].value;
        size += fabs(claimed[variable]);
    }
    for (size_t place = solver->free_place_count; place < solver->cut_places; place++) {
        const double *plane = dense_plane(solver, solver->places[place]);
        size_t variable = solver->places[place];
        double dual = claimed[variable] * objective_unit / solver->unit[variable];
        for (size_t k = 0; k < solver->state_count; k++)
            reduced_costs[solver->state_count + k] += dual * plane[k + 1];
        cut_duals += dual;
        size += fabs(claimed[variable]);
    }

    bool hold = agrees(1 - cut_duals, claimed[solver->future_variable], 1);
    for (size_t j = 0; j < lp->column_count; j++)
        hold &= agrees(reduced_costs[j] * solver->unit[j], claimed[j] * objective_unit,
                       (size + fabs(claimed[j])) * objective_unit);
    return hold;
}

bool dense_extract_and_check(struct dense_solver *solver, struct stage_problem *problem,
                             bool basis_changed)
{
    extract_values(solver, problem);
    return rows_hold(solver, problem->lp) && binding_cuts_hold(solver) &&
           (!basis_changed ||
            (slots_are_optimal(&solver->dictionary) && duals_hold(solver, problem)));
}
