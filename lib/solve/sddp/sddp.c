#include "solve/sddp/sddp.h"

#include "solve/sddp/cost_floor.h"
#include "solve/sddp/cycle_floor.h"
#include "solve/sddp/first_cuts.h"
#include "solve/sddp/forward_pass.h"
#include "solve/sddp/rare_nodes.h"
#include "solve/sddp/state_ranges.h"
#include "solve/sddp/stopping.h"

enum {
    TREE_SMALL_TO_TRAIN = 2000, /* nodes: following them all costs no more than sampling */
    TREE_SMALL_TO_CHECK = 50000,
    INTEGER_SLOWNESS = 10, /* against an LP */
    NODES_FOR_A_CANDIDATE = 12,
    MANY_NODES = 16, /* for a future */
    WIDE_PATHS = 8,
    INTEGER_PATHS = 4,
    CYCLE_PATHS = 8,
    MOST_VISITS = 1000000, /* of a cycle, in an iteration */
    MOST_RELAXED_ITERATIONS = 50,
};

static const double RARE_PATH_SHARE = 0.3;

struct sddp {
    struct run *run;
    struct node_solvers nodes;
    struct backward_pass backward;
    struct visits paths, whole_tree;
    struct stopping stopping;
    bool exact, has_first_cuts;
    bool shares_widely;   /* many nodes have each future */
    double further_share; /* of paths that explore or seek out rare nodes */
    double path_s;        /* what a path took in the latest iteration */
};

static size_t at_most(size_t count, double most)
{
    return (double)count <= most ? count : most > 1 ? (size_t)most : 1;
}

/* Few paths find the right region soonest. After that many are cheaper: their trial points lie
 * close together, so each solve starts nearly finished. Many nodes with one future have that effect
 * too. */
static size_t paths_to_follow(const struct sddp *sddp, size_t iteration)
{
    const struct run *run = sddp->run;
    const struct lattice *lattice = &run->program->lattice;
    size_t paths = run->settings->forward_paths;
    if (run->settings->fixed_paths)
        return paths;
    paths = at_most(paths, 2 * (double)iteration);
    if (sddp->shares_widely)
        paths = at_most(paths, fmin(2 + (double)iteration / 8, WIDE_PATHS));
    if (lattice_is_cyclic(lattice))
        paths = at_most(paths, CYCLE_PATHS);
    if (sddp->nodes.has_integers && !sddp->nodes.relaxed)
        paths = at_most(paths, INTEGER_PATHS);
    return at_most(paths, (run->deadline.seconds - stopwatch_seconds()) / sddp->path_s);
}

/* A cycle is followed for about as long as costs matter, and now and then much longer. */
static size_t steps_to_follow(const struct lattice *lattice, size_t paths, struct random *random)
{
    if (!lattice_is_cyclic(lattice))
        return lattice->stage_count;
    size_t length = lattice->stage_count - lattice->cycle.to;
    double rounds = ceil((0.5 - log(random_uniform(random))) / (1 - lattice->cycle.discount));
    return lattice->stage_count + 1 +
           length *
               at_most((size_t)fmin(rounds, MOST_VISITS), MOST_VISITS / (double)(length * paths));
}

/* Follows a sample of paths, and leaves their trial points in sddp->paths. */
static bool follow_sample(struct sddp *sddp, struct iteration_outcome *outcome, struct error *error)
{
    const struct run *run = sddp->run;
    const struct lattice *lattice = &run->program->lattice;
    struct visits *visits = &sddp->paths;
    size_t iteration = run->earlier_iterations + run->iteration;
    struct random random = random_stream(run->settings->seed, "forward pass", iteration);
    size_t counted = paths_to_follow(sddp, iteration);
    outcome->paths =
        counted + (size_t)(sddp->further_share * (double)counted + random_uniform(&random));
    /* Where a path costs little beside the solves at a trial point, those are chosen among more. */
    size_t candidates = sddp->shares_widely ? lattice_width(lattice) / NODES_FOR_A_CANDIDATE : 1;
    size_t paths = outcome->paths * candidates;
    if (!visits_of_paths(visits, run->program, paths, steps_to_follow(lattice, paths, &random),
                         error))
        return false;
    visits_sample(visits, lattice, paths, counted * candidates, &random);
    /* A random state need not suit any integer decision. */
    bool explores =
        run->settings->explore_share > 0 && (!sddp->nodes.has_integers || sddp->nodes.relaxed);
    if (!forward_pass(&sddp->nodes, visits, explores ? &random : NULL, error))
        return false;
    for (size_t path = 0; path < counted * candidates && !visits->infeasible; path++)
        moments_add_one(&outcome->costs,
                        visits->costs[visits->tree.stage_start[visits->end - 1] + path]);
    return candidates == 1 ||
           backward_choose_states(&sddp->backward, visits, outcome->paths, &random, error);
}

