#include "solve/recursion/sweep.h"

#include "common/memory.h"
#include "solve/recursion/expectation.h"
#include "solve/recursion/stage_value.h"
#include "solve/sddp/cost_floor.h"

#include <stdlib.h>

enum {
    MOST_CUTS = 6000000, /* about 100 MB */
    CUTS_WORTH_A_NEGLIGIBLE_GAP = 100000,
};

/* The first sweep only has to find the size of the optimum. */
static const struct tolerance FIRST_TOLERANCE = {.relative = 2e-4};

/* Of the gap aimed at, this part is allowed as a share of the future cost. However small the
 * optimum, that share stays small, so that the policy is good from costly states too. */
static const double PART_AS_SHARE = 0.2, MOST_EXCESS_SHARE = 0.005;

struct sweep {
    struct run *run;
    struct one_state_stage **nodes; /* [stage][node] */
    struct tolerance tolerance;
    double share;    /* see struct thinning */
    bool sandwiches; /* some stage is no reservoir, so it takes half of the tolerance */

    /* From any state, the policy's future costs at most its node's excess, plus excess_share of
     * the cuts' height above the floor, more than the cuts say. */
    size_t stage;
    double floor, excess_share;
    double *excess, *excess_before; /* these and the next two: by node of that stage */
    struct value_function *values;
    struct piecewise *scratch;
    struct kinks kinks;
    size_t cut_count;
    double rounding; /* about what the sweep may have lost to it */
};

static bool find_value(void *context, size_t node, struct error *error)
{
    struct sweep *sweep = context;
    return stage_value(&sweep->nodes[sweep->stage][node],
                       policy_cuts(sweep->run->policy, sweep->stage, node), sweep->tolerance,
                       &sweep->scratch[node], &sweep->values[node], error);
}

static bool make_cuts(void *context, size_t node, struct error *error)
{
    struct sweep *sweep = context;
    const double *arrival = lattice_arrival(&sweep->run->program->lattice, sweep->stage, node);
    double shortfall, excess = 0;
    struct thinning thinning = {sweep->tolerance, sweep->share,
                                sweep->share > 0 ? sweep->floor : 0};
    if (!expectation_as_cuts(&sweep->kinks, arrival, thinning,
                             policy_cuts(sweep->run->policy, sweep->stage - 1, node), &shortfall,
                             error))
        return false;
    for (size_t j = 0; j < sweep->kinks.function_count; j++) {
        shortfall += arrival[j] * sweep->values[j].shortfall;
        excess += arrival[j] * sweep->excess[j];
    }
    sweep->excess_before[node] = excess + (1 + sweep->excess_share) * shortfall;
    return true;
}

/* Values are sums along the whole range, so its far ends decide how many digits are left. */
static double rounding_of(const struct piecewise *function)
{
    const struct piece *first = function->pieces, *last = first + function->count - 1;
    double reach = fabs(function->domain.low) + fabs(function->domain.high);
    return 1e-15 * (fabs(first->value) + reach * (fabs(first->slope) + fabs(last->slope)));
}

static bool step_back(struct sweep *sweep, bool *solvable, struct error *error)
{
    struct run *run = sweep->run;
    const struct lattice_stage *stage = &run->program->lattice.stages[sweep->stage];
    if (!team_for(run->team, TEAM_ANYWHERE, stage->node_count, find_value, sweep, error))
        return false;
    for (size_t node = 0; node < stage->node_count; node++) {
        if (!sweep->values[node].solvable) {
            *solvable = false;
            return true;
        }
        sweep->sandwiches |= !sweep->nodes[sweep->stage][node].move_cost.pieces;
        sweep->rounding = fmax(sweep->rounding, rounding_of(&sweep->values[node].lower));
    }
    sweep->floor += stage_cost_floor(run->program, sweep->stage);
    if (!kinks_merge(&sweep->kinks, sweep->values, stage->node_count, error) ||
        !team_for(run->team, TEAM_ANYWHERE, stage[-1].node_count, make_cuts, sweep, error))
        return false;
    for (size_t node = 0; node < stage[-1].node_count; node++) {
        sweep->excess[node] = sweep->excess_before[node];
        sweep->cut_count += policy_cuts(run->policy, sweep->stage - 1, node)->count;
    }
    sweep->excess_share += sweep->share * (1 + sweep->excess_share);
    return true;
}

