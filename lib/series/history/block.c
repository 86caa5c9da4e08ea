#include "series/history/block.h"

#include "series/history/header.h"
#include "series/history/time_search.h"
#include "series/history/words.h"

#include <ctype.h>
#include <stdlib.h>
#include <string.h>

enum { MAX_HEADING_ROWS = 64 };

static struct time_form form_of(const struct block *block)
{
    const struct time_columns *time = &block->time;
    size_t key = time_columns_key(time);
    return (struct time_form){
        .has_dates = time_columns_have_dates(time),
        .has_clock = time->clock_form != CLOCK_ABSENT,
        .is_numbered = time->clock_form == CLOCK_NUMBERED,
        .period_minutes = time->period_minutes,
        .is_day_per_row = time->slot_count,
        .has_durations = time->duration != NOT_FOUND,
        .is_lone_column = block->first.column_count == 1,
        .names_changes =
            key != NOT_FOUND && words_mention(block->first.columns[key].name, TOPIC_CHANGE),
        .marks = time->has_intervals || time->part_minutes     ? MARKS_INTERVAL
                 : time->named_end                             ? MARKS_END
                 : time->named_start || time->end != NOT_FOUND ? MARKS_START
                                                               : MARKS_UNSTATED,
    };
}

static bool is_lone_title(const struct sample_row *row)
{
    return row->count == 1 && row->cells[0].kind == CELL_TEXT && *row->cells[0].text != '#';
}

static bool names_flow(const char *text)
{
    return words_mention_exchange(text) || words_mention_power(text);
}

/* From the data upwards, so that blocks differ in the same place whatever preamble the first has.
 * The name of the times is one if it tells the direction, as "Energy Received time period" does. */
static void list_titles(struct block *block)
{
    const struct sample *heading = block->heading;
    size_t key = time_columns_key(&block->time);
    const char *name = key < heading->column_count ? heading->columns[key].name : "";
    block->title_count = 0;
    block->has_label = false;
    if (names_flow(name))
        block->titles[block->title_count++] = name;
    block->nearest_title = block->title_count;
    for (size_t row = heading->first_data; row-- > 0;) {
        const struct sample_row *title = &heading->rows[row];
        if (row >= heading->title_count && (row <= heading->header || !is_lone_title(title)))
            continue;
        for (size_t i = 0; i < title->count && block->title_count < MAX_TITLE_CELLS; i++)
            block->titles[block->title_count++] = title->cells[i].text;
    }
}

static bool pick_columns(struct block *block)
{
    list_titles(block);
    for (size_t i = 0; i < block->channel_count; i++) {
        struct channel *channel = &block->channels[i];
        struct pick *pick = &block->picks[i];
        const struct unit *unit = pick->unit;
        if (!value_column_choose(channel, block->heading, &block->time, pick))
            return false;
        pick->unit = pick->unit || pick->unit_column != NOT_FOUND ? pick->unit : unit;
        if (pick->column == NOT_FOUND && !*block->unpicked.text)
            block->unpicked = *channel->source->error;
        block->was_picked[i] |= pick->column != NOT_FOUND;
        channel->in_new_block = true;
    }
    return true;
}

static bool is_picked(const struct block *block, size_t column)
{
    for (size_t i = 0; i < block->channel_count; i++)
        if (block->picks[i].column == column)
            return true;
    return time_columns_include(&block->time, column);
}

/* Columns of words, and numbers that are named as a meter's. Not such text as "$0.42". */
static void find_label_columns(struct block *block)
{
    const struct sample *sample = &block->first;
    for (size_t i = 0; i < sample->column_count && block->label_count < MAX_LABEL_COLUMNS; i++) {
        const char *name = sample->columns[i].name;
        const char *text = sample_cell(sample, sample->typical, i)->text;
        bool is_text = sample_column_holds(sample, i, CELL_TEXT);
        bool names_sensor = words_mention(name, TOPIC_SENSOR);
        if (is_picked(block, i) || !(names_sensor || (is_text && (isalpha((unsigned char)*text) ||
                                                                  !strpbrk(text, ".,:")))))
            continue;
        if (names_sensor && (is_text || words_mention(name, TOPIC_CODE)))
            block->channels->source->sensor_cell = block->label_count;
        block->label_columns[block->label_count++] = i;
    }
}

static bool is_in_rows(const struct sample *sample, const char *where, size_t cells)
{
    for (size_t row = sample->first_data; row < sample->row_count; row++)
        for (size_t i = 0; sample->rows[row].is_data && i < sample->rows[row].count && i < cells;
             i++)
            if (strcasecmp(sample->rows[row].cells[i].text, where) == 0)
                return true;
    return false;
}

