/* One step of the dual simplex method, and where the non-basic variables stand. */
#include "solve/lp/dense_solver.h"

#include "solve/lp/lanes.h"

#include <math.h>

static const double LEAST_PIVOT = 1e-8;
/* Ratios this close count as tied, and the larger pivot wins. */
static const double RATIO_TOLERANCE = 1e-11;

/* Without a branch, since which is better cannot be foreseen. */
static inline struct candidate better(struct candidate first, struct candidate second)
{
    size_t second_wins = -(size_t)(second.merit > first.merit);
    return (struct candidate){second.merit > first.merit ? second.merit : first.merit,
                              (second.index & second_wins) | (first.index & ~second_wins)};
}

/* A cut that no longer counts is let go gently, since the next one may be much like it. */
static double waiting_distance(const struct dense_solver *solver, size_t variable)
{
    return solver->reach *
           (variable >= solver->first_cut ? 1e-5 * (1 + fabs(solver->value[variable])) : LONG_STEP);
}

/* The way in which a variable that costs nothing is free to move from its nearest bound. */
static double indifferent_freedom(const struct dense_solver *solver, size_t variable)
{
    bool has_lower = isfinite(solver->lower[variable]),
         has_upper = isfinite(solver->upper[variable]);
    return has_upper && (!has_lower || solver->freedom[variable] < 0) ? -1 : has_lower;
}

static void place(struct dense_solver *solver, size_t variable)
{
    double lower = solver->lower[variable], upper = solver->upper[variable];
    double cost = solver->steering_cost[variable], freedom = cost > 0 ? 1 : -1;
    if (fabs(cost) <= (isinf(cost > 0 ? lower : upper) ? DUAL_TOLERANCE / 10 : RATIO_TOLERANCE))
        freedom = indifferent_freedom(solver, variable);
    double value = freedom > 0 ? lower : upper, other = freedom > 0 ? upper : lower;
    if (isinf(value)) {
        solver->loose[solver->loose_count++] = (uint32_t)variable;
        value = variable >= solver->first_cut ? solver->value[variable] : isinf(other) ? 0 : other;
        value -= freedom * waiting_distance(solver, variable);
    }
    solver->value[variable] = value;
    solver->freedom[variable] = lower == upper ? 0 : freedom;
}

bool dense_place_all(struct dense_solver *solver)
{
    bool ordered = true;
    solver->loose_count = 0;
    for (size_t j = 0; j < solver->first_cut + solver->places_in_use; j++) {
        ordered &= solver->lower[j] <= solver->upper[j];
        if (solver->position[j] == NOT_BASIC)
            place(solver, j);
    }
    return ordered;
}

static bool is_loose(const struct dense_solver *solver, size_t variable)
{
    double value = solver->value[variable];
    return solver->position[variable] == NOT_BASIC && value != solver->lower[variable] &&
           value != solver->upper[variable];
}

/* Along a free direction of no cost, the lean alone must not hold a variable far out. */
static bool call_back(struct dense_solver *solver, size_t variable)
{
    if (fabs(solver->steering_cost[variable]) > DUAL_TOLERANCE &&
        solver->reduced_cost[variable] * solver->freedom[variable] > DUAL_TOLERANCE)
        return false;
    double freedom = indifferent_freedom(solver, variable);
    solver->steering_cost[variable] = 0;
    solver->freedom[variable] = freedom;
    if (freedom != 0)
        dense_move(solver, variable,
                   freedom > 0 ? solver->lower[variable] : solver->upper[variable]);
    else if (variable < solver->first_cut)
        dense_move(solver, variable, 0);
    return true;
}

bool dense_settle_loose(struct dense_solver *solver)
{
    size_t count = 0, waiting = 0;
    bool called_back = false;
    for (size_t k = 0; k < solver->loose_count; k++) {
        size_t variable = solver->loose[k];
        if (!is_loose(solver, variable))
            continue;
        solver->loose[count++] = (uint32_t)variable;
        waiting += solver->freedom[variable] != 0;
        called_back |= solver->freedom[variable] != 0 && call_back(solver, variable);
    }
    solver->loose_count = count;
    if (waiting == 0)
        return false;
    solver->reach *= called_back ? 1 : 100;
    for (size_t k = 0; !called_back && k < count; k++) {
        size_t variable = solver->loose[k];
        dense_move(solver, variable,
                   solver->value[variable] -
                       solver->freedom[variable] * waiting_distance(solver, variable));
    }
    dense_follow(solver);
    return true;
}

size_t dense_choose_row(const struct dense_solver *solver)
{
    struct candidate worst = {0, NOT_BASIC};
    for (size_t i = 0; i < solver->inverse.count; i++) {
        size_t variable = solver->basic[i];
        double below = solver->lower[variable] - solver->value[variable],
               above = solver->value[variable] - solver->upper[variable];
        double excess = (below > above ? below : above) - FEASIBILITY_TOLERANCE;
        worst = better(worst,
                       (struct candidate){excess * fabs(excess) / solver->inverse.weights[i], i});
    }
    return worst.index;
}

