#include "solve/sddp/forward_pass.h"

#include <string.h>

enum { STAGES_BETWEEN_JUMPS = 8 };

struct forward_stage {
    const struct node_solvers *nodes;
    struct visits *visits;
    size_t stage;
};

static bool decide_at_node(void *context, size_t node, struct error *error)
{
    const struct forward_stage *step = context;
    struct visits *visits = step->visits;
    const struct tree *tree = &visits->tree;
    for (size_t v = tree->stage_start[step->stage]; v < tree->stage_start[step->stage + 1]; v++) {
        if (tree->nodes[v].node != node)
            continue;
        struct node_at_state at = {step->stage, node,
                                   visit_incoming(visits, step->nodes->run->program, v)};
        struct stage_solution solution;
        if (!node_decide(step->nodes, at, &solution, error))
            return false;
        memcpy(visit_state(visits, v), solution.values + visits->state_count,
               visits->state_count * sizeof(double));
        visits->costs[v] = solution.objective - solution.future_cost +
                           (step->stage ? visits->costs[tree->nodes[v].parent] : 0);
    }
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
    for (size_t t = visits->first_decided; t < visits->end; t++) {
        size_t first = tree->stage_start[t], end = tree->stage_start[t + 1];
        struct forward_stage step = {nodes, visits, t};
        if (!node_solvers_each(nodes, t, (end - first) / program->lattice.stages[t].node_count,
                               decide_at_node, &step, error))
            return false;
        for (size_t v = first; explorer && v < end; v++)
            if (tree->nodes[v].probability == 0 &&
                random_below(explorer, STAGES_BETWEEN_JUMPS) == 0)
                jump(&program->stages[t].nodes[tree->nodes[v].node], visits->state_count,
                     visit_state(visits, v), explorer);
    }
    return true;
}

double forward_mean_cost(const struct visits *visits, size_t stage_count)
{
    double mean = 0;
    for (size_t v = visits->tree.stage_start[stage_count - 1]; v < visits->tree.count; v++)
        mean += visits->tree.nodes[v].probability * visits->costs[v];
    return mean;
}

double forward_cost_scale(const struct visits *visits)
{
    double scale = 0;
    for (size_t v = 0; v < visits->tree.count; v++) {
        const struct tree_node *visit = &visits->tree.nodes[v];
        scale += visit->probability *
                 fabs(visits->costs[v] - (visit->stage ? visits->costs[visit->parent] : 0));
    }
    return scale;
}
