/* Places the real net load on a lattice, from what has been seen so far and nothing later. */
#ifndef SUNKEEP_SITE_CONTROL_NODE_TRACKER_H
#define SUNKEEP_SITE_CONTROL_NODE_TRACKER_H

#include "solve/lattice/lattice.h"

struct node_weight {
    size_t node;
    double weight;
};

static const struct node_weight ONLY_NODE = {0, 1};

/* Where a step stands in a lattice: its future cost is the weighted sum of these nodes'. */
struct place {
    size_t stage, node_count;
    const struct node_weight *nodes;
    bool is_exact; /* the step is just what the futures foresaw, so the proof of the gap holds */
};

/* The start of a path. */
#define FIRST_PLACE ((struct place){0, 1, &ONLY_NODE, false})

struct node_tracker;

/* Its memory is constant, and it belongs to no one lattice, so policies may change under it. */
struct node_tracker *node_tracker_create(double step_hours, struct error *error);
void node_tracker_free(struct node_tracker *tracker);

/* Call once for every step, in order; NaN for a step that was missed. */
void node_tracker_observe(struct node_tracker *tracker, double net_load_mw);

/* The nodes of `stage` that stand for the step just observed, the heaviest first, with weights
 * that sum to 1. `weights` has room for all the stage's nodes. Returns their count. */
size_t node_tracker_weights(const struct node_tracker *tracker, const struct lattice *lattice,
                            size_t stage, struct node_weight *weights);

#endif
