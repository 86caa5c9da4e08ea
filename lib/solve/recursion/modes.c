#include "solve/recursion/modes.h"

#include "common/memory.h"
#include "solve/recursion/convolution.h"
#include "solve/recursion/lower_envelope.h"
#include "solve/recursion/sampled.h"

#include <stdlib.h>

/* What the work on one node keeps from stage to stage, to save allocations. */
struct node_room {
    struct moves moves;
    struct convolution_room convolution;
    struct piecewise in_mode, scratch;
};

struct node_work {
    const struct mode_recursion *modes;
    struct node_room *room;
    struct mode_step step;
    bool is_sampled;
};

size_t mode_model_highest_peaks(const struct mode_model *model, size_t first_stage, double *highest,
                                struct error *error)
{
    size_t peak_count = model->space.peak_count, rising = 0;
    for (size_t w = 0; w < peak_count; w++)
        highest[w] = 0;
    for (size_t t = first_stage; peak_count && t < model->lattice->stage_count; t++)
        for (size_t node = 0; node < model->lattice->stages[t].node_count; node++) {
            struct mode_step step = model->step(model->context, t, node);
            for (size_t w = 0; w < peak_count; w++)
                if (step.counted_peaks >> w & 1)
                    highest[w] = greater_of(highest[w], step.highest_peak);
        }
    for (size_t w = 0; w < peak_count; w++)
        rising += highest[w] > 0;
    if (rising <= MAX_PEAKS_AT_ONCE)
        return rising;
    error_format(error, NULL, 0,
                 "%zu peaks can rise in the same period, and the limit is %d; join some of their "
                 "time ranges",
                 rising, MAX_PEAKS_AT_ONCE);
    return NOT_FOUND;
}

static bool lower(const struct node_work *work, struct piecewise *function,
                  const struct piecewise *other, double offset, struct error *error)
{
    return work->is_sampled ? sampled_envelope(function, other, offset, error)
                            : lower_envelope(function, other, offset, &work->room->scratch, error);
}

static bool value_in_mode(const struct node_work *work, size_t mode, const double *caps,
                          const struct piecewise *future, struct piecewise *value,
                          struct error *error)
{
    struct node_room *room = work->room;
    work->step.moves(work->step.context, mode, caps, &room->moves);
    return moves_check(&room->moves, error) &&
           (work->is_sampled ? sampled_convolve(&room->moves, future, value, error)
                             : convolve(&room->moves, future, &room->convolution, value, error));
}

/* For each incoming mode, the best switch and move under the caps of one cell. */
static bool values_under_caps(const struct node_work *work, const double *caps,
                              const struct piecewise *futures, struct value_function *values,
                              struct error *error)
{
    size_t mode_count = work->modes->model->space.mode_count;
    if (mode_count == 1)
        return value_in_mode(work, 0, caps, futures, &values->lower, error);
    for (size_t from = 0; from < mode_count; from++)
        piecewise_restart(&values[from].lower, futures->domain);
    for (size_t to = 0; to < mode_count; to++) {
        if (!value_in_mode(work, to, caps, &futures[to], &work->room->in_mode, error))
            return false;
        for (size_t from = 0; from < mode_count; from++) {
            double cost = work->step.switch_cost(work->step.context, from, to);
            if (cost < INFINITY &&
                !lower(work, &values[from].lower, &work->room->in_mode, cost, error))
                return false;
        }
    }
    return true;
}

/* The cells above this one are done, so each of its neighbours stands for every higher cap. */
static bool values_of_cell(const struct node_work *work, size_t cell,
                           const struct piecewise *futures, struct value_function *values,
                           struct error *error)
{
    const struct peak_grid *grid = work->modes->grid;
    size_t mode_count = work->modes->model->space.mode_count, higher[MAX_PEAK_AXES], count = 0;
    double caps[MAX_PEAK_AXES];
    for (size_t w = 0; w < grid->axis_count; w++) {
        size_t k = peak_grid_index(grid, cell, w);
        caps[w] = grid->axes[w].caps[k];
        bool may_bind = work->step.counted_peaks >> w & 1 && caps[w] < work->step.highest_peak;
        if (k + 1 < grid->axes[w].count && may_bind)
            higher[count++] = peak_grid_stride(grid, w) * mode_count;
    }
    values += cell * mode_count;
    if (!values_under_caps(work, caps, futures + cell * mode_count, values, error))
        return false;
    for (size_t i = 0; i < count; i++)
        for (size_t mode = 0; mode < mode_count; mode++)
            if (!lower(work, &values[mode].lower, &values[higher[i] + mode].lower, 0, error))
                return false;
    return true;
}

