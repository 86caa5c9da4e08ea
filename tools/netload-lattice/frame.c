#include "frame.h"

#include "common/calendar.h"
#include "common/limits.h"
#include "common/memory.h"
#include "solve/lattice/forecast.h"

#include <stdlib.h>

static bool allocate_stages(size_t stage_count, size_t width, struct lattice *lattice,
                            struct error *error)
{
    size_t *node_counts = allocate(stage_count, sizeof *node_counts, error);
    if (!node_counts)
        return false;
    for (size_t stage = 0; stage < stage_count; stage++)
        node_counts[stage] = stage == 0 ? 1 : width;
    bool allocated = lattice_allocate(lattice, stage_count, node_counts, error);
    free(node_counts);
    return allocated;
}

bool frame_allocate(const struct sources *sources, size_t days, size_t width, size_t column_count,
                    struct lattice *lattice, struct error *error)
{
    size_t stage_count = days * sources->steps_per_day;
    if (stage_count > MAX_STAGES)
        return fail(error, "%zu days make %zu stages, past the limit of %d; give fewer --days",
                    days, stage_count, MAX_STAGES);
    for (size_t column = 0; column < column_count; column++)
        if (names_add(&lattice->columns, forecast_column_names[column], error) == NOT_FOUND)
            return false;
    if (!allocate_stages(stage_count, width, lattice, error))
        return false;
    lattice->stages[0].arrival[0] = 1;
    for (size_t t = 0; t < stage_count; t++) {
        lattice->stages[t].minute =
            (sources->start_minute + (int)t * sources->step_minutes) % MINUTES_PER_DAY;
        lattice->stages[t].hours = (double)sources->step_minutes / MINUTES_PER_HOUR;
    }
    return true;
}
