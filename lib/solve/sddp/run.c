#include "solve/sddp/run.h"

#include "common/notice.h"
#include "common/output.h"
#include "common/stopwatch.h"
#include "common/text/format.h"

#include <errno.h>
#include <signal.h>
#include <stdatomic.h>
#include <string.h>

static const double LONGEST_CHECKPOINT_INTERVAL_S = 30;

static atomic_llong first_signal_ms;

/* A second signal kills, unless it comes at once, as it does from timeout(1). */
static void on_signal(int number)
{
    long long none = 0, now_ms = (long long)(1000 * stopwatch_seconds()) + 1;
    if (!atomic_compare_exchange_strong(&first_signal_ms, &none, now_ms) && now_ms > none + 1000) {
        signal(number, SIG_DFL);
        raise(number);
    }
}

static double elapsed_s(const struct run *run)
{
    return stopwatch_seconds() - run->started_s;
}

static bool log_failed(const struct run *run, struct error *error)
{
    return fail_at(error, run->settings->log_path, 0, "cannot write: %s", strerror(errno));
}

bool run_begin(struct run *run, struct error *error)
{
    run->program = &run->policy->model.program;
    run->bound = NAN;
    run->estimate = NO_ESTIMATE;
    run->earlier_iterations = run->policy->training.iterations;
    run->started_s = stopwatch_seconds();
    struct sigaction action = {.sa_handler = on_signal, .sa_flags = SA_RESTART};
    sigaction(SIGINT, &action, NULL);
    sigaction(SIGTERM, &action, NULL);
    if (!run->settings->log_path)
        return true;
    /* Written in place, so that it can be followed and outlives a kill. */
    run->log = fopen(run->settings->log_path, "w");
    if (!run->log)
        return log_failed(run, error);
    fputs("iteration,lower_bound,upper_bound,upper_halfwidth,seconds,cuts\n", run->log);
    return true;
}

static bool write_log_row(const struct run *run, struct error *error)
{
    const struct training_summary *summary = &run->policy->training;
    const double figures[] = {summary->bound, summary->estimate, summary->halfwidth};
    fprintf(run->log, "%zu,", summary->iterations);
    for (size_t i = 0; i < 3; i++) {
        write_number(run->log, figures[i], DIGITS_PRECISE);
        fputc(',', run->log);
    }
    fprintf(run->log, "%.6f,%zu\n", elapsed_s(run), policy_cut_count(run->policy));
    return fflush(run->log) == 0 || log_failed(run, error);
}

/* Often at first, so that a kill loses at most half the work or half a minute. */
static bool write_checkpoint(struct run *run, struct error *error)
{
    if (elapsed_s(run) < run->checkpoint_due_s && !run->stop_reason)
        return true;
    struct output output;
    bool written = output_open(&output, run->settings->checkpoint_path, OUTPUT_BINARY, error) &&
                   policy_write(run->policy, output.stream, error);
    written = output_close(&output, written, error);
    run->checkpoint_due_s = elapsed_s(run) + fmin(elapsed_s(run), LONGEST_CHECKPOINT_INTERVAL_S);
    return written;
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
    notice_progress("iteration %zu, bound %.8g, %.0f s", summary->iterations, summary->bound,
                    elapsed_s(run));
    return (!run->log || write_log_row(run, error)) &&
           (!run->settings->checkpoint_path || write_checkpoint(run, error));
}

bool run_end(struct run *run, bool succeeded, struct error *error)
{
    if (run->log && fclose(run->log) != 0 && succeeded)
        succeeded = log_failed(run, error);
    run->log = NULL;
    return succeeded;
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
    snprintf(
        text, size, "policy %s %s +/- %s (%s), gap %s%s",
        run->program->maximise ? "objective" : "cost", format_readable(mean, summary->estimate),
        format_readable(halfwidth, summary->halfwidth), run->estimate.certain ? "certain" : "95 %",
        run->estimate.certain && summary->halfwidth > 0 ? "at most " : "", gap);
}

void run_report(const struct run *run)
{
    const struct training_summary *summary = &run->policy->training;
    char bound[NUMBER_BYTES] = "none", estimate[256] = "policy cost and gap not estimated";
    if (!isnan(summary->bound))
        format_number(bound, summary->bound, 9);
    if (!isnan(summary->estimate))
        describe_estimate(run, estimate, sizeof estimate);
    notice("%sbound %s, %s; stopped after %zu iteration%s: %s",
           run->policy->risk.weight > 0 ? "risk-adjusted " : "", bound, estimate,
           summary->iterations, summary->iterations == 1 ? "" : "s", summary->stop_reason);
}

bool run_is_out_of_time(const struct run *run)
{
    return first_signal_ms || elapsed_s(run) >= run->settings->max_seconds;
}

const char *run_limit_reached(const struct run *run)
{
    if (run->iteration >= run->settings->max_iterations)
        return "iteration limit";
    if (run->iteration == 0 || !run_is_out_of_time(run))
        return NULL;
    return first_signal_ms ? "interrupted" : "time limit";
}

bool run_may_stop(const struct run *run)
{
    return run->iteration >= run->settings->min_iterations &&
           elapsed_s(run) >= run->settings->min_seconds;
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
