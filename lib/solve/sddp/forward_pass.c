#include "solve/sddp/forward_pass.h"

#include "solve/sddp/feasibility.h"

#include <string.h>

enum { STAGES_BETWEEN_JUMPS = 8, VISITS_WORTH_THREADS = 8 };

struct forward_step {
    const struct node_solvers *nodes;
    struct visits *visits;
    size_t step, stage;
    double discount;
};

static bool decide(const struct forward_step *step, size_t visit, struct error *error)
{
    struct visits *visits = step->visits;
    const struct tree_node *where = &visits->tree.nodes[visit];
    struct node_at_state at = {step->stage, where->node,
                               visit_incoming(visits, step->nodes->run->program, visit)};
    struct stage_solution solution;
    if (!node_decide(step->nodes, at, &solution, error))
        return false;
    visits->costs[visit] = step->step ? visits->costs[where->parent] : 0;
    if (solution.status != LP_OPTIMAL) {
        visits->infeasible = true;
        return leave_infeasible_node(step->nodes, at, visit_state(visits, visit), error);
    }
    memcpy(visit_state(visits, visit), solution.values + visits->state_count,
           visits->state_count * sizeof(double));
    /* Where a path leaves a cycle, the cuts stand for the rest. */
    bool last = step->step + 1 == visits->end;
    visits->costs[visit] +=
        step->discount * (solution.objective - (last ? 0 : solution.future_cost));
    return true;
}

static bool decide_at_node(void *context, size_t node, struct error *error)
{
    const struct forward_step *step = context;
    const struct tree *tree = &step->visits->tree;
    for (size_t v = tree->stage_start[step->step]; v < tree->stage_start[step->step + 1]; v++)
        if (tree->nodes[v].node == node && !decide(step, v, error))
            return false;
    return true;
}

/* States such as the levels of reservoirs move together, so most of the jump is common to them. */
static void jump(const struct lp *lp, size_t state_count, double *state, struct random *random)
{
    double common = random_between(random, -0.15, 1.15);
    for (size_t k = 0; k < state_count; k++) {
        const struct lp_column *column = &lp->columns[state_count + k];
        double share = fmin(1, fmax(0, common + random_between(random, -0.4, 0.4)));
        if (isfinite(column->upper - column->lower))
            state[k] = column->lower + share * (column->upper - column->lower);
    }
}

bool forward_pass(const struct node_solvers *nodes, struct visits *visits, struct random *explorer,
                  struct error *error)
{
    const struct program *program = nodes->run->program;
    const struct tree *tree = &visits->tree;
    struct forward_step step = {nodes, visits, .discount = 1};
    visits->infeasible = false;
    for (step.step = visits->first_decided; step.step < visits->end; step.step++) {
        size_t first = tree->stage_start[step.step], end = tree->stage_start[step.step + 1];
        size_t t = step.stage = visits_stage(visits, step.step);
        if (!node_solvers_each(nodes, t, (end - first) / VISITS_WORTH_THREADS, decide_at_node,
                               &step, error))
            return false;
        step.discount *= lattice_discount(&program->lattice, t);
        for (size_t v = first; explorer && v < end; v++)
            if (tree->nodes[v].probability == 0 &&
                random_below(explorer, STAGES_BETWEEN_JUMPS) == 0)
                jump(&program->stages[t].nodes[tree->nodes[v].node], visits->state_count,
                     visit_state(visits, v), explorer);
    }
    return true;
}

double forward_mean_cost(const struct visits *visits)
{
    double mean = 0;
    for (size_t v = visits->tree.stage_start[visits->end - 1]; v < visits->tree.count; v++)
        mean += visits->tree.nodes[v].probability * visits->costs[v];
    return mean;
}

double forward_cost_scale(const struct visits *visits)
{
    double scale = 0;
    for (size_t v = 0; v < visits->tree.count; v++) {
        const struct tree_node *visit = &visits->tree.nodes[v];
        scale += visit->probability *
                 fabs(visits->costs[v] -
                      (visit->parent != NOT_FOUND ? visits->costs[visit->parent] : 0));
    }
    return scale;
}
