#include "solve/sddp/lagrangian.h"

#include "solve/sddp/state_ranges.h"

#include <string.h>

/* Of a change of slope times the state's range, against the gain at the trial point. */
static const double COST_OF_MOVING = 1e-4;

/* Each solve gives a point of the node's cost, below which the plane must pass. The master LP finds
 * the highest plane under those so far. Its columns are the gain over the relaxation, then for each
 * state the rise and the fall of its slope. */
struct dual_search {
    const struct node_solvers *nodes;
    struct node_at_state at;
    size_t states;
    struct lp master;
    struct lp_column incoming[MAX_STATES];
    double relaxed[MAX_STATES + 1], slopes[MAX_STATES];
};

static void begin_master(struct dual_search *search, double ceiling)
{
    lp_add_column(&search->master, -INFINITY, ceiling - search->relaxed[0], -1);
    for (size_t k = 0; k < search->states; k++) {
        double range = search->incoming[k].upper - search->incoming[k].lower;
        double cost = COST_OF_MOVING * (range > 0 && range < 1e9 ? range : 1);
        lp_add_column(&search->master, 0, INFINITY, cost);
        lp_add_column(&search->master, 0, INFINITY, cost);
    }
}

static void add_point(struct dual_search *search, const struct stage_solution *solution)
{
    double height = solution->objective - search->relaxed[0];
    for (size_t k = 0; k < search->states; k++)
        height += search->slopes[k] * solution->values[k] +
                  search->relaxed[k + 1] * (search->at.incoming[k] - solution->values[k]);
    lp_add_row(&search->master, -INFINITY, height);
    lp_add_entry(&search->master, 0, 1);
    for (size_t k = 0; k < search->states; k++) {
        double away = solution->values[k] - search->at.incoming[k];
        if (fabs(away) <= 1e-9 * (1 + fabs(search->at.incoming[k])))
            continue;
        lp_add_entry(&search->master, 1 + 2 * k, away);
        lp_add_entry(&search->master, 2 + 2 * k, -away);
    }
}

/* Sets the next slopes, and the most that they may reach. */
static bool solve_master(struct dual_search *search, double *hope, struct error *error)
{
    struct stage_solver *solver =
        lp_check(&search->master, error)
            ? stage_solver_create(&search->master, 0, NULL, 0, SOLVER_AUTO, error)
            : NULL;
    struct stage_solution solution;
    bool solved = solver && stage_solver_evaluate(solver, search->slopes, &solution, error);
    *hope = -INFINITY;
    if (solved && solution.status == LP_OPTIMAL) {
        *hope = search->relaxed[0] + solution.values[0];
        for (size_t k = 0; k < search->states; k++)
            search->slopes[k] =
                search->relaxed[k + 1] + solution.values[1 + 2 * k] - solution.values[2 + 2 * k];
    }
    stage_solver_free(solver);
    return solved;
}

/* Keeps the present slopes if their plane is the highest so far. */
static bool try_slopes(struct dual_search *search, double *best, struct stage_solution *solution,
                       struct error *error)
{
    double earned = 0;
    for (size_t k = 0; k < search->states; k++) {
        search->incoming[k].cost = -search->slopes[k];
        earned += search->slopes[k] * search->at.incoming[k];
    }
    if (!node_lagrangian(search->nodes, search->at, search->incoming, solution, error))
        return false;
    if (solution->status == LP_OPTIMAL && solution->bound + earned > best[0]) {
        best[0] = solution->bound + earned;
        memcpy(best + 1, search->slopes, search->states * sizeof *best);
    }
    return true;
}

static bool search_slopes(struct dual_search *search, double hope, double tolerance,
                          size_t solves_left, double *best, struct error *error)
{
    while (best[0] < hope - tolerance) {
        struct stage_solution solution;
        if (!try_slopes(search, best, &solution, error))
            return false;
        if (--solves_left == 0 || solution.status == LP_INFEASIBLE || best[0] >= hope - tolerance)
            return true;
        if (solution.status == LP_OPTIMAL) {
            add_point(search, &solution);
            if (!solve_master(search, &hope, error))
                return false;
            continue;
        }
        /* Too steep for a state without bounds. */
        for (size_t k = 0; k < search->states; k++)
            search->slopes[k] += 0.75 * (best[k + 1] - search->slopes[k]);
    }
    return true;
}

bool raise_plane(const struct node_solvers *nodes, struct node_at_state at, double ceiling,
                 double tolerance, size_t most_solves, double *plane, struct error *error)
{
    struct dual_search search = {
        .nodes = nodes, .at = at, .states = nodes->run->program->states.count};
    incoming_ranges(nodes->run->program, at.stage, search.incoming);
    memcpy(search.relaxed, plane, (search.states + 1) * sizeof *plane);
    memcpy(search.slopes, plane + 1, search.states * sizeof *plane);
    begin_master(&search, ceiling);
    bool raised = search_slopes(&search, ceiling, tolerance, most_solves, plane, error);
    lp_free(&search.master);
    return raised;
}
