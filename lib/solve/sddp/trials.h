/* The states at which a backward pass makes cuts. */
#ifndef SUNKEEP_SOLVE_SDDP_TRIALS_H
#define SUNKEEP_SOLVE_SDDP_TRIALS_H

#include "common/limits.h"
#include "solve/sddp/node_solvers.h"

/* A stage's trial points, and the next stage's optima at them. */
struct trials {
    size_t count, capacity;
    const double **points;
    double centre[MAX_STATES];
    double *planes;   /* [next node][point]: value (NaN if unknown), slopes */
    bool *infeasible; /* likewise: the plane is for a feasibility cut */
    size_t plane_capacity, infeasible_capacity;
};

/* Takes `count` points in a row, which must outlive their use, and makes room for the results. */
bool trials_set(struct trials *trials, const struct node_solvers *nodes, size_t next_stage,
                const double *points, size_t count, struct error *error);
void trials_free(struct trials *trials);

#endif
