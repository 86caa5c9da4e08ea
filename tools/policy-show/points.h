/* The stages, nodes and states at which the value function is wanted. */
#ifndef POLICY_SHOW_POINTS_H
#define POLICY_SHOW_POINTS_H

#include "site/load/load.h"

/* In place of a node's index. */
#define NODE_MEAN (SIZE_MAX - 1)
#define NODE_EACH (SIZE_MAX - 2)
/* That of the row, if states come from a file; else the mean. */
#define NODE_DEFAULT (SIZE_MAX - 3)

struct point_request {
    size_t stage; /* counted from 1; 0 for all but the last */
    size_t node;
    size_t grid;             /* points along each axis; 0 without a grid */
    struct text_list states; /* NAME=VALUE or NAME=LOW:HIGH */
    const char *states_path;
};

struct point {
    size_t stage, node;  /* the node may be NODE_MEAN */
    size_t policy, path; /* in `labels`, if there are any */
};

/* Zeroed, it is empty. */
struct points {
    struct point *items;
    double *states;      /* a row per point */
    struct names labels; /* of the rows of trajectories */
    size_t count, capacity, state_capacity;
};

/* The stages that the request covers are first .. end - 1. */
bool requested_stages(const struct point_request *request, const struct lattice *lattice,
                      size_t *first, size_t *end, struct error *error);
/* Expands NODE_EACH, and passes over a node that the stage does not have. */
bool points_add(struct points *points, const struct program *program, struct point point,
                const double *state, struct error *error);
void points_free(struct points *points);

/* From --state and --grid. */
bool points_on_grid(const struct policy *policy, const struct point_request *request,
                    struct points *points, struct error *error);
/* From --states. */
bool points_from_file(const struct policy *policy, const struct point_request *request,
                      struct points *points, struct error *error);

#endif
