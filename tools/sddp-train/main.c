/* sddp-train: from a model and a lattice to a policy. */
#include "common/heap.h"
#include "common/output.h"
#include "common/stopwatch.h"
#include "progress.h"
#include "solve/sddp/train.h"
#include "stage_dump.h"
#include "starting_point.h"

#include <stdatomic.h>

static volatile sig_atomic_t interrupted;

/* A second signal kills, unless it comes at once, as it does from timeout(1). */
static void on_signal(int number)
{
    static atomic_llong first_signal_ms;
    long long none = 0, now_ms = (long long)(1000 * stopwatch_seconds()) + 1;
    interrupted = 1;
    if (!atomic_compare_exchange_strong(&first_signal_ms, &none, now_ms) && now_ms > none + 1000) {
        signal(number, SIG_DFL);
        raise(number);
    }
}

static void dump_failed_node(const struct run *run, const char *path, struct error *error)
{
    struct error other = *error;
    if (!path)
        error_format(error, NULL, 0, "%s (--dump-lp FILE writes this LP)", other.text);
    else if (!stage_dump_write(&run->failed, run->policy, path, &other))
        error_prefix(error, "%s; besides", other.text);
}

static bool train_as_requested(struct training_request *request, struct run *run,
                               struct error *error)
{
    const struct model *model = &run->policy->model;
    struct trial_points *points = NULL;
    if (request->trial_points_path &&
        !(points = read_trial_points(request->trial_points_path, model, error)))
        return false;
    request->settings.trial_points = points;
    request->settings.interrupted = &interrupted;
    struct sigaction action = {.sa_handler = on_signal, .sa_flags = SA_RESTART};
    sigaction(SIGINT, &action, NULL);
    sigaction(SIGTERM, &action, NULL);
    struct progress progress = {0};
    bool trained = progress_begin(&progress, request, error) && train(run, error);
    if (run->failed.status != LP_OPTIMAL)
        dump_failed_node(run, request->dump_path, error);
    trial_points_free(points, model);
    return progress_end(&progress, trained, error);
}

int main(int argc, char **argv)
{
    double started_s = stopwatch_seconds();
    struct training_request request;
    int status;
    if (!training_request_parse(argc, argv, &request, &status))
        return status;
    request.settings.started_s = started_s;
    heap_prefer_huge_pages();

    struct error error;
    struct policy policy = {0};
    struct output output = {0};
    struct run run = {.settings = &request.settings, .policy = &policy};
    bool succeeded = output_open(&output, request.output_path, OUTPUT_BINARY, &error) &&
                     read_starting_point(&request, &policy, &error) &&
                     training_request_complete(&request, &policy, &error) &&
                     train_as_requested(&request, &run, &error) &&
                     policy_write(&policy, output.stream, &error);
    succeeded = output_close(&output, succeeded, &error);
    if (succeeded)
        report_run(&run);
    policy_free(&policy);
    return command_finish(succeeded, &error);
}
