#include "solve/sddp/node_solvers.h"

#include "common/memory.h"
#include "solve/sddp/stage_dump.h"

#include <stdlib.h>

bool node_solvers_create(struct node_solvers *nodes, const struct run *run, struct error *error)
{
    const struct program *program = run->program;
    *nodes = (struct node_solvers){.run = run, .placement = TEAM_ANYWHERE};
    nodes->solvers = allocate(program->lattice.stage_count, sizeof *nodes->solvers, error);
    for (size_t t = 0; nodes->solvers && t < program->lattice.stage_count; t++) {
        nodes->solvers[t] =
            allocate(program->lattice.stages[t].node_count, sizeof(struct stage_solver *), error);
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
    stage_solver_free(((struct stage_solver **)stage_solvers)[node]);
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
    struct stage_solver **solver = &nodes->solvers[at.stage][at.node];
    if (!*solver) {
        const struct future_term future = {policy_cuts(run->policy, at.stage, at.node), 1};
        *solver = stage_solver_create(&run->program->stages[at.stage].nodes[at.node],
                                      run->program->states.count, &future, 1, run->settings->solver,
                                      error);
    }
    bool solved = *solver && (decides ? stage_solver_solve : stage_solver_evaluate)(
                                 *solver, at.incoming, solution, error);
    return solved || fail_within(error, "stage %zu, node %zu", at.stage + 1, at.node + 1);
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
           (solution->status == LP_OPTIMAL || node_fail(nodes->run, at, solution->status, error));
}

bool node_fail(const struct run *run, struct node_at_state at, enum lp_status status,
               struct error *error)
{
    struct error explanation;
    program_explain(run->program, at.stage, at.node, at.incoming, status, &explanation);
    if (!run->settings->dump_path)
        return fail(error, "%s (--dump-lp FILE writes this LP)", explanation.text);
    stage_dump_note(run->dump, at.stage, at.node, at.incoming);
    return fail(error, "%s", explanation.text);
}
