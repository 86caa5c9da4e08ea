/* A model whose state is a level, a discrete mode and some peaks, and the recursion over it.
 *
 * A step switches to a mode, may raise the caps on its peaks, and moves the level. Futures are
 * functions of the level, one for each cell of a peak grid and each mode, and hold the whole charge
 * for the present period's peaks. */
#ifndef SUNKEEP_SOLVE_RECURSION_MODES_H
#define SUNKEEP_SOLVE_RECURSION_MODES_H

#include "solve/recursion/moves.h"
#include "solve/recursion/peak_grid.h"
#include "solve/recursion/recursion.h"

struct mode_state {
    double level;
    size_t mode;
    double peaks[MAX_PEAK_AXES];
};

/* One node, or one real step. */
struct mode_step {
    void *context;
    /* In the mode that the step ends in, and without the cost of switching to it or of peaks. */
    void (*moves)(void *context, size_t mode, const double *caps, struct moves *moves);
    /* Infinite if the step cannot make that switch. */
    double (*switch_cost)(void *context, size_t from, size_t to);
    unsigned counted_peaks; /* a bit for each peak that this step can raise */
    double highest_peak;    /* to which it could */
    bool starts_period;     /* the peaks before it are paid for, and start again at 0 */
};

struct mode_space {
    struct range levels;
    size_t mode_count, peak_count;
    double peak_prices[MAX_PEAK_AXES];
};

struct mode_model {
    struct mode_space space;
    const struct lattice *lattice;
    void *context;
    /* It lasts until the next call for that node. */
    struct mode_step (*step)(void *context, size_t stage, size_t node);
    bool is_convex; /* it has one mode, and the cost of a move is convex in the move and the caps */
};

/* How high each peak can get. Returns how many can rise at all, or if they are too many fails, and
 * returns NOT_FOUND. */
size_t mode_model_highest_peaks(const struct mode_model *model, size_t first_stage, double *highest,
                                struct error *error);

/* Set the first four fields, and the recursion's team and thinning. The grid, and the charges, may
 * change between steps, but not in size. */
struct mode_recursion {
    const struct mode_model *model;
    const struct peak_grid *grid;
    const double *charges; /* by cell: paid where a period ends */
    /* Makes sure that futures rise with the caps in spite of thinning. A decision relies on that
     * when it raises no cap that it has no use for. */
    bool keeps_order;
    struct recursion recursion;
    struct node_room *rooms;
};

/* What follows the last stage, besides the charges. */
struct mode_ending {
    struct piece line;               /* in every mode */
    const struct piecewise *by_mode; /* or instead these, unless NULL */
    size_t level_count;              /* if not 0, the recursion is sampled at so many levels */
};

bool mode_recursion_start(struct mode_recursion *modes, struct mode_ending ending,
                          struct error *error);
bool mode_recursion_step_back(struct mode_recursion *modes, struct error *error);
void mode_recursion_free(struct mode_recursion *modes);

#endif
