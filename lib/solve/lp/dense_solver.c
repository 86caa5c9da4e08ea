#include "solve/lp/dense_solver.h"

#include "common/memory.h"
#include "solve/lp/lanes.h"
#include "solve/lp/scaling.h"
#include "solve/lp/tie_break.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

enum {
    MAX_CELLS = 20000,
    PIVOTS_BEFORE_REBUILD = 2000, /* rounding errors add up, and a cold start is cheap */
};

/* At most one cut binds for each state and one for the future cost; one more is being added. */
static size_t cut_places(size_t state_count)
{
    return state_count + 2;
}

bool dense_solver_suits(const struct lp *lp, size_t state_count)
{
    size_t slots = lp->column_count + 1;
    return slots < MAX_SLOTS && slots * (lp->row_count + cut_places(state_count)) <= MAX_CELLS;
}

static double *carve(double **room, size_t count)
{
    *room += count;
    return *room - count;
}

struct dense_solver *dense_solver_create(const struct lp *lp, size_t state_count,
                                         struct error *error)
{
    size_t slots = lp->column_count + 1, width = (slots + LANES - 1) / LANES * LANES;
    size_t places = cut_places(state_count), rows = lp->row_count + places,
           variables = slots + rows;
    size_t numbers = (rows + 4) * width + rows + 4 * variables + places * (state_count + 1);
    size_t bytes = sizeof(struct dense_solver) + sizeof(lanes) + numbers * sizeof(double) +
                   (variables + places) * sizeof(uint16_t);
    struct dense_solver *solver = allocate(1, bytes, error);
    if (!solver)
        return NULL;
    solver->state_count = state_count;
    solver->future_variable = lp->column_count;
    solver->first_row_variable = slots;
    solver->first_cut_variable = slots + lp->row_count;
    solver->cut_places = places;

    struct dictionary *dictionary = &solver->dictionary;
    dictionary->slot_count = slots;
    dictionary->width = width;
    double *room = (void *)(solver + 1);
    room += -(uintptr_t)room % sizeof(lanes) / sizeof(double);
    dictionary->slot_value = carve(&room, width);
    dictionary->freedom = carve(&room, width);
    dictionary->reduced_cost = carve(&room, width);
    dictionary->steering_cost = carve(&room, width);
    dictionary->matrix = carve(&room, rows * width);
    dictionary->row_value = carve(&room, rows);
    dictionary->bounds = (void *)carve(&room, 2 * variables);
    solver->unit = carve(&room, variables);
    solver->value = carve(&room, variables);
    solver->planes = carve(&room, places * (state_count + 1));
    dictionary->slot_variable = (void *)room;
    dictionary->row_variable = dictionary->slot_variable + slots;
    solver->places = dictionary->row_variable + rows;

    struct lp_units units = {solver->unit, solver->unit + solver->first_row_variable, 1};
    lp_choose_units(lp, &units);
    solver->unit[solver->future_variable] = units.objective;

    return solver;
}

void dense_solver_free(struct dense_solver *solver)
{
    free(solver);
}

/* False if the bounds cross. */
static bool set_bounds(struct dense_solver *solver, size_t variable, double lower, double upper)
{
    double inverse = 1 / solver->unit[variable];
    solver->dictionary.bounds[variable] = (struct interval){lower * inverse, upper * inverse};
    return lower <= upper;
}

