#include "solve/sddp/cycle_floor.h"

#include "common/memory.h"
#include "solve/sddp/state_ranges.h"

#include <stdlib.h>
#include <string.h>

enum { ROUNDS = 200, QUICK_COLUMNS = 10000 };

/* Arrays "by node" hold the nodes of all stages in a row. */
struct floors {
    const struct node_solvers *nodes;
    const struct program *program;
    size_t *first;     /* by stage: its first node; then the number of nodes */
    double *mass;      /* by node: its discounted expected number of visits */
    size_t *column;    /* by node: its first in the LP of means */
    double *slopes;    /* by node and state */
    double *own_cost;  /* by node: its intercept less those that follow */
    double *intercept; /* by node */
    struct node_at_state failed;
    enum lp_status failure;
};

/* The weight of the step from a node to each node of the next stage is this times its probability.
 */
static double outflow(const struct floors *floors, size_t stage, size_t node)
{
    return floors->mass[floors->first[stage] + node] *
           lattice_discount(&floors->program->lattice, stage);
}

/* The last round stands for all that follow it. */
static void find_masses(struct floors *floors)
{
    const struct lattice *lattice = &floors->program->lattice;
    double chance[MAX_NODES], weight = 1;
    memcpy(chance, lattice_arrival(lattice, 0, 0), lattice->stages[0].node_count * sizeof *chance);
    for (size_t t = 0, round = 0; round < ROUNDS; t = lattice_next_stage(lattice, t)) {
        size_t next_count = lattice->stages[lattice_next_stage(lattice, t)].node_count;
        double next[MAX_NODES] = {0},
               factor = round + 1 < ROUNDS ? 1 : 1 / (1 - lattice->cycle.discount);
        for (size_t node = 0; node < lattice->stages[t].node_count; node++) {
            floors->mass[floors->first[t] + node] += factor * weight * chance[node];
            for (size_t j = 0; j < next_count; j++)
                next[j] += chance[node] * lattice_departure(lattice, t, node)[j];
        }
        memcpy(chance, next, next_count * sizeof *chance);
        weight *= lattice_discount(lattice, t);
        round += t + 1 == lattice->stage_count;
    }
}

static void add_block(struct lp *means, const struct lp *lp, size_t states, double mass)
{
    size_t first = means->column_count;
    for (size_t j = 0; j < lp->column_count; j++)
        lp_add_column(means, j < states ? -INFINITY : lp->columns[j].lower,
                      j < states ? INFINITY : lp->columns[j].upper, mass * lp->columns[j].cost);
    for (size_t i = 0; i < lp->row_count; i++) {
        const struct lp_row *row = &lp->rows[i];
        lp_add_row(means, row->lower, row->upper);
        for (size_t k = row->first; k < row->first + row->count; k++)
            lp_add_entry(means, first + lp->entries[k].column, lp->entries[k].value);
    }
}

/* The node's incoming state is the mean of those that lead to it; the rest of its mass comes from
 * the initial state. */
static void add_link(const struct floors *floors, struct lp *means, size_t stage, size_t node,
                     size_t state)
{
    const struct lattice *lattice = &floors->program->lattice;
    const size_t origins[] = {stage ? stage - 1 : NOT_FOUND,
                              stage == lattice->cycle.to ? lattice->stage_count - 1 : NOT_FOUND};
    size_t own = floors->first[stage] + node, row = lp_add_row(means, 0, 0);
    double rest = 1;
    lp_add_entry(means, floors->column[own] + state, 1);
    for (size_t i = 0; i < COUNT_OF(origins); i++) {
        for (size_t from = 0, t = origins[i];
             t != NOT_FOUND && from < lattice->stages[t].node_count; from++) {
            double share = outflow(floors, t, from) * lattice_departure(lattice, t, from)[node] /
                           floors->mass[own];
            lp_add_entry(means,
                         floors->column[floors->first[t] + from] + floors->program->states.count +
                             state,
                         -share);
            rest -= share;
        }
    }
    if (!means->out_of_memory)
        means->rows[row].lower = means->rows[row].upper =
            rest * floors->program->initial_state[state];
}

