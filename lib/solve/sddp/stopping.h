/* The stopping rules of SDDP, and the estimate of the policy's cost that goes with a stop. */
#ifndef SUNKEEP_SOLVE_SDDP_STOPPING_H
#define SUNKEEP_SOLVE_SDDP_STOPPING_H

#include "solve/sddp/backward_pass.h"
#include "solve/sddp/gap_estimate.h"

struct stopping {
    struct run *run;
    struct node_solvers *nodes;
    struct backward_pass *backward;
    struct visits *whole_tree; /* NULL if it is too large to follow */
    bool trains_on_tree;
    bool aims_for_exact;    /* the model is so small that no gap need be left */
    size_t idle_iterations; /* in a row, that improved nothing */
    double gap;             /* at the latest check */
    bool estimated;         /* in this iteration, and well enough to report */
    double solve_s;         /* what a solve takes, all threads together */
    size_t training_solves;
    size_t first_judged;   /* the iterations before it were of a relaxation */
    size_t next_check;     /* the iteration */
    double *recent_bounds; /* a ring, for the stall rule */
};

bool stopping_begin(struct stopping *stopping, struct error *error);
void stopping_free(struct stopping *stopping);

/* What an iteration's passes showed. */
struct iteration_outcome {
    struct moments costs; /* of the forward paths; empty if they were the whole tree */
    bool infeasible;      /* some path met a node without a decision */
    size_t paths;
    bool improved; /* some cut raised a future cost */
};

/* Sets the run's estimate, where one is made, and its stop reason if it is to end. */
bool stopping_decide(struct stopping *stopping, const struct iteration_outcome *outcome,
                     struct error *error);
/* For a run that has its stop reason: the closing estimate, in the time that is left. */
bool stopping_conclude(struct stopping *stopping, struct error *error);

#endif
