#include "solve/sddp/sddp.h"

#include "solve/sddp/cost_floor.h"
#include "solve/sddp/first_cuts.h"
#include "solve/sddp/forward_pass.h"
#include "solve/sddp/rare_nodes.h"
#include "solve/sddp/stopping.h"

enum {
    TREE_SMALL_TO_TRAIN = 2000, /* nodes: following them all costs no more than sampling */
    TREE_SMALL_TO_CHECK = 50000,
};

static const double RARE_PATH_SHARE = 0.3;

struct sddp {
    struct run *run;
    struct node_solvers nodes;
    struct backward_pass backward;
    struct visits paths, whole_tree;
    struct stopping stopping;
    bool exact, has_first_cuts;
    double further_share; /* of paths that explore or seek out rare nodes */
};

/* Few paths find the right region soonest. After that many are cheaper: their trial points lie
 * close together, so each solve starts nearly finished. */
static size_t paths_to_follow(const struct training_settings *settings, size_t iteration)
{
    size_t ramp = 2 * iteration;
    return settings->fixed_paths || ramp > settings->forward_paths ? settings->forward_paths : ramp;
}

static bool iterate(struct sddp *sddp, struct iteration_outcome *outcome, struct error *error)
{
    struct run *run = sddp->run;
    const struct training_settings *settings = run->settings;
    const struct lattice *lattice = &run->program->lattice;
    struct visits *visits = sddp->exact ? &sddp->whole_tree : &sddp->paths;
    size_t iteration = run->earlier_iterations + ++run->iteration;
    size_t paths = sddp->exact ? 0 : paths_to_follow(settings, iteration);
    struct random random = random_stream(settings->seed, "forward pass", iteration);
    size_t further = (size_t)(sddp->further_share * (double)paths + random_uniform(&random));
    if (!sddp->exact)
        visits_sample(visits, lattice, paths + further, paths, &random);
    bool explores = !sddp->exact && settings->explore_share > 0;

    if (!forward_pass(&sddp->nodes, visits, explores ? &random : NULL, error) ||
        !backward_pass(&sddp->backward, visits, error))
        return false;
    if (!sddp->has_first_cuts && lacks_cuts(run->policy) &&
        !make_first_cuts(&sddp->backward, error))
        return false;
    sddp->has_first_cuts = true;
    if (!backward_bound(&sddp->nodes, &run->bound, error))
        return false;

    *outcome = (struct iteration_outcome){.improved = sddp->backward.improved};
    for (size_t path = 0; path < paths; path++)
        moments_add_one(&outcome->costs,
                        visits->costs[visits->tree.stage_start[lattice->stage_count - 1] + path]);
    run->cost_scale = forward_cost_scale(visits);
    /* Gains this small at every stage add up to a tenth of the gap that may be left. */
    if (settings->rule == STOP_GAP && !sddp->exact && !isnan(run->bound))
        sddp->backward.least_gain =
            run_allowance(run, settings->gap_percent) / (10 * (double)lattice->stage_count);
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
    sddp->stopping.aims_for_exact = sddp->exact && settings->exact_if_small;
    if (sddp->exact || size <= TREE_SMALL_TO_CHECK)
        sddp->stopping.whole_tree = &sddp->whole_tree;
    sddp->further_share =
        settings->explore_share +
        (settings->select_cuts && has_rare_nodes(&program->lattice) ? RARE_PATH_SHARE : 0);
    size_t further = (size_t)ceil(sddp->further_share * (double)settings->forward_paths) + 1;
    return visits_of_paths(&sddp->paths, program, settings->forward_paths + further, error);
}

static bool prepare(struct sddp *sddp, struct error *error)
{
    struct run *run = sddp->run;
    const struct training_settings *settings = run->settings;
    bool makes_cuts = settings->max_iterations > 0 || settings->trial_points;
    if (makes_cuts && !add_cost_floors(run->policy, error))
        return false;
    if (!node_solvers_create(&sddp->nodes, run, error) ||
        !backward_pass_create(&sddp->backward, &sddp->nodes, error) ||
        !stopping_begin(&sddp->stopping, error) || !choose_visits(sddp, error))
        return false;
    if (makes_cuts && !states_are_bounded(run->program) && !make_first_cuts(&sddp->backward, error))
        return false;
    const struct trial_points *given = settings->trial_points;
    for (size_t t = run->program->lattice.stage_count - 1; given && t-- > 0;)
        if (given[t].count &&
            !backward_step(&sddp->backward, t, given[t].states, given[t].count, error))
            return false;
    return true;
}

static bool iterate_until_done(struct sddp *sddp, struct error *error)
{
    struct run *run = sddp->run;
    struct iteration_outcome outcome = {.improved = true};
    if (run->settings->max_iterations == 0) {
        if (!lacks_cuts(run->policy) && !backward_bound(&sddp->nodes, &run->bound, error))
            return false;
        return stopping_decide(&sddp->stopping, &outcome, error) && run_record(run, error);
    }
    while (!run->stop_reason)
        if (!iterate(sddp, &outcome, error) || !stopping_decide(&sddp->stopping, &outcome, error) ||
            !run_record(run, error))
            return false;
    return true;
}

bool sddp_train(struct run *run, struct error *error)
{
    struct sddp sddp = {.run = run, .stopping = {.run = run, .nodes = &sddp.nodes}};
    bool trained = prepare(&sddp, error) && iterate_until_done(&sddp, error);
    stopping_free(&sddp.stopping);
    visits_free(&sddp.paths);
    visits_free(&sddp.whole_tree);
    backward_pass_free(&sddp.backward);
    node_solvers_free(&sddp.nodes);
    return trained;
}
