/* A StochOptFormat policy graph, unrolled into the stages of a lattice: its nodes become Markov
 * nodes, and their realizations the noise. A node that paths of different lengths reach stands in
 * several stages. Where successors' probabilities sum to less than 1, the rest leads to an extra
 * node in which nothing happens, for all remaining stages. A cyclic graph is unrolled until a
 * discounted step leads back into an earlier stage. */
#ifndef SUNKEEP_MODEL_SOF_GRAPH_H
#define SUNKEEP_MODEL_SOF_GRAPH_H

#include "solve/lattice/lattice.h"

#include <jansson.h>

/* One node of the lattice: a node of the graph with one of its realizations. */
struct outcome {
    size_t vertex;
    const char *node, *subproblem; /* both NULL once the path has ended */
    size_t realization;
    json_t *support;    /* NULL where the node has no realizations */
    double probability; /* of the realization */
};

struct vertex;

/* It points into the document. */
struct graph {
    struct names names;
    struct vertex *vertices; /* the nodes, then the end, then the root */
    size_t stage_count, stage_capacity;
    size_t *stage_start; /* by stage, and one more: its first outcome */
    size_t cycle_to;
    double discount; /* as in struct lattice_cycle */
    size_t outcome_count, outcome_capacity;
    struct outcome *outcomes; /* stage by stage */
};

/* What the root cannot reach is left out. */
bool graph_read(json_t *root, json_t *nodes, struct graph *graph, struct error *error);
/* Allocates a lattice whose columns are named, and sets its probabilities. */
bool graph_make_lattice(const struct graph *graph, struct lattice *lattice, struct error *error);
void graph_free(struct graph *graph);

#endif
