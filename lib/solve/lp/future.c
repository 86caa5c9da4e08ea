#include "solve/lp/future.h"

#include <math.h>

bool future_has_cuts(const struct future *future)
{
    for (size_t i = 0; i < future->term_count; i++)
        if (future->terms[i].pool->count)
            return true;
    return false;
}

size_t future_epoch(const struct future *future)
{
    /* A pool's first cut counts too, because it may lie below the 0 of an empty pool. */
    size_t epoch = 0;
    for (size_t i = 0; i < future->term_count; i++)
        epoch += 2 * future->terms[i].pool->removals + (future->terms[i].pool->count > 0);
    return epoch;
}

double future_support(const struct future *future, const double *state, double *plane)
{
    double value = 0;
    bool first = true;
    plane[0] = 0;
    for (size_t i = 0; i < future->term_count; i++) {
        const struct future_term *term = &future->terms[i];
        if (!term->pool->count)
            continue;
        size_t cut;
        value += term->weight * cut_pool_value(term->pool, state, &cut);
        plane[0] += term->weight * cut_intercept(term->pool, cut);
        for (size_t k = 0; k < future->state_count; k++)
            plane[k + 1] =
                (first ? 0 : plane[k + 1]) + term->weight * cut_slope(term->pool, cut, k);
        first = false;
    }
    for (size_t k = 0; first && k < future->state_count; k++)
        plane[k + 1] = 0;
    return value;
}

double future_violation(const struct future *future, const double *state, double *plane)
{
    double worst = -INFINITY;
    for (size_t i = 0; i < future->term_count; i++) {
        if (!cut_pool_feasibility_count(future->terms[i].pool))
            continue;
        const struct cut_pool *pool = future->terms[i].pool->feasibility;
        size_t cut;
        double violation = cut_pool_value(pool, state, &cut);
        if (violation <= worst)
            continue;
        worst = violation;
        plane[0] = cut_intercept(pool, cut);
        for (size_t k = 0; k < future->state_count; k++)
            plane[k + 1] = cut_slope(pool, cut, k);
    }
    return worst;
}
