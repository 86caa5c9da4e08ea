/* series-tidy: writes what the history reader understood of a file. */
#include "common/calendar.h"
#include "common/output.h"
#include "common/text/format.h"
#include "series/history/history.h"

static bool read_series(const char *path, const struct history_options *options,
                        struct series *series, struct error *error)
{
    struct table *table = table_open(path, error);
    bool succeeded = table && history_read(table, options, series, error);
    table_close(table);
    return succeeded;
}

static void write_series(FILE *stream, const struct series *series)
{
    fputs("time,mw\n", stream);
    char row[TIME_TEXT_BYTES + NUMBER_BYTES];
    for (size_t i = 0; i < series->count; i++) {
        int64_t time = series->start + (int64_t)i * series->step_minutes;
        int minute = calendar_minute_of_day(time);
        /* The date stays in the row from the day's first step. */
        char *end = i == 0 || minute == 0
                        ? calendar_format_time(row, time)
                        : calendar_format_clock(row + sizeof "YYYY-MM-DD", minute);
        *end++ = ',';
        end = format_number(end, series->mw[i], DIGITS_PLAIN);
        *end++ = '\n';
        fwrite_unlocked(row, 1, (size_t)(end - row), stream);
    }
}

int main(int argc, char **argv)
{
    struct history_options options = {.kind = HISTORY_ANY};
    struct flag flags[MAX_HISTORY_FLAGS];
    int kind = HISTORY_ANY;
    const struct flag kind_flag = {
        "kind", "any|pv|load|net-load",
        "what the values are, to choose their column by name and check them (any)",
        .choice = &kind};
    const struct command command = {
        .name = "series-tidy",
        .operands = "[HISTORY]",
        .summary = "Reads a history of PV or load as it was exported, and writes it as time,mw: "
                   "oldest first, at one step, each time the start of its interval.",
        .example = "series-tidy export.csv --column Solar --unit kWh --step 1h -o pv.csv",
        .groups = {{&kind_flag, 1}, history_flags(&options, flags)},
        .max_operands = 1,
    };
    struct arguments arguments;
    struct error error;
    int status;
    if (!command_parse(&command, argc, argv, &arguments, &status))
        return status;
    options.kind = (enum history_kind)kind;
    if (!history_check_flags(&options, &error))
        return command_misused(&command, "%s", error.text);

    struct series series = {.mw = NULL};
    struct output output = {.stream = NULL};
    bool succeeded = read_series(operand(&arguments, 0), &options, &series, &error) &&
                     output_open(&output, arguments.output, OUTPUT_TEXT, &error);
    if (succeeded)
        write_series(output.stream, &series);
    series_free(&series);
    return command_finish(output_close(&output, succeeded, &error), &error);
}
