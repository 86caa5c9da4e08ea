/* The paths through a lattice that a run takes: drawn at random, all of them, or those given. */
#ifndef SUNKEEP_POLICY_SIM_LATTICE_PATHS_H
#define SUNKEEP_POLICY_SIM_LATTICE_PATHS_H

#include "node_paths.h"
#include "settings.h"
#include "solve/lattice/tree.h"

struct lattice_paths {
    const struct lattice *lattice;
    size_t count;
    uint64_t seed;
    struct tree tree;
    struct node_paths given;
};

/* Free them even if this fails. */
bool lattice_paths_create(struct lattice_paths *paths, const struct lattice *lattice,
                          const struct sim_settings *settings, struct error *error);
void lattice_paths_free(struct lattice_paths *paths);

/* Fills in a node for each stage. Returns the path's probability in exact mode, and else NaN. */
double lattice_paths_get(const struct lattice_paths *paths, size_t path, size_t *nodes);

#endif
