#include "series/site_table.h"

#include "common/memory.h"
#include "common/text/format.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

enum { ZONE_MINUTES_AHEAD = 2 * 366 * MINUTES_PER_DAY };

void site_table_free(struct site_table *table)
{
    for (size_t column = 0; column < table->names.count; column++)
        free(table->columns[column]);
    free(table->offset_minutes);
    names_free(&table->names);
    zone_free(&table->zone);
    *table = (struct site_table){.file = NULL};
}

double *site_table_column(const struct site_table *table, const char *name)
{
    for (size_t column = 0; column < table->names.count; column++)
        if (spelled_alike(table->names.items[column], name))
            return table->columns[column];
    return NULL;
}

double *site_table_need(const struct site_table *table, const char *name, struct error *error)
{
    double *values = site_table_column(table, name);
    if (values)
        return values;
    char list[1024] = "time";
    for (size_t column = 0; column < table->names.count; column++)
        snprintf(list + strlen(list), sizeof list - strlen(list), ", %.60s",
                 table->names.items[column]);
    error_format(error, table->file, 0, "there is no column '%s', only %s; add it with series-join",
                 name, list);
    return NULL;
}

bool site_table_check_size(const struct site_table *table, size_t columns, size_t steps,
                           struct error *error)
{
    if (columns > MAX_SITE_COLUMNS)
        return fail_at(error, table->file, 0,
                       "more than the limit of %d columns; is it a site table?", MAX_SITE_COLUMNS);
    return steps <= MAX_SITE_CELLS / (columns + 1) ||
           fail_at(
               error, table->file, 0,
               "%zu steps of %zu columns pass the limit of %d cells; is one of the dates wrong?",
               steps, columns + 1, MAX_SITE_CELLS);
}

static double *unknown_values(size_t count, struct error *error)
{
    double *values = allocate(count, sizeof *values, error);
    for (size_t step = 0; values && step < count; step++)
        values[step] = NAN;
    return values;
}

double *site_table_add_column(struct site_table *table, const char *name, struct error *error)
{
    double *values = site_table_column(table, name);
    if (values)
        return values;
    if (!site_table_check_size(table, table->names.count + 1, table->step_count, error))
        return NULL;
    values = unknown_values(table->step_count, error);
    size_t column = values ? names_add(&table->names, name, error) : NOT_FOUND;
    if (column != NOT_FOUND)
        return table->columns[column] = values;
    free(values);
    return NULL;
}

static int16_t zone_offset_of(const struct site_table *table, int64_t step)
{
    return (int16_t)(zone_offset_at(&table->zone, site_table_instant(table, step) * 60) / 60);
}

bool site_table_set_zone(struct site_table *table, const char *name, struct error *error)
{
    if (!table->has_offsets)
        return fail_at(
            error, table->file, 0,
            "its times are on a plain clock; put it on the zone with series-join --zone");
    int64_t end = site_table_instant(table, (int64_t)table->step_count) + ZONE_MINUTES_AHEAD;
    zone_free(&table->zone);
    if (!zone_load(&table->zone, name, table->start * 60, end * 60, error))
        return false;
    for (size_t step = 0; step < table->step_count; step++)
        table->offset_minutes[step] = zone_offset_of(table, (int64_t)step);
    return true;
}

static int16_t offset_of(const struct site_table *table, int64_t step)
{
    int64_t last = (int64_t)table->step_count - 1;
    if (step > last && table->zone.count)
        return zone_offset_of(table, step);
    if (last < 0)
        return 0;
    return table->offset_minutes[step < 0 ? 0 : step > last ? last : step];
}

/* Copies what the two tables, which have the same columns, share. */
static void copy_overlap(struct site_table *to, const struct site_table *from)
{
    int64_t shift = (to->start - from->start) / from->step_minutes;
    for (size_t step = 0; step < to->step_count; step++) {
        int64_t old = (int64_t)step + shift;
        to->offset_minutes[step] = offset_of(from, old);
        if (old >= 0 && old < (int64_t)from->step_count)
            for (size_t column = 0; column < from->names.count; column++)
                to->columns[column][step] = from->columns[column][old];
    }
}

bool site_table_set_span(struct site_table *table, int64_t start, size_t step_count,
                         struct error *error)
{
    if (!site_table_check_size(table, table->names.count, step_count, error))
        return false;
    struct site_table moved = {table->file,         start,
                               table->step_minutes, step_count,
                               table->has_offsets,  .offset_minutes = NULL};
    moved.offset_minutes = allocate(step_count, sizeof *moved.offset_minutes, error);
    bool made = moved.offset_minutes;
    for (size_t column = 0; made && column < table->names.count; column++)
        made = site_table_add_column(&moved, table->names.items[column], error);
    if (!made) {
        site_table_free(&moved);
        return false;
    }
    copy_overlap(&moved, table);
    moved.zone = table->zone;
    table->zone = (struct zone){.count = 0};
    site_table_free(table);
    *table = moved;
    return true;
}

int64_t site_table_local_time(const struct site_table *table, int64_t step)
{
    return site_table_instant(table, step) + offset_of(table, step);
}

char *site_table_format_time(char text[TIME_TEXT_BYTES], const struct site_table *table,
                             int64_t step)
{
    return written_time_format(text,
                               (struct written_time){site_table_local_time(table, step), 0,
                                                     offset_of(table, step), table->has_offsets});
}

static int64_t step_holding(const struct site_table *table, int64_t instant)
{
    return calendar_floor(instant - table->start, table->step_minutes) / table->step_minutes;
}

bool site_table_find_step(const struct site_table *table, struct written_time time, int64_t *step,
                          struct error *error)
{
    if (time.has_offset && !table->has_offsets)
        return fail_at(error, table->file, 0,
                       "its times have no UTC offset, so a time that has one cannot be placed in "
                       "it; give the time on the table's own clock, without the offset");
    if (time.has_offset) {
        *step = step_holding(table, written_time_instant(time));
        return true;
    }
    /* No clock is a whole day from UTC. */
    *step = step_holding(table, time.local - MINUTES_PER_DAY);
    while (site_table_local_time(table, *step) + table->step_minutes <= time.local)
        ++*step;
    return true;
}

void site_table_write(const struct site_table *table, FILE *stream)
{
    fputs("time", stream);
    for (size_t column = 0; column < table->names.count; column++) {
        fputc(',', stream);
        write_csv_text(stream, table->names.items[column]);
    }
    fputc('\n', stream);
    char row[TIME_TEXT_BYTES + MAX_SITE_COLUMNS * NUMBER_BYTES];
    for (size_t step = 0; step < table->step_count; step++) {
        char *end = site_table_format_time(row, table, (int64_t)step);
        for (size_t column = 0; column < table->names.count; column++) {
            *end++ = ',';
            end = format_number(end, table->columns[column][step], DIGITS_PLAIN);
        }
        *end++ = '\n';
        fwrite_unlocked(row, 1, (size_t)(end - row), stream);
    }
}
