#include "solve/sddp/run.h"

#include "common/stopwatch.h"

double run_seconds(const struct run *run)
{
    return stopwatch_seconds() - run->started_s;
}

bool run_record(struct run *run, struct error *error)
{
    struct training_summary *summary = &run->policy->training;
    summary->iterations = run->earlier_iterations + run->iteration;
    summary->bound = program_sign(run->program) * run->bound;
    summary->estimate = program_sign(run->program) * run->estimate.mean;
    summary->halfwidth = run->estimate.halfwidth;
    summary->certain = run->estimate.certain;
    snprintf(summary->stop_reason, sizeof summary->stop_reason, "%s",
             run->stop_reason ? run->stop_reason : "checkpoint");
    return !run->settings->observe || run->settings->observe(run->settings->observer, run, error);
}

static bool is_interrupted(const struct run *run)
{
    return run->settings->interrupted && *run->settings->interrupted;
}

/* The limit holds to within this, of which the last quarter is left for writing the policy. */
static double slack_s(const struct run *run)
{
    return fmax(1, 0.05 * run->settings->max_seconds);
}

void run_allow_iteration(struct run *run)
{
    double limit_s = run->settings->max_seconds, end_s = limit_s - run->reserve_s;
    /* Without one whole iteration the policy knows no future at all, so the first may overrun a
     * short limit. */
    if (run->iteration == 0)
        end_s = fmax((1 - MOST_RESERVE) * limit_s, fmin(limit_s + 0.4, 2));
    run->deadline = (struct deadline){run->started_s + end_s, run->settings->interrupted};
    run->cut_short = false;
}

void run_allow_closing(struct run *run)
{
    double now_s = stopwatch_seconds(), limit_s = run->started_s + run->settings->max_seconds;
    double overtime_s =
        fmax(now_s + 0.05, fmin(now_s + 0.35 * slack_s(run), limit_s + 0.75 * slack_s(run)));
    run->deadline = (struct deadline){now_s < limit_s - 0.35 ? limit_s : overtime_s,
                                      run->settings->interrupted};
    if (is_interrupted(run))
        run->deadline = (struct deadline){fmin(run->deadline.seconds, now_s + 0.7), NULL};
    run->cut_short = false;
}

const char *run_time_reason(const struct run *run)
{
    return is_interrupted(run) ? "interrupted" : "time limit";
}

bool run_is_out_of_time(const struct run *run)
{
    return is_interrupted(run) || run_seconds(run) + run->reserve_s >= run->settings->max_seconds;
}

const char *run_limit_reached(const struct run *run)
{
    if (run->iteration >= run->settings->max_iterations ||
        (run->iteration >= run->settings->patience && run_may_stop(run)))
        return "iteration limit";
    return run->iteration > 0 && run_is_out_of_time(run) ? run_time_reason(run) : NULL;
}

bool run_may_stop(const struct run *run)
{
    return run->iteration >= run->settings->min_iterations &&
           run_seconds(run) >= run->settings->min_seconds;
}

double run_allowance(const struct run *run, double percent)
{
    /* The optimum lies above the bound, so below zero it may be the smaller in size. An optimum
     * near 0 has no useful percentage, and gets a thousandth of the costs at stake. */
    double share = percent / 100, size = fabs(run->bound);
    if (run->bound < 0)
        size /= 1 + share;
    return share * fmax(size, 1e-3 * run->cost_scale) + 1e-11 * (size + run->cost_scale);
}

const char *run_gap_reason(const struct run *run, double gap)
{
    double asked = run->settings->gap_percent / 100 * fabs(run->bound) + run_allowance(run, 0);
    return gap <= asked ? "gap reached" : "optimum near 0";
}
