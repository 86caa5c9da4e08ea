#include "solve/lattice/tree.h"

#include "common/limits.h"
#include "common/memory.h"

#include <stdlib.h>
#include <string.h>

/* Counts the paths into each node, stage by stage, and stops as soon as they are too many. */
static bool count_tree_nodes(const struct lattice *lattice, size_t *total, struct error *error)
{
    size_t before[MAX_NODES] = {1}, origins = 1;
    *total = 0;
    for (size_t stage = 0; stage < lattice->stage_count; stage++) {
        size_t after[MAX_NODES] = {0}, count = lattice->stages[stage].node_count;
        for (size_t from = 0; from < origins; from++)
            for (size_t node = 0; node < count; node++)
                if (lattice_arrival(lattice, stage, from)[node] > 0) {
                    after[node] += before[from];
                    *total += before[from];
                }
        if (*total > MAX_TREE_NODES)
            return fail(error,
                        "the tree of all paths is too large: it passes %d nodes at stage %zu of "
                        "%zu; use fewer stages or nodes, or sample paths instead",
                        MAX_TREE_NODES, stage + 1, lattice->stage_count);
        memcpy(before, after, count * sizeof *before);
        origins = count;
    }
    return true;
}

static void add_children(const struct lattice *lattice, size_t stage, size_t parent,
                         struct tree *tree)
{
    bool first = parent == NOT_FOUND;
    const double *arrival = lattice_arrival(lattice, stage, first ? 0 : tree->nodes[parent].node);
    double reached = first ? 1 : tree->nodes[parent].probability;
    for (size_t node = 0; node < lattice->stages[stage].node_count; node++)
        if (arrival[node] > 0)
            tree->nodes[tree->count++] = (struct tree_node){.stage = stage,
                                                            .node = node,
                                                            .parent = parent,
                                                            .probability = reached * arrival[node]};
}

bool tree_unfold(const struct lattice *lattice, struct tree *tree, struct error *error)
{
    *tree = (struct tree){0};
    size_t total;
    if (lattice_is_cyclic(lattice))
        return fail(error, "the lattice has a cycle, so its tree of paths has no end; sample paths "
                           "instead, or write out a finite number of stages");
    if (!count_tree_nodes(lattice, &total, error))
        return false;
    tree->nodes = allocate(total, sizeof *tree->nodes, error);
    tree->stage_start = allocate(lattice->stage_count + 1, sizeof *tree->stage_start, error);
    if (!tree->nodes || !tree->stage_start) {
        tree_free(tree);
        return false;
    }
    add_children(lattice, 0, NOT_FOUND, tree);
    for (size_t stage = 1; stage < lattice->stage_count; stage++) {
        size_t end = tree->stage_start[stage] = tree->count;
        for (size_t parent = tree->stage_start[stage - 1]; parent < end; parent++)
            add_children(lattice, stage, parent, tree);
    }
    tree->stage_start[lattice->stage_count] = tree->count;
    return true;
}

void tree_free(struct tree *tree)
{
    free(tree->nodes);
    free(tree->stage_start);
    *tree = (struct tree){0};
}
