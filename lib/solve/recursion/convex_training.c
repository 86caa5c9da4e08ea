/* Repeats the recursion at ever finer tolerances until the gap is closed. */
#include "solve/recursion/convex_training.h"

#include "common/memory.h"
#include "solve/recursion/lp_stage.h"
#include "solve/recursion/recursion.h"
#include "solve/sddp/cost_floor.h"

#include <stdlib.h>
#include <string.h>

enum {
    MOST_CUTS = 6000000, /* about 100 MB */
    CUTS_WORTH_A_NEGLIGIBLE_GAP = 100000,
};

/* The first pass only has to find the size of the optimum. */
static const struct tolerance FIRST_TOLERANCE = {.relative = 2e-4};

/* Of the gap aimed at, this part is allowed as a share of the future cost. However small the
 * optimum, that share stays small, so that the policy is good from costly states too. */
static const double PART_AS_SHARE = 0.2, MOST_EXCESS_SHARE = 0.005;

struct training {
    struct run *run;
    struct lp_stage **nodes; /* [stage][node] */
    struct recursion recursion;
    bool sandwiches; /* some stage is no reservoir, so it takes half of the tolerance */

    /* From any state, the policy's future costs at most its node's excess, plus excess_share of
     * the cuts' height above the floor, more than the cuts say. */
    double floor, excess_share;
    double *excess, *excess_before; /* by node of the recursion's stage */
    size_t cut_count;
    double rounding; /* about what the pass may have lost to it */
};

static bool find_value(const struct recursion *recursion, size_t node,
                       const struct piecewise *future, struct value_function *value,
                       struct error *error)
{
    const struct training *training = recursion->context;
    return lp_stage_value(&training->nodes[recursion->stage][node], future,
                          recursion->thinning.tolerance, value, error);
}

/* Values are sums along the whole range, so its far ends decide how many digits are left. */
static double rounding_of(const struct piecewise *function)
{
    const struct piece *first = function->pieces, *last = first + function->count - 1;
    double reach = fabs(function->domain.low) + fabs(function->domain.high);
    return 1e-15 * (fabs(first->value) + reach * (fabs(first->slope) + fabs(last->slope)));
}

static bool keep_cuts(struct training *training, size_t node, struct error *error)
{
    const struct recursion *recursion = &training->recursion;
    const double *arrival = lattice_arrival(recursion->lattice, recursion->stage + 1, node);
    double shortfall = recursion_shortfall(recursion, node), excess = 0;
    for (size_t j = 0; j < recursion->lattice->stages[recursion->stage + 1].node_count; j++) {
        shortfall += arrival[j] * recursion->values[j].shortfall;
        excess += arrival[j] * training->excess[j];
    }
    training->excess_before[node] = excess + (1 + training->excess_share) * shortfall;
    const struct stage_futures *futures = &training->run->policy->futures.stages[recursion->stage];
    if (futures->first_node[futures->of_node[node]] != node)
        return true;
    training->cut_count += recursion_futures(recursion, node)->count;
    return piecewise_as_cuts(recursion_futures(recursion, node),
                             policy_cuts(training->run->policy, recursion->stage, node), error);
}

static bool step_back(struct training *training, bool *solvable, struct error *error)
{
    struct recursion *recursion = &training->recursion;
    size_t t = recursion->stage;
    const struct lattice_stage *stage = &recursion->lattice->stages[t];
    training->floor += stage_cost_floor(training->run->program, t);
    recursion->thinning.floor = recursion->thinning.share > 0 ? training->floor : 0;
    if (!recursion_step_back(recursion, solvable, error))
        return false;
    if (!*solvable)
        return true;
    for (size_t node = 0; node < stage->node_count; node++) {
        training->sandwiches |= !lp_stage_is_reservoir(&training->nodes[t][node]);
        training->rounding = fmax(training->rounding, rounding_of(&recursion->values[node].lower));
    }
    for (size_t node = 0; node < stage[-1].node_count; node++)
        if (!keep_cuts(training, node, error))
            return false;
    memcpy(training->excess, training->excess_before, stage[-1].node_count * sizeof(double));
    training->excess_share += recursion->thinning.share * (1 + training->excess_share);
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

static bool solve_first_stage(struct training *training, bool *solvable, struct error *error)
{
    struct run *run = training->run;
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
        excess += arrival[node] * training->excess[node];
        if (training->excess_share > 0)
            excess += arrival[node] * training->excess_share *
                      fmax(0, solution.future_cost - training->floor);
    }
    run->estimate = (struct policy_cost){run->bound + excess / 2, excess / 2, true};
    return true;
}

static bool make_pass(struct training *training, bool *solvable, struct error *error)
{
    struct recursion *recursion = &training->recursion;
    const struct lattice *lattice = recursion->lattice;
    training->cut_count = 0;
    training->floor = training->excess_share = 0;
    memset(training->excess, 0, lattice_width(lattice) * sizeof(double));
    if (!recursion_start(recursion, lattice->stage_count, ANY_LEVEL, error))
        return false;
    while (recursion->stage > 0 && *solvable)
        if (!step_back(training, solvable, error))
            return false;
    return solve_first_stage(training, solvable, error);
}

