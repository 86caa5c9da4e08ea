#include "solve/sddp/gap_estimate.h"

#include "common/memory.h"
#include "common/stopwatch.h"
#include "solve/sddp/rare_nodes.h"

#include <stdlib.h>
#include <string.h>

enum { BATCH = 100 };

/* How long an estimate may go on once time is up. */
static const double GRACE_S = 1;

struct walker {
    size_t node, next_node;
    double *state, *next_state;
    double future_cost, next_future_cost, next_cost;
    double weight, next_weight; /* makes up for the favour to rare nodes */
    double residuals, costs_at_stake;
    double order;
};

struct batch {
    const struct node_solvers *nodes;
    size_t stage, count;
    struct walker walkers[BATCH];
    double *states;
    double *optima; /* [node][walker] */
};

static bool solve_for_walkers(void *context, size_t node, struct error *error)
{
    struct batch *batch = context;
    const struct program *program = batch->nodes->run->program;
    size_t states = program->states.count;
    for (size_t w = 0; w < batch->count; w++) {
        struct walker *walker = &batch->walkers[w];
        struct node_at_state at = {batch->stage, node, walker->state};
        struct stage_solution solution = {.status = LP_OPTIMAL, .objective = 0};
        bool may_follow = lattice_arrival(&program->lattice, batch->stage, walker->node)[node] > 0;
        bool follows = may_follow && node == walker->next_node;
        if (may_follow &&
            !(follows ? node_decide : node_evaluate)(batch->nodes, at, &solution, error))
            return false;
        if (solution.status != LP_OPTIMAL)
            return node_fail(batch->nodes, at, solution.status, error);
        batch->optima[node * BATCH + w] = solution.objective;
        if (follows) {
            memcpy(walker->next_state, solution.values + states, states * sizeof(double));
            walker->next_future_cost = solution.future_cost;
            walker->next_cost = solution.objective - solution.future_cost;
        }
    }
    return true;
}

static int compare_walkers(const void *left, const void *right)
{
    const struct walker *a = left, *b = right;
    return a->order != b->order ? (a->order > b->order) - (a->order < b->order)
                                : (a->state > b->state) - (a->state < b->state);
}

static bool advance(struct batch *batch, struct random *random, struct error *error)
{
    const struct program *program = batch->nodes->run->program;
    size_t node_count = program->lattice.stages[batch->stage].node_count;
    for (size_t w = 0; w < batch->count; w++)
        batch->walkers[w].next_node =
            draw_favouring_rare(&program->lattice, batch->stage, batch->walkers[w].node, random,
                                &batch->walkers[w].next_weight);
    if (!node_solvers_each(batch->nodes, batch->stage, batch->count, solve_for_walkers, batch,
                           error))
        return false;
    for (size_t w = 0; w < batch->count; w++) {
        struct walker old = batch->walkers[w];
        const double *arrival = lattice_arrival(&program->lattice, batch->stage, old.node);
        double expected = 0, order = 0;
        for (size_t node = 0; node < node_count; node++)
            expected += arrival[node] * batch->optima[node * BATCH + w];
        for (size_t k = 0; k < program->states.count; k++)
            order += old.next_state[k];
        /* The first stage's expected optimum is the bound itself. */
        double residual = batch->stage ? expected - old.future_cost : 0;
        batch->walkers[w] = (struct walker){.node = old.next_node,
                                            .state = old.next_state,
                                            .next_state = old.state,
                                            .future_cost = old.next_future_cost,
                                            .weight = old.next_weight,
                                            .next_weight = old.next_weight,
                                            .residuals = old.residuals + old.weight * residual,
                                            .costs_at_stake = old.costs_at_stake +
                                                              old.next_weight * fabs(old.next_cost),
                                            .order = order};
    }
    /* Neighbouring states make good warm starts. */
    qsort(batch->walkers, batch->count, sizeof *batch->walkers, compare_walkers);
    return true;
}

static bool walk(struct batch *batch, struct random *random, struct moments *sample,
                 double *deadline_s, struct error *error)
{
    const struct run *run = batch->nodes->run;
    size_t states = run->program->states.count;
    for (size_t w = 0; w < batch->count; w++) {
        double *state = batch->states + 2 * w * (states + 1);
        memcpy(state, run->program->initial_state, states * sizeof(double));
        batch->walkers[w] =
            (struct walker){.state = state, .next_state = state + states + 1, .next_weight = 1};
    }
    for (batch->stage = 0; batch->stage < run->program->lattice.stage_count; batch->stage++) {
        if (run_is_out_of_time(run))
            *deadline_s = fmin(*deadline_s, stopwatch_seconds() + GRACE_S);
        if (stopwatch_seconds() > *deadline_s)
            return true;
        if (!advance(batch, random, error))
            return false;
    }
    for (size_t w = 0; w < batch->count; w++)
        moments_add(sample, batch->walkers[w].residuals, batch->walkers[w].costs_at_stake, 1);
    return true;
}

bool sample_gap(const struct node_solvers *nodes, size_t path_count, struct random *random,
                struct moments *sample, struct error *error)
{
    const struct program *program = nodes->run->program;
    struct batch batch = {
        .nodes = nodes,
        .states = allocate((program->states.count + 1) * 2 * BATCH, sizeof(double), error),
        .optima = allocate(lattice_width(&program->lattice) * BATCH, sizeof(double), error),
    };
    bool succeeded = batch.states && batch.optima;
    double deadline_s = INFINITY;
    for (size_t left = path_count; succeeded && left && stopwatch_seconds() <= deadline_s;
         left -= batch.count) {
        batch.count = left < BATCH ? left : BATCH;
        succeeded = walk(&batch, random, sample, &deadline_s, error);
    }
    free(batch.states);
    free(batch.optima);
    return succeeded;
}
