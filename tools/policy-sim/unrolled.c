#include "unrolled.h"

#include "common/memory.h"
#include "common/notice.h"

#include <stdlib.h>

enum { MOST_STAGES_UNASKED = 20000 };
static const double NEGLIGIBLE_DISCOUNT = 1e-4;

static size_t stages_that_matter(const struct lattice *lattice)
{
    size_t count = lattice->stage_count, round = lattice->stage_count - lattice->cycle.to;
    double left = lattice->cycle.discount;
    for (; left > NEGLIGIBLE_DISCOUNT && count + round <= MOST_STAGES_UNASKED; count += round)
        left *= lattice->cycle.discount;
    if (left > NEGLIGIBLE_DISCOUNT)
        notice("warning: the paths end after %zu stages, which leaves out about %.2g %% of the "
               "discounted cost; --stages makes them longer",
               count, 100 * left);
    return count;
}

bool unroll(struct unrolled *unrolled, const struct policy *policy, size_t stage_count,
            struct error *error)
{
    const struct program *program = &policy->model.program;
    const struct lattice *lattice = &program->lattice;
    size_t count = stage_count ? stage_count : stages_that_matter(lattice);
    unrolled->policy = *policy;
    struct program *row = &unrolled->policy.model.program;
    struct futures *futures = &unrolled->policy.futures;
    row->lattice.stage_count = futures->stage_count = count;
    row->lattice.stages = allocate(count, sizeof *row->lattice.stages, error);
    row->stages = allocate(count, sizeof *row->stages, error);
    futures->stages = allocate(count, sizeof *futures->stages, error);
    unrolled->discounts = allocate(count, sizeof *unrolled->discounts, error);
    if (!row->lattice.stages || !row->stages || !futures->stages || !unrolled->discounts)
        return false;
    double discount = 1;
    for (size_t at = 0, t = 0; at < count; at++, t = lattice_next_stage(lattice, t)) {
        row->lattice.stages[at] = lattice->stages[t];
        if (at >= lattice->stage_count && t == lattice->cycle.to)
            row->lattice.stages[at].arrival = lattice->cycle.arrival;
        row->stages[at] = program->stages[t];
        futures->stages[at] = policy->futures.stages[t];
        unrolled->discounts[at] = discount;
        discount *= lattice_discount(lattice, t);
    }
    return true;
}

void unrolled_free(struct unrolled *unrolled)
{
    free(unrolled->policy.model.program.lattice.stages);
    free(unrolled->policy.model.program.stages);
    free(unrolled->policy.futures.stages);
    free(unrolled->discounts);
}
