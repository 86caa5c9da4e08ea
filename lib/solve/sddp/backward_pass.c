#include "solve/sddp/backward_pass.h"

#include "common/limits.h"
#include "common/memory.h"
#include "solve/sddp/feasibility.h"
#include "solve/sddp/lagrangian.h"
#include "solve/sddp/state_ranges.h"

#include <stdlib.h>
#include <string.h>

enum { SOLVES_FOR_AN_ENVELOPE = 5, SOLVES_FOR_A_STATE = 6, FEW_POINTS = 8 };

#define ALL_POINTS SIZE_MAX

/* Without cuts a node leaves out its future, so its value is no bound on anything. */
static bool knows_future(const struct run *run, size_t stage, size_t node)
{
    return lattice_next_stage(&run->program->lattice, stage) == NOT_FOUND ||
           policy_cuts(run->policy, stage, node)->count;
}

struct backward_stage {
    struct backward_pass *pass;
    size_t stage;
    const struct trials *own; /* solved by the next stage: to make cuts from, or NULL */
    struct trials *earlier;   /* the stage before's: to solve at, or NULL */
    size_t point;             /* of those, or ALL_POINTS */
};

/* Of the nodes that may follow, the plane of the one that is most infeasible at the point; or NULL.
 */
static const double *worst_infeasibility(const struct trials *trials, const double *weights,
                                         size_t next_count, size_t point, size_t length)
{
    const double *worst = NULL;
    double most = 0;
    for (size_t j = 0, solve = point; j < next_count; j++, solve += trials->count) {
        const double *plane = trials->planes + solve * length;
        if (trials->infeasible[solve] && weights[j] > 0 && plane[0] > most) {
            worst = plane;
            most = plane[0];
        }
    }
    return worst;
}

/* False if a node that may follow has no value at the point. */
static bool combine(const struct backward_stage *step, const double *weights, size_t point,
                    double *plane)
{
    const struct run *run = step->pass->nodes->run;
    const struct lattice *lattice = &run->program->lattice;
    size_t length = run->program->states.count + 1, stride = step->own->count * length;
    size_t next_stage = lattice_next_stage(lattice, step->stage),
           next_count = lattice->stages[next_stage].node_count;
    const double *next = step->own->planes + point * length;
    double costs[MAX_NODES], adjusted[MAX_NODES];
    for (size_t j = 0; j < next_count; j++) {
        costs[j] = next[j * stride];
        if (weights[j] > 0 &&
            (isnan(costs[j]) || step->own->infeasible[j * step->own->count + point]))
            return false;
    }
    struct risk_measure risk = risk_at(&run->policy->risk, next_stage);
    if (risk.weight > 0) {
        risk_weights(risk, weights, costs, next_count, adjusted);
        weights = adjusted;
    }
    double discount = lattice_discount(lattice, step->stage);
    for (size_t k = 0; k < length; k++) {
        double sum = 0;
        for (size_t j = 0; j < next_count; j++)
            if (weights[j] > 0)
                sum += weights[j] * next[j * stride + k];
        plane[k] = discount * sum;
    }
    return true;
}

static bool make_cuts(void *context, size_t future, struct error *error)
{
    const struct backward_stage *step = context;
    const struct run *run = step->pass->nodes->run;
    const struct lattice *lattice = &run->program->lattice;
    struct cut_selector *selector = &step->pass->selectors[step->stage][future];
    struct cut_pool *pool = futures_at(&run->policy->futures, step->stage, future);
    const double *weights = lattice_departure(
        lattice, step->stage, run->policy->futures.stages[step->stage].first_node[future]);
    size_t next_count = lattice->stages[lattice_next_stage(lattice, step->stage)].node_count;
    struct admission admission = {run->settings->select_cuts, step->pass->least_gain};
    double plane[MAX_STATES + 1];
    bool improved = false, made = true;
    for (size_t point = 0; made && point < step->own->count; point++) {
        const double *at = step->own->points[point], *limit;
        if (combine(step, weights, point, plane))
            made = cut_offer(selector, pool, at, plane, admission, &improved, error);
        else if ((limit = worst_infeasibility(step->own, weights, next_count, point,
                                              pool->state_count + 1)))
            made = feasibility_cut_offer(pool, at, limit, &improved, error);
    }
    if (improved && !step->pass->improved)
        step->pass->improved = true;
    bool keeps_all = !admission.selective ||
                     (step->stage == 0 && !(lattice_is_cyclic(lattice) && lattice->cycle.to == 0));
    return made && (keeps_all || cuts_prune(selector, pool, error));
}

/* From the LP relaxation's plane to that of the integer problem. */
static bool respect_integers(const struct backward_pass *pass, struct node_at_state at,
                             double *plane, bool *infeasible, struct error *error)
{
    struct stage_solution solution;
    if (!node_decide(pass->nodes, at, &solution, error))
        return false;
    *infeasible = solution.status != LP_OPTIMAL;
    if (*infeasible)
        return true;
    double tolerance =
        pass->least_gain + 1e-9 * (fabs(solution.bound) + pass->nodes->run->cost_scale);
    size_t most_solves =
        SOLVES_FOR_AN_ENVELOPE + (pass->discrete || pass->thorough
                                      ? SOLVES_FOR_A_STATE * pass->nodes->run->program->states.count
                                      : 0);
    return plane[0] >= solution.bound - tolerance ||
           raise_plane(pass->nodes, at, solution.bound, tolerance, most_solves, plane, error);
}