/* A value of 2 must not make its row one of inverter 2. So a sensor's number is sought no further
 * than the sensors' column, and no number among a day's values. */
static size_t count_where_cells(const struct block *block, const char *where)
{
    if (!where || where[strspn(where, "0123456789")])
        return SIZE_MAX;
    for (size_t count = block->first.column_count; count > 0; count--)
        if (words_mention(block->first.columns[count - 1].name, TOPIC_SENSOR) &&
            is_in_rows(&block->first, where, count))
            return count;
    return block->time.slot_count ? block->time.first_slot : SIZE_MAX;
}

static bool holds_values(const struct sample *sample, size_t column)
{
    const char *caption = sample->columns[column].caption;
    return sample_column_holds(sample, column, CELL_NUMBER) &&
           (unit_within(caption) ||
            !(words_mention(caption, TOPIC_CODE) || words_mention(caption, TOPIC_TIME)));
}

/* Where tables stand side by side, each has its dates and then its values. Only if the dates come
 * last do they all have their values first. */
static struct column_range table_around(const struct block *block, size_t column)
{
    const struct sample *sample = &block->first;
    size_t key = block->time.date, count = sample->column_count;
    struct column_range table = {0, count};
    if (key == NOT_FOUND || column == NOT_FOUND || block->time.slot_count)
        return table;
    bool values_lead =
        holds_values(sample, 0) && key > 0 && sample_column_holds(sample, count - 1, CELL_STAMP);
    bool has_dates = false, has_values = false;
    for (size_t i = 0; i < table.end; i++) {
        bool is_dates = time_columns_may_start(sample, i, key);
        bool is_values = !is_dates && holds_values(sample, i);
        if (has_dates && has_values && (values_lead ? is_values : is_dates)) {
            *(i <= column ? &table.first : &table.end) = i;
            has_dates = has_values = false;
        }
        has_dates |= is_dates;
        has_values |= is_values && (has_dates || values_lead);
    }
    return table;
}

static bool have_same_times(const struct sample *sample, const struct time_columns *time,
                            const struct time_columns *other)
{
    return time->date == other->date || (sample_columns_agree(sample, time->date, other->date) &&
                                         sample_columns_agree(sample, time->clock, other->clock));
}

static bool take_own_times(struct block *block)
{
    struct source *source = block->channels->source;
    const struct time_columns shared = block->time;
    struct column_range tables[MAX_CHANNELS];
    for (size_t i = 0; i < block->channel_count; i++)
        tables[i] = table_around(block, block->picks[i].column);
    for (size_t i = 0, found = 0; i < block->channel_count; i++) {
        struct time_columns own;
        if (tables[i].end - tables[i].first == shared.table.end)
            continue;
        bool searched = time_columns_find(&own, &block->first, tables[i], source->error);
        free(own.slots);
        if (!searched)
            return false;
        if (found++ && !have_same_times(&block->first, &block->time, &own))
            return refuse(source, 0,
                          "these columns have different times; run series-tidy on each, and add "
                          "its results with --sum");
        own.slots = shared.slots;
        own.has_rival = true;
        if (own.date != NOT_FOUND && !own.slot_count)
            block->time = own;
    }
    return true;
}

/* Says more than the times' own stage could, which no longer sees the cells. */
static bool refuse_undated(const struct sample *sample, struct source *source)
{
    size_t line = sample->rows[sample->first_data].line;
    for (size_t column = 0; column < sample->column_count; column++) {
        const struct cell *cell = sample_cell(sample, sample->first_data, column);
        if (cell->kind == CELL_TEXT && strpbrk(cell->text, "0123456789") &&
            strpbrk(cell->text, ":/-."))
            return refuse(source, line,
                          "cannot read '%.60s' as a time; write times as YYYY-MM-DD HH:MM, or if "
                          "no row is missing, give the first day with --start-date",
                          cell->text);
    }
    return refuse(source, line, "found no dates; give the first day with --start-date YYYY-MM-DD");
}

bool block_start(struct block *block, struct table *table)
{
    struct source *source = block->channels->source;
    const struct sample *sample = block->heading = &block->first;
    if (!sample_take(&block->first, table, source->error) ||
        !header_read(&block->first, source->name, source->error) ||
        !time_columns_find(&block->time, sample, (struct column_range){0, sample->column_count},
                           source->error) ||
        !pick_columns(block) || !take_own_times(block))
        return false;
    if (!time_columns_have_dates(&block->time) && !source->options->start_date.given)
        return refuse_undated(sample, source);
    if (block->time.has_rival && *sample->columns[block->time.date].name)
        remark(source, "times from column '%.60s'", sample->columns[block->time.date].name);
    find_label_columns(block);
    for (size_t i = 0; i < block->channel_count; i++) {
        struct channel *channel = &block->channels[i];
        block->where_in_rows[i] = channel->where && is_in_rows(sample, channel->where, SIZE_MAX);
        block->where_cells[i] = count_where_cells(block, channel->where);
        if (!channel_set_form(channel, form_of(block)))
            return false;
    }
    return true;
}

