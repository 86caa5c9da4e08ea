/* Where a peak grid is too coarse, and a finer one.
 *
 * The lower bound lets each cell's caps be used at the charge of the caps below them. What that
 * gives away is the cell's width times the price, in the cells where the periods end. */
#ifndef SUNKEEP_SOLVE_RECURSION_PEAK_REFINEMENT_H
#define SUNKEEP_SOLVE_RECURSION_PEAK_REFINEMENT_H

#include "solve/recursion/mode_decision.h"

/* By axis and cap: the expected amount that is given away there. It has the form of the grid. */
struct peak_slack {
    struct peak_grid by_cap;
    double total;
};

/* Follows the futures along paths drawn from the lattice. */
bool peak_slack_measure(struct peak_slack *slack, const struct mode_model *model,
                        const struct futures *futures, const struct mode_state *initial,
                        uint64_t seed, struct error *error);

/* Makes `finer`, which is empty, a grid that has the caps of `grid` and gives away about `aim`.
 * Away from the cells in use, widths may grow by `grading` times the distance. */
bool peak_grid_refine(struct peak_grid *finer, const struct peak_grid *grid,
                      const struct peak_slack *slack, double aim, double grading,
                      struct error *error);

#endif
