#include "series/history/time_header.h"

#include "common/memory.h"
#include "series/history/cell_value.h"
#include "series/history/labels.h"
#include "series/history/rows.h"
#include "series/history/value_unit.h"
#include "series/history/words.h"

#include <stdlib.h>

enum { FEWEST_DATES = 3, MOST_NAME_CELLS = 12, MOST_TITLE_ROWS = 20 };

/* The columns that have dates. Those before them name the row. */
struct dated_columns {
    size_t first, count;
    struct stamp *stamps;
    size_t unit_column;
    const struct unit *unit; /* from the header or a title */
};

static bool is_date(const char *text)
{
    struct stamp stamp;
    return stamp_parse(text, &stamp) && stamp.date.form != DATE_ABSENT;
}

/* Only a total may follow the dates. */
static struct dated_columns find_dates(const struct table_row *row)
{
    struct dated_columns dates = {.unit_column = NOT_FOUND};
    while (dates.first < MOST_NAME_CELLS && !is_date(table_field(row, dates.first)))
        dates.first++;
    while (is_date(table_field(row, dates.first + dates.count)))
        dates.count++;
    if (dates.count < FEWEST_DATES || dates.first + dates.count + 1 < row->count)
        dates.count = 0;
    return dates;
}

static bool has_values_below(const struct table_row *row, const struct dated_columns *dates)
{
    for (size_t column = dates->first; column < dates->first + FEWEST_DATES; column++) {
        double unused;
        const char *text = table_field(row, column);
        if (!number_parse(text, DECIMAL_POINT, &unused) && !words_mean_missing(text))
            return false;
    }
    return row->width >= dates->first + dates->count && !is_date(row->fields[0]);
}

size_t time_header_detect(struct table *table)
{
    struct bookmark start = table_look_ahead(table);
    struct dated_columns dates = {.count = 0};
    struct table_row row;
    struct error ignored; /* a bad line is reported when it is read in earnest */
    size_t line = 0;
    for (int i = 0;
         i < MOST_TITLE_ROWS && !dates.count && table_next(table, &row, &ignored) == READ_RECORD;
         i++) {
        dates = find_dates(&row);
        line = row.line;
    }
    bool found = dates.count && table_next(table, &row, &ignored) == READ_RECORD &&
                 has_values_below(&row, &dates);
    table_return(table, start);
    return found ? line : 0;
}

static const struct unit *any_unit_within(const char *text)
{
    return unit_within(text) ? unit_within(text) : price_unit_within(text);
}

static bool read_header(struct table *table, size_t line, struct dated_columns *dates,
                        struct error *error)
{
    const struct unit *unit = NULL;
    struct table_row row = {.line = 0};
    while (row.line < line) {
        if (table_next(table, &row, error) != READ_RECORD)
            return false;
        for (size_t i = 0; i < row.count && i < MOST_NAME_CELLS && !unit; i++)
            unit = any_unit_within(row.fields[i]);
    }
    *dates = find_dates(&row);
    dates->unit = unit;
    for (size_t i = 0; i < dates->first; i++)
        if (words_mention(table_field(&row, i), TOPIC_UNIT))
            dates->unit_column = i;
    dates->stamps = allocate(dates->count, sizeof *dates->stamps, error);
    for (size_t i = 0; dates->stamps && i < dates->count; i++)
        stamp_parse(table_field(&row, dates->first + i), &dates->stamps[i]);
    return dates->stamps;
}

/* A row's time of day, which the dates then lack. */
static bool find_clock(struct cell_list names, struct stamp *clock)
{
    for (size_t i = 0; i < names.count; i++)
        if (stamp_parse(names.cells[i], clock) && clock->date.form == DATE_ABSENT)
            return true;
    return false;
}

static bool find_unit(struct channel *channel, const struct dated_columns *dates,
                      struct cell_list names, struct data_row *data)
{
    const struct history_options *options = channel->source->options;
    const char *text = table_field(data->row, dates->unit_column);
    data->unit = options->unit ? options->unit : *text ? any_unit_within(text) : dates->unit;
    for (size_t i = 0; !data->unit && !*text && i < names.count; i++)
        data->unit = any_unit_within(names.cells[i]);
    channel->is_price = options->kind == HISTORY_ANY ? data->unit && data->unit->is_price
                                                     : options->kind == HISTORY_PRICE;
    if (data->unit ? data->unit->is_price == channel->is_price : !*text)
        return true;
    return value_unit_of_cell(channel, data->unit ? data->unit->name : text, data->row->line,
                              &data->unit);
}

struct dated_reader {
    struct table *table;
    struct channel *channels;
    struct dated_columns dates;
};

static bool add_row(void *context, size_t index, const struct table_row *row)
{
    const struct dated_reader *reader = context;
    const struct dated_columns *dates = &reader->dates;
    struct channel *channel = &reader->channels[index];
    struct data_row data = {.table = reader->table, .row = row};
    struct cell_list names = {row->fields, row->count < dates->first ? row->count : dates->first};
    const char *wanted = channel->where ? channel->where : channel->column;
    struct stamp clock;
    bool is_time_of_day = find_clock(names, &clock);
    if (!is_time_of_day && !dates->stamps[0].has_clock &&
        words_mention(row->fields[0], TOPIC_TOTAL))
        return true;
    if (!is_time_of_day && !labels_add(channel->source, names, NO_CELLS, &data.label))
        return false;
    if (wanted && !labels_match(wanted, names, NO_CELLS))
        return true;
    if (!is_time_of_day)
        snprintf(channel->caption, sizeof channel->caption, "%s %s", row->fields[0],
                 names.count > 1 ? row->fields[1] : "");
    /* A second sensor is refused in the end, with all the choices; till then its unit is moot. */
    bool is_extra = channel->count && channel->readings[0].label != data.label;
    bool added = is_extra || find_unit(channel, dates, names, &data);
    for (size_t i = 0; added && i < dates->count; i++) {
        clock.date = dates->stamps[i].date;
        added = cell_value_add(channel, &data, dates->first + i,
                               is_time_of_day ? &clock : &dates->stamps[i]);
    }
    return added;
}

bool time_header_read(struct table *table, size_t line, struct channel *channels, size_t count)
{
    struct dated_reader reader = {table, channels, {.stamps = NULL}};
    bool succeeded = read_header(table, line, &reader.dates, channels->source->error);
    for (size_t i = 0; succeeded && i < count; i++) {
        snprintf(channels[i].origin, sizeof channels[i].origin, "dates in the header");
        succeeded =
            channel_set_form(&channels[i], (struct time_form){true, true, .marks = MARKS_UNSTATED});
    }
    succeeded = succeeded &&
                rows_offer(table, channels, count, add_row, &reader, "another series starts here");
    free(reader.dates.stamps);
    return succeeded;
}
