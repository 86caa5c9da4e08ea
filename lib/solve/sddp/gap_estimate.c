#include "solve/sddp/gap_estimate.h"

#include "common/memory.h"
#include "solve/sddp/feasibility.h"
#include "solve/sddp/rare_nodes.h"
#include "solve/sddp/state_ranges.h"

#include <stdlib.h>
#include <string.h>

enum {
    BATCH = 100,
    NODES_MEASURED = 2000, /* on a path, unless that leaves fewer steps than the next */
    STEPS_MEASURED = 24,
    INTEGER_NODES_MEASURED = 200,
    SOLVES_FOR_A_STEP = 4,
    FEW_NODES = 6,
    FEW_PATHS = 10,
    PATHS_TO_KEEP = 30, /* when time is short, each is measured less before there are fewer */
};

/* Below this a path's discount falls no further. The path ends by chance instead, which is as fair.
 */
static const double LEAST_DISCOUNT = 0.05;

/* The expected steps of a path, and the nodes in them. */
static void measure_path(const struct lattice *lattice, double *steps, double *nodes)
{
    *steps = *nodes = 0;
    for (size_t t = 0; t < lattice->stage_count; t++) {
        bool repeats = lattice_is_cyclic(lattice) && t >= lattice->cycle.to;
        double times = repeats ? log(LEAST_DISCOUNT) / log(lattice->cycle.discount) +
                                     1 / (1 - lattice->cycle.discount)
                               : 1;
        *steps += times;
        *nodes += times * (double)lattice->stages[t].node_count;
    }
}

struct gap_plan gap_plan(const struct node_solvers *nodes, size_t paths)
{
    const struct lattice *lattice = &nodes->run->program->lattice;
    double steps, node_count;
    measure_path(lattice, &steps, &node_count);
    double share = fmin(1, fmax(NODES_MEASURED / node_count, STEPS_MEASURED / steps));
    double count =
        fmax((double)paths * sqrt(1 - lattice->cycle.discount), fmin((double)paths, FEW_PATHS));
    /* More paths, each measured less, tell more for the same work. */
    double width = node_count / steps, enough = fmin(0.25, SOLVES_FOR_A_STEP / width);
    if (width > FEW_NODES && share > enough) {
        count *= sqrt(share / enough);
        share = enough;
    }
    return (struct gap_plan){(size_t)ceil(count), BATCH, share};
}

double gap_plan_solves(const struct node_solvers *nodes, struct gap_plan plan)
{
    double steps, node_count;
    measure_path(&nodes->run->program->lattice, &steps, &node_count);
    return (double)plan.paths * (steps + plan.share * (node_count - steps));
}

struct gap_plan gap_plan_within(const struct node_solvers *nodes, struct gap_plan plan,
                                double solves)
{
    double steps, node_count;
    measure_path(&nodes->run->program->lattice, &steps, &node_count);
    while (gap_plan_solves(nodes, plan) > solves && plan.paths > 2) {
        bool measures_much = plan.share * steps > 3 && plan.share * node_count > 2 * steps;
        if (plan.paths <= PATHS_TO_KEEP && measures_much)
            plan.share *= 0.8;
        else
            plan.paths -= 1 + plan.paths / 10;
    }
    plan.batch = (plan.paths + 7) / 4;
    plan.batch = plan.batch < BATCH ? plan.batch : BATCH;
    return plan;
}

struct walker {
    size_t node, next_node;
    const double *departure;
    double *state, *next_state;
    double promised;      /* by the cuts at its state */
    double weight;        /* the discount, times what makes up for the favour to rare nodes */
    double chance, phase; /* the step is measured if the phase is below its chance */
    double cost, plain_cost, costs_at_stake;
    double order;
    /* Of the next node's decision. */
    double next_weight, objective, future_cost;
};

struct batch {
    const struct node_solvers *nodes;
    const struct backward_pass *cuts;
    struct gap_sample *sample;
    size_t stage, steps, count;
    double share; /* for this step */
    bool relaxes; /* nodes that a walker does not enter are solved without their integers */
    struct walker walkers[BATCH];
    double *states;
    double *optima; /* [node][walker]; infinite if there is none */
};

