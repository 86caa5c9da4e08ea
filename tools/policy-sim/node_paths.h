/* Paths through a lattice that the user gives; see policy-sim(1). */
#ifndef SUNKEEP_POLICY_SIM_NODE_PATHS_H
#define SUNKEEP_POLICY_SIM_NODE_PATHS_H

#include "solve/lattice/lattice.h"

/* Zeroed, there are none. */
struct node_paths {
    size_t count, capacity; /* of nodes: one for each path and stage */
    uint16_t *nodes;
};

/* Free the paths even if this fails. */
bool node_paths_read(const char *path, const struct lattice *lattice, struct node_paths *paths,
                     struct error *error);
void node_paths_free(struct node_paths *paths);

#endif