/* Whatever the peaks were, they are paid for, and the step starts from the lowest cell. */
static bool close_period(const struct mode_recursion *modes, struct value_function *values,
                         struct error *error)
{
    size_t mode_count = modes->model->space.mode_count;
    for (size_t i = modes->recursion.function_count; i-- > 0;)
        if (!piecewise_copy(&values[i].lower, &values[i % mode_count].lower,
                            modes->charges[i / mode_count], error))
            return false;
    return true;
}

static bool is_finite(const struct piecewise *function)
{
    for (size_t k = 0; k < function->count; k++)
        if (!(function->pieces[k].value < INFINITY))
            return false;
    return function->count > 0;
}

static bool find_values(const struct recursion *recursion, size_t node,
                        const struct piecewise *futures, struct value_function *values,
                        struct error *error)
{
    const struct mode_recursion *modes = recursion->context;
    struct node_work work = {modes, &modes->rooms[node],
                             modes->model->step(modes->model->context, recursion->stage, node),
                             recursion->shape == SHAPE_SAMPLED};
    for (size_t cell = peak_grid_cells(modes->grid); cell-- > 0;)
        if (!values_of_cell(&work, cell, futures, values, error))
            return false;
    if (work.step.starts_period && !close_period(modes, values, error))
        return false;
    for (size_t i = 0; i < recursion->function_count; i++)
        values[i].solvable = is_finite(&values[i].lower);
    return true;
}

static bool set_ending(const struct mode_recursion *modes, struct mode_ending ending, size_t cell,
                       size_t mode, struct error *error)
{
    const struct mode_space *space = &modes->model->space;
    struct piecewise *future = &modes->recursion.futures[cell * space->mode_count + mode];
    if (ending.by_mode)
        return piecewise_copy(future, &ending.by_mode[mode], modes->charges[cell], error);
    ending.line.value += modes->charges[cell];
    if (modes->recursion.shape == SHAPE_SAMPLED)
        return sample_line(future, space->levels, ending.level_count, ending.line, error);
    return piecewise_append(future, piece_from(ending.line, space->levels.low), error);
}

bool mode_recursion_start(struct mode_recursion *modes, struct mode_ending ending,
                          struct error *error)
{
    const struct mode_space *space = &modes->model->space;
    struct recursion *recursion = &modes->recursion;
    recursion->lattice = modes->model->lattice;
    recursion->function_count = peak_grid_cells(modes->grid) * space->mode_count;
    recursion->shape = ending.level_count > 1 && space->levels.low < space->levels.high
                           ? SHAPE_SAMPLED
                           : SHAPE_ANY;
    recursion->find_value = find_values;
    recursion->context = modes;
    if (!recursion_start(recursion, recursion->lattice->stage_count, space->levels, error) ||
        (!modes->rooms &&
         !(modes->rooms = allocate(recursion->width, sizeof *modes->rooms, error))))
        return false;
    for (size_t i = 0; i < recursion->function_count; i++)
        if (!set_ending(modes, ending, i / space->mode_count, i % space->mode_count, error))
            return false;
    return true;
}

/* The sums rose with the caps before they were thinned, so this takes no future further below its
 * sum than thinning may. */
static bool restore_order(void *context, size_t node, struct error *error)
{
    const struct mode_recursion *modes = context;
    const struct peak_grid *grid = modes->grid;
    size_t mode_count = modes->model->space.mode_count, count = modes->recursion.function_count;
    struct piecewise *futures = &modes->recursion.futures[node * count];
    for (size_t i = count; modes->recursion.first_alike[node] == node && i-- > 0;)
        for (size_t w = 0; w < grid->axis_count; w++)
            if (peak_grid_index(grid, i / mode_count, w) + 1 < grid->axes[w].count &&
                !lower_envelope(&futures[i], &futures[i + peak_grid_stride(grid, w) * mode_count],
                                0, &modes->rooms[node].scratch, error))
                return false;
    return true;
}

bool mode_recursion_step_back(struct mode_recursion *modes, struct error *error)
{
    struct recursion *recursion = &modes->recursion;
    bool solvable;
    if (!recursion_step_back(recursion, &solvable, error))
        return false;
    if (!solvable)
        return fail(error, "stage %zu has no decision from some state; check the units",
                    recursion->stage + 1);
    return !modes->keeps_order || peak_grid_cells(modes->grid) == 1 ||
           team_for(recursion->team, TEAM_ANYWHERE,
                    recursion->lattice->stages[recursion->stage].node_count, restore_order, modes,
                    error);
}

void mode_recursion_free(struct mode_recursion *modes)
{
    for (size_t node = 0; modes->rooms && node < modes->recursion.width; node++) {
        struct node_room *room = &modes->rooms[node];
        moves_free(&room->moves);
        convolution_room_free(&room->convolution);
        piecewise_free(&room->in_mode);
        piecewise_free(&room->scratch);
    }
    free(modes->rooms);
    recursion_free(&modes->recursion);
}
