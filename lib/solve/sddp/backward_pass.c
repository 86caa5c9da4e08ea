#include "solve/sddp/backward_pass.h"

#include "common/limits.h"
#include "common/memory.h"

#include <stdlib.h>
#include <string.h>

/* Without cuts a node leaves out its future, so its value is no bound on anything. */
static bool knows_future(const struct run *run, size_t stage, size_t node)
{
    return stage + 1 == run->program->lattice.stage_count ||
           policy_cuts(run->policy, stage, node)->count;
}

struct backward_stage {
    struct backward_pass *pass;
    size_t stage;
    const struct trials *own; /* solved by the next stage: to make cuts from, or NULL */
    struct trials *earlier;   /* the stage before's: to solve at, or NULL */
};

/* False if a node that may follow has no value at the point. */
static bool combine(const struct backward_stage *step, size_t node, size_t point, double *plane)
{
    const struct run *run = step->pass->nodes->run;
    const struct lattice *lattice = &run->program->lattice;
    size_t length = run->program->states.count + 1, stride = step->own->count * length;
    size_t next_count = lattice->stages[step->stage + 1].node_count;
    const double *weights = lattice_arrival(lattice, step->stage + 1, node),
                 *next = step->own->planes + point * length;
    double costs[MAX_NODES], adjusted[MAX_NODES];
    for (size_t j = 0; j < next_count; j++) {
        costs[j] = next[j * stride];
        if (weights[j] > 0 && !isfinite(costs[j]))
            return false;
    }
    if (risk_at(&run->policy->risk, step->stage + 1).weight > 0) {
        risk_weights(risk_at(&run->policy->risk, step->stage + 1), weights, costs, next_count,
                     adjusted);
        weights = adjusted;
    }
    for (size_t k = 0; k < length; k++)
        plane[k] = 0;
    for (size_t j = 0; j < next_count; j++)
        for (size_t k = 0; weights[j] > 0 && k < length; k++)
            plane[k] += weights[j] * next[j * stride + k];
    return true;
}

static bool make_cuts(const struct backward_stage *step, size_t node, struct error *error)
{
    const struct run *run = step->pass->nodes->run;
    struct cut_selector *selector = &step->pass->selectors[step->stage][node];
    struct cut_pool *pool = policy_cuts(run->policy, step->stage, node);
    struct admission admission = {run->settings->select_cuts, step->pass->least_gain};
    double plane[MAX_STATES + 1];
    bool improved = false;
    for (size_t point = 0; point < step->own->count; point++)
        if (combine(step, node, point, plane) &&
            !cut_offer(selector, pool, step->own->points[point], plane, admission, &improved,
                       error))
            return false;
    if (improved && !step->pass->improved)
        step->pass->improved = true;
    return !admission.selective || step->stage == 0 || cuts_prune(selector, pool, error);
}

/* A node without an optimum only withholds its value, because the point may come from a node that
 * never leads to it. */
static bool solve_at_points(const struct backward_stage *step, size_t node, struct error *error)
{
    const struct node_solvers *nodes = step->pass->nodes;
    size_t states = nodes->run->program->states.count;
    double *plane = step->earlier->planes + node * step->earlier->count * (states + 1);
    for (size_t point = 0; point < step->earlier->count; point++, plane += states + 1) {
        struct node_at_state at = {step->stage, node, step->earlier->points[point]};
        struct stage_solution solution = {.status = LP_UNBOUNDED};
        if (knows_future(nodes->run, step->stage, node) &&
            !node_evaluate(nodes, at, &solution, error))
            return false;
        plane[0] = solution.status == LP_OPTIMAL      ? solution.objective
                   : solution.status == LP_INFEASIBLE ? INFINITY
                                                      : NAN;
        for (size_t k = 0; k < states; k++)
            plane[k + 1] = solution.status == LP_OPTIMAL ? solution.slopes[k] : 0;
    }
    return true;
}

