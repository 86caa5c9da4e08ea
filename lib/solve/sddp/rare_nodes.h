/* Sampling that does not overlook rare nodes, where a policy's worst faults tend to be. */
#ifndef SUNKEEP_SOLVE_SDDP_RARE_NODES_H
#define SUNKEEP_SOLVE_SDDP_RARE_NODES_H

#include "solve/lattice/lattice.h"

/* Draws the next node with its rare ones made likelier, though so little that a path of that many
 * steps has about one more of them. Multiplies *weight by the true probability over the one used.
 */
size_t draw_favouring_rare(const double *arrival, size_t count, size_t steps, struct random *random,
                           double *weight);

/* Whether that makes some node at least twice as likely. */
bool has_rare_nodes(const struct lattice *lattice);

#endif
