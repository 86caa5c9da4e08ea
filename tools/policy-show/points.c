#include "points.h"

#include "common/memory.h"

#include <stdlib.h>
#include <string.h>

enum { MAX_POINT_BYTES = 1 << 30 };

bool requested_stages(const struct point_request *request, const struct lattice *lattice,
                      size_t *first, size_t *end, struct error *error)
{
    *first = request->stage ? request->stage - 1 : 0;
    *end = request->stage
               ? request->stage
               : lattice->stage_count - (lattice->stage_count > 1 && !lattice_is_cyclic(lattice));
    return *end <= lattice->stage_count ||
           fail(error, "--stage %zu is past the policy's last stage, %zu", request->stage,
                lattice->stage_count);
}

static bool append(struct points *points, struct point point, const double *state, size_t width,
                   struct error *error)
{
    size_t used = points->count * width;
    if (points->count * sizeof point + used * sizeof *state > MAX_POINT_BYTES)
        return fail(error, "the points pass the limit of 1 GiB; ask for fewer, or for one --stage");
    if (!RESERVE(&points->items, &points->capacity, points->count + 1, error) ||
        !RESERVE(&points->states, &points->state_capacity, used + width + 1, error))
        return false;
    points->items[points->count++] = point;
    memcpy(points->states + used, state, width * sizeof *state);
    return true;
}

bool points_add(struct points *points, const struct program *program, struct point point,
                const double *state, struct error *error)
{
    size_t node_count = program->lattice.stages[point.stage].node_count;
    size_t width = program->states.count;
    if (point.node == NODE_DEFAULT)
        point.node = NODE_MEAN;
    if (point.node == NODE_MEAN || point.node < node_count)
        return append(points, point, state, width, error);
    if (point.node == NODE_EACH)
        for (point.node = 0; point.node < node_count; point.node++)
            if (!append(points, point, state, width, error))
                return false;
    return true;
}

void points_free(struct points *points)
{
    free(points->items);
    free(points->states);
    names_free(&points->labels);
}