/* Both halves in one task, while the node's cuts are in the cache. */
static bool update_node(void *context, size_t node, struct error *error)
{
    const struct backward_stage *step = context;
    return (!step->own || make_cuts(step, node, error)) &&
           (!step->earlier || solve_at_points(step, node, error));
}

static bool update_stage(struct backward_stage step, struct error *error)
{
    return node_solvers_each(step.pass->nodes, step.stage, 1, update_node, &step, error);
}

/* By their sums first, which keeps each warm start near the next solve. */
static int compare_points(const void *left, const void *right, void *state_count)
{
    const double *a = *(const double *const *)left, *b = *(const double *const *)right;
    size_t count = *(const size_t *)state_count;
    double sum_a = 0, sum_b = 0;
    for (size_t k = 0; k < count; k++) {
        sum_a += a[k];
        sum_b += b[k];
    }
    return sum_a != sum_b ? (sum_a > sum_b) - (sum_a < sum_b)
                          : memcmp(a, b, count * sizeof(double));
}

/* Optima of LPs are corners, and a cut at a corner says little of the middle, where the policy
 * tends to end up. Where all points agree, the centre is that very point. */
static void find_centre(const double *points, size_t count, size_t state_count, double *centre)
{
    for (size_t k = 0; k < state_count; k++) {
        double offset = 0;
        for (size_t point = 1; point < count; point++)
            offset += points[point * state_count + k] - points[k];
        centre[k] = points[k] + offset / (double)count;
    }
}

static struct trials *choose_points(struct backward_pass *pass, size_t stage, const double *points,
                                    size_t count, struct error *error)
{
    const struct run *run = pass->nodes->run;
    struct trials *trials = &pass->trials[stage % 2];
    size_t states = run->program->states.count;
    size_t planes = (count + 1) * run->program->lattice.stages[stage + 1].node_count * (states + 1);
    if (!RESERVE(&trials->points, &trials->capacity, count + 1, error) ||
        !RESERVE(&trials->planes, &trials->plane_capacity, planes + 1, error))
        return NULL;
    for (size_t point = 0; point < count; point++)
        trials->points[point] = points + point * states;
    trials->count = count;
    if (!run->settings->select_cuts)
        return trials;
    if (count > 2) {
        find_centre(points, count, states, trials->centre);
        trials->points[count++] = trials->centre;
    }
    qsort_r(trials->points, count, sizeof *trials->points, compare_points, &states);
    trials->count = 0;
    for (size_t point = 0; point < count; point++)
        if (!point || compare_points(&trials->points[point], &trials->points[trials->count - 1],
                                     &states) != 0)
            trials->points[trials->count++] = trials->points[point];
    return trials;
}

bool backward_check_recourse(const struct backward_pass *pass, const struct visits *visits,
                             size_t stage, struct error *error)
{
    const struct run *run = pass->nodes->run;
    const struct lattice *lattice = &run->program->lattice;
    const struct trials *trials = &pass->trials[(stage - 1) % 2];
    size_t states = visits->state_count;
    for (size_t node = 0; node < lattice->stages[stage].node_count; node++) {
        for (size_t point = 0; point < trials->count; point++) {
            if (trials->planes[(node * trials->count + point) * (states + 1)] != INFINITY)
                continue;
            for (size_t v = visits->tree.stage_start[stage - 1];
                 v < visits->tree.stage_start[stage]; v++) {
                const struct tree_node *visit = &visits->tree.nodes[v];
                if (lattice_arrival(lattice, stage, visit->node)[node] > 0 &&
                    memcmp(visit_state(visits, v), trials->points[point],
                           states * sizeof(double)) == 0)
                    return node_fail(pass->nodes,
                                     (struct node_at_state){stage, node, trials->points[point]},
                                     LP_INFEASIBLE, error);
            }
        }
    }
    return true;
}