/* Returns the first of the linking rows, which are by node that can be reached, and by state. */
static size_t build_means(struct floors *floors, struct lp *means)
{
    const struct program *program = floors->program;
    size_t states = program->states.count;
    for (size_t t = 0, n = 0; t < program->lattice.stage_count; t++) {
        for (; n < floors->first[t + 1]; n++) {
            floors->column[n] = means->column_count;
            if (floors->mass[n] > 0)
                add_block(means, &program->stages[t].nodes[n - floors->first[t]], states,
                          floors->mass[n]);
        }
    }
    size_t first_link = means->row_count;
    for (size_t t = 0, n = 0; t < program->lattice.stage_count; t++)
        for (; n < floors->first[t + 1]; n++)
            for (size_t k = 0; floors->mass[n] > 0 && k < states; k++)
                add_link(floors, means, t, n - floors->first[t], k);
    return first_link;
}

static bool find_slopes(struct floors *floors, bool *found, struct error *error)
{
    const struct program *program = floors->program;
    struct lp means = {0};
    size_t link = build_means(floors, &means), states = program->states.count;
    struct stage_solver *solver =
        lp_check(&means, error)
            ? stage_solver_create(&means, 0, NULL, 0, floors->nodes->run->settings->solver, error)
            : NULL;
    struct stage_solution solution;
    if (solver)
        stage_solver_set_deadline(solver, &floors->nodes->run->deadline);
    bool solved = solver && node_solved(floors->nodes, (struct node_at_state){0},
                                        stage_solver_evaluate(solver, program->initial_state,
                                                              &solution, error),
                                        &solution, error);
    *found = solved && solution.status == LP_OPTIMAL;
    for (size_t n = 0; *found && n < floors->first[program->lattice.stage_count]; n++)
        for (size_t k = 0; floors->mass[n] > 0 && k < states; k++)
            floors->slopes[n * states + k] = solution.duals[link++] / floors->mass[n];
    stage_solver_free(solver);
    lp_free(&means);
    return solved;
}

/* The discounted expectation, over what follows a node, of `width` values by node. */
static void expect_next(const struct floors *floors, size_t stage, size_t node,
                        const double *values, size_t width, double *mean)
{
    const struct lattice *lattice = &floors->program->lattice;
    size_t next = lattice_next_stage(lattice, stage);
    memset(mean, 0, width * sizeof *mean);
    for (size_t j = 0; j < lattice->stages[next].node_count; j++) {
        double weight =
            lattice_discount(lattice, stage) * lattice_departure(lattice, stage, node)[j];
        for (size_t k = 0; k < width; k++)
            mean[k] += weight * values[(floors->first[next] + j) * width + k];
    }
}

static bool find_own_cost(struct floors *floors, struct node_at_state at, struct error *error)
{
    const struct run *run = floors->nodes->run;
    size_t states = run->program->states.count, n = floors->first[at.stage] + at.node;
    struct lp_column incoming[MAX_STATES];
    double slopes[MAX_STATES];
    struct cut_pool future = {.state_count = states};
    incoming_ranges(run->program, at.stage, incoming);
    for (size_t k = 0; k < states; k++)
        incoming[k].cost = -floors->slopes[n * states + k];
    expect_next(floors, at.stage, at.node, floors->slopes, states, slopes);
    struct stage_solver *solver = cut_pool_add(&future, 0, slopes, error)
                                      ? stage_solver_create(node_lp(floors->nodes, at), states,
                                                            &(struct future_term){&future, 1}, 1,
                                                            run->settings->solver, error)
                                      : NULL;
    struct stage_solution solution;
    if (solver)
        stage_solver_set_deadline(solver, &run->deadline);
    bool solved = solver && node_solved(floors->nodes, at,
                                        stage_solver_lagrangian(solver, incoming, &solution, error),
                                        &solution, error);
    if (solved) {
        floors->failed = at;
        floors->failure = solution.status;
        floors->own_cost[n] = solution.status == LP_OPTIMAL ? solution.bound : 0;
    }
    stage_solver_free(solver);
    cut_pool_free(&future);
    return solved;
}

/* One round back to stage `first`. Returns the least rise of an intercept there. */
static double step_intercepts(struct floors *floors, size_t first)
{
    double least_rise = INFINITY, following[MAX_NODES];
    for (size_t t = floors->program->lattice.stage_count; t-- > first;) {
        size_t count = floors->first[t + 1] - floors->first[t];
        for (size_t node = 0; node < count; node++)
            expect_next(floors, t, node, floors->intercept, 1, &following[node]);
        for (size_t node = 0, n = floors->first[t]; node < count; node++, n++) {
            double intercept = floors->own_cost[n] + following[node];
            if (t == first && floors->mass[n] > 0)
                least_rise = fmin(least_rise, intercept - floors->intercept[n]);
            floors->intercept[n] = intercept;
        }
    }
    return least_rise;
}

