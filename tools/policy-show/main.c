/* policy-show: what a policy file holds. */
#include "common/heap.h"
#include "common/limits.h"
#include "common/memory.h"
#include "common/output.h"
#include "describe.h"
#include "solve/policy/cuts_csv.h"
#include "values.h"

#include <ctype.h>
#include <stdlib.h>
#include <string.h>

enum summary_format { SUMMARY_TABLE, SUMMARY_CSV };

struct request {
    bool cuts, lattice, system, values, format_given;
    int format;
    struct point_request points;
};

static bool parse_node(const char *text, void *target, struct error *error)
{
    size_t *node = target;
    char *end;
    unsigned long number = strtoul(text, &end, 10);
    if (strcmp(text, "each") == 0 || strcmp(text, "mean") == 0)
        *node = *text == 'e' ? NODE_EACH : NODE_MEAN;
    else if (isdigit((unsigned char)*text) && !*end && number >= 1 && number <= MAX_NODES)
        *node = number - 1;
    else
        return fail(error, "'%s' is not each, mean or a node from 1 to %d", text, MAX_NODES);
    return true;
}

static bool show_values(const struct policy *policy, const struct point_request *request,
                        FILE *stream, struct error *error)
{
    struct points points = {0};
    bool shown = (request->states_path ? points_from_file(policy, request, &points, error)
                                       : points_on_grid(policy, request, &points, error)) &&
                 values_write(policy, &points, stream, error);
    points_free(&points);
    return shown;
}

static bool show(const struct policy *policy, const struct request *request, FILE *stream,
                 struct error *error)
{
    if (request->values)
        return show_values(policy, &request->points, stream, error);
    if (request->system && !model_storage(&policy->model))
        return fail(error, "the policy is of a general model, which has no system file");
    if (request->cuts && policy->futures.kind != &CUT_FUTURE)
        return fail(
            error,
            "the policy's future cost is not convex, so it has no cuts; --grid N shows its values");
    if (request->system)
        fputs(storage_model_text(model_storage(&policy->model)), stream);
    else if (request->cuts)
        cuts_csv_write(policy, stream);
    else if (request->lattice)
        lattice_write(&policy->model.program.lattice, stream);
    else if (request->format == SUMMARY_CSV)
        describe_as_csv(policy, stream);
    else
        describe_for_people(policy, stream);
    return true;
}

static const char *conflict(const struct request *request)
{
    const struct point_request *points = &request->points;
    int views = request->cuts + request->lattice + request->system + request->values;
    if (views > 1)
        return "choose one of --cuts, --lattice, --system and the value function";
    if (views > 0 && request->format_given && (request->system || request->format != SUMMARY_CSV))
        return "--format is for the summary alone";
    if (points->states_path && (points->grid || points->states.count))
        return "--states does not go with --grid or --state";
    return NULL;
}

int main(int argc, char **argv)
{
    struct request request = {.points.node = NODE_DEFAULT};
    struct point_request *points = &request.points;
    const struct flag flags[] = {
        {"format", "table|csv", "how to write the summary (table)", .choice = &request.format,
         .given = &request.format_given},
        {"cuts", NULL, "write the cuts as CSV", .on = &request.cuts},
        {"lattice", NULL, "write the lattice", .on = &request.lattice},
        {"system", NULL, "write the system file", .on = &request.system},
        {"state", "NAME=VALUE",
         "write the value function at this state; with --grid also "
         "NAME=LOW:HIGH; may be repeated",
         .list = &points->states, .given = &request.values},
        {"states", "FILE", "write it at the states in a table, such as trajectories",
         .text = &points->states_path, .given = &request.values},
        {"grid", "N", "write it at N states from the lower to the upper bounds",
         .count = &points->grid, .min = 2, .max = MAX_SAMPLES, .given = &request.values},
        {"stage", "T", "the value after this stage (each but the last)", .count = &points->stage,
         .min = 1, .max = MAX_STAGES, .given = &request.values},
        {"node", "K", "the value at node K, at 'each' node, or their 'mean' (the row's, else mean)",
         .parse = parse_node, .target = &points->node, .given = &request.values},
    };
    const struct command command = {
        .name = "policy-show",
        .operands = "[POLICY]",
        .summary = "Shows what a policy holds: a summary, its cuts, lattice or system, or its "
                   "value function.",
        .example = "policy-show --stage 12 --grid 11 site.policy",
        .groups = {{flags, COUNT_OF(flags)}},
        .max_operands = 1,
    };
    struct arguments arguments;
    int status;
    if (!command_parse(&command, argc, argv, &arguments, &status))
        return status;
    if (conflict(&request))
        return command_misused(&command, "%s", conflict(&request));

    heap_prefer_huge_pages();
    struct policy policy;
    struct output output = {0};
    struct error error;
    bool succeeded = policy_load(operand(&arguments, 0), &policy, &error) &&
                     output_open(&output, arguments.output, OUTPUT_TEXT, &error) &&
                     show(&policy, &request, output.stream, &error);
    succeeded = output_close(&output, succeeded, &error);
    policy_free(&policy);
    return command_finish(succeeded, &error);
}
