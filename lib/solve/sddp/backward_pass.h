/* The backward pass. Every node of a stage is solved once at each trial point, and every future
 * cost of the stage before gets a cut from those solves. */
#ifndef SUNKEEP_SOLVE_SDDP_BACKWARD_PASS_H
#define SUNKEEP_SOLVE_SDDP_BACKWARD_PASS_H

#include "solve/sddp/cut_selection.h"
#include "solve/sddp/trials.h"
#include "solve/sddp/visits.h"

struct backward_pass {
    const struct node_solvers *nodes;
    struct cut_selector **selectors; /* [stage][future] */
    struct trials trials[2];         /* by the step's parity */
    double least_gain;               /* that earns a cut */
    bool discrete;                   /* all states are whole numbers within bounds */
    bool thorough; /* integer cuts are raised as far as they go, however many solves that takes */
    _Atomic bool improved; /* the last pass raised some future cost */
};

/* The cuts that the policy already has will stay. */
bool backward_pass_create(struct backward_pass *pass, const struct node_solvers *nodes,
                          struct error *error);
void backward_pass_free(struct backward_pass *pass);

bool backward_pass(struct backward_pass *pass, const struct visits *visits, struct error *error);
/* Cuts for the nodes of one stage, at `count` points in a row. */
bool backward_step(struct backward_pass *pass, size_t stage, const double *points, size_t count,
                   struct error *error);
/* See cuts_doubt. */
double backward_doubt(const struct backward_pass *pass, size_t stage, size_t node,
                      const double *state);
/* Chooses the `count` states of each step at which the next pass makes cuts. Half are those of
 * whole paths, along which a gain travels back at once. The others are drawn, the doubtful more
 * often. */
bool backward_choose_states(const struct backward_pass *pass, struct visits *visits, size_t count,
                            struct random *random, struct error *error);
/* Exempts a stage's present cuts from selection. */
void backward_pin_cuts(struct backward_pass *pass, size_t stage);

/* What the cuts prove, or NaN while the first stage lacks any. It fails if they prove the model
 * infeasible. */
bool backward_bound(const struct node_solvers *nodes, double *bound, struct error *error);

#endif
