#include "solve/recursion/stage_value.h"

#include "common/memory.h"

#include <math.h>
#include <stdlib.h>

enum { INCOMING, OUTGOING };

bool outgoing_range(const struct lp *lps, size_t count, struct range *range)
{
    *range = (struct range){INFINITY, -INFINITY};
    for (size_t i = 0; i < count; i++) {
        const struct lp_column *state = &lps[i].columns[OUTGOING];
        /* A bound that stands for "no limit" would leave no digits for the range that matters. */
        if (state->lower > state->upper || state->upper - state->lower > 1e9)
            return false;
        range->low = fmin(range->low, state->lower);
        range->high = fmax(range->high, state->upper);
    }
    return true;
}

static double find_carry(const struct lp *lp)
{
    double carry = 0;
    for (size_t i = 0; i < lp->row_count; i++) {
        double coefficient[2] = {0, 0};
        for (size_t k = lp->rows[i].first; k < lp->rows[i].first + lp->rows[i].count; k++)
            if (lp->entries[k].column <= OUTGOING)
                coefficient[lp->entries[k].column] = lp->entries[k].value;
        if (coefficient[INCOMING] == 0 && coefficient[OUTGOING] == 0)
            continue;
        double ratio =
            coefficient[OUTGOING] == 0 ? 0 : -coefficient[INCOMING] / coefficient[OUTGOING];
        if (ratio < 1e-3 || ratio > 1e3 || (carry != 0 && ratio != carry))
            return 0;
        carry = ratio;
    }
    return carry;
}

static bool sandwich_lp(const struct lp *lp, const struct cut_pool *future, struct range incoming,
                        enum solver_choice choice, struct tolerance tolerance,
                        struct value_function *result, struct error *error)
{
    struct stage_solver *solver =
        stage_solver_create(lp, 1, &(struct future_term){future, 1}, future != NULL, choice, error);
    bool succeeded = solver && sandwich(solver, incoming, tolerance, result, error);
    stage_solver_free(solver);
    return succeeded;
}

/* The least (cost 1) or greatest (cost -1) feasible move, or NaN. */
static bool extreme_move(struct lp *move, double cost, enum solver_choice choice, double *extreme,
                         struct error *error)
{
    move->columns[INCOMING].cost = cost;
    struct stage_solver *solver = stage_solver_create(move, 0, NULL, 0, choice, error);
    struct stage_solution solution;
    bool solved = solver && stage_solver_solve(solver, NULL, &solution, error);
    *extreme = solved && solution.status == LP_OPTIMAL ? solution.values[INCOMING] : NAN;
    stage_solver_free(solver);
    return solved;
}

/* In `move`, the outgoing state is held at 0, so the incoming one is the move itself. */
static bool trace_move_cost(struct one_state_stage *stage, struct lp *move, struct error *error)
{
    const struct lp_column *original = stage->lp->columns;
    for (size_t j = OUTGOING + 1; j < move->column_count; j++)
        move->columns[j] = (struct lp_column){original[j].lower, original[j].upper, 0};
    move->columns[INCOMING].lower = stage->incoming.low - original[OUTGOING].upper / stage->carry;
    move->columns[INCOMING].upper = stage->incoming.high - original[OUTGOING].lower / stage->carry;
    struct range moves;
    if (!extreme_move(move, 1, stage->solver, &moves.low, error) ||
        !extreme_move(move, -1, stage->solver, &moves.high, error))
        return false;

    move->columns[INCOMING].cost = 0;
    for (size_t j = OUTGOING + 1; j < move->column_count; j++)
        move->columns[j].cost = original[j].cost;
    struct value_function traced = {.solvable = false};
    bool succeeded =
        !(moves.low <= moves.high) ||
        sandwich_lp(move, NULL, moves, stage->solver, (struct tolerance){0, 0}, &traced, error);
    stage->move_cost = traced.lower;
    if (!traced.solvable)
        piecewise_free(&stage->move_cost);
    return succeeded;
}

static bool analyse(struct one_state_stage *stage, struct error *error)
{
    struct range outgoing;
    stage->analysed = true;
    stage->carry = outgoing_range(stage->lp, 1, &outgoing) ? find_carry(stage->lp) : 0;
    if (stage->carry == 0)
        return true;
    struct lp move = *stage->lp;
    move.columns = allocate(move.column_count, sizeof *move.columns, error);
    bool succeeded = move.columns && trace_move_cost(stage, &move, error);
    free(move.columns);
    return succeeded;
}

/* The cheapest way to spend an incoming state on a move and on what is kept takes the pieces of
 * both costs in order of slope. */
static bool convolve(const struct one_state_stage *stage, const struct piecewise *future,
                     struct value_function *result, struct error *error)
{
    const struct piecewise *move = &stage->move_cost;
    const struct lp_column *columns = stage->lp->columns;
    double carry = stage->carry, per_kept = 1 / carry;
    double x = move->domain.low + future->domain.low * per_kept;
    double value = move->pieces[0].value + future->pieces[0].value +
                   columns[OUTGOING].cost * future->domain.low + columns[INCOMING].cost * x;
    double last_x = move->domain.high + future->domain.high * per_kept;
    double slack = 1e3 * (range_resolution(stage->incoming) + range_resolution(move->domain));

    piecewise_restart(&result->lower, stage->incoming);
    result->shortfall = 0;
    result->solvable = x <= stage->incoming.low + slack && last_x >= stage->incoming.high - slack;
    size_t m = 0, f = 0;
    while (result->solvable && (m < move->count || f < future->count)) {
        double keep_slope = f < future->count
                                ? (future->pieces[f].slope + columns[OUTGOING].cost) * carry
                                : INFINITY;
        bool moves = m < move->count && move->pieces[m].slope <= keep_slope;
        double slope = (moves ? move->pieces[m].slope : keep_slope) + columns[INCOMING].cost;
        double length = moves ? piecewise_end(move, m) - move->pieces[m].x
                              : (piecewise_end(future, f) - future->pieces[f].x) * per_kept;
        m += moves;
        f += !moves;
        if (!piecewise_extend(&result->lower, (struct piece){x, value, slope}, x + length, error))
            return false;
        x += length;
        value += slope * length;
    }
    result->solvable &= result->lower.count > 0;
    return true;
}

bool stage_value(struct one_state_stage *stage, const struct cut_pool *future,
                 struct tolerance tolerance, struct piecewise *scratch,
                 struct value_function *result, struct error *error)
{
    if (!stage->analysed && !analyse(stage, error))
        return false;
    if (!stage->move_cost.pieces)
        return sandwich_lp(stage->lp, future, stage->incoming, stage->solver, tolerance, result,
                           error);
    const struct lp_column *outgoing = &stage->lp->columns[OUTGOING];
    return piecewise_from_cuts(scratch, future, (struct range){outgoing->lower, outgoing->upper},
                               error) &&
           convolve(stage, scratch, result, error);
}

void one_state_stage_free(struct one_state_stage *stage)
{
    piecewise_free(&stage->move_cost);
}
