#include "merit_sweep.h"

#include "common/memory.h"
#include "move_cost.h"

#include <math.h>
#include <stdlib.h>

/* A convex function of the state, up to a constant. */
struct curve {
    double start;
    size_t count, capacity;
    struct piece *pieces;
};

/* Adds the moves to the curve in place. The least of move cost plus future cost over all moves is,
 * for convex functions, their pieces merged in order of slope, with the moves mirrored: a higher
 * level needs a lower move. */
static void merge(const struct move_cost *moves, struct curve *curve)
{
    struct piece *pieces = curve->pieces;
    size_t left = curve->count;
    curve->start -= moves->lowest_move;
    curve->count += moves->count;
    for (size_t i = 0; i < moves->count; i++) {
        struct piece mirrored = {moves->pieces[i].width, -moves->pieces[i].slope};
        size_t room = moves->count - i;
        for (; left > 0 && pieces[left - 1].slope > mirrored.slope; left--)
            pieces[left - 1 + room] = pieces[left - 1];
        pieces[left - 1 + room] = mirrored;
        curve->start -= mirrored.width;
    }
}

static void tilt(struct curve *curve, double slope)
{
    for (size_t i = 0; slope != 0 && i < curve->count; i++)
        curve->pieces[i].slope += slope;
}

/* Turns a curve of the retained level into one of the state before the loss, within that state's
 * bounds. False if it does not span them. */
static bool confine(struct curve *curve, double retention, struct lp_column state)
{
    double rounding = 1e-12 * (fabs(state.lower) + fabs(state.upper)), stretch = 1 / retention;
    double at = curve->start * stretch, from = state.lower, last_slope = -INFINITY;
    if (!isfinite(rounding) || at > state.lower + rounding)
        return false;
    struct piece *pieces = curve->pieces;
    size_t count = curve->count, kept = 0;
    for (size_t i = 0; i < count && at < state.upper; i++) {
        at += pieces[i].width * stretch;
        double to = at < state.upper ? at : state.upper, slope = pieces[i].slope * retention;
        if (to - from <= rounding)
            continue;
        if (slope > last_slope)
            pieces[kept++] = (struct piece){to - from, last_slope = slope};
        else
            pieces[kept - 1].width += to - from;
        from = to;
    }
    curve->start = state.lower;
    curve->count = kept;
    return at >= state.upper - rounding;
}

static bool write_cuts(const struct curve *curve, struct cut_pool *pool, struct error *error)
{
    if (!cut_pool_reserve(pool, curve->count, error))
        return false;
    double at = curve->start, value = 0;
    for (size_t i = 0; i < curve->count; i++) {
        struct piece piece = curve->pieces[i];
        if (!cut_pool_add(pool, value - piece.slope * at, &piece.slope, error))
            return false;
        at += piece.width;
        value += piece.width * piece.slope;
    }
    return true;
}

/* Turns the future cost of `lp` into that of the stage before it. */
static bool step_back(const struct lp *lp, struct lp_column incoming, struct curve *curve)
{
    struct move_cost moves;
    if (!move_cost_of(lp, &moves))
        return false;
    tilt(curve, lp->columns[1].cost);
    merge(&moves, curve);
    bool spans = confine(curve, moves.retention, incoming);
    tilt(curve, lp->columns[0].cost);
    return spans;
}

static bool sweep(const struct lp *const *stages, size_t count, struct cut_pool *futures,
                  size_t wanted, struct curve *curve, bool *applies, struct error *error)
{
    if (!RESERVE(&curve->pieces, &curve->capacity, 1, error))
        return false;
    struct lp_column last = stages[count - 1]->columns[1];
    curve->start = last.lower;
    curve->pieces[curve->count++] = (struct piece){last.upper - last.lower, 0};
    *applies = isfinite(last.upper - last.lower);
    for (size_t t = count - 1; t > 0 && *applies; t--) {
        if (!RESERVE(&curve->pieces, &curve->capacity, curve->count + MAX_MOVE_PIECES, error))
            return false;
        *applies = step_back(stages[t], stages[t - 1]->columns[1], curve);
        if (*applies && t <= wanted && !write_cuts(curve, &futures[t - 1], error))
            return false;
    }
    return true;
}

bool merit_sweep(const struct lp *const *stages, size_t count, struct cut_pool *futures,
                 size_t wanted, bool *applies, struct error *error)
{
    struct curve curve = {0};
    bool swept = sweep(stages, count, futures, wanted, &curve, applies, error);
    for (size_t t = 0; swept && !*applies && t < wanted; t++)
        cut_pool_retain(&futures[t], NULL);
    free(curve.pieces);
    return swept;
}