/* How much the future cost varies over the range of the state. */
static double spread(const struct cut_pool *future, const struct lp *lp)
{
    const struct lp_column *state = &lp->columns[1];
    return future->count ? fabs(cut_pool_value(future, &state->lower, NULL) -
                                cut_pool_value(future, &state->upper, NULL))
                         : 0;
}

static bool solve_first_stage(struct sweep *sweep, bool *solvable, struct error *error)
{
    struct run *run = sweep->run;
    const struct program *program = run->program;
    const double *arrival = lattice_arrival(&program->lattice, 0, 0);
    double excess = 0;
    run->bound = run->cost_scale = 0;
    for (size_t node = 0; node < program->lattice.stages[0].node_count && *solvable; node++) {
        const struct lp *lp = &program->stages[0].nodes[node];
        const struct future_term future = {policy_cuts(run->policy, 0, node), 1};
        struct stage_solver *solver =
            stage_solver_create(lp, 1, &future, 1, run->settings->solver, error);
        struct stage_solution solution;
        bool solved =
            solver && stage_solver_solve(solver, program->initial_state, &solution, error);
        stage_solver_free(solver);
        if (!solved)
            return false;
        *solvable = solution.status == LP_OPTIMAL;
        run->bound += arrival[node] * solution.objective;
        run->cost_scale += arrival[node] * spread(future.pool, lp);
        excess += arrival[node] * sweep->excess[node];
        if (sweep->share > 0)
            excess +=
                arrival[node] * sweep->excess_share * fmax(0, solution.future_cost - sweep->floor);
    }
    run->estimate = (struct policy_cost){run->bound + excess / 2, excess / 2, true};
    return true;
}

static bool sweep_once(struct sweep *sweep, bool *solvable, struct error *error)
{
    const struct lattice *lattice = &sweep->run->program->lattice;
    sweep->cut_count = 0;
    sweep->floor = sweep->excess_share = 0;
    for (size_t node = 0; node < lattice->stages[lattice->stage_count - 1].node_count; node++)
        sweep->excess[node] = 0;
    for (sweep->stage = lattice->stage_count - 1; sweep->stage > 0 && *solvable; sweep->stage--)
        if (!step_back(sweep, solvable, error))
            return false;
    return solve_first_stage(sweep, solvable, error);
}

/* Aims the next sweep at the gap. False if that would take too many cuts, which grow with the
 * inverse square root of the tolerance. */
static bool tighten(struct sweep *sweep, double allowance)
{
    const struct run *run = sweep->run;
    double gap = 2 * run->estimate.halfwidth,
           room = (double)MOST_CUTS / (double)(sweep->cut_count + 1);
    if (room < 1.5)
        return false;
    /* While the gap dwarfs the bound, the optimum's size and so the allowance are unknown. */
    bool size_is_known = gap < fabs(run->bound);
    double aim = fmax(0.99 * allowance, size_is_known ? 0 : gap / 100);
    if (run->bound < 0 && size_is_known)
        aim *= (run->bound + gap) / run->bound;
    aim = fmin(fmax(aim, gap / fmin(room * room, 1e5)), 0.9 * gap);
    double stages = (double)(run->program->lattice.stage_count - 1);
    double height = run->bound + gap - stage_cost_floor(run->program, 0) - sweep->floor;
    sweep->share = height > 0 ? fmin(PART_AS_SHARE * aim / height, MOST_EXCESS_SHARE) / stages : 0;
    if (sweep->share > 0)
        aim *= 1 - PART_AS_SHARE;
    sweep->tolerance = (struct tolerance){.absolute = aim / stages / (sweep->sandwiches ? 2 : 1)};
    return true;
}

/* The range is so much wider than the part that matters that SDDP, which stays there, does better.
 */
static bool is_lost_in_rounding(const struct sweep *sweep, double gap, double gap_before)
{
    const struct run *run = sweep->run;
    double size = fabs(run->bound) + gap;
    return (size > 0 && sweep->rounding > 1e-7 * size) ||
           (gap > 0.95 * gap_before && gap > 1e-9 * size);
}

