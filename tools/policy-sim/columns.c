#include "columns.h"

#include "common/limits.h"
#include "common/memory.h"
#include "common/text/format.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

bool columns_create(struct columns *columns, const struct model *model, bool totals, bool duals,
                    struct error *error)
{
    *columns = (struct columns){.model = model, .totals = totals, .duals = duals, .count = 1};
    if (model_storage(model)) {
        if (!storage_columns_create(&columns->storage, model_storage(model), totals, duals, error))
            return false;
        columns->count = columns->storage.names.count;
    } else if (!totals) {
        columns->count += model->program.variables.count;
        columns->count += duals ? model->program.constraints.count : 0;
    }
    return true;
}

void columns_free(struct columns *columns)
{
    storage_columns_free(&columns->storage);
}

/* Whether readers would take a variable of that name for one of the format's own columns. */
static bool is_reserved(const char *name)
{
    static const char *const names[] = {"policy", "path", "stage",       "node", "time",
                                        "sense",  "cost", "probability", "final"};
    static const char *const prefixes[] = {"cost.", "dual.", "var."};
    for (size_t i = 0; i < COUNT_OF(names); i++)
        if (strcasecmp(name, names[i]) == 0)
            return true;
    for (size_t i = 0; i < COUNT_OF(prefixes); i++)
        if (strncasecmp(name, prefixes[i], strlen(prefixes[i])) == 0)
            return true;
    return false;
}

static void write_name(FILE *stream, const char *prefix, const char *name)
{
    char text[MAX_FIELD_BYTES];
    snprintf(text, sizeof text, "%s%s", prefix, name);
    putc(',', stream);
    write_csv_text(stream, text);
}

void columns_write_header(const struct columns *columns, FILE *stream)
{
    const struct program *program = &columns->model->program;
    if (model_storage(columns->model)) {
        storage_columns_write_header(&columns->storage, stream);
        return;
    }
    fputs(",cost", stream);
    if (columns->totals)
        return;
    for (size_t v = 0; v < program->variables.count; v++)
        write_name(stream, is_reserved(program->variables.items[v]) ? "var." : "",
                   program->variables.items[v]);
    for (size_t c = 0; columns->duals && c < program->constraints.count; c++)
        write_name(stream, "dual.", program->constraints.items[c]);
}

char *columns_format(const struct columns *columns, const double *values, char *text)
{
    if (model_storage(columns->model))
        return storage_columns_format(&columns->storage, values, text);
    for (size_t i = 0; i < columns->count; i++) {
        *text++ = ',';
        text = format_number(text, values[i], i == 0 ? DIGITS_PRECISE : DIGITS_PLAIN);
    }
    return text;
}

bool recorder_open(struct recorder *recorder, const struct columns *columns,
                   const struct storage_model *system, struct error *error)
{
    *recorder = (struct recorder){.columns = columns};
    if (!system)
        return true;
    recorder->step = storage_step_create(system, error);
    recorder->row = allocate(columns->count, sizeof *recorder->row, error);
    return recorder->step && recorder->row;
}

void recorder_close(struct recorder *recorder)
{
    storage_step_free(recorder->step);
    free(recorder->row);
}

void record_step(const struct recorder *recorder, size_t stage, double *path)
{
    const struct columns *columns = recorder->columns;
    double *row = columns->totals ? recorder->row : path + stage * columns->count;
    storage_columns_fill(&columns->storage, recorder->step, row);
    for (size_t i = 0; columns->discounts && i < columns->count; i++)
        if (i + 1 == columns->count || strncmp(columns->storage.names.items[i], "cost.", 5) == 0)
            row[i] *= columns->discounts[stage];
    if (columns->totals)
        storage_columns_add(&columns->storage, row, path);
}

static void fill_row(const struct columns *columns, size_t stage, const struct lp *lp,
                     const struct stage_solution *solution, double *row)
{
    const struct program *program = &columns->model->program;
    const struct program_stage *names = &program->stages[stage];
    double *variables = row + 1, *duals = variables + program->variables.count;
    for (size_t i = 1; i < columns->count; i++)
        row[i] = NAN;
    for (size_t j = 0; j < lp->column_count; j++)
        if (names->variable_of_column[j] != NOT_FOUND)
            variables[names->variable_of_column[j]] = solution->values[j];
    for (size_t i = 0; columns->duals && i < lp->row_count; i++)
        if (names->constraint_of_row[i] != NOT_FOUND)
            duals[names->constraint_of_row[i]] = program_sign(program) * solution->duals[i];
}

void record_solution(const struct recorder *recorder, size_t stage, size_t node,
                     const struct stage_solution *solution, double *state, double *path)
{
    const struct columns *columns = recorder->columns;
    const struct program *program = &columns->model->program;
    const struct lp *lp = &program->stages[stage].nodes[node];
    const double *outgoing = solution->values + program->states.count;
    double weight = program_sign(program) * (columns->discounts ? columns->discounts[stage] : 1);
    if (recorder->step) {
        storage_step_adopt(recorder->step, state, solution->values, solution->duals);
        record_step(recorder, stage, path);
        outgoing = recorder->step->state;
    } else if (columns->totals) {
        *path += weight * lp_cost(lp, solution->values);
    } else {
        double *row = path + stage * columns->count;
        *row = weight * lp_cost(lp, solution->values);
        fill_row(columns, stage, lp, solution, row);
    }
    memcpy(state, outgoing, program->states.count * sizeof *state);
}
