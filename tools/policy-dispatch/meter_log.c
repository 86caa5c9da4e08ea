#include "tools/policy-dispatch/meter_log.h"

#include "common/memory.h"
#include "common/notice.h"
#include "site/storage_state.h"

#include <ctype.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

/* A gauge may be this far off; beyond it, the unit or the sensor is wrong. */
#define LEVEL_TOLERANCE 0.1

/* False if the header lacks it. */
static bool find_input(struct meter_log *meter, const struct table_row *header,
                       enum input_kind kind, size_t index, const char *name, const char *ending)
{
    /* Trajectories put an apostrophe before a name that looks like a formula. */
    char guarded[MAX_NAME_BYTES + 2];
    snprintf(guarded, sizeof guarded, "'%s%s", name, ending);
    size_t column = table_column(header, guarded + 1);
    if (column == NOT_FOUND && (column = table_column(header, guarded)) == NOT_FOUND)
        return false;
    struct log_input *input = &meter->inputs[meter->input_count++];
    *input = (struct log_input){kind, index, .column = column};
    memcpy(input->name, guarded + 1, sizeof input->name);
    return true;
}

static void find_inputs(struct meter_log *meter, const struct table_row *header)
{
    const struct storage_model *model = meter->model;
    const struct system *system = &model->system;
    for (size_t i = 0; i < system->battery_count; i++) {
        meter->levels_mwh[i] = NAN;
        find_input(meter, header, INPUT_LEVEL, i, system->batteries[i].name, ".stored_mwh");
    }
    for (size_t i = 0; i < system->source_count; i++) {
        if (system->sources[i].is_switched)
            find_input(meter, header, INPUT_SETS, i, system->sources[i].name, ".on");
        if (schedule_highest(&system->sources[i].peak_cost) > 0)
            find_input(meter, header, INPUT_PEAK, i, system->sources[i].name, ".peak_mw");
    }
    for (size_t i = 0; i < model->columns.count; i++)
        if (!find_input(meter, header, INPUT_COLUMN, i, model->columns.items[i], ""))
            notice("%s:%zu: no column %s, so its value is estimated from the policy's lattice",
                   table_name(meter->table), header->line, model->columns.items[i]);
    if (!find_input(meter, header, INPUT_PV, 0, "pv_mw", "") && isfinite(system->inverter_mw))
        notice("%s:%zu: no column pv_mw, so the PV that the inverter must pass is estimated",
               table_name(meter->table), header->line);
}

static bool is_used(const struct meter_log *meter, size_t column)
{
    bool used = column == meter->time_column || column == meter->net_load_column;
    for (size_t i = 0; i < meter->input_count; i++)
        used |= column == meter->inputs[i].column;
    return used;
}

/* A level that is ignored would let the set-points drift from the plant in silence. */
static bool check_other_columns(const struct meter_log *meter, const struct table_row *header,
                                struct error *error)
{
    const struct system *system = &meter->model->system;
    const char *file = table_name(meter->table), *ignored = NULL;
    size_t ignored_count = 0;
    for (size_t i = 0; i < header->count; i++) {
        const char *name = header->fields[i];
        if (!*name || is_used(meter, i))
            continue;
        if (strcasestr(name, "stored"))
            return fail_at(
                error, file, header->line,
                "the column \"%.200s\" is no battery section's level, or repeats one; name "
                "it as in %s.stored_mwh, in MWh",
                name, system->battery_count ? system->batteries->name : "NAME");
        if (!strcasecmp(name, "time") || !strcasecmp(name, "net_load_mw"))
            return fail_at(error, file, header->line, "two columns are called %s; keep one", name);
        if (ignored_count++ == 0)
            ignored = name;
    }
    if (ignored)
        notice("%s:%zu: ignoring the column \"%.200s\"%s", file, header->line, ignored,
               ignored_count > 1 ? " and others" : "");
    return true;
}

bool meter_log_open(struct meter_log *meter, struct table *table, const struct storage_model *model,
                    struct error *error)
{
    const struct system *system = &model->system;
    *meter = (struct meter_log){.table = table, .model = model};
    meter->levels_mwh = allocate(system->battery_count, sizeof *meter->levels_mwh, error);
    meter->inputs =
        allocate(system->settings.count + model->columns.count + 1, sizeof *meter->inputs, error);
    if (!meter->levels_mwh || !meter->inputs)
        return false;
    /* To search on for a header would leave a live feed without one unanswered for ever. */
    struct table_row header;
    enum read_result result;
    do
        result = table_next(table, &header, error);
    while (result == READ_RECORD && (header.count == 1 || header.fields[0][0] == '#') &&
           !isdigit((unsigned char)header.fields[0][0]));
    if (result == READ_FAILED)
        return false;
    if (result == READ_END)
        return fail_at(error, table_name(table), 0,
                       "no header; start with the line time,net_load_mw");
    meter->column_count = header.count;
    meter->time_column = table_column(&header, "time");
    meter->net_load_column = table_column(&header, "net_load_mw");
    if (meter->time_column == NOT_FOUND || meter->net_load_column == NOT_FOUND)
        return fail_at(error, table_name(table), header.line,
                       "the header has no column %s; start with the line time,net_load_mw",
                       meter->time_column == NOT_FOUND ? "time" : "net_load_mw");
    find_inputs(meter, &header);
    return check_other_columns(meter, &header, error);
}

