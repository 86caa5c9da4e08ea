/* The stopping rules of SDDP, and the estimate of the policy's cost that goes with a stop. */
#ifndef SUNKEEP_SOLVE_SDDP_STOPPING_H
#define SUNKEEP_SOLVE_SDDP_STOPPING_H

#include "solve/sddp/gap_estimate.h"
#include "solve/sddp/visits.h"

struct stopping {
    struct run *run;
    const struct node_solvers *nodes;
    struct visits *whole_tree; /* NULL if it is too large to follow */
    bool trains_on_tree;
    bool aims_for_exact;    /* the model is so small that no gap need be left */
    size_t idle_iterations; /* in a row, that improved nothing */
    size_t next_check;      /* the iteration */
    double *recent_bounds;  /* a ring, for the stall rule */
};

bool stopping_begin(struct stopping *stopping, struct error *error);
void stopping_free(struct stopping *stopping);

/* What an iteration's passes showed. */
struct iteration_outcome {
    struct moments costs; /* of the forward paths; empty if they were the whole tree */
    bool improved;        /* some cut raised a future cost */
};

/* Sets the run's estimate, where one is made, and its stop reason if it is to end. */
bool stopping_decide(struct stopping *stopping, const struct iteration_outcome *outcome,
                     struct error *error);

#endif