static bool pass_both_ways(struct sddp *sddp, struct iteration_outcome *outcome,
                           struct error *error)
{
    struct visits *visits = sddp->exact ? &sddp->whole_tree : &sddp->paths;
    *outcome = (struct iteration_outcome){.paths = 0};
    if (!(sddp->exact ? forward_pass(&sddp->nodes, visits, NULL, error)
                      : follow_sample(sddp, outcome, error)) ||
        !backward_pass(&sddp->backward, visits, error))
        return false;
    outcome->improved = sddp->backward.improved;
    outcome->infeasible = visits->infeasible && outcome->improved;
    sddp->run->cost_scale = forward_cost_scale(visits);
    return true;
}

/* Cuts of the LP relaxation are cheap, so they do what they can first. */
static bool relaxation_is_spent(const struct run *run, double bound_before)
{
    const struct training_settings *settings = run->settings;
    return (run->iteration > 3 &&
            run->bound - bound_before <= run_allowance(run, settings->gap_percent / 4)) ||
           run->iteration > MOST_RELAXED_ITERATIONS ||
           2 * run->iteration > settings->max_iterations ||
           run_seconds(run) > settings->max_seconds / 3;
}

static bool iterate(struct sddp *sddp, struct error *error)
{
    struct run *run = sddp->run;
    struct iteration_outcome outcome;
    double began_s = stopwatch_seconds(), bound_before = run->bound;
    size_t work_before = node_solvers_work(&sddp->nodes);
    run->iteration++;
    sddp->stopping.estimated = false;
    bool passed = pass_both_ways(sddp, &outcome, error);
    double took_s = stopwatch_seconds() - began_s;
    size_t solves = node_solvers_work(&sddp->nodes) - work_before;
    sddp->stopping.training_solves += solves;
    sddp->stopping.solve_s = took_s / (double)(solves + 1);
    if (!passed || !backward_bound(&sddp->nodes, &run->bound, error))
        return false;
    sddp->path_s = took_s / (double)(outcome.paths + 1);
    if (!sddp->has_first_cuts && lacks_cuts(run->policy) &&
        (!make_first_cuts(&sddp->backward, error) ||
         !backward_bound(&sddp->nodes, &run->bound, error)))
        return false;
    sddp->has_first_cuts = true;
    /* Gains this small at every step add up to a tenth of the gap that may be left. */
    const struct lattice *lattice = &run->program->lattice;
    if (run->settings->rule == STOP_GAP && !sddp->exact && !isnan(run->bound))
        sddp->backward.least_gain = run_allowance(run, run->settings->gap_percent) *
                                    (1 - lattice->cycle.discount) /
                                    (10 * (double)lattice->stage_count);
    if (!stopping_decide(&sddp->stopping, &outcome, error))
        return false;
    sddp->nodes.relaxed = sddp->nodes.relaxed && !relaxation_is_spent(run, bound_before);
    return true;
}

