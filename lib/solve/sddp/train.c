#include "solve/sddp/train.h"

#include "solve/lp/glpk_session.h"
#include "solve/recursion/sweep.h"
#include "solve/sddp/sddp.h"
#include "solve/sddp/stage_dump.h"

#include <stdlib.h>

/* Any flag that speaks of paths or of cuts to keep asks for SDDP proper. */
static bool suits_sweep(const struct training_settings *settings)
{
    bool seeded = settings->resume_path || settings->cuts_path || settings->trial_points_path;
    return settings->rule == STOP_GAP && settings->select_cuts && !seeded && !settings->exact &&
           !settings->given.forward;
}

static bool lead(struct team *team, void *context, struct error *error)
{
    struct run *run = context;
    const struct training_settings *settings = run->settings;
    bool swept = false;
    run->team = team;
    bool sweeps = settings->method == METHOD_SWEEP ||
                  (settings->method == METHOD_AUTO && suits_sweep(settings));
    if (sweeps && settings->max_iterations > 0) {
        if (!sweep_train(run, &swept, error))
            return false;
        if (!swept && settings->method == METHOD_SWEEP)
            return fail(error, "--method sweep needs exactly one state, with bounds, from all of "
                               "which every stage can be solved, and that are not vastly wider "
                               "than need be; use --method sddp");
    }
    return swept || sddp_train(run, error);
}

bool train(struct run *run, struct error *error)
{
    run->dump = stage_dump_create(run->policy->model.program.states.count, error);
    if (!run->dump)
        return false;
    bool trained = run_begin(run, error) &&
                   team_run(run->settings->threads, lead, run, glpk_release_thread, error);
    struct error dump_error;
    if (run->dump->noted &&
        !stage_dump_write(run->dump, run->policy, run->settings->dump_path, &dump_error))
        error_prefix(error, "%s; besides", dump_error.text);
    free(run->dump);
    return run_end(run, trained, error);
}
