#include "solve/sddp/node_solvers.h"

#include "common/memory.h"
#include "solve/sddp/lanes.h"

#include <stdlib.h>
#include <string.h>

enum { SOLVES_BETWEEN_CLOCKS = 8 };

struct lane_solver {
    struct stage_solver *solver; /* made on first use */
    size_t node, solves;
    /* Its latest solution, which if `current` holds until the incoming state or the cuts change. */
    struct stage_solution solution;
    double *incoming;
    size_t cut_count, removals;
    bool current;
};

struct stage_solvers {
    struct lanes lanes;
    struct lane_solver *solvers;
};

bool node_solvers_create(struct node_solvers *nodes, struct run *run, struct error *error)
{
    const struct program *program = run->program;
    *nodes = (struct node_solvers){.run = run, .placement = TEAM_ANYWHERE};
    nodes->stages = allocate(program->lattice.stage_count, sizeof *nodes->stages, error);
    for (size_t t = 0; nodes->stages && t < program->lattice.stage_count; t++) {
        struct stage_solvers *stage = &nodes->stages[t];
        if (!lanes_arrange(&stage->lanes, run->policy, t, error) ||
            !(stage->solvers = allocate(stage->lanes.count, sizeof *stage->solvers, error)))
            return false;
        for (size_t node = 0; node < program->lattice.stages[t].node_count; node++) {
            const struct lp *lp = &program->stages[t].nodes[node];
            nodes->has_integers |= lp_has_integers(lp);
            if (stage_solver_placement(lp, program->states.count, run->settings->solver) ==
                TEAM_PINNED)
                nodes->placement = TEAM_PINNED;
        }
    }
    return nodes->stages != NULL;
}

static bool free_solver(void *solvers, size_t lane, struct error *error)
{
    (void)error;
    struct lane_solver *own = (struct lane_solver *)solvers + lane;
    stage_solver_free(own->solver);
    free(own->incoming);
    return true;
}

void node_solvers_free(struct node_solvers *nodes)
{
    struct error unused;
    struct team *team = nodes->placement == TEAM_PINNED ? nodes->run->team : NULL;
    for (size_t t = 0; nodes->stages && t < nodes->run->program->lattice.stage_count; t++) {
        struct stage_solvers *stage = &nodes->stages[t];
        if (stage->solvers)
            team_for(team, TEAM_PINNED, stage->lanes.count, free_solver, stage->solvers, &unused);
        free(stage->solvers);
        free(stage->lanes.nodes);
    }
    free(nodes->stages);
    nodes->stages = NULL;
}

size_t node_solvers_work(const struct node_solvers *nodes)
{
    size_t solves = 0;
    for (size_t t = 0; t < nodes->run->program->lattice.stage_count; t++)
        for (size_t lane = 0; lane < nodes->stages[t].lanes.count; lane++)
            solves += nodes->stages[t].solvers[lane].solves;
    return solves;
}

struct node_loop {
    const struct lanes *lanes;
    team_task *task;
    void *context;
};

static bool run_lane(void *context, size_t lane, struct error *error)
{
    const struct node_loop *loop = context;
    for (size_t i = loop->lanes->start[lane]; i < loop->lanes->start[lane + 1]; i++)
        if (!loop->task(loop->context, loop->lanes->nodes[i], error))
            return false;
    return true;
}

bool node_solvers_each(const struct node_solvers *nodes, size_t stage, size_t solves_each,
                       team_task *task, void *context, struct error *error)
{
    struct node_loop loop = {&nodes->stages[stage].lanes, task, context};
    /* Handing out less than one small solve a node costs more than it saves. */
    bool alone = solves_each == 0 && nodes->placement == TEAM_ANYWHERE;
    return team_for(alone ? NULL : nodes->run->team, nodes->placement, loop.lanes->count, run_lane,
                    &loop, error);
}

