/* summarize: from trajectories to a table of costs and savings. */
#include "common/memory.h"
#include "common/notice.h"
#include "common/options.h"
#include "common/output.h"
#include "report.h"

#include <strings.h>

static void mention_baseline(const struct tally *tally)
{
    size_t baseline = tally->comparison.roles.baseline;
    if (tally->request.baseline || tally->request.by == BY_STAGE || baseline == NOT_FOUND)
        return;
    const char *name = tally->input.schema.policies.items[baseline];
    if (strcasecmp(name, "greedy") != 0)
        notice("greedy was not run, so savings are against %s; --baseline chooses another", name);
}

int main(int argc, char **argv)
{
    int format = FORMAT_TABLE, by = BY_POLICY, status;
    const char *baseline = NULL;
    const struct flag flags[] = {
        {"format", FORMAT_CHOICES, "how to write the result (table)", .choice = &format},
        {"baseline", "POLICY", "the policy that savings are measured against (greedy)",
         .text = &baseline},
        {"by", BREAKDOWN_CHOICES, "break the result down by this (policy)", .choice = &by},
    };
    const struct command command = {
        .name = "summarize",
        .operands = "[TRAJECTORIES...]",
        .summary = "Compares policies that ran on the same paths: cost by source, savings and "
                   "energy, with 95 % intervals.",
        .example = "policy-sim --policies sddp,greedy,foresight site.policy | summarize",
        .groups = {{flags, COUNT_OF(flags)}},
        .max_operands = SIZE_MAX,
    };
    struct arguments arguments;
    if (!command_parse(&command, argc, argv, &arguments, &status))
        return status;

    struct tally_request request = {arguments.operands, arguments.operand_count, (enum breakdown)by,
                                    baseline};
    struct tally tally;
    struct output output = {0};
    struct error error;
    bool succeeded = tally_read(&tally, request, &error);
    if (succeeded)
        mention_baseline(&tally);
    succeeded = succeeded && output_open(&output, arguments.output, OUTPUT_TEXT, &error) &&
                report_write(&tally, (enum sheet_format)format, output.stream, &error);
    succeeded = output_close(&output, succeeded, &error);
    tally_free(&tally);
    return command_finish(succeeded, &error);
}
