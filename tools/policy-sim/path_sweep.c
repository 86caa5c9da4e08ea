#include "path_sweep.h"

#include "solve/recursion/stage_value.h"

static bool store(const struct piecewise *function, struct cut_pool *pool, struct error *error)
{
    cut_pool_retain(pool, NULL);
    for (size_t k = 0; k < function->count; k++)
        if (!piece_add_as_cut(function->pieces[k], pool, error))
            return false;
    return true;
}

bool path_sweep(const struct lp *const *stages, size_t count, struct cut_pool *futures,
                size_t wanted, bool *applies, struct error *error)
{
    struct cut_pool unwanted = {.state_count = 1}, *future = &unwanted;
    struct piecewise scratch = {0};
    struct value_function value = {.solvable = true};
    bool succeeded = true;
    for (size_t t = count; t-- > 1 && succeeded && value.solvable;) {
        struct one_state_stage stage = {.lp = stages[t], .solver = SOLVER_AUTO};
        value.solvable = outgoing_range(stages[t - 1], 1, &stage.incoming);
        succeeded = !value.solvable ||
                    stage_value(&stage, future, (struct tolerance){0, 0}, &scratch, &value, error);
        future = t - 1 < wanted ? &futures[t - 1] : &unwanted;
        succeeded = succeeded && (!value.solvable || store(&value.lower, future, error));
        one_state_stage_free(&stage);
    }
    *applies = value.solvable;
    for (size_t t = 0; !*applies && t < wanted; t++)
        cut_pool_retain(&futures[t], NULL);
    cut_pool_free(&unwanted);
    piecewise_free(&scratch);
    piecewise_free(&value.lower);
    return succeeded;
}
