/* pvgen: samples of solar production from a history (Kaneda et al., section IV-A). */
#include "common/heap.h"
#include "tools/pvgen/pv_model.h"

int main(int argc, char **argv)
{
    struct generator_options options;
    struct flag common[GENERATOR_FLAG_COUNT], history[MAX_HISTORY_FLAGS];
    struct flag_group common_flags = generator_flags(&options, HISTORY_PV, common);
    const struct command command = {
        .name = "pvgen",
        .operands = "[HISTORY]",
        .summary = "Draws sample days of solar production from a kernel estimate of a history or a "
                   "scenario table, and writes them as a scenario table. Steps are one hour long "
                   "unless --step is given.",
        .example = "pvgen pv.csv --months 11,12,1 --days 4 -o pv-samples.csv",
        .groups = {common_flags, history_flags(&options.history, history)},
        .max_operands = 1,
    };
    struct arguments arguments;
    int status;
    if (!command_parse(&command, argc, argv, &arguments, &status))
        return status;

    struct error error;
    if (!history_check_flags(&options.history, &error))
        return command_misused(&command, "%s", error.text);
    heap_prefer_huge_pages();
    return command_finish(generator_run(&arguments, &options, pv_model, NULL, &error), &error);
}
