#include "site/control/month_search.h"

#include "site/control/path.h"
#include "solve/recursion/golden_section.h"
#include "solve/recursion/lower_envelope.h"

#include <string.h>

/* Each peak's search holds a whole one for the next, so several share the steps of a month. */
enum { STAGES_TO_SPEND = 100000, MOST_TRIES = 48 };
static const size_t FEWEST_TRIES[MAX_PEAKS_AT_ONCE + 1] = {1, 28, 18, 10, 6, 4, 3};

/* Of what the level is worth from empty to full. It bites only on long paths. */
static const struct tolerance TOLERANCE = {.relative = 1e-7};

struct search {
    const struct month *month;
    struct mode_state start;
    struct lattice stages; /* the month's, after one that only receives its values */
    struct mode_model model;
    struct mode_recursion modes;
    struct peak_grid grid;
    double caps[MAX_PEAK_AXES], charge;

    double highest[MAX_PEAK_AXES], best_caps[MAX_PEAK_AXES], least;
    size_t tries;
    struct piecewise *values, scratch;
    struct error *error;
};

static struct mode_step step_of_month(void *context, size_t stage, size_t node)
{
    const struct month *month = context;
    struct mode_step step = month->path->step(month->path->context, month->first + stage - 1, node);
    step.starts_period = false;
    return step;
}

static bool recurse(struct search *search, struct futures *futures)
{
    struct mode_recursion *modes = &search->modes;
    size_t pieces = 0;
    search->charge = 0;
    for (size_t w = 0; w < search->grid.axis_count; w++)
        search->charge += search->model.space.peak_prices[w] * search->caps[w];
    bool found = mode_recursion_start(modes, (struct mode_ending){.by_mode = search->month->after},
                                      search->error);
    while (found && modes->recursion.stage > 0)
        found = (!futures || mode_futures_keep(futures, modes, &pieces, search->error)) &&
                mode_recursion_step_back(modes, search->error);
    return found;
}

static bool try_caps(struct search *search, double *cost)
{
    if (!recurse(search, NULL))
        return false;
    const struct piecewise *values = search->modes.recursion.futures,
                           *own = &values[search->start.mode];
    *cost = piece_at(own->pieces[piecewise_find(own, search->start.level)], search->start.level);
    if (*cost < search->least) {
        search->least = *cost;
        memcpy(search->best_caps, search->caps, sizeof search->caps);
    }
    for (size_t mode = 0; search->values && mode < search->model.space.mode_count; mode++)
        if (!lower_envelope(&search->values[mode], &values[mode], 0, &search->scratch,
                            search->error))
            return false;
    return true;
}

/* The search along one axis, for given caps on those before it. */
struct line_search {
    struct search *search;
    size_t axis;
    double least;
};

static bool search_from(struct search *search, size_t axis, double *least);

static bool try_cap(void *context, double cap, double *cost) // NOLINT(misc-no-recursion)
{
    struct line_search *line = context;
    line->search->caps[line->axis] = cap;
    bool tried = search_from(line->search, line->axis + 1, cost);
    line->least = lesser_of(line->least, *cost);
    return tried;
}

/* A scan comes first, as the cost need not be convex in the cap. */
static bool search_from(struct search *search, size_t axis,
                        double *least) // NOLINT(misc-no-recursion)
{
    *least = INFINITY;
    if (axis == search->grid.axis_count)
        return try_caps(search, least);
    struct range range = {search->start.peaks[axis], search->highest[axis]};
    struct line_search line = {search, axis, INFINITY};
    if (range.high <= range.low)
        return try_cap(&line, range.low, least);
    size_t parts = search->tries / 3;
    double spacing = (range.high - range.low) / (double)parts, best = range.low, cost;
    for (size_t k = 0; k <= parts; k++) {
        double before = line.least, cap = range.low + (double)k * spacing;
        if (!try_cap(&line, cap, &cost))
            return false;
        best = cost < before ? cap : best;
    }
    bool searched =
        golden_section(range_overlap(range, (struct range){best - spacing, best + spacing}),
                       search->tries - parts, try_cap, &line);
    *least = line.least;
    return searched;
}

static bool survey(struct search *search)
{
    size_t axes_in_use =
        mode_model_highest_peaks(&search->model, 1, search->highest, search->error);
    if (axes_in_use == NOT_FOUND)
        return false;
    double affordable = pow((double)STAGES_TO_SPEND / (double)search->month->count,
                            1 / fmax((double)axes_in_use, 1));
    search->tries = (size_t)fmax(fmin(affordable, MOST_TRIES), (double)FEWEST_TRIES[axes_in_use]);
    return true;
}

static bool search_open(struct search *search)
{
    const struct month *month = search->month;
    search->model = (struct mode_model){month->path->space, &search->stages, (void *)month,
                                        step_of_month, false};
    search->modes = (struct mode_recursion){&search->model, &search->grid, &search->charge,
                                            .recursion.thinning.tolerance = TOLERANCE};
    for (size_t w = 0; w < search->model.space.peak_count; w++)
        search->grid.axes[search->grid.axis_count++] = (struct peak_axis){1, &search->caps[w]};
    search->least = INFINITY;
    return path_allocate(&search->stages, month->count + 1, 0, search->error) && survey(search);
}

static void search_close(struct search *search)
{
    mode_recursion_free(&search->modes);
    piecewise_free(&search->scratch);
    path_free(&search->stages);
}

bool month_values(const struct month *month, struct mode_state likely, struct piecewise *values,
                  struct error *error)
{
    struct search search = {month, likely, .values = values, .error = error};
    double least;
    bool found = search_open(&search) && search_from(&search, 0, &least);
    search_close(&search);
    return found;
}

bool month_futures(const struct month *month, struct mode_state start, struct futures *futures,
                   struct error *error)
{
    struct search search = {month, start, .error = error};
    double least;
    bool found =
        search_open(&search) && (!search.grid.axis_count || search_from(&search, 0, &least));
    memcpy(search.caps, search.best_caps, sizeof search.caps);
    found = found &&
            futures_allocate(futures, &SITE_FUTURE, &(struct program){.lattice = search.stages},
                             error) &&
            recurse(&search, futures);
    search_close(&search);
    return found;
}
