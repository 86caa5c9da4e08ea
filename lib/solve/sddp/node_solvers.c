#include "solve/sddp/node_solvers.h"

#include "common/memory.h"

#include <stdlib.h>
#include <string.h>

struct node_solver {
    struct stage_solver *solver;
    /* Its latest optimum, which holds until the incoming state or the cuts change. */
    struct stage_solution solution;
    double *incoming;
    size_t cut_count, removals;
    bool decided;
};

bool node_solvers_create(struct node_solvers *nodes, struct run *run, struct error *error)
{
    const struct program *program = run->program;
    *nodes = (struct node_solvers){.run = run, .placement = TEAM_ANYWHERE};
    nodes->solvers = allocate(program->lattice.stage_count, sizeof(struct node_solver *), error);
    for (size_t t = 0; nodes->solvers && t < program->lattice.stage_count; t++) {
        nodes->solvers[t] =
            allocate(program->lattice.stages[t].node_count, sizeof(struct node_solver), error);
        if (!nodes->solvers[t])
            return false;
        if (stage_solver_placement(program->stages[t].nodes, program->states.count,
                                   run->settings->solver) == TEAM_PINNED)
            nodes->placement = TEAM_PINNED;
    }
    return nodes->solvers != NULL;
}

static bool free_solver(void *stage_solvers, size_t node, struct error *error)
{
    (void)error;
    struct node_solver *own = (struct node_solver *)stage_solvers + node;
    stage_solver_free(own->solver);
    free(own->incoming);
    return true;
}

void node_solvers_free(struct node_solvers *nodes)
{
    struct error unused;
    for (size_t t = 0; nodes->solvers && t < nodes->run->program->lattice.stage_count; t++) {
        if (nodes->solvers[t])
            node_solvers_each(nodes, t, 0, free_solver, nodes->solvers[t], &unused);
        free(nodes->solvers[t]);
    }
    free(nodes->solvers);
    nodes->solvers = NULL;
}

bool node_solvers_each(const struct node_solvers *nodes, size_t stage, size_t solves_each,
                       team_task *task, void *context, struct error *error)
{
    /* Handing out less than one dense solve a node costs more than it saves. */
    bool alone = solves_each == 0 && nodes->placement == TEAM_ANYWHERE;
    return team_for(alone ? NULL : nodes->run->team, nodes->placement,
                    nodes->run->program->lattice.stages[stage].node_count, task, context, error);
}

static bool solve(const struct node_solvers *nodes, struct node_at_state at, bool decides,
                  struct stage_solution *solution, struct error *error)
{
    const struct run *run = nodes->run;
    struct node_solver *own = &nodes->solvers[at.stage][at.node];
    const struct cut_pool *cuts = policy_cuts(run->policy, at.stage, at.node);
    size_t states = run->program->states.count;
    if (!own->solver) {
        own->incoming = allocate(states, sizeof(double), error);
        own->solver =
            stage_solver_create(&run->program->stages[at.stage].nodes[at.node], states,
                                &(struct future_term){cuts, 1}, 1, run->settings->solver, error);
        if (!own->solver || !own->incoming)
            return false;
    }
    if (!own->decided || own->cut_count != cuts->count || own->removals != cuts->removals ||
        memcmp(own->incoming, at.incoming, states * sizeof(double)) != 0) {
        if (!(decides ? stage_solver_solve : stage_solver_evaluate)(own->solver, at.incoming,
                                                                    &own->solution, error))
            return fail_within(error, "stage %zu, node %zu", at.stage + 1, at.node + 1);
        memcpy(own->incoming, at.incoming, states * sizeof(double));
        own->cut_count = cuts->count;
        own->removals = cuts->removals;
        own->decided = decides || !own->solution.by_glpk;
    }
    *solution = own->solution;
    return true;
}

bool node_evaluate(const struct node_solvers *nodes, struct node_at_state at,
                   struct stage_solution *solution, struct error *error)
{
    return solve(nodes, at, false, solution, error);
}

bool node_decide(const struct node_solvers *nodes, struct node_at_state at,
                 struct stage_solution *solution, struct error *error)
{
    return solve(nodes, at, true, solution, error) &&
           (solution->status == LP_OPTIMAL || node_fail(nodes, at, solution->status, error));
}

struct stage_solution node_latest(const struct node_solvers *nodes, size_t stage, size_t node)
{
    return nodes->solvers[stage][node].solution;
}

bool node_fail(const struct node_solvers *nodes, struct node_at_state at, enum lp_status status,
               struct error *error)
{
    struct failed_node *failed = &nodes->run->failed;
#pragma omp critical(failed_node)
    if (failed->status == LP_OPTIMAL || at.node < failed->node) {
        *failed = (struct failed_node){.status = status, .stage = at.stage, .node = at.node};
        memcpy(failed->incoming, at.incoming, nodes->run->program->states.count * sizeof(double));
    }
    return fail(error, "stage %zu, node %zu has no optimum", at.stage + 1, at.node + 1);
}