bool backward_pass(struct backward_pass *pass, const struct visits *visits, struct error *error)
{
    const size_t *start = visits->tree.stage_start;
    const struct trials *own = NULL;
    size_t first = visits->first_decided ? visits->first_decided - 1 : 0;
    pass->improved = false;
    for (size_t t = visits->end - 1; t > first; t--) {
        struct trials *earlier = choose_points(pass, t - 1, visit_state(visits, start[t - 1]),
                                               start[t] - start[t - 1], error);
        if (!earlier || !update_stage((struct backward_stage){pass, t, own, earlier}, error) ||
            !backward_check_recourse(pass, visits, t, error))
            return false;
        own = earlier;
    }
    return update_stage((struct backward_stage){pass, first, own, NULL}, error);
}

bool backward_step(struct backward_pass *pass, size_t stage, const double *points, size_t count,
                   struct error *error)
{
    struct trials *trials = choose_points(pass, stage, points, count, error);
    return trials && update_stage((struct backward_stage){pass, stage + 1, NULL, trials}, error) &&
           update_stage((struct backward_stage){pass, stage, trials, NULL}, error);
}

void backward_pin_cuts(struct backward_pass *pass, size_t stage)
{
    const struct run *run = pass->nodes->run;
    for (size_t node = 0; node < run->program->lattice.stages[stage].node_count; node++) {
        pass->selectors[stage][node].pinned = policy_cuts(run->policy, stage, node)->count;
        pass->selectors[stage][node].count_after_pruning = 0;
    }
}

bool backward_pass_create(struct backward_pass *pass, const struct node_solvers *nodes,
                          struct error *error)
{
    const struct lattice *lattice = &nodes->run->program->lattice;
    pass->nodes = nodes;
    pass->selectors = allocate(lattice->stage_count, sizeof(struct cut_selector *), error);
    if (!pass->selectors)
        return false;
    for (size_t t = 0; t < lattice->stage_count; t++) {
        pass->selectors[t] =
            allocate(lattice->stages[t].node_count, sizeof(struct cut_selector), error);
        if (!pass->selectors[t])
            return false;
        backward_pin_cuts(pass, t);
    }
    return true;
}

void backward_pass_free(struct backward_pass *pass)
{
    for (size_t t = 0; pass->selectors && t < pass->nodes->run->program->lattice.stage_count; t++) {
        for (size_t node = 0;
             pass->selectors[t] && node < pass->nodes->run->program->lattice.stages[t].node_count;
             node++)
            free(pass->selectors[t][node].trial_points);
        free(pass->selectors[t]);
    }
    free(pass->selectors);
    for (size_t i = 0; i < COUNT_OF(pass->trials); i++) {
        free(pass->trials[i].points);
        free(pass->trials[i].planes);
    }
}

struct first_stage {
    const struct node_solvers *nodes;
    double costs[MAX_NODES];
};

static bool solve_first_node(void *context, size_t node, struct error *error)
{
    struct first_stage *first = context;
    const struct run *run = first->nodes->run;
    struct stage_solution solution = {.objective = 0};
    if (lattice_arrival(&run->program->lattice, 0, 0)[node] > 0) {
        if (!knows_future(run, 0, node))
            solution.objective = NAN;
        else if (!node_decide(first->nodes,
                              (struct node_at_state){0, node, run->program->initial_state},
                              &solution, error))
            return false;
    }
    first->costs[node] = solution.objective;
    return true;
}

bool backward_bound(const struct node_solvers *nodes, double *bound, struct error *error)
{
    const struct lattice *lattice = &nodes->run->program->lattice;
    struct first_stage first = {.nodes = nodes};
    double weights[MAX_NODES];
    if (!node_solvers_each(nodes, 0, 0, solve_first_node, &first, error))
        return false;
    risk_weights(risk_at(&nodes->run->policy->risk, 0), lattice_arrival(lattice, 0, 0), first.costs,
                 lattice->stages[0].node_count, weights);
    *bound = 0;
    for (size_t node = 0; node < lattice->stages[0].node_count; node++)
        *bound += weights[node] * first.costs[node];
    return true;
}
