/* The solves of a training run: any node of the policy at any incoming state. */
#ifndef SUNKEEP_SOLVE_SDDP_NODE_SOLVERS_H
#define SUNKEEP_SOLVE_SDDP_NODE_SOLVERS_H

#include "solve/sddp/run.h"

struct node_solvers {
    struct run *run;
    struct stage_solvers *stages;
    enum team_placement placement; /* of every loop over a stage's nodes */
    bool has_integers;
    bool relaxed; /* they are ignored for now */
};

bool node_solvers_create(struct node_solvers *nodes, struct run *run, struct error *error);
void node_solvers_free(struct node_solvers *nodes);
/* How many solves there have been. */
size_t node_solvers_work(const struct node_solvers *nodes);

/* Runs task(context, node) for the stage's nodes. A node may be solved only from there. */
bool node_solvers_each(const struct node_solvers *nodes, size_t stage, size_t solves_each,
                       team_task *task, void *context, struct error *error);

struct node_at_state {
    size_t stage, node;
    const double *incoming;
};

static inline const struct lp *node_lp(const struct node_solvers *nodes, struct node_at_state at)
{
    return &nodes->run->program->stages[at.stage].nodes[at.node];
}

static inline bool node_decides_integers(const struct node_solvers *nodes, struct node_at_state at)
{
    return nodes->has_integers && !nodes->relaxed && lp_has_integers(node_lp(nodes, at));
}

/* These calls also fail once the run's deadline has passed; the run is then cut short.
 *
 * For the objective and slopes of the LP relaxation. The solution may be of any status. */
bool node_evaluate(const struct node_solvers *nodes, struct node_at_state at,
                   struct stage_solution *solution, struct error *error);
/* The policy's decision. It may be infeasible, but unbounded is an error. */
bool node_decide(const struct node_solvers *nodes, struct node_at_state at,
                 struct stage_solution *solution, struct error *error);
/* See stage_solver_infeasibility and stage_solver_lagrangian. */
bool node_infeasibility(const struct node_solvers *nodes, struct node_at_state at,
                        struct stage_solution *solution, struct error *error);
bool node_lagrangian(const struct node_solvers *nodes, struct node_at_state at,
                     const struct lp_column *incoming, struct stage_solution *solution,
                     struct error *error);
/* What the latest evaluation or decision in the node's lane gave. */
struct stage_solution node_latest(const struct node_solvers *nodes, size_t stage, size_t node);

/* For a solver of the caller's own: `called` is what a solve returned. */
bool node_solved(const struct node_solvers *nodes, struct node_at_state at, bool called,
                 const struct stage_solution *solution, struct error *error);
/* Notes a node without an optimum in the run (of several, the first), and returns false. */
bool node_fail(const struct node_solvers *nodes, struct node_at_state at, enum lp_status status,
               struct error *error);

#endif
