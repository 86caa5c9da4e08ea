#include "solve/sddp/train.h"

#include "common/stopwatch.h"
#include "solve/lp/glpk_session.h"
#include "solve/recursion/convex_training.h"
#include "solve/sddp/sddp.h"

const struct training_settings TRAINING_DEFAULTS = {
    .select_cuts = true,
    .forward_paths = 32,
    .check_paths = 200,
    .exact_if_small = true,
    .gap_percent = 0.1,
    .std_percent = 10,
    .pereira_factor = 2,
    .stall_iterations = 20,
    .max_iterations = SIZE_MAX,
    .patience = 2000,
    .max_seconds = INFINITY,
};

static bool has_integers(const struct program *program)
{
    for (size_t t = 0; t < program->lattice.stage_count; t++)
        for (size_t node = 0; node < program->lattice.stages[t].node_count; node++)
            if (lp_has_integers(&program->stages[t].nodes[node]))
                return true;
    return false;
}

/* Any setting that speaks of paths or of cuts to keep asks for SDDP proper. So does a mere count of
 * iterations, except where cuts could not reach the optimum. */
static bool suits_recursion(const struct run *run)
{
    const struct training_settings *settings = run->settings;
    bool only_counts = settings->rule == STOP_NEVER && settings->max_iterations < SIZE_MAX;
    return (settings->rule == STOP_GAP || (only_counts && has_integers(run->program))) &&
           settings->select_cuts && !settings->trial_points && !settings->exact &&
           !settings->fixed_paths && !policy_cut_count(run->policy);
}

static bool lead(struct team *team, void *context, struct error *error)
{
    struct run *run = context;
    const struct training_settings *settings = run->settings;
    bool swept = false;
    run->team = team;
    bool sweeps = settings->method == METHOD_SWEEP ||
                  (settings->method == METHOD_AUTO && suits_recursion(run));
    if (sweeps && settings->max_iterations > 0) {
        const struct model *model = &run->policy->model;
        if (model->source && model->source_format->train &&
            !model->source_format->train(run, &swept, error))
            return false;
        if (!swept && !has_integers(run->program) && !lattice_is_cyclic(&run->program->lattice) &&
            !train_convex(run, &swept, error))
            return false;
        if (!swept && settings->method == METHOD_SWEEP)
            return fail(error, "--method sweep needs exactly one state, with bounds, from all of "
                               "which every stage can be solved, and that are not vastly wider "
                               "than need be, and no cycle or integers; use --method sddp");
    }
    return swept || sddp_train(run, error);
}

bool train(struct run *run, struct error *error)
{
    struct policy *policy = run->policy;
    run->program = &policy->model.program;
    run->bound = NAN;
    run->estimate = NO_ESTIMATE;
    run->earlier_iterations = policy->training.iterations;
    run->started_s = run->settings->started_s > 0 ? run->settings->started_s : stopwatch_seconds();
    run->deadline.seconds = INFINITY;
    policy->training.seed = run->settings->seed;
    if (policy->futures.kind != &CUT_FUTURE && !policy_allocate_futures(policy, &CUT_FUTURE, error))
        return false;
    bool trained = team_run(run->settings->threads, lead, run, glpk_release_thread, error);
    const struct failed_node *failed = &run->failed;
    if (failed->status != LP_OPTIMAL)
        program_explain(run->program, failed->stage, failed->node, failed->incoming, failed->status,
                        error);
    return trained;
}