bool block_keep(struct block *block, const struct table_row *row)
{
    if (block->pending.row_count == MAX_HEADING_ROWS)
        sample_free(&block->pending);
    return sample_add_row(&block->pending, row, block->channels->source->error);
}

/* A note or a total must not pass for a heading, so the column of times must be named as such. */
static bool is_heading(const struct block *block, const struct sample *next)
{
    const struct sample *first = &block->first;
    size_t key = time_columns_key(&block->time);
    if (next->header == NOT_FOUND || first->header == NOT_FOUND || key >= next->column_count)
        return false;
    const struct sample_row *header = &next->rows[next->header];
    const char *caption = next->columns[key].caption;
    if (block->time.slot_count)
        return header->count == first->rows[first->header].count &&
               strcmp(caption, first->columns[key].caption) == 0;
    if (header->count < 2 || header->cells[header->count - 1].kind == CELL_NUMBER)
        return false;
    return strcmp(caption, first->columns[key].caption) == 0
               ? *caption || header->count == first->rows[first->header].count
               : words_mention(caption, TOPIC_TIME) && !words_mention(caption, TOPIC_TOTAL);
}

static bool repeats_first_time(const struct block *block, const struct table_row *row)
{
    const struct sample *first = &block->first;
    for (size_t i = 0; i < first->column_count; i++)
        if (time_columns_include(&block->time, i) &&
            strcmp(table_field(row, i), sample_cell(first, first->first_data, i)->text) != 0)
            return false;
    return time_columns_key(&block->time) != NOT_FOUND;
}

/* A title without a header takes the place of the one before it. Unlike a mere note, it names a
 * flow as that one does, or the times start again below it. */
static void take_lone_title(struct block *block, const struct table_row *row)
{
    const struct sample_row *title = &block->pending.rows[block->pending.row_count - 2];
    size_t nearest = block->nearest_title;
    bool has_title = nearest < block->title_count;
    if (!is_lone_title(title) ||
        !(repeats_first_time(block, row) ||
          (has_title && names_flow(block->titles[nearest]) && names_flow(title->cells[0].text))))
        return;
    snprintf(block->lone_title, sizeof block->lone_title, "%s", title->cells[0].text);
    block->titles[nearest] = block->lone_title;
    block->title_count += !has_title;
    block->has_label = false;
    for (size_t i = 0; i < block->channel_count; i++)
        block->channels[i].in_new_block = true;
}

bool block_resume(struct block *block, const struct table_row *row, bool *is_new)
{
    struct error *error = block->channels->source->error;
    bool succeeded =
        sample_add_row(&block->pending, row, error) && header_read_later(&block->pending, error);
    *is_new = succeeded && is_heading(block, &block->pending);
    if (*is_new) {
        struct sample old = block->later;
        block->later = block->pending;
        block->pending = old;
        block->heading = &block->later;
        succeeded = pick_columns(block);
    } else if (succeeded) {
        take_lone_title(block, row);
    }
    sample_free(&block->pending);
    return succeeded;
}

bool block_label(struct block *block, const struct table_row *row)
{
    const char *cells[MAX_LABEL_COLUMNS];
    for (size_t i = 0; i < block->label_count; i++) {
        cells[i] = table_field(row, block->label_columns[i]);
        if (strncmp(cells[i], block->label_cells[i], LABEL_CELL_BYTES - 1) != 0) {
            snprintf(block->label_cells[i], LABEL_CELL_BYTES, "%s", cells[i]);
            block->has_label = false;
        }
    }
    if (!block->has_label)
        block->has_label =
            labels_add(block->channels->source, (struct cell_list){cells, block->label_count},
                       (struct cell_list){block->titles, block->title_count}, &block->label);
    return block->has_label;
}

bool block_wants(const struct block *block, size_t channel, const struct table_row *row)
{
    const char *where = block->channels[channel].where;
    struct cell_list cells = {row->fields, row->count},
                     titles = {block->titles, block->title_count};
    cells.count =
        block->where_cells[channel] < row->count ? block->where_cells[channel] : row->count;
    return block->picks[channel].column != NOT_FOUND &&
           (!where ||
            labels_match(where, cells, block->where_in_rows[channel] ? NO_CELLS : titles));
}

void block_free(struct block *block)
{
    sample_free(&block->first);
    sample_free(&block->later);
    sample_free(&block->pending);
    free(block->time.slots);
}
