/* lifecycle-cost: from a system and its replay to net present cost, cost per MWh and payback. */
#include "common/limits.h"
#include "common/memory.h"
#include "common/options.h"
#include "common/output.h"
#include "common/text/input.h"
#include "tables.h"

#include <stdlib.h>

struct request {
    struct text_list overrides;
    const char *baseline_path;
    double extra_cost;
    bool cash_flow;
};

static bool write_policies(const struct request *request, const struct system *system,
                           const struct monthly_summary *summary, FILE *stream, struct error *error)
{
    double *baseline = NULL;
    if (request->baseline_path)
        baseline = read_baseline(request->baseline_path, (size_t)system->project_years, error);
    bool ok = baseline || !request->baseline_path;
    for (size_t policy = 0; ok && policy < summary->policies.count; policy++) {
        struct appraisal appraisal;
        ok = appraise(system, summary, policy, request->extra_cost, &appraisal, error);
        if (ok && policy == 0)
            fputs(request->cash_flow ? PAYMENTS_HEADER : FIGURES_HEADER, stream);
        if (ok && request->cash_flow)
            write_payments(stream, summary->policies.items[policy], &appraisal.flow);
        else if (ok)
            write_figures(stream, summary->policies.items[policy], &appraisal, baseline);
        free(appraisal.flow.payments);
    }
    free(baseline);
    return ok;
}

int main(int argc, char **argv)
{
    struct request request = {0};
    const struct flag flags[] = {
        {"set", "NAME.KEY=VALUE", "override a key of the system file, as in the replay",
         .list = &request.overrides},
        {"cash-flow", NULL, "list every payment instead of the figures", .on = &request.cash_flow},
        {"baseline", "FILE", "the cash flow of doing without, against which payback is counted",
         .text = &request.baseline_path},
        {"extra-cost", "AMOUNT", "a further yearly cost of owning the system (0)",
         .number = &request.extra_cost, .min = -1e15, .max = 1e15},
    };
    const struct command command = {
        .name = "lifecycle-cost",
        .operands = "SYSTEM [SUMMARY]",
        .summary = "Scales a replay's monthly summary to a year, adds what the equipment costs to "
                   "buy, keep and replace, and prints the cost over the project's life.",
        .example = "site-replay diesel.ini site.csv | summarize --by month --format csv | "
                   "lifecycle-cost diesel.ini",
        .groups = {{flags, COUNT_OF(flags)}},
        .min_operands = 1,
        .max_operands = 2,
    };
    struct arguments arguments;
    int status;
    if (!command_parse(&command, argc, argv, &arguments, &status))
        return status;

    struct system system = {0};
    struct monthly_summary summary = {0};
    struct output output = {0};
    struct error error;
    const char *path = operand(&arguments, 0);
    char *text = input_read_text(path, MAX_MODEL_BYTES, &error);
    bool succeeded = text &&
                     system_read(text, input_name(path), request.overrides.items,
                                 request.overrides.count, &system, &error) &&
                     monthly_summary_read(operand(&arguments, 1), &summary, &error) &&
                     output_open(&output, arguments.output, OUTPUT_TEXT, &error) &&
                     write_policies(&request, &system, &summary, output.stream, &error);
    succeeded = output_close(&output, succeeded, &error);
    if (succeeded)
        warn_of_missing_seasons(&summary);
    monthly_summary_free(&summary);
    system_free(&system);
    free(text);
    return command_finish(succeeded, &error);
}