/* Aims the next pass at the gap. False if that would take too many cuts, which grow with the
 * inverse square root of the tolerance. */
static bool tighten(struct training *training, double allowance)
{
    const struct run *run = training->run;
    double gap = 2 * run->estimate.halfwidth,
           room = (double)MOST_CUTS / (double)(training->cut_count + 1);
    if (room < 1.5)
        return false;
    /* While the gap dwarfs the bound, the optimum's size and so the allowance are unknown. */
    bool size_is_known = gap < fabs(run->bound);
    double aim = fmax(0.99 * allowance, size_is_known ? 0 : gap / 100);
    if (run->bound < 0 && size_is_known)
        aim *= (run->bound + gap) / run->bound;
    aim = fmin(fmax(aim, gap / fmin(room * room, 1e5)), 0.9 * gap);
    struct thinning *thinning = &training->recursion.thinning;
    double stages = (double)(run->program->lattice.stage_count - 1);
    double height = run->bound + gap - stage_cost_floor(run->program, 0) - training->floor;
    thinning->share =
        height > 0 ? fmin(PART_AS_SHARE * aim / height, MOST_EXCESS_SHARE) / stages : 0;
    if (thinning->share > 0)
        aim *= 1 - PART_AS_SHARE;
    thinning->tolerance =
        (struct tolerance){.absolute = aim / stages / (training->sandwiches ? 2 : 1)};
    return true;
}

/* The range is so much wider than the part that matters that SDDP, which stays there, does better.
 */
static bool is_lost_in_rounding(const struct training *training, double gap, double gap_before)
{
    const struct run *run = training->run;
    double size = fabs(run->bound) + gap;
    return (size > 0 && training->rounding > 1e-7 * size) ||
           (gap > 0.95 * gap_before && gap > 1e-9 * size);
}

static bool close_gap(struct training *training, bool *applies, struct error *error)
{
    struct run *run = training->run;
    double gap_before = INFINITY;
    while (!run->stop_reason) {
        if (!make_pass(training, applies, error))
            return false;
        double gap = 2 * run->estimate.halfwidth, percent = run->settings->gap_percent;
        *applies = *applies && !is_lost_in_rounding(training, gap, gap_before);
        if (!*applies)
            return true;
        run->iteration++;
        /* The spread counts states that the policy may never come near, so it excuses a gap only
         * once closing it has become dear. */
        if (training->cut_count < CUTS_WORTH_A_NEGLIGIBLE_GAP && gap > 100 * training->rounding)
            run->cost_scale = 0;
        bool closed = gap <= run_allowance(run, percent);
        run->stop_reason =
            closed && run_may_stop(run) ? run_gap_reason(run, gap) : run_limit_reached(run);
        if (!run->stop_reason && !closed && !tighten(training, run_allowance(run, percent)))
            run->stop_reason = "cut limit";
        gap_before = closed ? INFINITY : gap;
        if (!run_record(run, error))
            return false;
    }
    return true;
}

static bool describe_nodes(struct training *training, bool *applies, struct error *error)
{
    const struct program *program = training->run->program;
    for (size_t t = 1; t < program->lattice.stage_count && *applies; t++) {
        const struct lattice_stage *stage = &program->lattice.stages[t];
        struct range incoming;
        *applies = outgoing_range(program->stages[t - 1].nodes, stage[-1].node_count, &incoming);
        training->nodes[t] = allocate(stage->node_count, sizeof *training->nodes[t], error);
        if (!training->nodes[t])
            return false;
        for (size_t node = 0; node < stage->node_count; node++)
            training->nodes[t][node] = (struct lp_stage){.lp = &program->stages[t].nodes[node],
                                                         .incoming = incoming,
                                                         .solver = training->run->settings->solver};
    }
    return true;
}

static void release(struct training *training)
{
    const struct lattice *lattice = training->recursion.lattice;
    for (size_t t = 0; training->nodes && t < lattice->stage_count; t++) {
        for (size_t node = 0; training->nodes[t] && node < lattice->stages[t].node_count; node++)
            moves_free(&training->nodes[t][node].moves);
        free(training->nodes[t]);
    }
    recursion_free(&training->recursion);
    free(training->nodes);
    free(training->excess);
    free(training->excess_before);
}

bool train_convex(struct run *run, bool *applies, struct error *error)
{
    *applies = run->program->states.count == 1;
    if (!*applies)
        return true;
    const struct lattice *lattice = &run->program->lattice;
    struct training training = {
        .run = run,
        .nodes = allocate(lattice->stage_count, sizeof(struct lp_stage *), error),
        .recursion = {.lattice = lattice,
                      .team = run->team,
                      .function_count = 1,
                      .find_value = find_value,
                      .context = &training,
                      .thinning.tolerance = FIRST_TOLERANCE},
        .excess = allocate(lattice_width(lattice), sizeof(double), error),
        .excess_before = allocate(lattice_width(lattice), sizeof(double), error),
    };
    bool succeeded = training.nodes && training.excess && training.excess_before &&
                     describe_nodes(&training, applies, error) &&
                     (!*applies || close_gap(&training, applies, error));
    release(&training);
    return succeeded && (*applies || policy_allocate_futures(run->policy, &CUT_FUTURE, error));
}
