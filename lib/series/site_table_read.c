/* Reads a site table strictly. Exports in all their variety are the history reader's job. */
#include "series/site_table.h"

#include "common/memory.h"
#include "common/text/format.h"
#include "common/text/table.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

/* So many rows in a run, all the same longer step apart, are a change of step and not gaps. */
enum { OTHER_STEP_RUN = 6 };
/* Room that is not used costs nothing, and columns of this size grow without being copied. */
enum { FIRST_ROOM_ROWS = 1 << 15 };

struct row_time {
    int64_t instant;
    uint32_t line;
    int16_t offset_minutes;
};

/* The file's rows. Their values go straight into the table's columns, and are moved apart only if
 * rows turn out to be missing. */
struct site_rows {
    struct table *source;
    const struct names *wanted; /* or NULL for all columns */
    bool is_skipped[MAX_SITE_COLUMNS];
    size_t time_field, field_count;
    struct row_time *times;
    size_t count, capacity;
};

static bool is_power(const char *name)
{
    size_t length = strlen(name), ending = strlen("_mw");
    return length > ending && spelled_alike(name + length - ending, "_mw");
}

static bool is_wanted(const struct names *wanted, const char *name)
{
    bool found = !wanted || is_power(name);
    for (size_t i = 0; !found && i < wanted->count; i++)
        found = spelled_alike(wanted->items[i], name);
    return found;
}

static bool read_header(struct site_rows *rows, struct site_table *table, struct error *error)
{
    struct table_row header;
    if (!table_find_header(rows->source, "time", &header, error))
        return false;
    rows->time_field = table_column(&header, "time");
    rows->field_count = header.count;
    for (size_t field = 0; field < header.count; field++) {
        const char *name = csv_text_unguarded(header.fields[field]);
        if (field == rows->time_field)
            continue;
        if (!*name)
            return fail_at(error, table->file, header.line,
                           "column %zu has no name; name it or delete it", field + 1);
        if (site_table_column(table, name) || spelled_alike(name, "time"))
            return fail_at(error, table->file, header.line,
                           "two columns are called '%.60s'; rename or delete one", name);
        if (!site_table_add_column(table, name, error))
            return false;
        rows->is_skipped[table->names.count - 1] = !is_wanted(rows->wanted, name);
    }
    return table->names.count ||
           fail_at(error, table->file, header.line, "there is no column but time");
}

static bool read_time(struct site_rows *rows, const struct table_row *row, struct site_table *table,
                      struct error *error)
{
    const char *text = table_field(row, rows->time_field);
    struct written_time time;
    if (!written_time_parse(text, &time) || time.second)
        return fail_at(error, table->file, row->line,
                       "the time is '%.60s', not one like 2024-06-01 12:00 or 2024-06-01 "
                       "12:00+02:00; series-join makes a site table of files in other forms",
                       text);
    if (!rows->count)
        table->has_offsets = time.has_offset;
    if (time.has_offset != table->has_offsets)
        return fail_at(
            error, table->file, row->line,
            "'%s' has %s UTC offset, unlike the times before; give one to all or to none", text,
            time.has_offset ? "a" : "no");
    int64_t instant = written_time_instant(time);
    if (rows->count && instant <= rows->times[rows->count - 1].instant)
        return fail_at(error, table->file, row->line,
                       "'%s' does not come after the time before; put the rows in order, each time "
                       "once%s",
                       text,
                       time.has_offset ? ""
                                       : " (a clock with summer time needs UTC offsets, which "
                                         "series-join --zone writes)");
    rows->times[rows->count] =
        (struct row_time){instant, (uint32_t)row->line, (int16_t)time.offset_minutes};
    return true;
}

/* R, NumPy and spreadsheets have their own words for an empty cell. */
static bool is_unknown(const char *text)
{
    if (*text > '#' && *text <= '9')
        return false;
    return !*text || !strcasecmp(text, "NA") || !strcasecmp(text, "NaN") ||
           !strcasecmp(text + (*text == '#'), "N/A");
}

/* Whoever reads every column writes them again, and would lose the text. Always fails. */
static bool advise_on_text(const struct site_rows *rows, const char *name, struct error *error)
{
    if (!rows->wanted && !is_power(name))
        error_format(error, NULL, 0,
                     "%s; text cannot be kept, so if '%.60s' is a column of remarks, move it to a "
                     "file of its own",
                     error->text, name);
    return false;
}