static inline __attribute__((always_inline)) void find_block_best(struct dense_solver *solver,
                                                                  size_t first)
{
    size_t end =
        first + MERIT_BLOCK < solver->variable_count ? first + MERIT_BLOCK : solver->variable_count;
    lanes most = {0};
    lane_mask where = {0}, at = {0, 1, 2, 3};
    for (size_t j = first; j < end; j += LANES, at += LANES) {
        lanes merit = LANES_FROM(solver->merits + j);
        lane_mask wins = merit > most;
        most = (lanes)(((lane_mask)merit & wins) | ((lane_mask)most & ~wins));
        where = (at & wins) | (where & ~wins);
    }
    struct candidate best = {most[0], first + (size_t)where[0]};
#pragma GCC unroll 4
    for (size_t lane = 1; lane < LANES; lane++)
        best = better(best, (struct candidate){most[lane], first + (size_t)where[lane]});
    solver->block_best[first / MERIT_BLOCK] = best;
}

/* A variable's merit is how far its move pushes the row's variable the right way, for each unit of
 * cost; 0 if it does not. The best of each block is kept, so that several are soon found in order.
 */
WIDEST_LANES static void rate_variables(struct dense_solver *solver, double direction)
{
    const double *row = solver->pivot_row, *steering = solver->steering_cost,
                 *freedoms = solver->freedom;
    double *merits = solver->merits;
    for (size_t j = 0, end = solver->variable_count; j < end; j += LANES) {
        lanes freedom = LANES_FROM(freedoms + j);
        lanes push = -direction * LANES_FROM(row + j) * freedom,
              cost = LANES_FROM(steering + j) * freedom;
        push = (lanes)((lane_mask)push & (push > LEAST_PIVOT));
        LANES_AT(merits + j) = push / ((lanes)((lane_mask)cost & (cost > 0)) + RATIO_TOLERANCE);
    }
    for (size_t k = 0; k < solver->loose_count; k++) {
        size_t j = solver->loose[k];
        if (freedoms[j] == 0 && fabs(row[j]) > LEAST_PIVOT && is_loose(solver, j))
            merits[j] = fabs(row[j]) / RATIO_TOLERANCE;
    }
    for (size_t first = 0; first < solver->variable_count; first += MERIT_BLOCK)
        find_block_best(solver, first);
}

WIDEST_LANES static void pass_over(struct dense_solver *solver, size_t variable)
{
    solver->merits[variable] = 0;
    find_block_best(solver, variable / MERIT_BLOCK * MERIT_BLOCK);
}

/* The variable of most merit, or NOT_BASIC if none has any. */
static size_t best_variable(const struct dense_solver *solver)
{
    struct candidate best = {0, NOT_BASIC};
    for (size_t block = 0; block * MERIT_BLOCK < solver->variable_count; block++)
        best = better(best, solver->block_best[block]);
    return best.index;
}

/* The long step: a variable that would overshoot its other bound goes there without a pivot. */
static size_t choose_entering(struct dense_solver *solver, double violation)
{
    size_t variable = best_variable(solver), flips = 0;
    for (; variable != NOT_BASIC; flips++) {
        double other =
            solver->freedom[variable] > 0 ? solver->upper[variable] : solver->lower[variable];
        double room = fabs(other - solver->value[variable]),
               pivot = fabs(solver->pivot_row[variable]);
        if (violation <= (room + FEASIBILITY_TOLERANCE) * pivot)
            break;
        pass_over(solver, variable);
        size_t next = best_variable(solver);
        if (next == NOT_BASIC)
            break;
        violation -= room * pivot;
        dense_move(solver, variable, other);
        solver->freedom[variable] = -solver->freedom[variable];
        variable = next;
    }
    if (flips > 0)
        dense_follow(solver);
    return variable;
}

WIDEST_LANES static void update_costs(struct dense_solver *solver, size_t entering, size_t leaving)
{
    const double *row = solver->pivot_row;
    double *reduced = solver->reduced_cost, *steering = solver->steering_cost;
    double step = reduced[entering] / row[entering], steer = steering[entering] / row[entering];
    for (size_t j = 0, end = solver->variable_count; j < end; j += LANES) {
        LANES_AT(reduced + j) -= step * LANES_FROM(row + j);
        LANES_AT(steering + j) -= steer * LANES_FROM(row + j);
    }
    reduced[leaving] = -step;
    steering[leaving] = -steer;
}

bool dense_pivot(struct dense_solver *solver, size_t position)
{
    size_t leaving = solver->basic[position];
    double direction = solver->value[leaving] < solver->lower[leaving] ? 1 : -1;
    double target = direction > 0 ? solver->lower[leaving] : solver->upper[leaving];
    dense_combine_rows(solver, inverse_row(&solver->inverse, position), solver->pivot_row);
    rate_variables(solver, direction);
    size_t entering = choose_entering(solver, fabs(target - solver->value[leaving]));
    if (entering == NOT_BASIC)
        return false;
    dense_solve_column(solver, entering);
    double step = (solver->value[leaving] - target) / solver->pivot_column[position];
    for (size_t i = 0; i < solver->inverse.count; i++)
        solver->value[solver->basic[i]] -= step * solver->pivot_column[i];
    solver->value[entering] += step;
    solver->value[leaving] = target;
    solver->needs_refining |= fabs(step) >= LONG_STEP;
    solver->freedom[entering] = 0;
    solver->freedom[leaving] = solver->lower[leaving] == solver->upper[leaving] ? 0 : direction;
    update_costs(solver, entering, leaving);
    dense_exchange(solver, position, entering);
    solver->pivots++;
    if (entering >= solver->first_cut) /* it no longer binds */
        dense_drop_cut(solver, position);
    return true;
}
