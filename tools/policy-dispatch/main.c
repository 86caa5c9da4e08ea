/* policy-dispatch: a line of net load in, a line of set-points out. */
#include "common/memory.h"
#include "common/options.h"
#include "common/output.h"
#include "tools/policy-dispatch/dispatch.h"

#include <stdlib.h>

static bool serve(const struct policy *policies, const struct arguments *arguments, bool prices,
                  struct error *error)
{
    struct controller *controller =
        controller_create(policies, (const char *const *)arguments->operands,
                          arguments->operand_count, SOLVER_AUTO, error);
    if (!controller)
        return false;
    controller_warn(controller);
    struct output output = {0};
    struct table *input = table_open_live(NULL, error);
    bool served =
        input && output_open(&output, arguments->output, OUTPUT_TEXT, error) &&
        dispatch_run(controller, model_storage(&policies->model), prices, input, &output, error);
    served = output_close(&output, served, error);
    if (input)
        table_close(input);
    controller_free(controller);
    return served;
}

int main(int argc, char **argv)
{
    bool prices = false;
    const struct flag flags[] = {
        {"duals", .help = "add the marginal price of power and the value of stored energy",
         .on = &prices},
    };
    const struct command command = {
        .name = "policy-dispatch",
        .operands = "POLICY...",
        .summary = "Reads lines of time,net_load_mw on standard input, optionally with a measured "
                   "NAME.stored_mwh for each battery section, and answers each at once with the "
                   "set-points. Of several policies, the date chooses one.",
        .example = "tail -n +1 -f meter.csv | policy-dispatch summer.policy winter.policy",
        .groups = {{flags, COUNT_OF(flags)}},
        .min_operands = 1,
        .max_operands = MAX_REPEATS,
    };
    struct arguments arguments;
    int status;
    if (!command_parse(&command, argc, argv, &arguments, &status))
        return status;

    struct error error;
    struct policy *policies = allocate(arguments.operand_count, sizeof *policies, &error);
    bool succeeded = policies != NULL;
    for (size_t i = 0; succeeded && i < arguments.operand_count; i++)
        succeeded = policy_load(arguments.operands[i], &policies[i], &error);
    succeeded = succeeded && serve(policies, &arguments, prices, &error);
    for (size_t i = 0; policies && i < arguments.operand_count; i++)
        policy_free(&policies[i]);
    free(policies);
    return command_finish(succeeded, &error);
}
