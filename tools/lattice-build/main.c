/* lattice-build: a lattice from a few lists of probabilities and values. */
#include "common/limits.h"
#include "common/memory.h"
#include "common/output.h"
#include "common/written_time.h"
#include "recipe.h"

static bool parse_start(const char *text, void *target, struct error *error)
{
    struct lattice_stage *first = target;
    struct written_time time;
    *first = (struct lattice_stage){0};
    if (!written_time_parse(text, &time))
        return (calendar_parse_clock(text, &first->minute) && first->minute < MINUTES_PER_DAY) ||
               fail(error, "'%s' is not a time of day such as 06:00, with or without a date", text);
    lattice_set_start(first, time.local);
    first->has_offset = time.has_offset;
    first->offset_minutes = time.offset_minutes;
    return true;
}

int main(int argc, char **argv)
{
    struct recipe_options options = {.first.minute = NO_TIME, .hours = 1};
    const struct flag flags[] = {
        {"stages", "N", "the number of stages (as many as the lists describe)",
         .count = &options.stages, .min = 1, .max = MAX_STAGES},
        {"nodes", "K,...", "the nodes of stage 2, 3 and so on (as the other lists say)",
         .text = &options.nodes},
        {"probabilities", "ROWS",
         "one row, or a Markov matrix, into stage 2; repeat it for later stages (equal)",
         .list = &options.probabilities},
        {"first-node", "K", "the state of the Markov chain in stage 1",
         .count = &options.first_node, .min = 1, .max = MAX_NODES},
        {"data", "NAME=ROWS", "a data column, with a row per stage from 1; may be repeated",
         .list = &options.data},
        {"noise", "NAME=ROWS",
         "a column with a value for each outcome within a node; may be repeated",
         .list = &options.noise},
        {"noise-probabilities", "ROWS",
         "those of the outcomes, with a row per stage from 1 (equal)",
         .text = &options.noise_probabilities},
        {"cycle-to", "STAGE", "the stage that follows the last, for ever (none)",
         .count = &options.cycle_to, .min = 1, .max = MAX_STAGES},
        {"discount", "D", "the factor on all that follows each return, below 1",
         .number = &options.discount, .min = 0, .max = 1},
        {"start", "HH:MM", "when stage 1 starts; a date may come first (none)",
         .parse = parse_start, .target = &options.first},
        {"hours", "H", "the length of a stage (1)", .number = &options.hours, .min = 0.001,
         .max = 1e6},
    };
    const struct command command = {
        .name = "lattice-build",
        .operands = "",
        .summary = "Writes a lattice from short lists. ROWS has ',' between nodes and ';' between "
                   "rows, or is @FILE. The last entry of a list repeats.",
        .example = "lattice-build --stages 5 --probabilities 1/4,3/4 --data 'inflow=6;2,10'",
        .groups = {{flags, COUNT_OF(flags)}},
    };
    struct arguments arguments;
    int status;
    if (!command_parse(&command, argc, argv, &arguments, &status))
        return status;

    struct recipe recipe;
    struct lattice lattice = {0};
    struct output output = {0};
    struct error error;
    bool built =
        recipe_read(&recipe, &options, &lattice, &error) && recipe_build(&recipe, &lattice, &error);
    bool succeeded = built && output_open(&output, arguments.output, OUTPUT_TEXT, &error);
    if (succeeded)
        lattice_write(&lattice, output.stream);
    succeeded = output_close(&output, succeeded, &error);
    recipe_free(&recipe);
    lattice_free(&lattice);
    if (!built && !recipe_uses_files(&options))
        return command_misused(&command, "%s", error.text);
    return command_finish(succeeded, &error);
}
