/* lattice-dot: a picture of a lattice, for Graphviz. */
#include "common/limits.h"
#include "common/memory.h"
#include "common/options.h"
#include "common/output.h"
#include "drawing.h"

int main(int argc, char **argv)
{
    struct drawing drawing = {.stage_count = MAX_STAGES};
    const struct flag flags[] = {
        {"stages", "N", "draw only the first N stages (all)", .count = &drawing.stage_count,
         .min = 1, .max = MAX_STAGES},
        {"min-probability", "P", "leave out transitions less likely than this (0)",
         .number = &drawing.min_probability, .min = 0, .max = 1},
    };
    const struct command command = {
        .name = "lattice-dot",
        .operands = "[LATTICE]",
        .summary = "Writes a lattice as a graph in Graphviz's dot language.",
        .example = "lattice-dot --stages 6 lattice.csv | dot -Tsvg >lattice.svg",
        .groups = {{flags, COUNT_OF(flags)}},
        .max_operands = 1,
    };
    struct arguments arguments;
    int status;
    if (!command_parse(&command, argc, argv, &arguments, &status))
        return status;

    struct lattice lattice = {0};
    struct output output = {0};
    struct error error;
    bool succeeded = lattice_read(operand(&arguments, 0), &lattice, &error) &&
                     output_open(&output, arguments.output, OUTPUT_TEXT, &error);
    if (succeeded)
        drawing_write(&lattice, drawing, output.stream);
    succeeded = output_close(&output, succeeded, &error);
    lattice_free(&lattice);
    return command_finish(succeeded, &error);
}
