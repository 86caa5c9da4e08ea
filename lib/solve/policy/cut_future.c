/* Cuts as a kind of future cost. */
#include "common/limits.h"
#include "common/memory.h"
#include "solve/lp/cut_pool.h"
#include "solve/policy/futures.h"

#include <stdlib.h>

static void init_cuts(void *future, size_t state_count)
{
    *(struct cut_pool *)future = (struct cut_pool){.state_count = state_count};
}

static void free_cuts(void *future)
{
    cut_pool_free(future);
}

static size_t count_cuts(const void *future)
{
    return ((const struct cut_pool *)future)->count;
}

static double value_of_cuts(const void *source, const void *future, const double *state,
                            double *slopes)
{
    (void)source;
    const struct cut_pool *pool = future;
    size_t cut;
    double value = cut_pool_value(pool, state, &cut);
    for (size_t k = 0; k < pool->state_count; k++)
        slopes[k] = cut_slope(pool, cut, k);
    return value;
}

static void put_planes(struct encoder *out, const struct cut_pool *pool)
{
    put_count(out, pool->count);
    for (size_t i = 0; pool->count && i <= pool->state_count; i++)
        put_doubles(out, pool->coefficients + i * pool->capacity, pool->count);
}

static bool take_planes(struct decoder *in, struct cut_pool *pool, bool feasibility,
                        struct error *error)
{
    size_t width = pool->state_count + 1, count = take_count(in, in->size / WORD_BYTES / width);
    double *coefficients = allocate(count * width, sizeof *coefficients, error);
    bool taken = coefficients && (feasibility || cut_pool_reserve(pool, count, error));
    if (taken)
        take_numbers(in, coefficients, count * width);
    for (size_t cut = 0; taken && cut < count; cut++) {
        double slopes[MAX_STATES];
        for (size_t i = 1; i < width; i++)
            slopes[i - 1] = coefficients[i * count + cut];
        taken = (feasibility ? cut_pool_add_feasibility : cut_pool_add)(pool, coefficients[cut],
                                                                        slopes, error);
    }
    free(coefficients);
    return taken && !in->invalid;
}

static void put_cuts(struct encoder *out, const void *future)
{
    const struct cut_pool *pool = future, none = {0};
    put_planes(out, pool);
    put_planes(out, pool->feasibility ? pool->feasibility : &none);
}

static bool take_cuts(struct decoder *in, void *future, struct error *error)
{
    return take_planes(in, future, false, error) &&
           (in->version == 1 || take_planes(in, future, true, error));
}

const struct future_kind CUT_FUTURE = {sizeof(struct cut_pool), init_cuts, free_cuts, count_cuts,
                                       value_of_cuts,           put_cuts,  take_cuts};
