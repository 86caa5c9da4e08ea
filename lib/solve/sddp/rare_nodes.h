/* Sampling that does not overlook rare nodes, where a policy's worst faults tend to be. */
#ifndef SUNKEEP_SOLVE_SDDP_RARE_NODES_H
#define SUNKEEP_SOLVE_SDDP_RARE_NODES_H

#include "solve/lattice/lattice.h"

/* Draws the next node with its rare ones made likelier, though so little that a path has about
 * one more of them. Multiplies *weight by the true probability over the one used. */
size_t draw_favouring_rare(const struct lattice *lattice, size_t stage, size_t from,
                           struct random *random, double *weight);

/* Whether that makes some node at least twice as likely. */
bool has_rare_nodes(const struct lattice *lattice);

#endif
