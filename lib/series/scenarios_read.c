#include "series/scenarios.h"

#include "common/calendar.h"
#include "common/limits.h"
#include "common/memory.h"
#include "common/notice.h"

#include <ctype.h>
#include <math.h>
#include <string.h>

/* Far above any power system, and far below where squares and sums overflow. */
static const double MAX_POWER_MW = 1e15;

struct reader {
    struct table *table;
    struct scenarios *scenarios;
    size_t capacity;
    size_t first_column;   /* of the values */
    size_t column_count;   /* of the header */
    size_t shortest_bytes; /* of the last column's values so far */
};

/* A spreadsheet may have turned 24:00 into 00:00, so labels are compared as times of day. */
static int minutes_between(int earlier, int later)
{
    int minutes = ((later - earlier) % MINUTES_PER_DAY + MINUTES_PER_DAY) % MINUTES_PER_DAY;
    return minutes == 0 && later > earlier ? MINUTES_PER_DAY : minutes;
}

/* The steps lie between the column `scenario` and any columns of remarks or totals. */
static bool find_steps(struct reader *reader, const struct table_row *header, struct error *error)
{
    const char *name = table_name(reader->table);
    if (table_column(header, "probability") != NOT_FOUND ||
        table_column(header, "weight") != NOT_FOUND)
        return fail_at(
            error, name, header->line,
            "samples cannot be weighted; drop that column, and repeat the likelier rows");
    size_t first = table_column(header, "scenario") + 1, end = header->count;
    while (end > first && !strpbrk(header->fields[end - 1], "0123456789"))
        end--;
    if (end == first)
        return fail_at(error, name, header->line,
                       "the header has no steps; write it as scenario,00:00,01:00,...");
    if (end < header->count)
        notice("%s: passing over the columns from '%.40s' on", name, header->fields[end]);
    reader->first_column = first;
    reader->column_count = header->count;
    reader->scenarios->step_count = end - first;
    return true;
}

static bool read_header(struct reader *reader, struct error *error)
{
    struct scenarios *scenarios = reader->scenarios;
    const char *name = table_name(reader->table);
    struct table_row header;
    if (!table_find_header(reader->table, "scenario", &header, error) ||
        !find_steps(reader, &header, error))
        return false;
    scenarios->step_minutes = MINUTES_PER_HOUR;
    int before = 0;
    for (size_t step = 0; step < scenarios->step_count; step++) {
        const char *label = header.fields[reader->first_column + step];
        int minute;
        if (!calendar_parse_clock(label, &minute))
            return fail_at(error, name, header.line,
                           "the label '%.40s' is not a time; write the header as "
                           "scenario,00:00,01:00,...",
                           label);
        int gap = minutes_between(before, minute);
        if (step == 0)
            scenarios->first_minute = minute;
        else if (step == 1 && gap > 0 && MINUTES_PER_DAY % gap == 0)
            scenarios->step_minutes = gap;
        else if (gap != scenarios->step_minutes)
            return fail_at(error, name, header.line,
                           "the label '%.40s' comes %d minutes after the one before it; the "
                           "labels must rise by one fixed step that divides a day",
                           label, gap);
        before = minute;
    }
    return true;
}

/* A comment, a note, or a row of totals that a spreadsheet's user has added. */
static bool is_remark(const struct reader *reader, const struct table_row *row)
{
    static const char *const summaries[] = {"total", "totals", "sum", "mean", "average"};
    const char *label = table_field(row, reader->first_column - 1);
    for (size_t i = 0; i < COUNT_OF(summaries); i++)
        if (strcasecmp(label, summaries[i]) == 0)
            return true;
    const char *first = table_field(row, 0);
    if (*first == '#')
        return !isdigit((unsigned char)first[1]);
    return row->count == 1 && row->terminated && !isdigit((unsigned char)*first);
}

/* Editors also save whole files without a last line end, so that alone proves nothing. */
static bool check_row_is_whole(struct reader *reader, const struct table_row *row,
                               struct error *error)
{
    enum { ROWS_TO_COMPARE = 20 };
    const char *name = table_name(reader->table);
    size_t steps = reader->scenarios->step_count;
    size_t values = row->count > reader->first_column ? row->count - reader->first_column : 0;
    if (values < steps || row->count > reader->column_count)
        return fail_at(error, name, row->line, "the row has %zu values for %zu steps; %s", values,
                       steps,
                       values < steps && !row->terminated ? "the table is cut off, so make it again"
                                                          : "give every step one value");
    size_t bytes = strlen(row->fields[reader->first_column + steps - 1]);
    if (!row->terminated && bytes < reader->shortest_bytes &&
        reader->scenarios->sample_count >= ROWS_TO_COMPARE)
        return fail_at(error, name, row->line,
                       "the table seems cut off within its last value; make it again, or end the "
                       "line if it is whole");
    if (!row->terminated)
        notice("%s:%zu: the last line has no line end; check that the table is not cut off", name,
               row->line);
    if (bytes < reader->shortest_bytes)
        reader->shortest_bytes = bytes;
    return true;
}

static bool read_sample(struct reader *reader, const struct table_row *row, struct error *error)
{
    struct scenarios *scenarios = reader->scenarios;
    const char *name = table_name(reader->table);
    size_t cells = (scenarios->sample_count + 1) * scenarios->step_count;
    if (scenarios->sample_count == MAX_SAMPLES || cells > MAX_SCENARIO_CELLS)
        return fail_at(error, name, row->line,
                       "the table passes the limit of %d samples and %d values; use fewer samples",
                       MAX_SAMPLES, MAX_SCENARIO_CELLS);
    if (!check_row_is_whole(reader, row, error) ||
        !RESERVE(&scenarios->mw, &reader->capacity, cells, error))
        return false;
    double *mw = scenarios_row(scenarios, scenarios->sample_count++);
    for (size_t step = 0; step < scenarios->step_count; step++) {
        if (!table_number(reader->table, row, reader->first_column + step, "power", &mw[step],
                          error))
            return false;
        if (fabs(mw[step]) > MAX_POWER_MW)
            return fail_at(error, name, row->line, "%g is not a plausible power; correct it",
                           mw[step]);
    }
    return true;
}

static bool read_samples(struct reader *reader, struct error *error)
{
    struct table_row row;
    enum read_result result;
    while ((result = table_next(reader->table, &row, error)) == READ_RECORD)
        if (!is_remark(reader, &row) && !read_sample(reader, &row, error))
            return false;
    if (result == READ_END && reader->scenarios->sample_count == 0)
        return fail_at(error, table_name(reader->table), 0,
                       "the table has a header but no samples; if it is cut off, make it again");
    return result == READ_END;
}

bool scenarios_read(struct table *table, struct scenarios *scenarios, struct error *error)
{
    *scenarios = (struct scenarios){0};
    struct reader reader = {.table = table, .scenarios = scenarios, .shortest_bytes = SIZE_MAX};
    if (read_header(&reader, error) && read_samples(&reader, error))
        return true;
    scenarios_free(scenarios);
    return false;
}
