#include "solve/sddp/cost_floor.h"

#include "common/limits.h"

#include <math.h>

static double node_cost_floor(const struct lp *lp, size_t state_count)
{
    double least = lp->constant;
    for (size_t j = 0; j < lp->column_count; j++) {
        const struct lp_column *column = &lp->columns[j];
        if (column->cost != 0 && j < state_count)
            return -INFINITY;
        if (column->cost != 0)
            least += column->cost * (column->cost > 0 ? column->lower : column->upper);
    }
    return least;
}

double stage_cost_floor(const struct program *program, size_t stage)
{
    double least = INFINITY;
    for (size_t node = 0; node < program->lattice.stages[stage].node_count; node++)
        least = fmin(least,
                     node_cost_floor(&program->stages[stage].nodes[node], program->states.count));
    return fabs(least) < 1e15 ? least : -INFINITY;
}

bool add_cost_floors(struct policy *policy, struct error *error)
{
    static const double flat[MAX_STATES];
    const struct program *program = &policy->model.program;
    double future = 0;
    for (size_t t = program->lattice.stage_count - 1; t > 0; t--) {
        future += stage_cost_floor(program, t);
        for (size_t node = 0; isfinite(future) && node < program->lattice.stages[t - 1].node_count;
             node++) {
            struct cut_pool *pool = policy_cuts(policy, t - 1, node);
            if (!pool->count && !cut_pool_add(pool, future, flat, error))
                return false;
        }
    }
    return true;
}