static bool choose_visits(struct sddp *sddp, struct error *error)
{
    const struct training_settings *settings = sddp->run->settings;
    const struct program *program = sddp->run->program;
    bool unfolded = visits_of_tree(&sddp->whole_tree, program, error);
    if (settings->exact && !unfolded)
        return false;
    size_t size = unfolded ? sddp->whole_tree.tree.count : SIZE_MAX;
    bool samples =
        settings->always_samples || (settings->rule != STOP_GAP && settings->rule != STOP_STALL);
    sddp->exact = settings->exact || (size <= TREE_SMALL_TO_TRAIN && !samples);
    sddp->stopping.trains_on_tree = sddp->exact;
    sddp->backward.thorough = size <= TREE_SMALL_TO_TRAIN / INTEGER_SLOWNESS;
    sddp->stopping.aims_for_exact = sddp->exact && settings->exact_if_small;
    if (sddp->exact ||
        size <= TREE_SMALL_TO_CHECK / (sddp->nodes.has_integers ? INTEGER_SLOWNESS : 1))
        sddp->stopping.whole_tree = &sddp->whole_tree;
    size_t nodes = 0, futures = 0;
    for (size_t t = 1; t < program->lattice.stage_count; t++) {
        nodes += program->lattice.stages[t].node_count;
        futures += sddp->run->policy->futures.stages[t].count;
    }
    sddp->shares_widely =
        !settings->fixed_paths && settings->select_cuts && nodes > MANY_NODES * futures;
    sddp->further_share =
        settings->explore_share +
        (settings->select_cuts && has_rare_nodes(&program->lattice) ? RARE_PATH_SHARE : 0);
    return true;
}

static bool add_first_cuts(struct sddp *sddp, struct error *error)
{
    struct run *run = sddp->run;
    const struct lattice *lattice = &run->program->lattice;
    bool cyclic = lattice_is_cyclic(lattice);
    if (cyclic ? (!policy_cut_count(run->policy) || lacks_cuts(run->policy)) &&
                     !add_cycle_floors(&sddp->nodes, error)
               : !add_cost_floors(run->policy, error))
        return false;
    for (size_t t = 0; t < lattice->stage_count; t++)
        backward_pin_cuts(&sddp->backward, t);
    sddp->has_first_cuts = cyclic;
    if (!cyclic && !states_are_bounded(run->program) && !make_first_cuts(&sddp->backward, error))
        return false;
    const struct trial_points *given = run->settings->trial_points;
    for (size_t t = lattice->stage_count - !cyclic; given && t-- > 0;)
        if (given[t].count &&
            !backward_step(&sddp->backward, t, given[t].states, given[t].count, error))
            return false;
    return true;
}

/* Cuts are valid whenever they were made, so a run that is cut short loses nothing. */
static bool conclude(struct sddp *sddp, struct error *error)
{
    struct run *run = sddp->run;
    bool stale = run->cut_short || run->iteration == 0;
    if (run->cut_short) {
        run->stop_reason = run_time_reason(run);
        run->estimate = NO_ESTIMATE;
    }
    run_allow_closing(run);
    sddp->nodes.relaxed = false;
    bool has_cuts = policy_cut_count(run->policy) || !lattice_is_cyclic(&run->program->lattice);
    if (stale && has_cuts && !lacks_cuts(run->policy) &&
        !backward_bound(&sddp->nodes, &run->bound, error))
        return run->cut_short;
    return stopping_conclude(&sddp->stopping, error);
}

static bool iterate_until_done(struct sddp *sddp, struct error *error)
{
    struct run *run = sddp->run;
    const struct training_settings *settings = run->settings;
    run_allow_iteration(run);
    sddp->nodes.relaxed = sddp->nodes.has_integers;
    bool going =
        (settings->max_iterations == 0 && !settings->trial_points) || add_first_cuts(sddp, error);
    run->stop_reason = run_limit_reached(run);
    while (going && !run->stop_reason) {
        run_allow_iteration(run);
        going = iterate(sddp, error) && (run->stop_reason || run_record(run, error));
    }
    return (going || run->cut_short) && conclude(sddp, error) && run_record(run, error);
}

bool sddp_train(struct run *run, struct error *error)
{
    struct sddp sddp = {
        .run = run,
        .stopping = {
            .run = run, .nodes = &sddp.nodes, .backward = &sddp.backward, .solve_s = 1e-5}};
    bool trained = node_solvers_create(&sddp.nodes, run, error) &&
                   backward_pass_create(&sddp.backward, &sddp.nodes, error) &&
                   stopping_begin(&sddp.stopping, error) && choose_visits(&sddp, error) &&
                   iterate_until_done(&sddp, error);
    stopping_free(&sddp.stopping);
    visits_free(&sddp.paths);
    visits_free(&sddp.whole_tree);
    backward_pass_free(&sddp.backward);
    node_solvers_free(&sddp.nodes);
    return trained;
}