/* An unbounded node only withholds its value, because it may lack no more than cuts. */
static bool find_plane(const struct backward_pass *pass, struct node_at_state at, double *plane,
                       bool *infeasible, struct error *error)
{
    const struct node_solvers *nodes = pass->nodes;
    struct stage_solution solution;
    if (!node_evaluate(nodes, at, &solution, error))
        return false;
    *infeasible = solution.status == LP_INFEASIBLE;
    plane[0] = NAN;
    if (solution.status == LP_OPTIMAL && knows_future(nodes->run, at.stage, at.node)) {
        plane[0] = solution.objective;
        for (size_t k = 0; k < nodes->run->program->states.count; k++)
            plane[k + 1] = solution.slopes[k];
        if (node_decides_integers(nodes, at) &&
            !respect_integers(pass, at, plane, infeasible, error))
            return false;
    }
    return !*infeasible || feasibility_plane(nodes, at, plane, error);
}

static bool solve_at_points(void *context, size_t node, struct error *error)
{
    const struct backward_stage *step = context;
    struct trials *trials = step->earlier;
    size_t length = step->pass->nodes->run->program->states.count + 1;
    for (size_t point = 0, solve = node * trials->count; point < trials->count; point++, solve++)
        if ((step->point == ALL_POINTS || step->point == point) &&
            !find_plane(step->pass,
                        (struct node_at_state){step->stage, node, trials->points[point]},
                        trials->planes + solve * length, &trials->infeasible[solve], error))
            return false;
    return true;
}

/* Both halves in one task, while the node's cuts are in the cache. */
static bool update_node(void *context, size_t node, struct error *error)
{
    return make_cuts(context, node, error) && solve_at_points(context, node, error);
}

static bool update_stage(struct backward_stage step, struct error *error)
{
    const struct node_solvers *nodes = step.pass->nodes;
    size_t futures = nodes->run->policy->futures.stages[step.stage].count;
    size_t node_count = nodes->run->program->lattice.stages[step.stage].node_count;
    if (step.own && step.earlier && futures == node_count)
        return node_solvers_each(nodes, step.stage, 1, update_node, &step, error);
    if (step.own && !team_for(nodes->run->team, TEAM_ANYWHERE, futures, make_cuts, &step, error))
        return false;
    /* A few points lie farther apart than the nodes that share a solver. */
    if (!step.earlier || step.earlier->count > FEW_POINTS || futures == node_count)
        return !step.earlier ||
               node_solvers_each(nodes, step.stage, 1, solve_at_points, &step, error);
    for (step.point = 0; step.point < step.earlier->count; step.point++)
        if (!node_solvers_each(nodes, step.stage, 1, solve_at_points, &step, error))
            return false;
    return true;
}

bool backward_pass(struct backward_pass *pass, const struct visits *visits, struct error *error)
{
    const size_t *start = visits->tree.stage_start;
    const struct trials *own = NULL;
    size_t first = visits->first_decided ? visits->first_decided - 1 : 0;
    pass->improved = false;
    for (size_t step = visits->end - 1; step > first; step--) {
        size_t stage = visits_stage(visits, step);
        size_t count = visits->tried ? visits->tried : start[step] - start[step - 1];
        struct trials *earlier = &pass->trials[step % 2];
        if (!trials_set(earlier, pass->nodes, stage, visit_state(visits, start[step - 1]), count,
                        error) ||
            !update_stage((struct backward_stage){pass, stage, own, earlier, ALL_POINTS}, error))
            return false;
        own = earlier;
    }
    return update_stage(
        (struct backward_stage){pass, visits_stage(visits, first), own, NULL, ALL_POINTS}, error);
}

bool backward_step(struct backward_pass *pass, size_t stage, const double *points, size_t count,
                   struct error *error)
{
    size_t next = lattice_next_stage(&pass->nodes->run->program->lattice, stage);
    return trials_set(pass->trials, pass->nodes, next, points, count, error) &&
           update_stage((struct backward_stage){pass, next, NULL, pass->trials, ALL_POINTS},
                        error) &&
           update_stage((struct backward_stage){pass, stage, pass->trials, NULL, ALL_POINTS},
                        error);
}

double backward_doubt(const struct backward_pass *pass, size_t stage, size_t node,
                      const double *state)
{
    const struct policy *policy = pass->nodes->run->policy;
    return cuts_doubt(&pass->selectors[stage][policy->futures.stages[stage].of_node[node]],
                      policy_cuts(policy, stage, node), state);
}

