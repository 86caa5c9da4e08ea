/* The sandwich algorithm, from left to right. */
#include "solve/recursion/sandwich.h"

#include "common/memory.h"

#include <math.h>
#include <stdlib.h>

/* The tangents to the right of the part that is finished, the nearest on top. */
struct pending {
    size_t count, capacity;
    struct piece *tangents;
};

static bool push_tangent(struct stage_solver *solver, double x, struct pending *pending,
                         bool *solvable, struct error *error)
{
    struct stage_solution solution;
    if (!stage_solver_evaluate(solver, &x, &solution, error) ||
        !RESERVE(&pending->tangents, &pending->capacity, pending->count + 1, error))
        return false;
    if (solution.status == LP_OPTIMAL)
        pending->tangents[pending->count++] =
            (struct piece){x, solution.objective, solution.slopes[0]};
    else
        *solvable = false;
    return true;
}

/* Where two tangents meet, and how far below their chord that is. */
static double meet(struct piece left, struct piece right, double *gap)
{
    double length = right.x - left.x;
    double chord = length > 0 ? (right.value - left.value) / length : left.slope;
    *gap = 0;
    if (chord <= left.slope)
        return right.x;
    if (chord >= right.slope)
        return left.x;
    double run = length * (right.slope - chord) / (right.slope - left.slope);
    *gap = (chord - left.slope) * run;
    return left.x + run;
}

static bool refine(struct stage_solver *solver, struct pending *pending, struct tolerance tolerance,
                   struct value_function *result, struct error *error)
{
    struct piecewise *lower = &result->lower;
    struct piece left = pending->tangents[--pending->count];
    double allowed =
        tolerance_for(tolerance, pending->tangents[0].slope - left.slope, lower->domain);
    double shortest = 100 * range_resolution(lower->domain);
    while (pending->count && result->solvable) {
        struct piece right = pending->tangents[pending->count - 1];
        double gap, x = meet(left, right, &gap);
        bool is_rounding = gap <= 1e-13 * (fabs(left.value) + fabs(right.value));
        if (gap > allowed && !is_rounding && x - left.x > shortest && right.x - x > shortest) {
            if (!push_tangent(solver, x, pending, &result->solvable, error))
                return false;
            continue;
        }
        struct piece rest = {x, right.value - right.slope * (right.x - x), right.slope};
        if (!piecewise_extend(lower, left, x, error) ||
            !piecewise_extend(lower, rest, right.x, error))
            return false;
        if (!is_rounding)
            result->shortfall = fmax(result->shortfall, gap);
        left = right;
        pending->count--;
    }
    return true;
}

bool sandwich(struct stage_solver *solver, struct range incoming, struct tolerance tolerance,
              struct value_function *result, struct error *error)
{
    struct pending pending = {0};
    piecewise_restart(&result->lower, incoming);
    result->solvable = true;
    result->shortfall = 0;
    bool succeeded = push_tangent(solver, incoming.high, &pending, &result->solvable, error) &&
                     push_tangent(solver, incoming.low, &pending, &result->solvable, error) &&
                     (pending.count < 2 || refine(solver, &pending, tolerance, result, error));
    free(pending.tangents);
    return succeeded;
}
