/* Finds out whether an LP is a reservoir, and if so traces its move cost. */
#include "solve/recursion/lp_stage.h"

#include "common/memory.h"
#include "solve/recursion/convolution.h"
#include "solve/recursion/sandwich.h"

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

static double find_retention(const struct lp *lp)
{
    double retention = 0;
    for (size_t i = 0; i < lp->row_count; i++) {
        double coefficient[2] = {0, 0};
        for (size_t k = lp->rows[i].first; k < lp->rows[i].first + lp->rows[i].count; k++)
            if (lp->entries[k].column <= OUTGOING)
                coefficient[lp->entries[k].column] = lp->entries[k].value;
        if (coefficient[INCOMING] == 0 && coefficient[OUTGOING] == 0)
            continue;
        double ratio =
            coefficient[OUTGOING] == 0 ? 0 : -coefficient[INCOMING] / coefficient[OUTGOING];
        if (ratio < 1e-3 || ratio > 1e3 || (retention != 0 && ratio != retention))
            return 0;
        retention = ratio;
    }
    return retention;
}

static bool sandwich_lp(const struct lp *lp, const struct piecewise *future, struct range incoming,
                        enum solver_choice choice, struct tolerance tolerance,
                        struct value_function *result, struct error *error)
{
    struct cut_pool cuts = {.state_count = 1};
    struct stage_solver *solver = NULL;
    if (!future || piecewise_as_cuts(future, &cuts, error))
        solver = stage_solver_create(lp, 1, &(struct future_term){&cuts, 1}, future != NULL, choice,
                                     error);
    bool succeeded = solver && sandwich(solver, incoming, tolerance, result, error);
    stage_solver_free(solver);
    cut_pool_free(&cuts);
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

/* `traced` is the cost of what is drawn from the incoming state, -move / retention. That state's
 * own cost is one of the outgoing state less the move. */
static void list_moves(const struct lp *lp, double retention, const struct piecewise *traced,
                       struct moves *moves)
{
    struct lp_column outgoing = lp->columns[OUTGOING];
    double incoming_cost = lp->columns[INCOMING].cost, most = traced->domain.high;
    moves_restart(moves, retention, 0, outgoing.cost + incoming_cost / retention);
    moves_add_option(moves, 0, -retention * most,
                     piece_at(traced->pieces[traced->count - 1], most) + incoming_cost * most,
                     (struct range){outgoing.lower, outgoing.upper});
    for (size_t k = traced->count; k-- > 0;)
        moves_add_segment(moves, retention * (piecewise_end(traced, k) - traced->pieces[k].x),
                          -(traced->pieces[k].slope + incoming_cost) / retention);
}

/* In `drawing`, the outgoing state is held at 0, so the incoming one is what is drawn. */
static bool trace_moves(struct lp_stage *stage, double retention, struct lp *drawing,
                        struct error *error)
{
    const struct lp_column *original = stage->lp->columns;
    struct lp_column *columns = drawing->columns;
    for (size_t j = OUTGOING + 1; j < drawing->column_count; j++)
        columns[j] = (struct lp_column){original[j].lower, original[j].upper, .cost = 0};
    columns[INCOMING].lower = stage->incoming.low - original[OUTGOING].upper / retention;
    columns[INCOMING].upper = stage->incoming.high - original[OUTGOING].lower / retention;
    struct range drawn;
    if (!extreme_move(drawing, 1, stage->solver, &drawn.low, error) ||
        !extreme_move(drawing, -1, stage->solver, &drawn.high, error))
        return false;

    columns[INCOMING].cost = 0;
    for (size_t j = OUTGOING + 1; j < drawing->column_count; j++)
        columns[j].cost = original[j].cost;
    struct value_function traced = {.solvable = false};
    bool succeeded =
        !(drawn.low <= drawn.high) ||
        sandwich_lp(drawing, NULL, drawn, stage->solver, (struct tolerance){0, 0}, &traced, error);
    if (succeeded && traced.solvable)
        list_moves(stage->lp, retention, &traced.lower, &stage->moves);
    piecewise_free(&traced.lower);
    return succeeded && moves_check(&stage->moves, error);
}

static bool analyse(struct lp_stage *stage, struct error *error)
{
    struct range outgoing;
    stage->analysed = true;
    double retention = outgoing_range(stage->lp, 1, &outgoing) ? find_retention(stage->lp) : 0;
    if (retention == 0)
        return true;
    struct lp drawing = *stage->lp;
    drawing.columns = allocate(drawing.column_count, sizeof *drawing.columns, error);
    bool succeeded = drawing.columns && trace_moves(stage, retention, &drawing, error);
    free(drawing.columns);
    return succeeded;
}

bool lp_stage_value(struct lp_stage *stage, const struct piecewise *future,
                    struct tolerance tolerance, struct value_function *result, struct error *error)
{
    if (!stage->analysed && !analyse(stage, error))
        return false;
    if (lp_stage_is_reservoir(stage))
        return convolve_convex(&stage->moves, future, stage->incoming, result, error);
    return sandwich_lp(stage->lp, future, stage->incoming, stage->solver, tolerance, result, error);
}
