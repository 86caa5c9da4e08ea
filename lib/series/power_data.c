#include "series/scenarios.h"

#include <string.h>

/* A history may have a column called scenario too, but not with a time of day after it. */
static bool is_scenario_header(const struct table_row *row)
{
    size_t column = table_column(row, "scenario");
    if (column == NOT_FOUND)
        return false;
    const char *label = table_field(row, column + 1);
    return *label >= '0' && *label <= '9' && !strpbrk(label, "-/");
}

/* Leaves the table where it was. */
static bool look_for_scenarios(struct table *table, bool *found, struct error *error)
{
    enum { MOST_TITLE_ROWS = 100 };
    struct bookmark start = table_look_ahead(table);
    enum read_result result = READ_RECORD;
    *found = false;
    for (size_t i = 0; i < MOST_TITLE_ROWS && result == READ_RECORD && !*found; i++) {
        struct table_row row;
        result = table_next(table, &row, error);
        *found = result == READ_RECORD && is_scenario_header(&row);
    }
    table_return(table, start);
    return result != READ_FAILED;
}

static bool read_scenarios(struct table *table, const struct history_options *options,
                           struct scenarios *scenarios, struct error *error)
{
    const char *flag = history_only_flag(options);
    if (flag)
        return fail_at(error, table_name(table), 0,
                       "is a scenario table, to which %s does not apply; leave it out", flag);
    if (options->decimal_mark_given)
        table_set_decimal_mark(table, (enum decimal_mark)options->decimal_mark);
    if (!scenarios_read(table, scenarios, error))
        return false;
    if (options->unit)
        scenarios_scale(scenarios, unit_to_mw(options->unit, scenarios->step_minutes));
    return options->step_minutes == 0 ||
           scenarios_resample(scenarios, options->step_minutes, error) ||
           fail_within(error, "%s", table_name(table));
}

static bool read_either(struct table *table, const struct history_options *options,
                        struct power_data *data, struct error *error)
{
    bool is_table;
    if (!look_for_scenarios(table, &is_table, error))
        return false;
    data->is_history = !is_table;
    return is_table ? read_scenarios(table, options, &data->scenarios, error)
                    : history_read(table, options, &data->history, error);
}

bool power_data_read(const char *path, const struct history_options *options,
                     struct power_data *data, struct error *error)
{
    *data = (struct power_data){0};
    struct table *table = table_open(path, error);
    if (!table)
        return false;
    bool succeeded = read_either(table, options, data, error);
    table_close(table);
    if (!succeeded)
        power_data_free(data);
    return succeeded;
}

void power_data_free(struct power_data *data)
{
    series_free(&data->history);
    scenarios_free(&data->scenarios);
}
