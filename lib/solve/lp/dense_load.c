/* Brings an LP and its cuts into the dense solver. */
#include "solve/lp/dense_solver.h"

#include "common/memory.h"
#include "solve/lp/lanes.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

/* Soon past this GLPK's sparse factors are as fast, and take far less memory; docs/method.md has
 * the measurement. */
enum { MAX_CONSTRAINTS = 800 };

/* At most one cut binds for each state and one for the future cost; one more is being added. */
static size_t cut_places(size_t state_count)
{
    return state_count + 2;
}

bool dense_solver_suits(const struct lp *lp, size_t state_count)
{
    return lp->row_count + cut_places(state_count) <= MAX_CONSTRAINTS;
}

static size_t whole_vectors(size_t count)
{
    return (count + LANES - 1) / LANES * LANES;
}

/* Hands out one block of memory piece by piece. Without a block, it only measures. */
struct arena {
    char *block;
    size_t used;
};

static void *carve(struct arena *arena, size_t count, size_t size)
{
    void *piece = arena->block ? arena->block + arena->used : NULL;
    arena->used += (count * size + sizeof(lanes) - 1) / sizeof(lanes) * sizeof(lanes);
    return piece;
}

static struct sparse_lines carve_lines(struct arena *arena, size_t line_count, size_t entry_count)
{
    struct sparse_lines lines;
    lines.start = carve(arena, line_count + 2, sizeof(uint32_t));
    lines.index = carve(arena, entry_count, sizeof(uint32_t));
    lines.value = carve(arena, entry_count, sizeof(double));
    return lines;
}

static void lay_out(struct dense_solver *solver, struct arena *arena)
{
    size_t constraints = solver->inverse.stride, variables = solver->variable_count;
    double **by_variable[] = {&solver->lower,         &solver->upper,   &solver->cost,
                              &solver->value,         &solver->freedom, &solver->reduced_cost,
                              &solver->steering_cost, &solver->merits,  &solver->pivot_row,
                              &solver->units.column};
    for (size_t i = 0; i < COUNT_OF(by_variable); i++)
        *by_variable[i] = carve(arena, variables, sizeof(double));
    solver->position = carve(arena, variables, sizeof(uint32_t));
    solver->block_best = carve(arena, variables / MERIT_BLOCK + 1, sizeof(struct candidate));
    solver->loose = carve(arena, variables, sizeof(uint32_t));
    solver->by_row = carve_lines(arena, solver->row_count, solver->entry_capacity);
    solver->by_column = carve_lines(arena, solver->first_slack, solver->entry_capacity);
    solver->place_taken = carve(arena, solver->cut_places, sizeof(bool));
    solver->basic = carve(arena, constraints, sizeof(uint32_t));
    solver->pivot_column = carve(arena, constraints, sizeof(double));
    solver->pending = carve(arena, constraints, sizeof(double));
    solver->inverse.weights = carve(arena, constraints, sizeof(double));
    solver->inverse.support = carve(arena, constraints + 1, sizeof(uint32_t));
    solver->cuts = carve(arena, solver->cut_places * (solver->state_count + 1), sizeof(double));
    solver->inverse.rows = carve(arena, constraints * constraints, sizeof(double));
}

static void load_matrix(struct dense_solver *solver, const struct lp *lp)
{
    struct sparse_lines rows = solver->by_row, columns = solver->by_column;
    uint32_t count = 0;
    memset(columns.start, 0, (solver->first_slack + 2) * sizeof *columns.start);
    for (size_t i = 0; i < lp->row_count; i++) {
        double per_unit = 1 / solver->units.row[i];
        for (size_t k = 0; k < lp->rows[i].count; k++, count++) {
            struct lp_entry entry = lp->entries[lp->rows[i].first + k];
            rows.index[count] = (uint32_t)entry.column;
            rows.value[count] = entry.value * solver->units.column[entry.column] * per_unit;
            columns.start[entry.column + 2]++;
        }
        rows.start[i + 1] = count;
    }
    /* Each start stands one further on until its column has been filled. */
    for (size_t j = 0; j < solver->first_slack; j++)
        columns.start[j + 2] += columns.start[j + 1];
    for (uint32_t i = 0; i < lp->row_count; i++)
        for (size_t k = rows.start[i]; k < rows.start[i + 1]; k++) {
            size_t at = columns.start[rows.index[k] + 1]++;
            columns.index[at] = i;
            columns.value[at] = rows.value[k];
        }
}

/* Where the basis is ready, a non-basic variable goes along with its bound. */
static void set_bounds(struct dense_solver *solver, size_t variable, double lower, double upper)
{
    double per_unit = 1 / solver->units.column[variable];
    lower *= per_unit;
    upper *= per_unit;
    if (lower == solver->lower[variable] && upper == solver->upper[variable])
        return;
    solver->lower[variable] = lower;
    solver->upper[variable] = upper;
    if (solver->basis != BASIS_READY || (solver->position[variable] != NOT_BASIC && lower <= upper))
        return;
    double freedom = solver->freedom[variable], bound = freedom > 0 ? lower : upper;
    if (lower <= upper && isfinite(bound) && (freedom == 0) == (lower == upper))
        dense_move(solver, variable, bound);
    else
        solver->basis = BASIS_STALE_PRICES;
}

static void load_columns(struct dense_solver *solver, const struct lp *lp)
{
    for (size_t j = 0; j < lp->column_count; j++) {
        const struct lp_column *column = &lp->columns[j];
        double cost = column->cost * solver->units.column[j] / solver->units.objective;
        if (cost != solver->cost[j] && solver->basis == BASIS_READY)
            solver->basis = BASIS_STALE_PRICES;
        solver->cost[j] = cost;
        if (j >= solver->state_count)
            set_bounds(solver, j, column->lower, column->upper);
    }
}

