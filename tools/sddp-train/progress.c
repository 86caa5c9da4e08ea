#include "progress.h"

#include "common/notice.h"
#include "common/output.h"
#include "common/text/input.h"
#include "common/text/interval.h"
#include "solve/sddp/run.h"

#include <errno.h>
#include <string.h>

static const double LONGEST_CHECKPOINT_INTERVAL_S = 30;

static bool log_failed(const struct progress *progress, struct error *error)
{
    return fail_at(error, progress->request->log_path, 0, "cannot write: %s", strerror(errno));
}

static bool write_log_row(const struct progress *progress, const struct run *run,
                          struct error *error)
{
    const struct training_summary *summary = &run->policy->training;
    const double figures[] = {summary->bound, summary->estimate, summary->halfwidth};
    fprintf(progress->log, "%zu,", summary->iterations);
    for (size_t i = 0; i < 3; i++) {
        write_number(progress->log, figures[i], DIGITS_PRECISE);
        fputc(',', progress->log);
    }
    fprintf(progress->log, "%.6f,%zu\n", run_seconds(run), policy_cut_count(run->policy));
    return fflush(progress->log) == 0 || log_failed(progress, error);
}

/* Often at first, so that a kill loses at most half the work or half a minute. */
static bool write_checkpoint(struct progress *progress, const struct run *run, struct error *error)
{
    if (run_seconds(run) < progress->checkpoint_due_s && !run->stop_reason)
        return true;
    struct output output;
    bool written = output_open(&output, progress->request->checkpoint_path, OUTPUT_BINARY, error) &&
                   policy_write(run->policy, output.stream, error);
    written = output_close(&output, written, error);
    progress->checkpoint_due_s =
        run_seconds(run) + fmin(run_seconds(run), LONGEST_CHECKPOINT_INTERVAL_S);
    return written;
}

/* No policy costs less than a true bound. */
static bool check_bound(const struct run *run, const char *cuts_path, struct error *error)
{
    double most = run->estimate.mean + 3 * run->estimate.halfwidth +
                  1e-5 * (fabs(run->bound) + run->cost_scale);
    if (!(most < run->bound))
        return true;
    double bound = program_sign(run->program) * run->bound,
           reached = program_sign(run->program) * run->estimate.mean;
    if (cuts_path)
        return fail_at(error, input_name(cuts_path), 0,
                       "these cuts give a bound of %.8g, but the policy reaches %.8g, so they do "
                       "not hold for this model and lattice; leave them out",
                       bound, reached);
    if (run->estimate.certain && run->cost_scale > 0)
        notice("warning: the policy reaches %.8g, past the bound of %.8g, so rounding has spoilt "
               "the cuts; look for penalties or bounds far larger than they need be",
               reached, bound);
    return true;
}

static bool observe(void *observer, const struct run *run, struct error *error)
{
    struct progress *progress = observer;
    notice_progress("iteration %zu, bound %.8g, %.0f s", run->policy->training.iterations,
                    run->policy->training.bound, run_seconds(run));
    return (!run->stop_reason || check_bound(run, progress->request->cuts_path, error)) &&
           (!progress->log || write_log_row(progress, run, error)) &&
           (!progress->request->checkpoint_path || write_checkpoint(progress, run, error));
}

bool progress_begin(struct progress *progress, struct training_request *request,
                    struct error *error)
{
    progress->request = request;
    request->settings.observe = observe;
    request->settings.observer = progress;
    if (!request->log_path)
        return true;
    /* Written in place, so that it can be followed and outlives a kill. */
    progress->log = fopen(request->log_path, "w");
    if (!progress->log)
        return log_failed(progress, error);
    fputs("iteration,lower_bound,upper_bound,upper_halfwidth,seconds,cuts\n", progress->log);
    return true;
}

bool progress_end(struct progress *progress, bool succeeded, struct error *error)
{
    return progress->log && fclose(progress->log) != 0 && succeeded ? log_failed(progress, error)
                                                                    : succeeded;
}

static void describe_estimate(const struct run *run, char *text, size_t size)
{
    const struct training_summary *summary = &run->policy->training;
    char mean[NUMBER_BYTES], halfwidth[NUMBER_BYTES], gap[2 * NUMBER_BYTES];
    double excess = fmax(0, run->estimate.mean - run->bound);
    if (run->estimate.certain)
        excess += summary->halfwidth;
    if (excess <= 1e-12 * (fabs(run->bound) + run->cost_scale))
        snprintf(gap, sizeof gap, "0 %%");
    else if (excess < 9 * fabs(run->bound))
        snprintf(gap, sizeof gap, "%.3g %%", 100 * excess / fabs(run->bound));
    else
        snprintf(gap, sizeof gap, "%s (not in percent)", format_readable(mean, excess));
    snprintf(text, size, "policy %s %s +/- %s (%s), gap %s%s",
             run->program->maximise ? "objective" : "cost",
             format_within(mean, summary->estimate, summary->halfwidth),
             format_readable(halfwidth, summary->halfwidth),
             run->estimate.certain ? "certain" : "95 %",
             run->estimate.certain && summary->halfwidth > 0 ? "at most " : "", gap);
}

void report_run(const struct run *run)
{
    const struct training_summary *summary = &run->policy->training;
    char bound[NUMBER_BYTES] = "none", estimate[256] = "policy cost and gap not estimated";
    if (!isnan(summary->bound))
        format_number(bound, summary->bound, 9);
    if (!isnan(summary->estimate))
        describe_estimate(run, estimate, sizeof estimate);
    if (run->meets_infeasible)
        notice("warning: the policy can still reach a state from which it has no feasible "
               "decision; train it for longer");
    notice("%sbound %s, %s; stopped after %zu iteration%s: %s",
           risk_is_averse(&run->policy->risk) ? "risk-adjusted " : "", bound, estimate,
           summary->iterations, summary->iterations == 1 ? "" : "s", summary->stop_reason);
}
