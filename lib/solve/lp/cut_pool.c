#include "solve/lp/cut_pool.h"

#include "common/memory.h"
#include "solve/lp/lanes.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

/* Scans go a block at a time, so intercepts past the last cut are kept at -INFINITY. */
enum { BLOCK = CACHE_LINE_BYTES / sizeof(double) };
_Static_assert(BLOCK == 2 * LANES, "a scan takes a block in two halves");

static void pad(struct cut_pool *pool)
{
    for (size_t cut = pool->count; cut % BLOCK; cut++)
        pool->coefficients[cut] = -INFINITY;
}

bool cut_pool_reserve(struct cut_pool *pool, size_t count, struct error *error)
{
    if (count <= pool->capacity)
        return true;
    size_t grown = pool->capacity + pool->capacity / 2;
    size_t capacity = ((count > grown ? count : grown) + BLOCK - 1) / BLOCK * BLOCK;
    double *coefficients = allocate_lines(capacity / BLOCK * (pool->state_count + 1), error);
    if (!coefficients)
        return false;
    for (size_t k = 0; pool->count && k <= pool->state_count; k++)
        memcpy(coefficients + k * capacity, pool->coefficients + k * pool->capacity,
               pool->count * sizeof(double));
    free(pool->coefficients);
    pool->coefficients = coefficients;
    pool->capacity = capacity;
    pad(pool);
    return true;
}

bool cut_pool_add(struct cut_pool *pool, double intercept, const double *slopes,
                  struct error *error)
{
    if (!cut_pool_reserve(pool, pool->count + 1, error))
        return false;
    pool->coefficients[pool->count] = intercept;
    for (size_t k = 0; k < pool->state_count; k++)
        pool->coefficients[(k + 1) * pool->capacity + pool->count] = slopes[k];
    if (++pool->count % BLOCK == 1)
        pad(pool);
    return true;
}

bool cut_pool_add_feasibility(struct cut_pool *pool, double intercept, const double *slopes,
                              struct error *error)
{
    if (!pool->feasibility && !(pool->feasibility = allocate(1, sizeof *pool, error)))
        return false;
    pool->feasibility->state_count = pool->state_count;
    return cut_pool_add(pool->feasibility, intercept, slopes, error);
}

void cut_pool_retain(struct cut_pool *pool, const bool *keep)
{
    size_t kept = 0;
    for (size_t cut = 0; keep && cut < pool->count; cut++) {
        if (!keep[cut])
            continue;
        for (size_t k = 0; k <= pool->state_count; k++)
            pool->coefficients[k * pool->capacity + kept] =
                pool->coefficients[k * pool->capacity + cut];
        kept++;
    }
    pool->removals += kept < pool->count;
    pool->count = kept;
    pad(pool);
}

void cut_pool_free(struct cut_pool *pool)
{
    if (pool->feasibility)
        free(pool->feasibility->coefficients);
    free(pool->feasibility);
    free(pool->coefficients);
    *pool = (struct cut_pool){.state_count = pool->state_count};
}

static inline __attribute__((always_inline)) double
scan(const struct cut_pool *pool, size_t state_count, const double *state, size_t *highest)
{
    /* Two independent halves hide the latency of the comparison. */
    lanes best[2] = {{-INFINITY, -INFINITY, -INFINITY, -INFINITY}};
    best[1] = best[0];
    lane_mask where[2] = {{0}}, block = {0};
    for (size_t cut = 0; cut < pool->count; cut += BLOCK, block += BLOCK) {
        const double *coefficient = pool->coefficients + cut;
        lanes low = LANES_FROM(coefficient), high = LANES_FROM(coefficient + LANES);

#pragma GCC unroll 8
        for (size_t k = 0; k < state_count; k++) {
            coefficient += pool->capacity;
            low += state[k] * LANES_FROM(coefficient);
            high += state[k] * LANES_FROM(coefficient + LANES);
        }
        lane_mask low_wins = low > best[0], high_wins = high > best[1];
        best[0] = (lanes)(((lane_mask)low & low_wins) | ((lane_mask)best[0] & ~low_wins));
        best[1] = (lanes)(((lane_mask)high & high_wins) | ((lane_mask)best[1] & ~high_wins));
        where[0] = (block & low_wins) | (where[0] & ~low_wins);
        where[1] = (block & high_wins) | (where[1] & ~high_wins);
    }
    double values[BLOCK];
    int64_t blocks[BLOCK];
    memcpy(values, best, sizeof values);
    memcpy(blocks, where, sizeof blocks);
    double value = values[0];
    for (size_t lane = 1; lane < BLOCK; lane++)
        value = values[lane] > value ? values[lane] : value;
    size_t first = pool->count - 1;
    for (size_t lane = 0; lane < BLOCK; lane++) {
        size_t cut = ((size_t)blocks[lane] + lane) | -(size_t)(values[lane] < value);
        first = cut < first ? cut : first;
    }
    *highest = first;
    return value;
}

/* With the count known to the compiler, the state stays in registers. */
WIDEST_LANES static double scan_cuts(const struct cut_pool *pool, const double *state,
                                     size_t *highest)
{
    switch (pool->state_count) {
    case 1:
        return scan(pool, 1, state, highest);
    case 2:
        return scan(pool, 2, state, highest);
    case 3:
        return scan(pool, 3, state, highest);
    case 4:
        return scan(pool, 4, state, highest);
    case 5:
        return scan(pool, 5, state, highest);
    case 6:
        return scan(pool, 6, state, highest);
    default:
        return scan(pool, pool->state_count, state, highest);
    }
}

double cut_pool_value(const struct cut_pool *pool, const double *state, size_t *highest)
{
    size_t cut = 0;
    double value = pool->count ? scan_cuts(pool, state, &cut) : 0;
    if (highest)
        *highest = cut;
    return value;
}