/* What later rounds would add is at least a geometric series of the last rise (MacQueen). */
static void find_intercepts(struct floors *floors)
{
    const struct lattice_cycle *cycle = &floors->program->lattice.cycle;
    double rise = 0;
    for (size_t round = 0; round < ROUNDS; round++)
        rise = step_intercepts(floors, cycle->to);
    for (size_t n = floors->first[cycle->to]; n < floors->first[cycle->to + 1]; n++)
        floors->intercept[n] += rise * cycle->discount / (1 - cycle->discount);
    step_intercepts(floors, 0);
}

/* Adds the planes of the present slopes, unless floors->failure is then set. */
static bool add_planes(struct floors *floors, struct error *error)
{
    const struct program *program = floors->program;
    floors->failure = LP_OPTIMAL;
    for (size_t t = program->lattice.cycle.to > 0; t < program->lattice.stage_count; t++)
        for (size_t n = floors->first[t]; n < floors->first[t + 1] && floors->failure == LP_OPTIMAL;
             n++)
            if (floors->mass[n] > 0 &&
                !find_own_cost(
                    floors, (struct node_at_state){t, n - floors->first[t], program->initial_state},
                    error))
                return false;
    if (floors->failure != LP_OPTIMAL)
        return true;
    find_intercepts(floors);
    for (size_t t = 0; t < program->lattice.stage_count; t++) {
        bool given[MAX_NODES] = {false};
        for (size_t node = 0; node < program->lattice.stages[t].node_count; node++) {
            size_t future = floors->nodes->run->policy->futures.stages[t].of_node[node];
            double intercept, slopes[MAX_STATES];
            if (floors->mass[floors->first[t] + node] == 0 || given[future])
                continue;
            given[future] = true;
            expect_next(floors, t, node, floors->intercept, 1, &intercept);
            expect_next(floors, t, node, floors->slopes, program->states.count, slopes);
            if (!cut_pool_add(policy_cuts(floors->nodes->run->policy, t, node), intercept, slopes,
                              error))
                return false;
        }
    }
    return true;
}

static bool add_floors(struct floors *floors, size_t columns, struct error *error)
{
    find_masses(floors);
    if (!add_planes(floors, error))
        return false;
    bool has_floor = floors->failure == LP_OPTIMAL, has_slopes = false;
    if ((!has_floor || columns <= QUICK_COLUMNS) && !find_slopes(floors, &has_slopes, error))
        return false;
    if (has_slopes && !add_planes(floors, error))
        return false;
    if (has_floor || floors->failure == LP_OPTIMAL)
        return true;
    if (floors->failure == LP_INFEASIBLE)
        return node_fail(floors->nodes, floors->failed, LP_INFEASIBLE, error);
    return fail(error,
                "the cycle's objective may improve without limit at stage %zu, node %zu; bound the "
                "states and the variables involved",
                floors->failed.stage + 1, floors->failed.node + 1);
}

bool add_cycle_floors(const struct node_solvers *nodes, struct error *error)
{
    const struct program *program = nodes->run->program;
    size_t stage_count = program->lattice.stage_count, count = 0, columns = 0;
    struct floors floors = {.nodes = nodes,
                            .program = program,
                            .first = allocate(stage_count + 1, sizeof(size_t), error)};
    for (size_t t = 0; floors.first && t < stage_count; t++) {
        floors.first[t + 1] = count += program->lattice.stages[t].node_count;
        columns += program->lattice.stages[t].node_count * program->stages[t].nodes->column_count;
    }
    floors.column = allocate(count, sizeof(size_t), error);
    floors.mass = allocate(count, (3 + program->states.count) * sizeof(double), error);
    bool added = floors.first && floors.column && floors.mass;
    if (added) {
        floors.own_cost = floors.mass + count;
        floors.intercept = floors.own_cost + count;
        floors.slopes = floors.intercept + count;
        added = add_floors(&floors, columns, error);
    }
    free(floors.first);
    free(floors.column);
    free(floors.mass);
    return added;
}