/* The basis in which every row is basic. */
static bool load_lp(struct dense_solver *solver, const struct lp *lp)
{
    struct dictionary *dictionary = &solver->dictionary;
    double objective_unit = solver->unit[solver->future_variable];
    bool valid = true;
    memset(dictionary->reduced_cost, 0, (lp->row_count + 2) * dictionary->width * sizeof(double));
    for (size_t slot = 0; slot < dictionary->slot_count; slot++)
        dictionary->slot_variable[slot] = (uint16_t)slot;
    for (size_t j = 0; j < lp->column_count; j++) {
        const struct lp_column *column = &lp->columns[j];
        dictionary->reduced_cost[j] = column->cost * solver->unit[j] / objective_unit;
        valid &= j < solver->state_count ? set_bounds(solver, j, 0, 0)
                                         : set_bounds(solver, j, column->lower, column->upper);
    }
    dictionary->reduced_cost[solver->future_variable] = 1;
    memcpy(dictionary->steering_cost, dictionary->reduced_cost, dictionary->width * sizeof(double));
    for (size_t k = 0, j = solver->state_count; k < solver->state_count; k++, j++)
        dictionary->steering_cost[j] += tie_break_cost(&lp->columns[j], k, solver->has_cuts);
    set_bounds(solver, solver->future_variable, 0, 0);

    dictionary->row_count = lp->row_count;
    for (size_t i = 0; i < lp->row_count; i++) {
        size_t variable = solver->first_row_variable + i;
        const struct lp_entry *entry = lp->entries + lp->rows[i].first;
        double *row = dictionary_row(dictionary, i), inverse = 1 / solver->unit[variable];
        dictionary->row_variable[i] = (uint16_t)variable;
        valid &= set_bounds(solver, variable, lp->rows[i].lower, lp->rows[i].upper);
        for (size_t k = 0; k < lp->rows[i].count; k++)
            row[entry[k].column] = entry[k].value * solver->unit[entry[k].column] * inverse;
    }
    solver->free_place_count = solver->cut_places;
    for (size_t place = 0; place < solver->cut_places; place++)
        solver->places[place] = (uint16_t)(solver->first_cut_variable + place);
    return valid;
}

/* A cut with the slope of a penalty gets a unit to match, or its dual would hide below the
 * tolerances. */
static double cut_unit(const struct dense_solver *solver, const double *plane)
{
    double unit = solver->unit[solver->future_variable], steepest = 0;
    for (size_t k = 0; k < solver->state_count; k++) {
        double slope = fabs(plane[k + 1]) * solver->unit[solver->state_count + k];
        steepest = slope > steepest ? slope : steepest;
    }
    while (steepest > 32 * unit)
        unit *= 32;
    return unit;
}

/* Appends the row "future cost - slopes . outgoing state >= intercept". */
static bool add_cut_row(struct dense_solver *solver, const double *plane, double activity)
{
    struct dictionary *dictionary = &solver->dictionary;
    if (!solver->free_place_count)
        return false;
    size_t variable = solver->places[--solver->free_place_count];
    size_t states = solver->state_count;
    double *stored = dense_plane(solver, variable);
    for (size_t k = 0; k <= states; k++)
        stored[k] = plane[k];
    solver->unit[variable] = cut_unit(solver, plane);
    double inverse = 1 / solver->unit[variable],
           future_weight = solver->unit[solver->future_variable] * inverse;
    set_bounds(solver, variable, plane[0], INFINITY);

    double *row = dictionary_row(dictionary, dictionary->row_count);
    for (size_t slot = 0; slot < dictionary->width; slot++)
        row[slot] = 0;
    for (size_t slot = 0; slot < dictionary->slot_count; slot++) {
        size_t other = dictionary->slot_variable[slot];
        if (other - states < states)
            row[slot] = -plane[other - states + 1] * solver->unit[other] * inverse;
        else if (other == solver->future_variable)
            row[slot] = future_weight;
    }
    for (size_t i = 0; i < dictionary->row_count; i++) {
        size_t other = dictionary->row_variable[i];
        if (other - states < states)
            dictionary_add_multiple(dictionary, row,
                                    -plane[other - states + 1] * solver->unit[other] * inverse,
                                    dictionary_row(dictionary, i));
        else if (other == solver->future_variable)
            dictionary_add_multiple(dictionary, row, future_weight, dictionary_row(dictionary, i));
    }
    dictionary->row_value[dictionary->row_count] = activity * inverse;
    dictionary->row_variable[dictionary->row_count++] = (uint16_t)variable;
    return true;
}

static void drop_cut_row(struct dense_solver *solver, size_t row)
{
    uint16_t variable = solver->dictionary.row_variable[row];
    size_t place = solver->free_place_count;
    while (solver->places[place] != variable)
        place++;
    solver->places[place] = solver->places[solver->free_place_count];
    solver->places[solver->free_place_count++] = variable;
    dictionary_drop_row(&solver->dictionary, row);
}

