#include "solve/sddp/first_cuts.h"

#include "common/limits.h"
#include "common/memory.h"
#include "solve/sddp/feasibility.h"
#include "solve/sddp/forward_pass.h"

#include <stdlib.h>
#include <string.h>

enum { BOX_GROWTH = 4, MOST_GROWTHS = 16, PROBE_PATHS = 24, MOST_PROBES = 1000 };

bool lacks_cuts(const struct policy *policy)
{
    const struct lattice *lattice = &policy->model.program.lattice;
    double chance[2][MAX_NODES] = {{0}, {1}};
    for (size_t t = 0; t + 1 < lattice->stage_count; t++) {
        double *now = chance[t % 2];
        lattice_propagate(lattice, t, chance[(t + 1) % 2], now);
        for (size_t node = 0; node < lattice->stages[t].node_count; node++) {
            if (now[node] > 0 && !policy_cuts(policy, t, node)->count)
                return true;
            now[node] = now[node] > 0; /* no underflow over many stages */
        }
    }
    return false;
}

static double widen(double size, double value)
{
    return fabs(value) < 1e9 ? fmax(size, fabs(value)) : size;
}

/* The size of the program's own quantities. */
static double first_radius(const struct program *program)
{
    double size = 0;
    for (size_t t = 0; t < program->lattice.stage_count; t++) {
        for (size_t node = 0; node < program->lattice.stages[t].node_count; node++) {
            const struct lp *lp = &program->stages[t].nodes[node];
            for (size_t j = program->states.count; j < lp->column_count; j++)
                size = widen(widen(size, lp->columns[j].lower), lp->columns[j].upper);
            for (size_t i = 0; i < lp->row_count; i++)
                size = widen(widen(size, lp->rows[i].lower), lp->rows[i].upper);
        }
    }
    return size > 0 ? size : 1;
}

/* The LP relaxation, from the nearest incoming state that is feasible. */
static bool solve_near(const struct node_solvers *nodes, struct stage_solver *solver,
                       struct node_at_state at, struct stage_solution *solution,
                       struct error *error)
{
    stage_solver_set_deadline(solver, &nodes->run->deadline);
    bool called = stage_solver_evaluate(solver, at.incoming, solution, error);
    if (called && solution->status == LP_INFEASIBLE) {
        called = stage_solver_infeasibility(solver, at.incoming, solution, error);
        if (called && solution->status == LP_OPTIMAL) {
            double nearest[MAX_STATES];
            memcpy(nearest, solution->values, nodes->run->program->states.count * sizeof(double));
            called = stage_solver_evaluate(solver, nearest, solution, error);
        }
    }
    return node_solved(nodes, at, called, solution, error);
}

/* Solves with the missing bounds of the outgoing state at `radius` from the incoming one. An
 * infinite radius leaves them out. Its solver is its own, so any thread may call it. */
static bool solve_boxed(const struct node_solvers *nodes, struct node_at_state at, double radius,
                        double *outgoing, enum lp_status *status, struct error *error)
{
    const struct run *run = nodes->run;
    size_t states = run->program->states.count;
    struct lp boxed = run->program->stages[at.stage].nodes[at.node];
    boxed.columns = duplicate(boxed.columns, boxed.column_count, sizeof *boxed.columns, error);
    if (!boxed.columns)
        return false;
    for (size_t k = 0; k < states; k++) {
        struct lp_column *column = &boxed.columns[states + k];
        double centre = fmin(fmax(at.incoming[k], column->lower), column->upper);
        column->lower = isinf(column->lower) ? centre - radius : column->lower;
        column->upper = isinf(column->upper) ? centre + radius : column->upper;
    }
    const struct future_term future = {policy_cuts(run->policy, at.stage, at.node), 1};
    struct stage_solver *solver =
        stage_solver_create(&boxed, states, &future, 1, run->settings->solver, error);
    struct stage_solution solution = {.status = LP_INFEASIBLE};
    bool solved = solver && solve_near(nodes, solver, at, &solution, error);
    *status = solution.status;
    if (solved && *status == LP_OPTIMAL)
        memcpy(outgoing, solution.values + states, states * sizeof(double));
    stage_solver_free(solver);
    free(boxed.columns);
    return solved;
}

