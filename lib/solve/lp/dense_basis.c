/* What follows from the dense solver's basis: the values of the basic variables, and the prices. */
#include "solve/lp/dense_solver.h"

#include "solve/lp/tie_break.h"

#include <math.h>
#include <string.h>

/* Of the size of the terms summed, plus some units. */
static const double RESIDUAL_TOLERANCE = 1e-10;
static const double LEAST_REINVERSION_PIVOT = 1e-9;

void dense_combine_rows(const struct dense_solver *solver, const double *weights,
                        double *restrict sums)
{
    const struct sparse_lines rows = solver->by_row;
    size_t states = solver->state_count;
    memset(sums, 0, solver->variable_count * sizeof *sums);
    for (size_t i = 0; i < solver->row_count; i++) {
        double weight = weights[i];
        if (weight == 0)
            continue;
        for (size_t k = rows.start[i], end = rows.start[i + 1]; k < end; k++)
            sums[rows.index[k]] += weight * rows.value[k];
        sums[solver->first_slack + i] = -weight;
    }
    for (size_t place = 0; place < solver->places_in_use; place++) {
        double weight = weights[solver->row_count + place];
        const double *cut = dense_cut(solver, place);
        for (size_t k = 0; k < states; k++)
            sums[states + k] += weight * cut[k];
        sums[solver->future_variable] += weight * cut[states];
        sums[solver->first_cut + place] = -weight;
    }
}

static void add_column(struct dense_solver *solver, size_t variable, double factor)
{
    const struct sparse_lines columns = solver->by_column;
    size_t states = solver->state_count;
    if (variable >= solver->first_slack) {
        solver->pending[variable - solver->first_slack] -= factor;
        return;
    }
    for (size_t k = columns.start[variable]; k < columns.start[variable + 1]; k++)
        solver->pending[columns.index[k]] += factor * columns.value[k];
    if (variable - states >= states && variable != solver->future_variable)
        return;
    size_t k = variable == solver->future_variable ? states : variable - states;
    for (size_t place = 0; place < solver->places_in_use; place++)
        solver->pending[solver->row_count + place] += factor * dense_cut(solver, place)[k];
}

void dense_solve_column(struct dense_solver *solver, size_t variable)
{
    add_column(solver, variable, 1);
    inverse_apply(&solver->inverse, solver->pending, solver->pivot_column);
}

void dense_move(struct dense_solver *solver, size_t variable, double value)
{
    double step = value - solver->value[variable];
    if (step != 0)
        add_column(solver, variable, step);
    solver->value[variable] = value;
    solver->needs_refining |= fabs(step) >= LONG_STEP;
}

void dense_follow(struct dense_solver *solver)
{
    inverse_apply(&solver->inverse, solver->pending, solver->pivot_column);
    for (size_t i = 0; i < solver->inverse.count; i++)
        solver->value[solver->basic[i]] -= solver->pivot_column[i];
}

struct residual {
    double sum, size;
};

static void add_term(struct residual *residual, double term)
{
    residual->sum += term;
    residual->size += fabs(term);
}

static struct residual residual_of(const struct dense_solver *solver, size_t constraint)
{
    const struct sparse_lines rows = solver->by_row;
    const double *value = solver->value;
    size_t states = solver->state_count;
    struct residual residual = {-value[solver->first_slack + constraint], 20};
    if (constraint < solver->row_count) {
        for (size_t k = rows.start[constraint]; k < rows.start[constraint + 1]; k++)
            add_term(&residual, rows.value[k] * value[rows.index[k]]);
    } else {
        const double *cut = dense_cut(solver, constraint - solver->row_count);
        for (size_t k = 0; k < states; k++)
            add_term(&residual, cut[k] * value[states + k]);
        add_term(&residual, cut[states] * value[solver->future_variable]);
    }
    return residual;
}

bool dense_constraints_hold(const struct dense_solver *solver)
{
    bool hold = true;
    for (size_t i = 0; i < solver->row_count + solver->places_in_use; i++) {
        struct residual residual = residual_of(solver, i);
        hold &= fabs(residual.sum) <= RESIDUAL_TOLERANCE * residual.size;
    }
    return hold;
}

