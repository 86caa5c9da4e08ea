#include "batch.h"

#include "common/memory.h"
#include "common/notice.h"
#include "site/control/foresight.h"
#include "solve/recursion/lp_plan.h"

#include <stdlib.h>
#include <string.h>

/* Some solvers are made anew for each batch, and their warm starts settle ties. So that a path's
 * result depends on no flag, the size of a batch follows from the model alone. */
static size_t full_capacity(const struct model *model, size_t stage_count)
{
    enum { LEAST = 4, MOST = 256, VALUES = 2 << 20 };
    size_t width = 1 + model->program.variables.count + model->program.constraints.count;
    if (model_storage(model)) /* pooled batteries have columns but no variables of their own */
        width += 4 * model_storage(model)->system.battery_count;
    size_t paths = VALUES / stage_count / width;
    return paths < LEAST ? LEAST : paths > MOST ? MOST : paths;
}

static void warn_of_foresight(const struct model *model, size_t stage_count)
{
    bool has_integers = false;
    if (model_storage(model)) {
        foresight_warn(model_storage(model), stage_count);
        return;
    }
    for (size_t t = 0; t < stage_count; t++)
        has_integers |= lp_has_integers(model->program.stages[t].nodes);
    if (has_integers && model->program.states.count && stage_count > MOST_STAGES_WITH_INTEGERS)
        notice(
            "warning: over more than %d stages, foresight chooses its integers a few stages at a "
            "time, so the best possible may be a little better",
            MOST_STAGES_WITH_INTEGERS);
}

bool batch_create(struct batch *batch, const struct columns *columns,
                  const struct strategy_list *strategies, size_t stage_count, size_t total,
                  struct error *error)
{
    for (size_t s = 0; s < strategies->count; s++)
        if (strategies->items[s].method == BY_FORESIGHT)
            warn_of_foresight(columns->model, stage_count);
    size_t capacity = full_capacity(columns->model, stage_count);
    *batch = (struct batch){.columns = columns,
                            .strategies = strategies,
                            .stage_count = stage_count,
                            .total = total,
                            .capacity = total < capacity ? total : capacity};
    batch->nodes = allocate(batch->capacity * stage_count, sizeof *batch->nodes, error);
    batch->probabilities = allocate(batch->capacity, sizeof *batch->probabilities, error);
    batch->values = allocate(batch->capacity * strategies->count * batch_rows(batch),
                             columns->count * sizeof *batch->values, error);
    return batch->nodes && batch->probabilities && batch->values;
}

void batch_free(struct batch *batch)
{
    free(batch->nodes);
    free(batch->probabilities);
    free(batch->values);
}

bool batch_advance(struct batch *batch)
{
    batch->first += batch->count;
    size_t left = batch->total - batch->first;
    batch->count = left < batch->capacity ? left : batch->capacity;
    if (batch->columns->totals)
        memset(batch->values, 0,
               batch->count * batch->strategies->count * batch->columns->count * sizeof(double));
    notice_progress("%zu of %zu paths", batch->first, batch->total);
    return batch->count > 0;
}