static void choose_in_step(const struct backward_pass *pass, struct visits *visits, size_t step,
                           double *keys, struct random *random)
{
    size_t first = visits->tree.stage_start[step],
           count = visits->tree.stage_start[step + 1] - first;
    double mean = 0;
    for (size_t i = 0; i < count; i++) {
        const struct tree_node *visit = &visits->tree.nodes[first + i];
        keys[i] = backward_doubt(pass, visit->stage, visit->node, visit_state(visits, first + i));
        mean += keys[i] / (double)count;
    }
    /* The first of several exponential clocks to ring is drawn in proportion to its rate. */
    for (size_t i = 0; i < count; i++)
        keys[i] = -log(random_uniform(random)) / (mean > 0 ? LEAST_DOUBT + keys[i] / mean : 1);
    for (size_t i = (visits->tried + 1) / 2; i < visits->tried; i++) {
        size_t soonest = i;
        for (size_t j = i; j < count; j++)
            soonest = keys[j] < keys[soonest] ? j : soonest;
        keys[soonest] = keys[i];
        double *to = visit_state(visits, first + i), *from = visit_state(visits, first + soonest);
        for (size_t k = 0; k < visits->state_count; k++) {
            double kept = from[k];
            from[k] = to[k];
            to[k] = kept;
        }
    }
}

bool backward_choose_states(const struct backward_pass *pass, struct visits *visits, size_t count,
                            struct random *random, struct error *error)
{
    double *keys = allocate(visits->tree.stage_start[1], sizeof *keys, error);
    visits->tried = count;
    for (size_t step = 0; keys && step + 1 < visits->end; step++)
        choose_in_step(pass, visits, step, keys, random);
    bool chosen = keys != NULL;
    free(keys);
    return chosen;
}

void backward_pin_cuts(struct backward_pass *pass, size_t stage)
{
    const struct futures *futures = &pass->nodes->run->policy->futures;
    for (size_t future = 0; future < futures->stages[stage].count; future++) {
        pass->selectors[stage][future].pinned =
            CUT_FUTURE.piece_count(futures_at(futures, stage, future));
        pass->selectors[stage][future].count_after_pruning = 0;
    }
}

bool backward_pass_create(struct backward_pass *pass, const struct node_solvers *nodes,
                          struct error *error)
{
    const struct futures *futures = &nodes->run->policy->futures;
    pass->nodes = nodes;
    pass->discrete = nodes->has_integers && states_are_discrete(nodes->run->program);
    pass->selectors = allocate(futures->stage_count, sizeof(struct cut_selector *), error);
    for (size_t t = 0; pass->selectors && t < futures->stage_count; t++) {
        if (!(pass->selectors[t] =
                  allocate(futures->stages[t].count, sizeof(struct cut_selector), error)))
            return false;
        backward_pin_cuts(pass, t);
    }
    return pass->selectors != NULL;
}

void backward_pass_free(struct backward_pass *pass)
{
    const struct futures *futures = pass->selectors ? &pass->nodes->run->policy->futures : NULL;
    for (size_t t = 0; futures && t < futures->stage_count && pass->selectors[t]; t++) {
        for (size_t future = 0; future < futures->stages[t].count; future++)
            free(pass->selectors[t][future].trial_points);
        free(pass->selectors[t]);
    }
    free(pass->selectors);
    trials_free(&pass->trials[0]);
    trials_free(&pass->trials[1]);
}

struct first_stage {
    const struct node_solvers *nodes;
    double costs[MAX_NODES];
};

static bool solve_first_node(void *context, size_t node, struct error *error)
{
    struct first_stage *first = context;
    const struct run *run = first->nodes->run;
    struct node_at_state at = {0, node, run->program->initial_state};
    struct stage_solution solution = {0};
    if (lattice_arrival(&run->program->lattice, 0, 0)[node] == 0)
        return true;
    bool known = knows_future(run, 0, node);
    if (!(known ? node_decide : node_evaluate)(first->nodes, at, &solution, error))
        return false;
    first->costs[node] = solution.status == LP_INFEASIBLE          ? INFINITY
                         : !known                                  ? NAN
                         : node_decides_integers(first->nodes, at) ? solution.bound
                                                                   : solution.objective;
    return true;
}

bool backward_bound(const struct node_solvers *nodes, double *bound, struct error *error)
{
    const struct program *program = nodes->run->program;
    size_t node_count = program->lattice.stages[0].node_count;
    struct first_stage first = {.nodes = nodes};
    double weights[MAX_NODES];
    if (!node_solvers_each(nodes, 0, 0, solve_first_node, &first, error))
        return false;
    for (size_t node = 0; node < node_count; node++)
        if (first.costs[node] == INFINITY)
            return fail_at_cause(nodes, (struct node_at_state){0, node, program->initial_state},
                                 error);
    risk_weights(risk_at(&nodes->run->policy->risk, 0), lattice_arrival(&program->lattice, 0, 0),
                 first.costs, node_count, weights);
    *bound = 0;
    for (size_t node = 0; node < node_count; node++)
        *bound += weights[node] * first.costs[node];
    return true;
}