static bool sweep_until_done(struct sweep *sweep, bool *applies, struct error *error)
{
    struct run *run = sweep->run;
    double gap_before = INFINITY;
    while (!run->stop_reason) {
        if (!sweep_once(sweep, applies, error))
            return false;
        double gap = 2 * run->estimate.halfwidth, percent = run->settings->gap_percent;
        *applies = *applies && !is_lost_in_rounding(sweep, gap, gap_before);
        if (!*applies)
            return true;
        run->iteration++;
        /* The spread counts states that the policy may never come near, so it excuses a gap only
         * once closing it has become dear. */
        if (sweep->cut_count < CUTS_WORTH_A_NEGLIGIBLE_GAP && gap > 100 * sweep->rounding)
            run->cost_scale = 0;
        bool closed = gap <= run_allowance(run, percent);
        run->stop_reason =
            closed && run_may_stop(run) ? run_gap_reason(run, gap) : run_limit_reached(run);
        if (!run->stop_reason && !closed && !tighten(sweep, run_allowance(run, percent)))
            run->stop_reason = "cut limit";
        gap_before = closed ? INFINITY : gap;
        if (!run_record(run, error))
            return false;
    }
    return true;
}

static bool describe_nodes(struct sweep *sweep, bool *applies, struct error *error)
{
    const struct program *program = sweep->run->program;
    for (size_t t = 1; t < program->lattice.stage_count && *applies; t++) {
        const struct lattice_stage *stage = &program->lattice.stages[t];
        struct range incoming;
        *applies = outgoing_range(program->stages[t - 1].nodes, stage[-1].node_count, &incoming);
        sweep->nodes[t] = allocate(stage->node_count, sizeof *sweep->nodes[t], error);
        if (!sweep->nodes[t])
            return false;
        for (size_t node = 0; node < stage->node_count; node++)
            sweep->nodes[t][node] =
                (struct one_state_stage){.lp = &program->stages[t].nodes[node],
                                         .incoming = incoming,
                                         .solver = sweep->run->settings->solver};
    }
    return true;
}

static void release(struct sweep *sweep, bool keep_cuts)
{
    const struct lattice *lattice = &sweep->run->program->lattice;
    for (size_t t = 0; sweep->nodes && t < lattice->stage_count; t++) {
        for (size_t node = 0; node < lattice->stages[t].node_count; node++) {
            if (sweep->nodes[t])
                one_state_stage_free(&sweep->nodes[t][node]);
            if (!keep_cuts)
                cut_pool_free(policy_cuts(sweep->run->policy, t, node));
        }
        free(sweep->nodes[t]);
    }
    for (size_t node = lattice_width(lattice); sweep->values && sweep->scratch && node-- > 0;) {
        piecewise_free(&sweep->values[node].lower);
        piecewise_free(&sweep->scratch[node]);
    }
    kinks_free(&sweep->kinks);
    free(sweep->nodes);
    free(sweep->values);
    free(sweep->scratch);
    free(sweep->excess);
    free(sweep->excess_before);
}

bool sweep_train(struct run *run, bool *applies, struct error *error)
{
    *applies = run->program->states.count == 1;
    if (!*applies)
        return true;
    size_t width = lattice_width(&run->program->lattice);
    struct sweep sweep = {
        .run = run,
        .nodes =
            allocate(run->program->lattice.stage_count, sizeof(struct one_state_stage *), error),
        .tolerance = FIRST_TOLERANCE,
        .values = allocate(width, sizeof *sweep.values, error),
        .scratch = allocate(width, sizeof *sweep.scratch, error),
        .excess = allocate(width, sizeof(double), error),
        .excess_before = allocate(width, sizeof(double), error),
    };
    bool succeeded = sweep.nodes && sweep.values && sweep.scratch && sweep.excess &&
                     sweep.excess_before && describe_nodes(&sweep, applies, error) &&
                     (!*applies || sweep_until_done(&sweep, applies, error));
    release(&sweep, *applies);
    return succeeded;
}
