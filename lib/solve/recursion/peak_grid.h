/* A peak is a state that only rises, and is charged for at the end of its period. The recursion
 * holds it on a grid: a cell has one cap for each peak, which no step may pass. */
#ifndef SUNKEEP_SOLVE_RECURSION_PEAK_GRID_H
#define SUNKEEP_SOLVE_RECURSION_PEAK_GRID_H

#include "common/error.h"

enum {
    MAX_PEAK_AXES = 16,
    MAX_PEAKS_AT_ONCE = 6, /* that can rise within one recursion, as their caps multiply */
    MAX_PEAK_CELLS = 1 << 16,
};

struct peak_axis {
    size_t count;
    double *caps; /* rising */
};

/* Zeroed, it is the one cell of a model without peaks. The first axis varies fastest. */
struct peak_grid {
    size_t axis_count;
    struct peak_axis axes[MAX_PEAK_AXES];
};

/* Adds an axis that has a copy of these caps. */
bool peak_grid_add(struct peak_grid *grid, const double *caps, size_t count, struct error *error);
/* Adds one of `count` even caps, or of just the highest if they would not differ. */
bool peak_grid_add_even(struct peak_grid *grid, double lowest, double highest, size_t count,
                        struct error *error);
bool peak_grid_copy(struct peak_grid *grid, const struct peak_grid *other, struct error *error);
void peak_grid_free(struct peak_grid *grid);

/* How far apart the cells are that differ by one cap on that axis. */
static inline size_t peak_grid_stride(const struct peak_grid *grid, size_t axis)
{
    size_t stride = 1;
    while (axis-- > 0)
        stride *= grid->axes[axis].count;
    return stride;
}

static inline size_t peak_grid_cells(const struct peak_grid *grid)
{
    return peak_grid_stride(grid, grid->axis_count);
}

static inline size_t peak_grid_index(const struct peak_grid *grid, size_t cell, size_t axis)
{
    return cell / peak_grid_stride(grid, axis) % grid->axes[axis].count;
}

/* The first cap that allows this peak, or else the last. */
size_t peak_axis_find(struct peak_axis axis, double peak);

struct cell_weight {
    size_t cell;
    double weight;
};

/* The corners of the simplex around these peaks, which are first brought within the grid. Returns
 * their number, which is at most axis_count + 1. */
size_t peak_grid_interpolate(const struct peak_grid *grid, const double *peaks,
                             struct cell_weight *corners);

#endif
