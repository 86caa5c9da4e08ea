#include "series/history/history.h"

#include "common/memory.h"
#include "series/history/check.h"
#include "series/history/grid.h"
#include "series/history/labels.h"
#include "series/history/layout.h"
#include "series/history/quantity.h"
#include "series/history/times.h"

#include <stdlib.h>
#include <string.h>

struct history {
    struct source source;
    struct channel channels[MAX_CHANNELS];
    size_t count;
    bool adds_files; /* each file is a channel */
    char name[300];
};

/* Without --sum only the last counts. */
static struct selections effective(const struct source *source, const struct selections *given,
                                   const char *flag)
{
    if (given->count > 1 && !source->options->sum)
        warn(source, "of several %s flags only the last, '%s', counts; give --sum to add them up",
             flag, given->items[given->count - 1]);
    if (given->count && source->options->sum)
        return *given;
    return (struct selections){{given->count ? given->items[given->count - 1] : NULL}, 1};
}

static bool make_channels(struct history *history)
{
    struct source *source = &history->source;
    const struct history_options *options = source->options;
    struct selections columns = effective(source, &options->columns, "--column");
    struct selections wheres = effective(source, &options->wheres, "--where");
    size_t count = columns.count * wheres.count;
    history->adds_files = options->sum && count == 1;
    count = history->adds_files ? source->file_count : count;
    if (options->sum && (count < 2 || count > MAX_CHANNELS))
        return refuse(source, 0,
                      "--sum adds 2 to %d terms; repeat --column or --where for each, "
                      "or give a file for each",
                      MAX_CHANNELS);
    for (size_t i = 0; i < count; i++)
        history->channels[history->count++] = (struct channel){
            .source = source,
            .column = columns.items[i % columns.count],
            .where = wheres.items[i / columns.count % wheres.count],
            .values = options->cumulative ? VALUES_COUNTER
                      : options->hold     ? VALUES_HELD
                                          : VALUES_PER_INTERVAL,
        };
    return true;
}

static bool read_file(struct history *history, size_t file)
{
    struct source *source = &history->source;
    struct channel *channels = &history->channels[history->adds_files ? file : 0];
    size_t count = history->adds_files ? 1 : history->count;
    struct table *table;
    char *json;
    source->file = (uint16_t)file;
    source->name = input_name(source->paths[file]);
    bool succeeded = table_or_json_open(source->paths[file], &table, &json, source->error) &&
                     (!table || layout_read_table(table, channels, count));
    for (size_t i = 0; succeeded && json && i < count; i++)
        succeeded = layout_read_feed(json, &channels[i]);
    table_close(table);
    free(json);
    return succeeded;
}

static bool read_files(struct history *history)
{
    struct source *source = &history->source;
    if (source->file_count > UINT16_MAX)
        return fail(source->error, "more than the limit of %d files; join them", UINT16_MAX);
    for (size_t file = 0; file < source->file_count; file++)
        if (!read_file(history, file))
            return false;
    if (source->file_count > 1) {
        snprintf(history->name, sizeof history->name, "%.250s and %zu more",
                 input_name(source->paths[0]), source->file_count - 1);
        source->name = history->name;
    }
    return true;
}

static bool check_filled(const struct history *history, const struct channel *channel)
{
    for (const struct channel *other = history->channels; other < channel; other++)
        if (channel->count && other->count && other->column != channel->column &&
            other->where == channel->where && other->place == channel->place &&
            other->readings->line == channel->readings->line &&
            other->readings->file == channel->readings->file)
            return refuse(channel->source, 0,
                          "--column %s and --column %s are one column; give it once", other->column,
                          channel->column);
    if (channel->count)
        return true;
    if (channel->where || (channel->column && channel->source->labels.count > 1))
        return labels_refuse_unmatched(channel->source,
                                       channel->where ? channel->where : channel->column);
    return refuse(channel->source, 0, "no row has both a time and a value%s%s; is it a history?",
                  channel->column ? " under " : "", channel->column ? channel->column : "");
}

/* A register that was never in use has only empty cells. */
static void drop_empty_terms(struct history *history)
{
    for (size_t i = history->count; i-- > 0 && history->count > 1;) {
        struct channel *channel = &history->channels[i];
        if (channel_count_missing(channel) < channel->count)
            continue;
        warn(&history->source, "%s has no values, and is left out of the sum",
             channel->where ? channel->where : channel->origin);
        channel_free(channel);
        memmove(channel, channel + 1, (--history->count - i) * sizeof *channel);
    }
}

static bool make_series(struct history *history, struct series *series)
{
    for (size_t i = 0; i < history->count; i++)
        if (!check_filled(history, &history->channels[i]) ||
            !labels_check_electric(&history->channels[i]))
            return false;
    drop_empty_terms(history);
    for (size_t i = 0; i < history->count; i++) {
        struct channel *channel = &history->channels[i];
        quantity_prepare(channel);
        if (!times_arrange(channel) || !quantity_check_form(channel) || !times_measure(channel) ||
            !quantity_convert(channel))
            return false;
    }
    size_t filled_gaps;
    if (!grid_lay(history->channels, history->count, series, &filled_gaps))
        return false;
    check_and_report(history->channels, history->count, series, filled_gaps);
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

/* `table` is the one file if it is open already, else NULL. */
static bool read_history(struct source source, struct table *table, struct series *series)
{
    *series = (struct series){.mw = NULL};
    struct history *history = allocate(1, sizeof *history, source.error);
    if (!history)
        return false;
    history->source = source;
    history->source.name = input_name(source.paths[0]);
    history->source.sensor_cell = NOT_FOUND;
    bool succeeded = history_check_flags(source.options, source.error) && make_channels(history) &&
                     (table ? layout_read_table(table, history->channels, history->count)
                            : read_files(history)) &&
                     make_series(history, series);
    if (!succeeded)
        series_free(series);
    if (!succeeded && !source.options->has_flags)
        point_to_series_tidy(source.error);
    for (size_t i = 0; i < history->count; i++)
        channel_free(&history->channels[i]);
    names_free(&history->source.labels);
    free(history);
    return succeeded;
}

bool history_load(const char *const *paths, size_t count, const struct history_options *options,
                  struct series *series, struct error *error)
{
    return read_history((struct source){options, error, paths, .file_count = count}, NULL, series);
}

bool history_read(struct table *table, const struct history_options *options, struct series *series,
                  struct error *error)
{
    const char *name = table_name(table);
    return read_history((struct source){options, error, &name, .file_count = 1}, table, series);
}