static struct lane_solver *lane_of(const struct node_solvers *nodes, size_t stage, size_t node)
{
    return &nodes->stages[stage].solvers[nodes->stages[stage].lanes.of_node[node]];
}

static bool cut_short(struct run *run, struct error *error)
{
    run->cut_short = true;
    return fail(error, "out of time");
}

/* The lane's solver, set to the node and ready for a new solve; or NULL. */
static struct stage_solver *prepare(const struct node_solvers *nodes, struct node_at_state at,
                                    struct error *error)
{
    struct run *run = nodes->run;
    struct lane_solver *own = lane_of(nodes, at.stage, at.node);
    const struct future_term future = {policy_cuts(run->policy, at.stage, at.node), 1};
    own->current = false;
    if (own->solves++ % SOLVES_BETWEEN_CLOCKS == 0 && deadline_passed(&run->deadline) &&
        !cut_short(run, error))
        return NULL;
    if (!own->solver) {
        size_t states = run->program->states.count;
        if ((!own->incoming && !(own->incoming = allocate(states, sizeof(double), error))) ||
            !(own->solver = stage_solver_create(node_lp(nodes, at), states, &future, 1,
                                                run->settings->solver, error)))
            return NULL;
        stage_solver_set_deadline(own->solver, &run->deadline);
    } else if (own->node != at.node &&
               !stage_solver_switch(own->solver, node_lp(nodes, at), &future, error)) {
        return NULL;
    }
    own->node = at.node;
    return own->solver;
}

bool node_solved(const struct node_solvers *nodes, struct node_at_state at, bool called,
                 const struct stage_solution *solution, struct error *error)
{
    if (!called)
        return fail_within(error, "stage %zu, node %zu", at.stage + 1, at.node + 1);
    return solution->status != LP_STOPPED || cut_short(nodes->run, error);
}

static bool solve(const struct node_solvers *nodes, struct node_at_state at, bool decides,
                  struct stage_solution *solution, struct error *error)
{
    struct lane_solver *own = lane_of(nodes, at.stage, at.node);
    const struct cut_pool *cuts = policy_cuts(nodes->run->policy, at.stage, at.node);
    size_t bytes = cuts->state_count * sizeof(double),
           cut_count = cuts->count + cut_pool_feasibility_count(cuts);
    if (!own->current || own->node != at.node || own->cut_count != cut_count ||
        own->removals != cuts->removals || memcmp(own->incoming, at.incoming, bytes) != 0) {
        if (!prepare(nodes, at, error) ||
            !node_solved(nodes, at,
                         (decides ? stage_solver_solve : stage_solver_evaluate)(
                             own->solver, at.incoming, &own->solution, error),
                         &own->solution, error))
            return false;
        memcpy(own->incoming, at.incoming, bytes);
        own->cut_count = cut_count;
        own->removals = cuts->removals;
        own->current = !nodes->has_integers && (decides || !own->solution.by_glpk);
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
    return solve(nodes, at, !nodes->relaxed, solution, error) &&
           (solution->status != LP_UNBOUNDED || node_fail(nodes, at, LP_UNBOUNDED, error));
}

bool node_infeasibility(const struct node_solvers *nodes, struct node_at_state at,
                        struct stage_solution *solution, struct error *error)
{
    struct stage_solver *solver = prepare(nodes, at, error);
    return solver &&
           node_solved(nodes, at, stage_solver_infeasibility(solver, at.incoming, solution, error),
                       solution, error);
}

bool node_lagrangian(const struct node_solvers *nodes, struct node_at_state at,
                     const struct lp_column *incoming, struct stage_solution *solution,
                     struct error *error)
{
    struct stage_solver *solver = prepare(nodes, at, error);
    return solver &&
           node_solved(nodes, at, stage_solver_lagrangian(solver, incoming, solution, error),
                       solution, error);
}

struct stage_solution node_latest(const struct node_solvers *nodes, size_t stage, size_t node)
{
    return lane_of(nodes, stage, node)->solution;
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
