#include "tools/policy-dispatch/feed.h"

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
static bool find_input(struct feed *feed, const struct table_row *header, enum input_kind kind,
                       size_t index, const char *name, const char *ending)
{
    /* Trajectories put an apostrophe before a name that looks like a formula. */
    char guarded[MAX_NAME_BYTES + 2];
    snprintf(guarded, sizeof guarded, "'%s%s", name, ending);
    size_t column = table_column(header, guarded + 1);
    if (column == NOT_FOUND && (column = table_column(header, guarded)) == NOT_FOUND)
        return false;
    struct feed_input *input = &feed->inputs[feed->input_count++];
    *input = (struct feed_input){kind, index, .column = column};
    memcpy(input->name, guarded + 1, sizeof input->name);
    return true;
}

static void find_inputs(struct feed *feed, const struct table_row *header)
{
    const struct storage_model *model = feed->model;
    const struct system *system = &model->system;
    for (size_t i = 0; i < system->battery_count; i++) {
        feed->levels_mwh[i] = NAN;
        find_input(feed, header, INPUT_LEVEL, i, system->batteries[i].name, ".stored_mwh");
    }
    for (size_t i = 0; i < system->source_count; i++) {
        if (system->sources[i].is_switched)
            find_input(feed, header, INPUT_SETS, i, system->sources[i].name, ".on");
        if (schedule_highest(&system->sources[i].peak_cost) > 0)
            find_input(feed, header, INPUT_PEAK, i, system->sources[i].name, ".peak_mw");
    }
    for (size_t i = 0; i < model->columns.count; i++)
        if (!find_input(feed, header, INPUT_COLUMN, i, model->columns.items[i], ""))
            notice("%s:%zu: no column %s, so its value is estimated from the policy's lattice",
                   table_name(feed->table), header->line, model->columns.items[i]);
    if (!find_input(feed, header, INPUT_PV, 0, "pv_mw", "") && isfinite(system->inverter_mw))
        notice("%s:%zu: no column pv_mw, so the PV that the inverter must pass is estimated",
               table_name(feed->table), header->line);
}

static bool is_used(const struct feed *feed, size_t column)
{
    bool used = column == feed->time_column || column == feed->net_load_column;
    for (size_t i = 0; i < feed->input_count; i++)
        used |= column == feed->inputs[i].column;
    return used;
}

/* A level that is ignored would let the set-points drift from the plant in silence. */
static bool check_other_columns(const struct feed *feed, const struct table_row *header,
                                struct error *error)
{
    const struct system *system = &feed->model->system;
    const char *file = table_name(feed->table), *ignored = NULL;
    size_t ignored_count = 0;
    for (size_t i = 0; i < header->count; i++) {
        const char *name = header->fields[i];
        if (!*name || is_used(feed, i))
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

bool feed_open(struct feed *feed, struct table *table, const struct storage_model *model,
               struct error *error)
{
    const struct system *system = &model->system;
    *feed = (struct feed){.table = table, .model = model};
    feed->levels_mwh = allocate(system->battery_count, sizeof *feed->levels_mwh, error);
    feed->inputs =
        allocate(system->settings.count + model->columns.count + 1, sizeof *feed->inputs, error);
    if (!feed->levels_mwh || !feed->inputs)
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
    feed->column_count = header.count;
    feed->time_column = table_column(&header, "time");
    feed->net_load_column = table_column(&header, "net_load_mw");
    if (feed->time_column == NOT_FOUND || feed->net_load_column == NOT_FOUND)
        return fail_at(error, table_name(table), header.line,
                       "the header has no column %s; start with the line time,net_load_mw",
                       feed->time_column == NOT_FOUND ? "time" : "net_load_mw");
    find_inputs(feed, &header);
    return check_other_columns(feed, &header, error);
}

void feed_free(struct feed *feed)
{
    free(feed->levels_mwh);
    free(feed->inputs);
}

static bool check_input(const struct system *system, const struct feed_input *input,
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

static bool read_input(struct feed *feed, const struct table_row *row, struct feed_input *input,
                       struct error *error)
{
    input->value = NAN;
    if (*table_field(row, input->column)) {
        if (!table_number(feed->table, row, input->column, input->name, &input->value, error))
            return false;
        if (!check_input(&feed->model->system, input, error))
            return fail_within(error, "%s:%zu", table_name(feed->table), row->line);
    }
    if (input->kind == INPUT_LEVEL)
        feed->levels_mwh[input->index] = input->value;
    return true;
}

static bool read_line(struct feed *feed, const struct table_row *row, struct error *error)
{
    const char *file = table_name(feed->table), *time = table_field(row, feed->time_column);
    feed->line = row->line;
    if (row->count > feed->column_count)
        return fail_at(error, file, row->line,
                       "%zu fields under a header of %zu; give one for each column", row->count,
                       feed->column_count);
    if (!written_time_parse(time, &feed->time))
        return fail_at(error, file, row->line,
                       "cannot read the time \"%.60s\"; write YYYY-MM-DD HH:MM", time);
    bool read = table_number(feed->table, row, feed->net_load_column, "net_load_mw",
                             &feed->net_load_mw, error);
    for (size_t i = 0; read && i < feed->input_count; i++)
        read = read_input(feed, row, &feed->inputs[i], error);
    return read;
}

enum read_result feed_next(struct feed *feed, struct error *error)
{
    struct table_row row;
    enum read_result result = table_next(feed->table, &row, error);
    return result == READ_RECORD && !read_line(feed, &row, error) ? READ_FAILED : result;
}

bool feed_apply(const struct feed *feed, const struct situation *situation,
                struct storage_step *step, double *state, struct error *error)
{
    const struct feed_input *end = feed->inputs + feed->input_count;
    for (const struct feed_input *input = feed->inputs; input < end; input++) {
        /* Today's policy may have other columns than the first of the set. */
        size_t column = lattice_column(&situation->policy->model.program.lattice, input->name);
        if (input->kind >= INPUT_PV && column != NOT_FOUND && !isnan(input->value))
            situation->data[column] = input->value;
    }
    situation_set_step(situation, step);
    for (const struct feed_input *input = feed->inputs; input < end; input++) {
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
