#include "series/history/history.h"

#include "series/history/reader.h"

#include <stdlib.h>
#include <string.h>

static bool find_layout(struct reader *reader)
{
    if (!sample_take(&reader->sample, reader->table, reader->error) ||
        !time_columns_find(&reader->time, &reader->sample, reader->error) ||
        !choose_value_column(reader))
        return false;
    if (reader->time.has_rival && *reader->sample.columns[reader->time.date].name)
        remark(reader, "times from column '%.60s'", reader->sample.columns[reader->time.date].name);
    return true;
}

static void point_to_series_tidy(struct error *error)
{
    if (strstr(error->text, " --"))
        error_format(error, NULL, 0,
                     "%s (such flags belong to series-tidy: run it on the file, and give its "
                     "output here)",
                     error->text);
}

bool history_read(struct table *table, const struct history_options *options, struct series *series,
                  struct error *error)
{
    struct reader reader = {table, options, table_name(table), error, .readings = NULL};
    *series = (struct series){.mw = NULL};
    table_set_decimal_advice(table, "give --decimal point or --decimal comma");
    if (options->decimal_mark_given)
        table_set_decimal_mark(table, (enum decimal_mark)options->decimal_mark);

    bool succeeded = history_check_flags(options, error) && find_layout(&reader) &&
                     read_rows(&reader) && settle_unit(&reader) && date_readings(&reader) &&
                     order_readings(&reader) && undo_meter(&reader) && find_intervals(&reader) &&
                     check_repeats(&reader) && move_to_clock(&reader) &&
                     lay_on_grid(&reader, series);
    if (succeeded)
        report(&reader, series);
    else
        series_free(series);
    if (!succeeded && !options->has_flags)
        point_to_series_tidy(error);
    sample_free(&reader.sample);
    free(reader.time.slots);
    free(reader.readings);
    free(reader.runs);
    return succeeded;
}

bool history_load(const char *const *paths, size_t count, const struct history_options *options,
                  struct series *series, struct error *error)
{
    if (count != 1)
        return fail(error, "give one file");
    struct table *table = table_open(paths[0], error);
    bool succeeded = table && history_read(table, options, series, error);
    table_close(table);
    return succeeded;
}