void dense_refine(struct dense_solver *solver)
{
    for (size_t i = 0; i < solver->row_count + solver->places_in_use; i++)
        solver->pending[i] = residual_of(solver, i).sum;
    dense_follow(solver);
    solver->needs_refining = false;
}

void dense_use_slack_basis(struct dense_solver *solver)
{
    solver->inverse.count = solver->pivots = 0;
    for (size_t i = 0; i < solver->row_count + solver->places_in_use; i++) {
        if (i >= solver->row_count && !solver->place_taken[i - solver->row_count])
            continue;
        solver->position[solver->first_slack + i] = (uint32_t)solver->inverse.count;
        solver->basic[solver->inverse.count] = (uint32_t)(solver->first_slack + i);
        inverse_append(&solver->inverse)[i] = -1;
    }
}

void dense_exchange(struct dense_solver *solver, size_t position, size_t variable)
{
    inverse_pivot(&solver->inverse, position, solver->pivot_column);
    solver->position[solver->basic[position]] = NOT_BASIC;
    solver->position[variable] = (uint32_t)position;
    solver->basic[position] = (uint32_t)variable;
    solver->duals_are_known = false;
}

/* Brings a column back in for one of the slacks that were not basic, if it is independent. */
static void restore_column(struct dense_solver *solver, size_t variable, const double *was_basic)
{
    size_t best = NOT_BASIC;
    double largest = LEAST_REINVERSION_PIVOT;
    dense_solve_column(solver, variable);
    for (size_t i = 0; i < solver->inverse.count; i++)
        if (was_basic[solver->basic[i]] == 0 && fabs(solver->pivot_column[i]) > largest) {
            largest = fabs(solver->pivot_column[i]);
            best = i;
        }
    if (best != NOT_BASIC)
        dense_exchange(solver, best, variable);
}

bool dense_reinvert(struct dense_solver *solver)
{
    double *was_basic = solver->pivot_row;
    for (size_t j = 0; j < solver->variable_count; j++) {
        was_basic[j] = solver->position[j] != NOT_BASIC;
        solver->position[j] = NOT_BASIC;
    }
    memset(solver->pending, 0, solver->inverse.stride * sizeof(double));
    dense_use_slack_basis(solver);
    /* The states come late, because the cuts make their columns dense. */
    for (size_t j = solver->future_variable; j-- > 0;)
        if (was_basic[j] != 0)
            restore_column(solver, j, was_basic);
    if (solver->has_cuts)
        restore_column(solver, solver->future_variable, was_basic);
    for (size_t i = solver->inverse.count; i-- > 0;)
        if (solver->basic[i] >= solver->first_cut)
            dense_drop_cut(solver, i);
    return !solver->has_cuts || solver->position[solver->future_variable] != NOT_BASIC;
}

/* Turns costs into reduced costs. */
static void reduce(struct dense_solver *solver, double *cost)
{
    double *duals = memset(solver->pivot_column, 0, solver->inverse.stride * sizeof(double));
    for (size_t i = 0; i < solver->inverse.count; i++)
        if (cost[solver->basic[i]] != 0)
            inverse_add_row(&solver->inverse, duals, cost[solver->basic[i]], i);
    dense_combine_rows(solver, duals, solver->pivot_row);
    for (size_t j = 0; j < solver->variable_count; j++)
        cost[j] -= solver->pivot_row[j];
}

void dense_price(struct dense_solver *solver, const struct lp *lp)
{
    size_t bytes = solver->variable_count * sizeof(double);
    memcpy(solver->reduced_cost, solver->cost, bytes);
    memcpy(solver->steering_cost, solver->cost, bytes);
    for (size_t k = 0, j = solver->state_count; k < solver->state_count; k++, j++)
        solver->steering_cost[j] +=
            solver->units.lean * tie_break_cost(&lp->columns[j], k, solver->has_cuts);
    reduce(solver, solver->reduced_cost);
    reduce(solver, solver->steering_cost);
    solver->duals_are_known = false;
}