static bool solve_for_walker(struct batch *batch, struct walker *walker, size_t node,
                             double *optimum, struct error *error)
{
    const struct node_solvers *nodes = batch->nodes;
    size_t states = nodes->run->program->states.count;
    struct node_at_state at = {batch->stage, node, walker->state};
    struct stage_solution solution = {0};
    bool enters = node == walker->next_node, integer = node_decides_integers(nodes, at);
    bool decides = integer ? !batch->relaxes : enters;
    if (!(decides ? node_decide : node_evaluate)(nodes, at, &solution, error))
        return false;
    *optimum = solution.status == LP_OPTIMAL ? solution.objective : INFINITY;
    if (enters && !decides && !node_decide(nodes, at, &solution, error))
        return false;
    if (solution.status == LP_UNBOUNDED)
        return node_fail(nodes, at, solution.status, error);
    if (solution.status == LP_INFEASIBLE) {
        double unused[MAX_STATES];
        *optimum = INFINITY;
        return leave_infeasible_node(nodes, at, unused, error);
    }
    if (enters) {
        memcpy(walker->next_state, solution.values + states, states * sizeof(double));
        walker->objective = solution.objective;
        walker->future_cost = solution.future_cost;
    }
    return true;
}

static bool solve_for_walkers(void *context, size_t node, struct error *error)
{
    struct batch *batch = context;
    for (size_t w = 0; w < batch->count; w++) {
        struct walker *walker = &batch->walkers[w];
        double *optimum = &batch->optima[node * BATCH + w];
        *optimum = 0;
        bool wanted = node == walker->next_node ||
                      (walker->phase < walker->chance && walker->departure[node] > 0);
        if (wanted && !solve_for_walker(batch, walker, node, optimum, error))
            return false;
    }
    return true;
}

static int compare_walkers(const void *left, const void *right)
{
    const struct walker *a = left, *b = right;
    return a->order != b->order ? (a->order > b->order) - (a->order < b->order)
                                : (a->state > b->state) - (a->state < b->state);
}

/* Adds the step's residual, and moves on. False if some node was infeasible. */
static bool settle(struct batch *batch, size_t w)
{
    const struct program *program = batch->nodes->run->program;
    struct walker *walker = &batch->walkers[w];
    double expected = 0, *left = walker->state;
    for (size_t node = 0; node < program->lattice.stages[batch->stage].node_count; node++)
        expected += walker->departure[node] * batch->optima[node * BATCH + w];
    if (!isfinite(expected))
        return false;
    if (walker->phase < walker->chance)
        walker->cost += walker->weight * (expected - walker->promised) / walker->chance;
    /* What integers add to a relaxation is sampled at the node that is entered. */
    walker->weight = walker->next_weight;
    walker->cost +=
        walker->weight * (walker->objective - batch->optima[walker->next_node * BATCH + w]);
    walker->costs_at_stake += walker->weight * fabs(walker->objective - walker->future_cost);
    walker->plain_cost += walker->weight * (walker->objective - walker->future_cost);
    walker->promised = walker->future_cost;
    walker->node = walker->next_node;
    walker->state = walker->next_state;
    walker->next_state = left;
    walker->order = 0;
    for (size_t k = 0; k < program->states.count; k++)
        walker->order += walker->state[k];
    /* Steps of the golden ratio spread the measured steps evenly, and follow no season. */
    walker->phase = fmod(walker->phase + 0.6180339887498949, 1);
    return true;
}

/* Most of the gap lies in a few states, which are measured the more often. */
static void set_chances(struct batch *batch, size_t stage_before)
{
    double mean = 0;
    for (size_t w = 0; w < batch->count && batch->share < 1; w++) {
        struct walker *walker = &batch->walkers[w];
        walker->chance =
            walker->weight * backward_doubt(batch->cuts, stage_before, walker->node, walker->state);
        mean += walker->chance / (double)batch->count;
    }
    for (size_t w = 0; w < batch->count; w++) {
        double *chance = &batch->walkers[w].chance;
        *chance = mean > 0
                      ? fmin(1, batch->share * (LEAST_DOUBT + *chance / mean) / (LEAST_DOUBT + 1))
                      : batch->share;
    }
}