static void load_rows(struct dense_solver *solver, const struct lp *lp)
{
    for (size_t i = 0; i < lp->row_count; i++)
        set_bounds(solver, solver->first_slack + i, lp->rows[i].lower, lp->rows[i].upper);
}

struct dense_solver *dense_solver_create(const struct lp *lp, size_t state_count,
                                         struct error *error)
{
    size_t places = cut_places(state_count), first_cut = lp->column_count + 1 + lp->row_count;
    struct dense_solver shape = {.state_count = state_count,
                                 .row_count = lp->row_count,
                                 .cut_places = places,
                                 .future_variable = lp->column_count,
                                 .first_slack = lp->column_count + 1,
                                 .first_cut = first_cut,
                                 .variable_count = whole_vectors(first_cut + places),
                                 .entry_capacity = lp->entry_count + state_count,
                                 .inverse.stride = whole_vectors(lp->row_count + places)};
    struct arena arena = {0};
    lay_out(&shape, &arena);
    struct dense_solver *solver = allocate(1, sizeof shape + sizeof(lanes) + arena.used, error);
    if (!solver)
        return NULL;
    *solver = shape;
    char *room = (char *)(solver + 1);
    lay_out(solver, &(struct arena){room + -(uintptr_t)room % sizeof(lanes), 0});
    solver->units.row = solver->units.column + solver->first_slack;
    lp_choose_units(lp, &solver->units);
    solver->units.column[solver->future_variable] = solver->units.objective;
    solver->cost[solver->future_variable] = 1;
    load_matrix(solver, lp);
    load_columns(solver, lp);
    load_rows(solver, lp);
    return solver;
}

void dense_solver_free(struct dense_solver *solver)
{
    free(solver);
}

bool dense_solver_switch(struct dense_solver *solver, const struct lp *before, const struct lp *lp,
                         bool same_future)
{
    if (lp->entry_count > solver->entry_capacity || !lp_units_suit(&solver->units, before, lp))
        return false;
    solver->cuts_are_stale |= !same_future;
    if (!lp_same_matrix(before, lp, 0)) {
        /* The incoming state is never basic, so its entries do not touch the inverse. */
        if (solver->basis > BASIS_STALE_INVERSE)
            solver->basis = lp_same_matrix(before, lp, solver->state_count) ? BASIS_STALE_PRICES
                                                                            : BASIS_STALE_INVERSE;
        load_matrix(solver, lp);
    }
    if (lp->columns != before->columns)
        load_columns(solver, lp);
    if (lp->rows != before->rows)
        load_rows(solver, lp);
    return true;
}

bool dense_add_cut(struct dense_solver *solver, const double *plane, enum cut_kind kind,
                   double shortfall)
{
    size_t states = solver->state_count, place = 0;
    while (solver->place_taken[place])
        if (++place == solver->cut_places)
            return false;
    solver->place_taken[place] = true;
    if (place == solver->places_in_use)
        solver->inverse.width = whole_vectors(solver->row_count + ++solver->places_in_use);

    size_t slack = solver->first_cut + place;
    double per_unit = 1 / lp_cut_unit(&solver->units, states, plane, kind);
    double *cut = dense_cut(solver, place), *row = inverse_append(&solver->inverse);
    for (size_t k = 0; k <= states; k++) {
        size_t variable = k < states ? states + k : solver->future_variable;
        double coefficient = k < states ? -plane[k + 1] : kind == OPTIMALITY_CUT;
        cut[k] = coefficient * solver->units.column[variable] * per_unit;
        if (cut[k] != 0 && solver->position[variable] != NOT_BASIC)
            inverse_add_row(&solver->inverse, row, cut[k], solver->position[variable]);
    }
    row[solver->row_count + place] = -1;
    solver->lower[slack] = plane[0] * per_unit;
    solver->upper[slack] = INFINITY;
    solver->value[slack] = (plane[0] - shortfall) * per_unit;
    solver->position[slack] = (uint32_t)solver->inverse.count - 1;
    solver->basic[solver->inverse.count - 1] = (uint32_t)slack;
    return true;
}

void dense_drop_cut(struct dense_solver *solver, size_t position)
{
    size_t slack = solver->basic[position], place = slack - solver->first_cut;
    inverse_remove(&solver->inverse, position, solver->row_count + place);
    solver->basic[position] = solver->basic[solver->inverse.count];
    solver->position[solver->basic[position]] = (uint32_t)position;
    solver->position[slack] = NOT_BASIC;
    solver->lower[slack] = solver->upper[slack] = solver->value[slack] = solver->freedom[slack] = 0;
    solver->place_taken[place] = false;
    memset(dense_cut(solver, place), 0, (solver->state_count + 1) * sizeof(double));
    while (solver->places_in_use && !solver->place_taken[solver->places_in_use - 1])
        solver->places_in_use--;
    solver->inverse.width = whole_vectors(solver->row_count + solver->places_in_use);
}

void dense_reset_basis(struct dense_solver *solver)
{
    for (size_t j = 0; j < solver->variable_count; j++) {
        solver->position[j] = NOT_BASIC;
        solver->value[j] = solver->freedom[j] = 0;
        if (j >= solver->first_cut)
            solver->lower[j] = solver->upper[j] = 0;
    }
    memset(solver->place_taken, 0, solver->cut_places * sizeof(bool));
    memset(solver->pending, 0, solver->inverse.stride * sizeof(double));
    solver->places_in_use = 0;
    solver->inverse.width = whole_vectors(solver->row_count);
    dense_use_slack_basis(solver);
}
