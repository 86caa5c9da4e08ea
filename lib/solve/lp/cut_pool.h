/* The cuts of one node. Its future cost at state x is the greatest intercept + slope . x among
 * them, and 0 where there are none. */
#ifndef SUNKEEP_SOLVE_LP_CUT_POOL_H
#define SUNKEEP_SOLVE_LP_CUT_POOL_H

#include "common/error.h"

/* An empty pool is {.state_count = n}. */
struct cut_pool {
    size_t state_count, count;
    size_t capacity;
    double *coefficients; /* an array per coefficient, intercepts first, for vector scans */
    size_t removals;      /* lets a solver see that positions have changed */
    /* NULL, or planes that no state may raise above 0, because the future has no solution from
     * there. They are never removed. */
    struct cut_pool *feasibility;
};

static inline double cut_intercept(const struct cut_pool *pool, size_t cut)
{
    return pool->coefficients[cut];
}

static inline double cut_slope(const struct cut_pool *pool, size_t cut, size_t state)
{
    return pool->coefficients[(state + 1) * pool->capacity + cut];
}

bool cut_pool_reserve(struct cut_pool *pool, size_t count, struct error *error);
bool cut_pool_add(struct cut_pool *pool, double intercept, const double *slopes,
                  struct error *error);
bool cut_pool_add_feasibility(struct cut_pool *pool, double intercept, const double *slopes,
                              struct error *error);

static inline size_t cut_pool_feasibility_count(const struct cut_pool *pool)
{
    return pool->feasibility ? pool->feasibility->count : 0;
}

/* Keeps the cuts marked in `keep`, in order; with NULL, none. */
void cut_pool_retain(struct cut_pool *pool, const bool *keep);
void cut_pool_free(struct cut_pool *pool);

/* The future cost at `state`. If `highest` is not NULL, it gets the first cut that attains it. */
double cut_pool_value(const struct cut_pool *pool, const double *state, size_t *highest);

/* A future cost may blend several nodes': the sum of weight times pool. */
struct future_term {
    const struct cut_pool *pool;
    double weight;
};

#endif
