#include "series/history/nem12.h"

#include "common/memory.h"
#include "series/history/cell_value.h"
#include "series/history/labels.h"
#include "series/history/rows.h"
#include "series/history/value_unit.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

enum { NMI_CELL = 1, SUFFIX_CELL = 4, SERIAL_CELL = 6, UNIT_CELL = 7, MINUTES_CELL = 8 };
enum { DATE_CELL = 1, FIRST_VALUE_CELL = 2 };
enum { MARKET_OFFSET_MINUTES = 10 * MINUTES_PER_HOUR };

/* What the last record 200 means for one channel. */
struct stream {
    struct channel *channel;
    bool is_wanted, is_in_market;
    struct data_row data;
    size_t per_day;   /* 0 before the first */
    size_t day_start; /* the first reading of the last day, or NOT_FOUND */
};

static bool is_record(const struct table_row *row, const char *type)
{
    return strcmp(row->fields[0], type) == 0;
}

bool nem12_detect(struct table *table)
{
    struct bookmark start = table_look_ahead(table);
    struct table_row row;
    struct error ignored; /* a bad line is reported when it is read in earnest */
    bool found = false, after_200 = false;
    for (int i = 0; i < 2 && !found && table_next(table, &row, &ignored) == READ_RECORD; i++) {
        found = after_200
                    ? is_record(&row, "300")
                    : is_record(&row, "100") && strcasecmp(table_field(&row, 1), "NEM12") == 0;
        after_200 = is_record(&row, "200") && unit_named(table_field(&row, UNIT_CELL));
    }
    table_return(table, start);
    return found;
}

/* Without --where, the file may have one channel of energy beside those of reactive power. */
static bool start_stream(struct channel *channel, struct stream *stream,
                         const struct table_row *row)
{
    struct source *source = channel->source;
    const char *unit = table_field(row, UNIT_CELL),
               *wanted = channel->where ? channel->where : channel->column;
    const char *names[] = {table_field(row, SUFFIX_CELL), table_field(row, NMI_CELL),
                           table_field(row, SERIAL_CELL)};
    long minutes = strtol(table_field(row, MINUTES_CELL), NULL, 10);
    if (minutes < 1 || MINUTES_PER_HOUR % minutes)
        return refuse(source, row->line, "the interval length is '%.20s', not 5, 15 or 30 minutes",
                      table_field(row, MINUTES_CELL));
    stream->per_day = (size_t)(MINUTES_PER_DAY / minutes);
    stream->day_start = NOT_FOUND;
    /* Western Australia, whose meters start with 80, is outside the market and its clock. */
    stream->is_in_market = strncmp(table_field(row, NMI_CELL), "80", 2) != 0;
    stream->is_wanted = wanted ? labels_match(wanted, (struct cell_list){names, 3}, NO_CELLS)
                               : unit_named(unit) != NULL;
    stream->data.unit = source->options->unit;
    /* A new meter goes on with the channel, so its serial number is no part of the label. */
    return labels_add(source, (struct cell_list){names, 2}, NO_CELLS, &stream->data.label) &&
           (!stream->is_wanted || stream->data.unit ||
            value_unit_of_cell(channel, unit, row->line, &stream->data.unit));
}

/* Quality N marks values that are mere zeros in place of data. Intervals count from 1. */
static void mark_null(struct channel *channel, const struct stream *stream, const char *quality,
                      size_t first, size_t last)
{
    for (size_t i = first ? first : 1; *quality == 'N' && i <= last && i <= stream->per_day; i++)
        channel->readings[stream->day_start + i - 1].value = NAN;
}

static bool add_day(struct channel *channel, struct stream *stream, const struct table_row *row)
{
    struct stamp stamp;
    const char *quality = table_field(row, FIRST_VALUE_CELL + stream->per_day);
    if (!stamp_parse_number(table_field(row, DATE_CELL), &stamp) || stamp.second)
        return refuse(channel->source, row->line, "cannot read '%.60s' as a date, YYYYMMDD",
                      table_field(row, DATE_CELL));
    if (*quality < 'A' || *quality > 'Z')
        return refuse(
            channel->source, row->line,
            "this day does not have %zu values and then their quality; is the file whole?",
            stream->per_day);
    stamp.has_offset = stream->is_in_market;
    stamp.offset_minutes = stream->is_in_market ? MARKET_OFFSET_MINUTES : 0;
    stamp.length = SECONDS_PER_DAY / (int)stream->per_day;
    stream->day_start = channel->count;
    stream->data.row = row;
    for (size_t i = 0; i < stream->per_day; i++, stamp.second += stamp.length)
        if (!cell_value_add(channel, &stream->data, FIRST_VALUE_CELL + i, &stamp))
            return false;
    mark_null(channel, stream, quality, 1, stream->per_day);
    return true;
}

static bool read_record(void *streams, size_t index, const struct table_row *row)
{
    struct stream *stream = (struct stream *)streams + index;
    struct channel *channel = stream->channel;
    if (is_record(row, "200"))
        return start_stream(channel, stream, row);
    if (is_record(row, "300") && stream->per_day)
        return !stream->is_wanted || add_day(channel, stream, row);
    if (is_record(row, "400") && stream->is_wanted && stream->day_start != NOT_FOUND)
        mark_null(channel, stream, table_field(row, 3), strtoul(table_field(row, 1), NULL, 10),
                  strtoul(table_field(row, 2), NULL, 10));
    return is_record(row, "100") || is_record(row, "400") || is_record(row, "500") ||
           is_record(row, "900") ||
           refuse(channel->source, row->line, "a record '%.20s' does not belong here in NEM12",
                  row->fields[0]);
}

bool nem12_read(struct table *table, struct channel *channels, size_t count)
{
    struct source *source = channels->source;
    struct stream streams[MAX_CHANNELS];
    if (source->options->kind == HISTORY_PRICE)
        return refuse(source, 0, "this is a meter's file (NEM12), and has no prices");
    table_set_decimal_mark(table, DECIMAL_POINT);
    for (size_t i = 0; i < count; i++) {
        streams[i] = (struct stream){&channels[i], .data.table = table, .day_start = NOT_FOUND};
        snprintf(channels[i].origin, sizeof channels[i].origin, "NEM12");
        if (!channel_set_form(&channels[i],
                              (struct time_form){true, true, .marks = MARKS_INTERVAL}))
            return false;
    }
    return rows_offer(table, channels, count, read_record, streams,
                      "another channel starts here (E is import, B export)");
}
