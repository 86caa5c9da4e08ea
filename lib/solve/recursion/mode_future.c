#include "solve/recursion/mode_future.h"

#include "common/memory.h"

#include <stdlib.h>
#include <string.h>

enum { PIECE_BYTES = 3 * WORD_BYTES };
_Static_assert(sizeof(struct piece) == PIECE_BYTES, "pieces are written as they lie");

static size_t function_count(const struct mode_future *future)
{
    return peak_grid_cells(&future->grid) * future->mode_count;
}

static bool make_room(struct mode_future *future, struct error *error)
{
    future->functions = allocate(function_count(future), sizeof *future->functions, error);
    future->pieces = allocate(future->piece_count, sizeof *future->pieces, error);
    return future->functions && future->pieces;
}

static bool keep(struct mode_future *future, const struct mode_recursion *modes, size_t node,
                 struct error *error)
{
    const struct piecewise *functions = recursion_futures(&modes->recursion, node);
    mode_future_free(future);
    future->mode_count = modes->model->space.mode_count;
    for (size_t i = 0; i < modes->recursion.function_count; i++)
        future->piece_count += functions[i].count;
    if (!peak_grid_copy(&future->grid, modes->grid, error) || !make_room(future, error))
        return false;
    struct piece *next = future->pieces;
    for (size_t i = 0; i < modes->recursion.function_count; next += functions[i++].count) {
        future->functions[i] = (struct piecewise){functions[i].domain, functions[i].count, 0, next};
        memcpy(next, functions[i].pieces, functions[i].count * sizeof *next);
    }
    return true;
}

bool mode_futures_keep(struct futures *futures, const struct mode_recursion *modes,
                       size_t *piece_count, struct error *error)
{
    size_t t = modes->recursion.stage;
    for (size_t i = 0; t < futures->stage_count && i < futures->stages[t].count; i++) {
        struct mode_future *future = futures_at(futures, t, i);
        if (!keep(future, modes, futures->stages[t].first_node[i], error))
            return false;
        *piece_count += future->piece_count;
    }
    return true;
}

bool mode_future_fits(const struct mode_future *future, const struct mode_space *space)
{
    return future->mode_count == space->mode_count && future->grid.axis_count == space->peak_count;
}

/* The line that holds at the state's level. Past the grid a peak only costs its price. */
static struct piece line_at(const struct mode_future *future, const struct mode_space *space,
                            const struct mode_state *state)
{
    struct cell_weight corners[MAX_PEAK_AXES + 1];
    struct piece sum = {state->level, 0, 0};
    for (size_t i = peak_grid_interpolate(&future->grid, state->peaks, corners); i-- > 0;) {
        const struct piecewise *function =
            &future->functions[corners[i].cell * future->mode_count + state->mode];
        struct piece piece = function->pieces[piecewise_find(function, state->level)];
        sum.value += corners[i].weight * piece_at(piece, state->level);
        sum.slope += corners[i].weight * piece.slope;
    }
    for (size_t w = 0; w < space->peak_count; w++) {
        struct peak_axis axis = future->grid.axes[w];
        sum.value -= space->peak_prices[w] * lesser_of(state->peaks[w], axis.caps[axis.count - 1]);
    }
    return sum;
}

double mode_future_value(const struct mode_future *future, const struct mode_space *space,
                         const struct mode_state *state, struct mode_state *slopes)
{
    struct piece line = line_at(future, space, state);
    *slopes = (struct mode_state){.level = line.slope};
    for (size_t w = 0; w < space->peak_count; w++) {
        struct peak_axis axis = future->grid.axes[w];
        struct mode_state higher = *state;
        double rise = 1e-6 * axis.caps[axis.count - 1];
        higher.peaks[w] += rise;
        slopes->peaks[w] =
            rise > 0 ? (line_at(future, space, &higher).value - line.value) / rise : 0;
    }
    return line.value;
}

void mode_future_init(void *future, size_t state_count)
{
    (void)future, (void)state_count;
}

void mode_future_free(void *object)
{
    struct mode_future *future = object;
    peak_grid_free(&future->grid);
    free(future->functions);
    free(future->pieces);
    *future = (struct mode_future){0};
}

size_t mode_future_piece_count(const void *future)
{
    return ((const struct mode_future *)future)->piece_count;
}

void mode_future_put(struct encoder *out, const void *object)
{
    const struct mode_future *future = object;
    put_count(out, future->mode_count);
    put_count(out, future->grid.axis_count);
    for (size_t w = 0; w < future->grid.axis_count; w++) {
        put_count(out, future->grid.axes[w].count);
        put_doubles(out, future->grid.axes[w].caps, future->grid.axes[w].count);
    }
    struct range levels = future->functions->domain;
    put_doubles(out, (double[]){levels.low, levels.high}, 2);
    put_count(out, future->piece_count);
    for (size_t i = 0; i < function_count(future); i++) {
        const struct piecewise *function = &future->functions[i];
        put_count(out, function->count);
        put_doubles(out, function->pieces, 3 * function->count);
    }
}

static bool take_grid(struct decoder *in, struct peak_grid *grid, struct error *error)
{
    for (size_t left = take_count(in, MAX_PEAK_AXES); left > 0; left--) {
        size_t count = take_count(in, MAX_PEAK_CELLS / peak_grid_cells(grid));
        if (!expect(in, count > 0) || !peak_grid_add_even(grid, 0, 1, count, error))
            return false;
        double *caps = grid->axes[grid->axis_count - 1].caps;
        take_numbers(in, caps, count);
        for (size_t k = 0; k < count; k++)
            expect(in, k ? caps[k] > caps[k - 1] : caps[k] >= 0);
    }
    return !in->invalid;
}

/* Its domain and where its pieces go are set. */
static void take_function(struct decoder *in, struct piecewise *function, size_t room)
{
    function->count = take_count(in, room);
    expect(in, function->count > 0);
    for (size_t k = 0; k < function->count; k++) {
        double numbers[3];
        take_numbers(in, numbers, 3);
        function->pieces[k] = (struct piece){numbers[0], numbers[1], numbers[2]};
        expect(in,
               k ? numbers[0] >= function->pieces[k - 1].x : numbers[0] == function->domain.low);
    }
}

bool mode_future_take(struct decoder *in, void *object, struct error *error)
{
    struct mode_future *future = object;
    double levels[2];
    future->mode_count = take_count(in, MAX_PEAK_CELLS);
    if (!take_grid(in, &future->grid, error))
        return false;
    take_numbers(in, levels, 2);
    future->piece_count = take_count(in, in->size / PIECE_BYTES);
    if (!expect(in, levels[0] <= levels[1] && future->mode_count > 0 &&
                        function_count(future) <= future->piece_count) ||
        !make_room(future, error))
        return false;
    size_t used = 0;
    for (size_t i = 0; i < function_count(future) && !in->invalid;
         used += future->functions[i++].count) {
        future->functions[i] =
            (struct piecewise){{levels[0], levels[1]}, .pieces = future->pieces + used};
        take_function(in, &future->functions[i], future->piece_count - used);
    }
    return expect(in, used == future->piece_count);
}
