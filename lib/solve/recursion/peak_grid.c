#include "solve/recursion/peak_grid.h"

#include "common/memory.h"

#include <stdlib.h>

bool peak_grid_add(struct peak_grid *grid, const double *caps, size_t count, struct error *error)
{
    struct peak_axis axis = {count, duplicate(caps, count, sizeof *caps, error)};
    grid->axes[grid->axis_count++] = axis;
    return axis.caps != NULL;
}

bool peak_grid_add_even(struct peak_grid *grid, double lowest, double highest, size_t count,
                        struct error *error)
{
    count = lowest < highest ? count : 1;
    struct peak_axis axis = {count, allocate(count, sizeof(double), error)};
    grid->axes[grid->axis_count++] = axis;
    for (size_t k = 0; axis.caps && k < count; k++)
        axis.caps[k] =
            k + 1 < count ? lowest + (highest - lowest) * (double)k / (double)(count - 1) : highest;
    return axis.caps != NULL;
}

bool peak_grid_copy(struct peak_grid *grid, const struct peak_grid *other, struct error *error)
{
    peak_grid_free(grid);
    for (size_t w = 0; w < other->axis_count; w++)
        if (!peak_grid_add(grid, other->axes[w].caps, other->axes[w].count, error))
            return false;
    return true;
}

void peak_grid_free(struct peak_grid *grid)
{
    while (grid->axis_count > 0)
        free(grid->axes[--grid->axis_count].caps);
}

size_t peak_axis_find(struct peak_axis axis, double peak)
{
    size_t low = 0, high = axis.count - 1;
    while (low < high) {
        size_t middle = (low + high) / 2;
        /* A flow at its cap may come back a little over it. */
        if (axis.caps[middle] < peak - 1e-12 * axis.caps[axis.count - 1])
            low = middle + 1;
        else
            high = middle;
    }
    return low;
}

/* From the cell above the peaks it steps down one axis after another, the furthest first. */
size_t peak_grid_interpolate(const struct peak_grid *grid, const double *peaks,
                             struct cell_weight *corners)
{
    double below[MAX_PEAK_AXES], left = 1; /* as shares of the distance between two caps */
    size_t cell = 0;
    for (size_t w = 0; w < grid->axis_count; w++) {
        const double *caps = grid->axes[w].caps;
        size_t k = peak_axis_find(grid->axes[w], peaks[w]);
        below[w] = k > 0 ? (caps[k] - peaks[w]) / (caps[k] - caps[k - 1]) : 0;
        cell += k * peak_grid_stride(grid, w);
    }
    for (size_t count = 0;;) {
        size_t furthest = 0;
        double share = 0;
        for (size_t w = 0; w < grid->axis_count; w++)
            if (below[w] > share)
                share = below[furthest = w];
        corners[count++] = (struct cell_weight){cell, left - share};
        if (share == 0)
            return count;
        cell -= peak_grid_stride(grid, furthest);
        left = share;
        below[furthest] = 0;
    }
}
