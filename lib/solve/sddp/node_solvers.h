/* A stage solver for each node of a policy, made on first use. */
#ifndef SUNKEEP_SOLVE_SDDP_NODE_SOLVERS_H
#define SUNKEEP_SOLVE_SDDP_NODE_SOLVERS_H

#include "solve/sddp/run.h"

struct node_solvers {
    struct run *run;
    struct node_solver **solvers;  /* [stage][node] */
    enum team_placement placement; /* of every loop over a stage's nodes */
};

bool node_solvers_create(struct node_solvers *nodes, struct run *run, struct error *error);
void node_solvers_free(struct node_solvers *nodes);

/* Runs task(context, node) for the stage's nodes. A node's solver may be used only from there.
 * Each sees its states in the task's order, so threads cannot change a result. */
bool node_solvers_each(const struct node_solvers *nodes, size_t stage, size_t solves_each,
                       team_task *task, void *context, struct error *error);

struct node_at_state {
    size_t stage, node;
    const double *incoming;
};

/* For the objective and its slopes alone. The solution may be of any status. */
bool node_evaluate(const struct node_solvers *nodes, struct node_at_state at,
                   struct stage_solution *solution, struct error *error);
/* The policy's decision. Anything but an optimum is an error. */
bool node_decide(const struct node_solvers *nodes, struct node_at_state at,
                 struct stage_solution *solution, struct error *error);
/* What the latest of those two gave. */
struct stage_solution node_latest(const struct node_solvers *nodes, size_t stage, size_t node);
/* Notes a node without an optimum in the run (of several, the first), and returns false. */
bool node_fail(const struct node_solvers *nodes, struct node_at_state at, enum lp_status status,
               struct error *error);

#endif