static bool advance(struct batch *batch, size_t stage_before, struct random *random,
                    struct error *error)
{
    const struct program *program = batch->nodes->run->program;
    const struct lattice *lattice = &program->lattice;
    for (size_t w = 0; w < batch->count; w++) {
        struct walker *walker = &batch->walkers[w];
        walker->departure = stage_before == NOT_FOUND
                                ? lattice_arrival(lattice, 0, 0)
                                : lattice_departure(lattice, stage_before, walker->node);
        walker->next_weight = walker->weight;
        walker->next_node =
            draw_favouring_rare(walker->departure, lattice->stages[batch->stage].node_count,
                                batch->steps, random, &walker->next_weight);
    }
    set_chances(batch, stage_before);
    if (!node_solvers_each(batch->nodes, batch->stage,
                           (size_t)(batch->share * (double)batch->count), solve_for_walkers, batch,
                           error))
        return false;
    for (size_t w = 0; w < batch->count && !batch->sample->infeasible; w++) {
        if (settle(batch, w))
            continue;
        batch->sample->infeasible = true;
        batch->sample->stage = stage_before;
        memcpy(batch->sample->state, batch->walkers[w].state,
               program->states.count * sizeof(double));
    }
    /* Neighbouring states make good warm starts. */
    qsort(batch->walkers, batch->count, sizeof *batch->walkers, compare_walkers);
    return true;
}

/* Walkers that end go behind the others. */
static void go_round(struct batch *batch, double discount, bool by_chance, struct random *random)
{
    for (size_t w = batch->count; w-- > 0;) {
        struct walker *walker = &batch->walkers[w];
        walker->promised /= discount;
        walker->weight *= by_chance ? 1 : discount;
        if (by_chance && random_uniform(random) > discount) {
            struct walker ended = *walker;
            *walker = batch->walkers[--batch->count];
            batch->walkers[batch->count] = ended;
        }
    }
}

static bool walk(struct batch *batch, size_t count, double share, struct random *random,
                 struct error *error)
{
    const struct program *program = batch->nodes->run->program;
    const struct lattice *lattice = &program->lattice;
    size_t states = program->states.count, before = NOT_FOUND;
    for (batch->count = 0; batch->count < count; batch->count++) {
        double *state = batch->states + 2 * batch->count * (states + 1);
        memcpy(state, program->initial_state, states * sizeof(double));
        batch->walkers[batch->count] =
            (struct walker){.state = state,
                            .next_state = state + states + 1,
                            .weight = 1,
                            .phase = share < 1 ? random_uniform(random) : 0};
    }
    double discount = 1;
    for (batch->stage = 0; batch->stage != NOT_FOUND && batch->count && !batch->sample->infeasible;
         batch->stage = lattice_next_stage(lattice, before)) {
        batch->share = before == NOT_FOUND ? 1 : share;
        if (!advance(batch, before, random, error))
            return false;
        before = batch->stage;
        if (before + 1 == lattice->stage_count && lattice_is_cyclic(lattice)) {
            discount *= lattice->cycle.discount;
            go_round(batch, lattice->cycle.discount, discount < LEAST_DISCOUNT, random);
        }
    }
    for (size_t w = 0; w < count && !batch->sample->infeasible; w++) {
        const struct walker *walker = &batch->walkers[w];
        moments_add(&batch->sample->paths, walker->cost, walker->costs_at_stake, 1);
        moments_add_one(&batch->sample->plain, walker->plain_cost);
    }
    return true;
}

bool sample_gap(const struct backward_pass *cuts, struct gap_plan plan, struct random *random,
                struct gap_sample *sample, struct error *error)
{
    const struct node_solvers *nodes = cuts->nodes;
    const struct program *program = nodes->run->program;
    double steps, node_count;
    measure_path(&program->lattice, &steps, &node_count);
    struct batch batch = {
        .nodes = nodes,
        .cuts = cuts,
        .sample = sample,
        .steps = (size_t)steps,
        /* That adds noise, which would hide the last of a gap that can be closed. */
        .relaxes = nodes->has_integers && node_count > INTEGER_NODES_MEASURED &&
                   !states_are_discrete(program),
        .states = allocate((program->states.count + 1) * 2 * BATCH, sizeof(double), error),
        .optima = allocate(lattice_width(&program->lattice) * BATCH, sizeof(double), error),
    };
    bool succeeded = batch.states && batch.optima;
    for (size_t done = 0; succeeded && done < plan.paths && !sample->infeasible; done += plan.batch)
        succeeded = walk(&batch, plan.paths - done < plan.batch ? plan.paths - done : plan.batch,
                         plan.share, random, error);
    free(batch.states);
    free(batch.optima);
    return succeeded;
}