static bool read_values(struct site_rows *rows, const struct table_row *row,
                        const struct site_table *table, struct error *error)
{
    if (row->count > rows->field_count || row->width < rows->field_count)
        return fail_at(error, table->file, row->line,
                       "the row has %zu cells and the header %zu; %s", row->width,
                       rows->field_count,
                       row->terminated ? "an unknown value is an empty cell, with its separator"
                                       : "was the file cut off?");
    for (size_t column = 0; column < table->names.count; column++) {
        size_t field = column + (column >= rows->time_field);
        double *value = &table->columns[column][rows->count];
        if (field >= row->count || rows->is_skipped[column] || is_unknown(row->fields[field]))
            *value = NAN;
        else if (!table_number(rows->source, row, field, table->names.items[column], value, error))
            return advise_on_text(rows, table->names.items[column], error);
    }
    return true;
}

static bool make_room(struct site_rows *rows, struct site_table *table, size_t count,
                      struct error *error)
{
    if (count <= rows->capacity)
        return true;
    if (!site_table_check_size(table, table->names.count, count, error))
        return false;
    count = count > FIRST_ROOM_ROWS ? count : FIRST_ROOM_ROWS;
    for (size_t column = 0; column < table->names.count; column++) {
        size_t capacity = rows->capacity;
        if (!RESERVE(&table->columns[column], &capacity, count, error))
            return false;
    }
    return RESERVE(&rows->times, &rows->capacity, count, error);
}

static bool read_rows(struct site_rows *rows, struct site_table *table, struct error *error)
{
    struct table_row row;
    enum read_result result;
    for (; (result = table_next(rows->source, &row, error)) == READ_RECORD; rows->count++)
        if (!make_room(rows, table, rows->count + 1, error) ||
            !read_values(rows, &row, table, error) || !read_time(rows, &row, table, error))
            return false;
    return result == READ_END &&
           (rows->count || fail_at(error, table->file, 0, "has a header but no rows"));
}

static int64_t minutes_before(const struct site_rows *rows, size_t row)
{
    return rows->times[row].instant - rows->times[row - 1].instant;
}

/* The step is the shortest distance between rows. A table of one row has steps of an hour. */
static bool find_step(const struct site_rows *rows, struct site_table *table, struct error *error)
{
    size_t closest = 1;
    for (size_t row = 2; row < rows->count; row++)
        if (minutes_before(rows, row) < minutes_before(rows, closest))
            closest = row;
    int64_t step = rows->count > 1 ? minutes_before(rows, closest) : MINUTES_PER_HOUR;
    if (MINUTES_PER_HOUR % step)
        return fail_at(error, table->file, rows->times[closest].line,
                       "the closest rows are %lld minutes apart, but a step must divide an hour; "
                       "mend the time, or make the table with series-join --step",
                       (long long)step);
    table->step_minutes = (int)step;
    for (size_t row = 1, run = 0; row < rows->count; row++) {
        int64_t minutes = minutes_before(rows, row);
        run = row > 1 && minutes == minutes_before(rows, row - 1) ? run + 1 : 1;
        if (minutes != step &&
            (minutes % step || (run == OTHER_STEP_RUN && minutes <= MINUTES_PER_HOUR)))
            return fail_at(error, table->file, rows->times[row].line,
                           "rows are %lld minutes apart here, but %lld at line %u; a site table "
                           "has one step, so mend the time, or make it with series-join --step",
                           (long long)minutes, (long long)step, rows->times[closest].line);
    }
    return true;
}

static bool lay_on_steps(struct site_rows *rows, struct site_table *table, struct error *error)
{
    table->start = rows->times[0].instant;
    int64_t minutes = rows->times[rows->count - 1].instant - table->start;
    size_t count = (size_t)(minutes / table->step_minutes) + 1;
    if (!make_room(rows, table, count, error))
        return false;
    table->offset_minutes = allocate(count, sizeof *table->offset_minutes, error);
    if (!table->offset_minutes)
        return false;
    table->step_count = count;
    for (size_t step = count, row = rows->count - 1; step-- > 0;) {
        bool has_row = rows->times[row].instant == site_table_instant(table, (int64_t)step);
        table->offset_minutes[step] = rows->times[row].offset_minutes;
        for (size_t column = 0; step > row && column < table->names.count; column++)
            table->columns[column][step] = has_row ? table->columns[column][row] : NAN;
        row -= has_row && row > 0;
    }
    return true;
}

bool site_table_read_some(struct site_table *table, const char *path, const struct names *wanted,
                          struct error *error)
{
    struct site_rows rows = {table_open(path, error), .wanted = wanted};
    *table = (struct site_table){.file = rows.source ? table_name(rows.source) : NULL};
    bool succeeded = rows.source && read_header(&rows, table, error) &&
                     read_rows(&rows, table, error) && find_step(&rows, table, error) &&
                     lay_on_steps(&rows, table, error);
    if (!succeeded)
        site_table_free(table);
    table_close(rows.source);
    free(rows.times);
    return succeeded;
}

bool site_table_read(struct site_table *table, const char *path, struct error *error)
{
    return site_table_read_some(table, path, NULL, error);
}
