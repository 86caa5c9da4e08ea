#include "solve/policy/policy.h"

#include "common/memory.h"

#include <stdlib.h>

bool policy_allocate_cuts(struct policy *policy, struct error *error)
{
    const struct program *program = &policy->model.program;
    policy->cuts = allocate(program->lattice.stage_count, sizeof(struct cut_pool *), error);
    if (!policy->cuts)
        return false;
    for (size_t t = 0; t < program->lattice.stage_count; t++) {
        size_t node_count = program->lattice.stages[t].node_count;
        policy->cuts[t] = allocate(node_count, sizeof **policy->cuts, error);
        if (!policy->cuts[t])
            return false;
        for (size_t node = 0; node < node_count; node++)
            policy->cuts[t][node].state_count = program->states.count;
    }
    return true;
}

size_t policy_cut_count(const struct policy *policy)
{
    const struct lattice *lattice = &policy->model.program.lattice;
    size_t count = 0;
    for (size_t t = 0; t < lattice->stage_count; t++)
        for (size_t node = 0; node < lattice->stages[t].node_count; node++)
            count += policy->cuts[t][node].count;
    return count;
}

void policy_free(struct policy *policy)
{
    const struct lattice *lattice = &policy->model.program.lattice;
    for (size_t t = 0; policy->cuts && t < lattice->stage_count && policy->cuts[t]; t++) {
        for (size_t node = 0; node < lattice->stages[t].node_count; node++)
            cut_pool_free(&policy->cuts[t][node]);
        free(policy->cuts[t]);
    }
    free(policy->cuts);
    model_free(&policy->model);
    *policy = (struct policy){0};
}