static bool start_cold(struct dense_solver *solver, struct stage_problem *problem,
                       const double *incoming)
{
    struct dictionary *dictionary = &solver->dictionary;
    solver->epoch = future_epoch(&problem->future);
    solver->has_cuts = future_has_cuts(&problem->future);
    solver->pivots = 0;
    solver->warm = false;
    if (!load_lp(solver, problem->lp))
        return false;
    if (solver->has_cuts) {
        /* The future cost has no bound of its own. It enters on the cut that is highest if the
         * state stays as it is, and never leaves. */
        future_support(&problem->future, incoming, problem->plane);
        set_bounds(solver, solver->future_variable, -INFINITY, INFINITY);
        add_cut_row(solver, problem->plane, 0);
        dictionary_pivot(dictionary, dictionary->row_count - 1, solver->future_variable);
    }
    dictionary_place_slots(dictionary);
    return true;
}

/* Fixed variables never leave their slots, so the incoming state stays in the first ones. */
static void set_incoming(struct dense_solver *solver, const double *incoming)
{
    struct dictionary *dictionary = &solver->dictionary;
    for (size_t k = 0; k < solver->state_count; k++) {
        set_bounds(solver, k, incoming[k], incoming[k]);
        dictionary->slot_value[k] = dictionary->bounds[k].lower;
    }
    dictionary_evaluate(dictionary);
}

/* How far the future cost falls short of the cuts; the plane is the most violated. */
static double cut_shortfall(struct dense_solver *solver, struct stage_problem *problem)
{
    const struct dictionary *dictionary = &solver->dictionary;
    for (size_t slot = solver->state_count; slot < dictionary->slot_count; slot++)
        solver->value[dictionary->slot_variable[slot]] = dictionary->slot_value[slot];
    for (size_t i = 0; i < dictionary->row_count; i++)
        solver->value[dictionary->row_variable[i]] = dictionary->row_value[i];
    double *outgoing = solver->value + solver->state_count,
           unit = solver->unit[solver->future_variable];
    for (size_t k = 0; k < solver->state_count; k++)
        outgoing[k] *= solver->unit[solver->state_count + k];
    double value = future_support(&problem->future, outgoing, problem->plane);
    double shortfall = value - solver->value[solver->future_variable] * unit;
    return shortfall > 2e-9 * unit + 1e-12 * (fabs(value) + fabs(problem->plane[0])) ? shortfall
                                                                                     : 0;
}

static bool run_dual_simplex(struct dense_solver *solver, struct stage_problem *problem)
{
    struct dictionary *dictionary = &solver->dictionary;
    size_t cycling_after = 100 + 10 * (dictionary->row_count + solver->cut_places);
    for (size_t step = 0; step < cycling_after; step++) {
        size_t row = dictionary_most_violated(dictionary);
        if (row == NO_ROW) {
            double shortfall = solver->has_cuts ? cut_shortfall(solver, problem) : 0;
            if (shortfall == 0)
                return true;
            row = dictionary->row_count;
            if (!add_cut_row(solver, problem->plane, problem->plane[0] - shortfall))
                return false;
        }
        if (!dictionary_repair(dictionary, row))
            return false;
        solver->pivots++;
        if (dictionary->row_variable[row] >= solver->first_cut_variable) /* it no longer binds */
            drop_cut_row(solver, row);
    }
    return false;
}

static bool solve_from_basis(struct dense_solver *solver, struct stage_problem *problem,
                             const double *incoming)
{
    size_t pivots_before = solver->pivots;
    set_incoming(solver, incoming);
    return run_dual_simplex(solver, problem) &&
           dense_extract_and_check(solver, problem,
                                   !solver->warm || solver->pivots > pivots_before);
}

bool dense_solver_solve(struct dense_solver *solver, struct stage_problem *problem,
                        const double *incoming)
{
    bool reusable = solver->warm && solver->pivots < PIVOTS_BEFORE_REBUILD &&
                    solver->epoch == future_epoch(&problem->future);
    solver->warm =
        (reusable && solve_from_basis(solver, problem, incoming)) ||
        (start_cold(solver, problem, incoming) && solve_from_basis(solver, problem, incoming));
    return solver->warm;
}
