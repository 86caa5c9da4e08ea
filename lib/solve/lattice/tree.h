/* A lattice unfolded into every path of positive probability. */
#ifndef SUNKEEP_SOLVE_LATTICE_TREE_H
#define SUNKEEP_SOLVE_LATTICE_TREE_H

#include "solve/lattice/lattice.h"

struct tree_node {
    size_t stage, node;
    size_t parent;      /* NOT_FOUND in the first stage */
    double probability; /* of the whole path up to here */
};

/* Ordered by stage, and within a stage by parent. */
struct tree {
    size_t count;
    struct tree_node *nodes;
    size_t *stage_start; /* stage t is nodes[stage_start[t]] up to nodes[stage_start[t + 1]] */
};

/* Refuses more than MAX_TREE_NODES before it allocates them. */
bool tree_unfold(const struct lattice *lattice, struct tree *tree, struct error *error);
void tree_free(struct tree *tree);

#endif