void meter_log_free(struct meter_log *meter)
{
    free(meter->levels_mwh);
    free(meter->inputs);
}

static bool check_input(const struct system *system, const struct log_input *input,
                        struct error *error)
{
    double value = input->value;
    if (input->kind == INPUT_LEVEL) {
        const struct battery *battery = &system->batteries[input->index];
        double energy_mwh = battery->count * battery->rating.energy_mwh;
        return (value >= -LEVEL_TOLERANCE * energy_mwh &&
                value <= (1 + LEVEL_TOLERANCE) * energy_mwh) ||
               fail(error, "%s is %g, far outside 0 to %g MWh; check its unit, or leave it empty",
                    input->name, value, energy_mwh);
    }
    if (input->kind == INPUT_SETS) {
        double count = system->sources[input->index].count;
        return (value >= 0 && value <= count && value == floor(value)) ||
               fail(error, "%s is %g; give a whole number of sets from 0 to %g", input->name, value,
                    count);
    }
    if (input->kind == INPUT_PEAK) {
        double most_mw = lesser((1 + LEVEL_TOLERANCE) * system->sources[input->index].rated_mw,
                                LARGEST_QUANTITY);
        return (value >= 0 && value <= most_mw) ||
               fail(error,
                    "%s is %g, outside what the import's max_power allows; check its unit, or "
                    "leave it empty",
                    input->name, value);
    }
    return true;
}

static bool read_input(struct meter_log *meter, const struct table_row *row,
                       struct log_input *input, struct error *error)
{
    input->value = NAN;
    if (*table_field(row, input->column)) {
        if (!table_number(meter->table, row, input->column, input->name, &input->value, error))
            return false;
        if (!check_input(&meter->model->system, input, error))
            return fail_within(error, "%s:%zu", table_name(meter->table), row->line);
    }
    if (input->kind == INPUT_LEVEL)
        meter->levels_mwh[input->index] = input->value;
    return true;
}

static bool read_line(struct meter_log *meter, const struct table_row *row, struct error *error)
{
    const char *file = table_name(meter->table), *time = table_field(row, meter->time_column);
    meter->line = row->line;
    if (row->count > meter->column_count)
        return fail_at(error, file, row->line,
                       "%zu fields under a header of %zu; give one for each column", row->count,
                       meter->column_count);
    if (!written_time_parse(time, &meter->time))
        return fail_at(error, file, row->line,
                       "cannot read the time \"%.60s\"; write YYYY-MM-DD HH:MM", time);
    bool read = table_number(meter->table, row, meter->net_load_column, "net_load_mw",
                             &meter->net_load_mw, error);
    for (size_t i = 0; read && i < meter->input_count; i++)
        read = read_input(meter, row, &meter->inputs[i], error);
    return read;
}

enum read_result meter_log_next(struct meter_log *meter, struct error *error)
{
    struct table_row row;
    enum read_result result = table_next(meter->table, &row, error);
    return result == READ_RECORD && !read_line(meter, &row, error) ? READ_FAILED : result;
}

bool meter_log_apply(const struct meter_log *meter, const struct situation *situation,
                     struct storage_step *step, double *state, struct error *error)
{
    const struct log_input *end = meter->inputs + meter->input_count;
    for (const struct log_input *input = meter->inputs; input < end; input++) {
        /* Today's policy may have other columns than the first of the set. */
        size_t column = lattice_column(&situation->policy->model.program.lattice, input->name);
        if (input->kind >= INPUT_PV && column != NOT_FOUND && !isnan(input->value))
            situation->data[column] = input->value;
    }
    situation_set_step(situation, step);
    for (const struct log_input *input = meter->inputs; input < end; input++) {
        if (isnan(input->value))
            continue;
        if (input->kind == INPUT_PV)
            step->pv_mw = greater(input->value, step->pv_mw);
        else if (input->kind == INPUT_SETS)
            storage_state_set_running(step->model, state, input->index, input->value);
        else if (input->kind == INPUT_PEAK)
            storage_state_set_peak(step->model, state, input->index, input->value);
    }
    return storage_step_check(step, error);
}