/* Some state that the node may leave: its optimum, or failing that the best in a box. */
static bool find_trial_point(const struct node_solvers *nodes, struct node_at_state at,
                             double radius, double *outgoing, struct error *error)
{
    const struct run *run = nodes->run;
    enum lp_status status, boxed_status = LP_INFEASIBLE;
    if (!solve_boxed(nodes, at, INFINITY, outgoing, &status, error))
        return false;
    bool has_future = at.stage + 1 < run->program->lattice.stage_count;
    for (int growths = 0; status == LP_UNBOUNDED && has_future && boxed_status == LP_INFEASIBLE &&
                          growths < MOST_GROWTHS;
         growths++) {
        if (!solve_boxed(nodes, at, radius, outgoing, &boxed_status, error))
            return false;
        radius *= BOX_GROWTH;
    }
    if (status == LP_INFEASIBLE)
        return fail_at_cause(nodes, at, error);
    return status == LP_OPTIMAL || boxed_status == LP_OPTIMAL ||
           node_fail(nodes, at, status, error);
}

struct bounding {
    struct backward_pass *pass;
    struct visits nodes, probes;
    struct random random;
    double radius;
};

/* The later stages' cuts may say little so far out, so paths go on from there. */
static bool probe(struct bounding *bounding, const struct tree_node *origin, const double *state,
                  struct error *error)
{
    const struct node_solvers *nodes = bounding->pass->nodes;
    visits_sample_from(&bounding->probes, &nodes->run->program->lattice, PROBE_PATHS, origin, state,
                       &bounding->random);
    if (!forward_pass(nodes, &bounding->probes, NULL, error) ||
        !backward_pass(bounding->pass, &bounding->probes, error))
        return false;
    backward_pin_cuts(bounding->pass, origin->stage);
    return true;
}

/* Whether an LP is unbounded does not depend on its incoming state, so one state settles it. A
 * node may also have been given nothing but feasibility cuts so far. */
static bool bound_node(struct bounding *bounding, size_t visit, struct error *error)
{
    const struct run *run = bounding->pass->nodes->run;
    const struct tree_node *where = &bounding->nodes.tree.nodes[visit];
    struct node_at_state at = {where->stage, where->node,
                               visit_incoming(&bounding->nodes, run->program, visit)};
    size_t probes_for_a_box = 2 + run->program->states.count;
    double radius = bounding->radius, state[MAX_STATES];
    for (size_t probes = 1, unbounded = 0;; probes++) {
        enum lp_status status;
        if (!solve_boxed(bounding->pass->nodes, at, INFINITY, state, &status, error))
            return false;
        if (status == LP_OPTIMAL && policy_cuts(run->policy, at.stage, at.node)->count)
            return true;
        if (unbounded > MOST_GROWTHS * probes_for_a_box)
            return node_fail(bounding->pass->nodes, at, LP_UNBOUNDED, error);
        if (probes > unbounded + MOST_PROBES)
            return fail(error,
                        "stage %zu, node %zu: no state was found from which all that follows is "
                        "feasible; add slack variables with a penalty",
                        at.stage + 1, at.node + 1);
        if (!find_trial_point(bounding->pass->nodes, at, radius, state, error) ||
            !probe(bounding, where, state, error))
            return false;
        if (status == LP_UNBOUNDED && ++unbounded % probes_for_a_box == 0)
            radius *= BOX_GROWTH;
    }
}

static bool cover(struct bounding *bounding, struct error *error)
{
    struct backward_pass *pass = bounding->pass;
    struct visits *visits = &bounding->nodes;
    const struct run *run = pass->nodes->run;
    const size_t *start = visits->tree.stage_start;
    for (size_t v = 0; v < visits->tree.count; v++) {
        struct node_at_state at = {visits->tree.nodes[v].stage, visits->tree.nodes[v].node,
                                   visit_incoming(visits, run->program, v)};
        if (!find_trial_point(pass->nodes, at, bounding->radius, visit_state(visits, v), error))
            return false;
    }
    for (size_t t = run->program->lattice.stage_count - 1; t-- > 0;) {
        if (!backward_step(pass, t, visit_state(visits, start[t]), start[t + 1] - start[t], error))
            return false;
        backward_pin_cuts(pass, t);
        for (size_t v = start[t]; v < start[t + 1]; v++)
            if (!bound_node(bounding, v, error))
                return false;
    }
    return true;
}

bool make_first_cuts(struct backward_pass *pass, struct error *error)
{
    const struct run *run = pass->nodes->run;
    struct bounding bounding = {.pass = pass,
                                .random = random_stream(run->settings->seed, "first cuts", 0),
                                .radius = first_radius(run->program)};
    bool made = visits_of_nodes(&bounding.nodes, run->program, error) &&
                visits_of_paths(&bounding.probes, run->program, PROBE_PATHS,
                                run->program->lattice.stage_count, error) &&
                cover(&bounding, error);
    visits_free(&bounding.nodes);
    visits_free(&bounding.probes);
    return made;
}
