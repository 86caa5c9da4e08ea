/* series-tidy: writes what the history reader understood of a file. */
#include "common/calendar.h"
#include "common/heap.h"
#include "common/output.h"
#include "common/text/format.h"
#include "series/history/history.h"

static void write_series(FILE *stream, const struct series *series)
{
    fputs(series->is_price ? "time,price\n" : "time,mw\n", stream);
    char row[TIME_TEXT_BYTES + NUMBER_BYTES];
    int64_t midnight = INT64_MIN / 2;
    for (size_t i = 0; i < series->count; i++) {
        int64_t time = series_written_time(series, i);
        /* The date stays in the row from the day's first step. */
        bool is_same_day = time >= midnight && time < midnight + MINUTES_PER_DAY;
        midnight = is_same_day ? midnight : calendar_floor(time, MINUTES_PER_DAY);
        char *end = is_same_day
                        ? calendar_format_clock(row + sizeof "YYYY-MM-DD", (int)(time - midnight))
                        : calendar_format_time(row, time);
        *end++ = ',';
        end = format_number(end, series->mw[i], DIGITS_PLAIN);
        *end++ = '\n';
        fwrite_unlocked(row, 1, (size_t)(end - row), stream);
    }
}

int main(int argc, char **argv)
{
    struct history_options options = {.price_needs_title = true, .wants_true_days = true};
    struct flag flags[MAX_HISTORY_FLAGS];
    int kind = HISTORY_ANY;
    const struct flag kind_flag = {
        "kind", "any|pv|load|net-load|price",
        "what the values are, to choose their column by name and check them (any)",
        .choice = &kind};
    const struct command command = {
        .name = "series-tidy",
        .operands = "[HISTORY]...",
        .summary = "Reads a history of PV, load or prices as it was exported, and writes it as "
                   "time,mw or time,price: oldest first, at one step, each time the start of its "
                   "interval.",
        .example = "series-tidy export.csv --column Solar --unit kWh --step 1h -o pv.csv",
        .groups = {{&kind_flag, 1}, history_flags(&options, flags)},
        .max_operands = SIZE_MAX,
    };
    struct arguments arguments;
    struct error error;
    int status;
    if (!command_parse(&command, argc, argv, &arguments, &status))
        return status;
    options.kind = (enum history_kind)kind;
    if (!history_check_flags(&options, &error))
        return command_misused(&command, "%s", error.text);

    heap_prefer_huge_pages();
    struct series series = {.mw = NULL};
    struct output output = {.stream = NULL};
    const char *const standard_input[] = {"-"};
    size_t count = arguments.operand_count;
    bool succeeded = history_load(count ? (const char *const *)arguments.operands : standard_input,
                                  count ? count : 1, &options, &series, &error) &&
                     output_open(&output, arguments.output, OUTPUT_TEXT, &error);
    if (succeeded)
        write_series(output.stream, &series);
    series_free(&series);
    return command_finish(output_close(&output, succeeded, &error), &error);
}
