#include "solve/sddp/feasibility.h"

#include "common/memory.h"
#include "solve/sddp/binary_digits.h"
#include "solve/sddp/state_ranges.h"

#include <stdlib.h>
#include <string.h>

enum { MOST_ROUNDS_OF_A_CYCLE = 1000 };

/* Of binary states, at least one must differ. */
static void exclude_point(const struct program *program, const double *point, double *plane)
{
    plane[0] = 1;
    for (size_t k = 0; k < program->states.count; k++) {
        bool binary = is_binary(state_range(program, k));
        plane[k + 1] = !binary ? 0 : point[k] > 0.5 ? 1 : -1;
        if (binary ? fabs(point[k] - rint(point[k])) > 1e-6 : !state_has_digits(program, k))
            plane[0] = NAN;
    }
}

bool feasibility_plane(const struct node_solvers *nodes, struct node_at_state at, double *plane,
                       struct error *error)
{
    const struct program *program = nodes->run->program;
    struct stage_solution solution = {.status = LP_INFEASIBLE};
    if (node_decides_integers(nodes, at) && !node_evaluate(nodes, at, &solution, error))
        return false;
    if (solution.status != LP_INFEASIBLE) {
        exclude_point(program, at.incoming, plane);
        return true;
    }
    if (!node_infeasibility(nodes, at, &solution, error))
        return false;
    bool from_some_state = solution.status == LP_OPTIMAL;
    plane[0] = from_some_state ? solution.objective : 1;
    for (size_t k = 0; k < program->states.count; k++)
        plane[k + 1] = from_some_state ? solution.slopes[k] : 0;
    return true;
}

bool feasibility_cut_offer(struct cut_pool *pool, const double *point, const double *plane,
                           bool *improved, struct error *error)
{
    if (cut_pool_feasibility_count(pool) &&
        cut_pool_value(pool->feasibility, point, NULL) >= 0.5 * plane[0])
        return true;
    double intercept = plane[0];
    for (size_t k = 0; k < pool->state_count; k++)
        intercept -= plane[k + 1] * point[k];
    *improved = true;
    return cut_pool_add_feasibility(pool, intercept, plane + 1, error);
}

bool leave_infeasible_node(const struct node_solvers *nodes, struct node_at_state at,
                           double *outgoing, struct error *error)
{
    size_t states = nodes->run->program->states.count;
    double plane[MAX_STATES + 1] = {0};
    struct stage_solution nearest;
    if (node_decides_integers(nodes, at) && !feasibility_plane(nodes, at, plane, error))
        return false;
    if (isnan(plane[0]))
        return node_fail(nodes, at, LP_INFEASIBLE, error);
    if (!node_infeasibility(nodes, at, &nearest, error))
        return false;
    /* With whole numbers, the state of a relaxation would be no state at all. */
    bool moves = nearest.status == LP_OPTIMAL && !node_decides_integers(nodes, at);
    memcpy(outgoing, moves ? nearest.values + states : at.incoming, states * sizeof(double));
    return true;
}

/* Solves the node without its costs, under `future`. */
static bool find_state(const struct node_solvers *nodes, struct node_at_state at,
                       const struct cut_pool *future, bool *feasible, double *outgoing,
                       struct error *error)
{
    struct lp lp = *node_lp(nodes, at);
    if (!(lp.columns = duplicate(lp.columns, lp.column_count, sizeof *lp.columns, error)))
        return false;
    for (size_t j = 0; j < lp.column_count; j++)
        lp.columns[j].cost = 0;
    struct stage_solver *solver =
        stage_solver_create(&lp, future->state_count, &(struct future_term){future, 1}, 1,
                            nodes->run->settings->solver, error);
    struct stage_solution solution = {0};
    bool solved = solver && (nodes->relaxed ? stage_solver_evaluate : stage_solver_solve)(
                                solver, at.incoming, &solution, error);
    *feasible = solved && solution.status == LP_OPTIMAL;
    if (*feasible && outgoing)
        memcpy(outgoing, solution.values + future->state_count,
               future->state_count * sizeof(double));
    stage_solver_free(solver);
    free(lp.columns);
    return solved;
}

/* Moves `at` to a node that follows it and is infeasible from `state`, if there is one. */
static bool find_infeasible_successor(const struct node_solvers *nodes, struct node_at_state *at,
                                      const double *state, bool *found, struct error *error)
{
    const struct policy *policy = nodes->run->policy;
    const struct lattice *lattice = &policy->model.program.lattice;
    struct node_at_state next = {lattice_next_stage(lattice, at->stage), 0, state};
    for (*found = false; !*found && next.node < lattice->stages[next.stage].node_count;
         next.node++) {
        const struct cut_pool *cuts = policy_cuts(policy, next.stage, next.node);
        const struct cut_pool limits = {.state_count = cuts->state_count,
                                        .feasibility = cuts->feasibility};
        bool feasible = true;
        if (lattice_departure(lattice, at->stage, at->node)[next.node] > 0 &&
            !find_state(nodes, next, &limits, &feasible, NULL, error))
            return false;
        *found = !feasible;
        if (*found)
            *at = next;
    }
    return true;
}

bool fail_at_cause(const struct node_solvers *nodes, struct node_at_state at, struct error *error)
{
    const struct run *run = nodes->run;
    double states[2][MAX_STATES];
    bool goes_on = true;
    for (size_t step = 0;
         goes_on && step < MOST_ROUNDS_OF_A_CYCLE * run->program->lattice.stage_count; step++) {
        /* With the feasibility cuts as its cost, the node comes as near to them as it can. */
        const struct cut_pool *limits = policy_cuts(run->policy, at.stage, at.node)->feasibility;
        goes_on = limits != NULL;
        if ((goes_on && !find_state(nodes, at, limits, &goes_on, states[step % 2], error)) ||
            (goes_on && !find_infeasible_successor(nodes, &at, states[step % 2], &goes_on, error)))
            return false;
    }
    return node_fail(nodes, at, LP_INFEASIBLE, error);
}
