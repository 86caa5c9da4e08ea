#include "solve/policy/policy.h"

#include <stdlib.h>

bool policy_allocate_futures(struct policy *policy, const struct future_kind *kind,
                             struct error *error)
{
    futures_free(&policy->futures);
    return futures_allocate(&policy->futures, kind, &policy->model.program, error);
}

size_t policy_cut_count(const struct policy *policy)
{
    const struct futures *futures = &policy->futures;
    size_t count = 0;
    for (size_t t = 0; t < futures->stage_count; t++)
        for (size_t future = 0; future < futures->stages[t].count; future++)
            count += futures->kind->piece_count(futures_at(futures, t, future));
    return count;
}

size_t policy_feasibility_cut_count(const struct policy *policy)
{
    const struct futures *futures = &policy->futures;
    size_t count = 0;
    for (size_t t = 0; futures->kind == &CUT_FUTURE && t < futures->stage_count; t++)
        for (size_t future = 0; future < futures->stages[t].count; future++)
            count += cut_pool_feasibility_count(futures_at(futures, t, future));
    return count;
}

void policy_free(struct policy *policy)
{
    free(policy->risk.stages);
    futures_free(&policy->futures);
    model_free(&policy->model);
    *policy = (struct policy){0};
}
