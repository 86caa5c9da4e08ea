#include "risk_flags.h"

#include "common/limits.h"
#include "common/memory.h"
#include "common/text/number.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

static const double DEFAULT_TAIL = 0.1;

static bool add_value(struct values_by_stage *list, char *item, struct error *error)
{
    double earliest = list->count ? (double)list->stages[list->count - 1] + 2 : 1, stage = earliest,
           value;
    char *share = strchr(item, ':');
    if (share)
        *share++ = '\0';
    if ((share && !number_read(item, &stage, NULL, error)) ||
        !number_read(share ? share : item, &value, NULL, error))
        return false;
    if (stage < earliest || stage > (list->count ? MAX_STAGES : 1) || stage != floor(stage))
        return fail(error, "stage %g is out of order; begin with stage 1 and count upwards", stage);
    if (value < 0 || value > 1)
        return fail(error, "%g is not from 0 to 1", value);
    if (list->count == MAX_REPEATS)
        return fail(error, "more than %d values; write STAGE:VALUE where it changes", MAX_REPEATS);
    list->stages[list->count] = (size_t)stage - 1;
    list->values[list->count++] = value;
    return true;
}

bool parse_shares_by_stage(const char *text, void *values, struct error *error)
{
    struct values_by_stage *list = values;
    char *copy = duplicate_text(text, error), *rest = copy;
    bool parsed = copy != NULL;
    for (list->count = 0; parsed && rest;)
        parsed = add_value(list, strsep(&rest, ";"), error);
    free(copy);
    return parsed;
}

static double value_at(const struct values_by_stage *list, size_t stage, double absent)
{
    size_t reached = list->count;
    while (reached && list->stages[reached - 1] > stage)
        reached--;
    return reached ? list->values[reached - 1] : absent;
}

static size_t stages_named(const struct risk_flags *flags)
{
    size_t weights = flags->weight.count ? flags->weight.stages[flags->weight.count - 1] : 0;
    size_t tails = flags->tail.count ? flags->tail.stages[flags->tail.count - 1] : 0;
    return 1 + (weights > tails ? weights : tails);
}

static struct risk_measure measure_at(const struct risk_flags *flags, size_t stage)
{
    double tail = value_at(&flags->tail, stage, DEFAULT_TAIL);
    return (struct risk_measure){value_at(&flags->weight, stage, tail == 0), tail};
}

bool risk_flags_are_averse(const struct risk_flags *flags)
{
    for (size_t t = 0; t < stages_named(flags); t++)
        if (measure_at(flags, t).weight > 0)
            return true;
    return false;
}

static bool agree(const struct risk_flags *flags, const struct policy *policy)
{
    for (size_t t = 0; t < policy->model.program.lattice.stage_count; t++) {
        struct risk_measure stored = risk_at(&policy->risk, t);
        if (value_at(&flags->weight, t, stored.weight) != stored.weight ||
            value_at(&flags->tail, t, stored.tail) != stored.tail)
            return false;
    }
    return true;
}

bool risk_flags_apply(const struct risk_flags *flags, bool resumed, struct policy *policy,
                      struct error *error)
{
    size_t count = stages_named(flags), stage_count = policy->model.program.lattice.stage_count;
    if (count > stage_count)
        return fail(error, "the risk flags name stage %zu, but the last is %zu; give fewer values",
                    count, stage_count);
    if (resumed)
        return agree(flags, policy) ||
               fail(error, "the policy's cuts hold for another risk measure; leave out the risk "
                           "flags, or train afresh");
    if (!(policy->risk.stages = allocate(count, sizeof *policy->risk.stages, error)))
        return false;
    for (size_t t = 0; t < count; t++)
        policy->risk.stages[policy->risk.count++] = measure_at(flags, t);
    return true;
}
