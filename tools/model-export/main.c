/* model-export: a model and its lattice, in a format that other solvers read. */
#include "common/memory.h"
#include "common/notice.h"
#include "common/output.h"
#include "site/load/load.h"
#include "tools/model-export/equivalent.h"
#include "tools/model-export/sof_write.h"

enum export_format { EXPORT_SOF, EXPORT_LP, EXPORT_MPS };

static bool export(const struct program *program, int format, FILE *stream, struct error *error)
{
    if (format == EXPORT_SOF)
        return sof_write(program, stream, error);
    if (format == EXPORT_MPS && program->maximise)
        notice("the model maximises, which MPS cannot say; tell the solver, as in glpsol --max");
    return equivalent_write(program, format == EXPORT_MPS ? LP_FORMAT_MPS : LP_FORMAT_CPLEX, stream,
                            error);
}

int main(int argc, char **argv)
{
    int format = EXPORT_SOF;
    const struct flag flags[] = {
        {.name = "format",
         .value = "sof|lp|mps",
         .help = "StochOptFormat, or the deterministic equivalent as CPLEX LP or free MPS (sof)",
         .choice = &format}};
    struct model_options options = {0};
    struct flag shared_flags[MODEL_FLAG_COUNT];
    const struct command command = {
        .name = "model-export",
        .operands = "MODEL [LATTICE]",
        .summary = "Writes a model on its lattice for other solvers: as StochOptFormat for "
                   "SDDP.jl, or as one LP over every path.",
        .example = "model-export hydro-thermal.mod hydro-thermal.csv --format lp -o whole.lp",
        .groups = {{flags, COUNT_OF(flags)}, model_flags(&options, shared_flags)},
        .min_operands = 1,
        .max_operands = 2};
    struct arguments arguments;
    int status;
    if (!command_parse(&command, argc, argv, &arguments, &status))
        return status;

    struct error error;
    struct model model = {0};
    struct output output = {0};
    bool ok =
        model_read(operand(&arguments, 0), operand(&arguments, 1), &options, &model, &error) &&
        output_open(&output, arguments.output, OUTPUT_TEXT, &error) &&
        export(&model.program, format, output.stream, &error);
    ok = output_close(&output, ok, &error);
    model_free(&model);
    return command_finish(ok, &error);
}
