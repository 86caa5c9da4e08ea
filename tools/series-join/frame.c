#include "tools/series-join/frame.h"

#include "common/notice.h"
#include "series/history/zone.h"

#include <math.h>

struct series column_as_series(const struct site_table *table, size_t column)
{
    return (struct series){.start = table->start,
                           .step_minutes = table->step_minutes,
                           .count = table->step_count,
                           .mw = table->columns[column],
                           .offset_minutes = table->offset_minutes,
                           .is_utc = table->has_offsets};
}

static int64_t end_of(const struct series *series)
{
    return series->start + (int64_t)series->count * series->step_minutes;
}

static bool move_row(const struct site_table *plain, size_t row, const struct zone *zone,
                     struct site_table *moved, struct error *error)
{
    int64_t local = site_table_instant(plain, (int64_t)row);
    int offset;
    bool exists = zone_offset_of_local(zone, local * 60, false, &offset);
    int64_t step = (local - offset / 60 - moved->start) / moved->step_minutes;
    exists = exists && step >= 0 && step < (int64_t)moved->step_count;
    for (size_t column = 0; column < plain->names.count; column++) {
        char time[TIME_TEXT_BYTES];
        if (exists) {
            moved->columns[column][step] = plain->columns[column][row];
        } else if (!isnan(plain->columns[column][row])) {
            calendar_format_time(time, local);
            return fail_at(error, plain->file, 0,
                           "it has values at %s, a time that the clock of --zone skips, so it is "
                           "on another; give it its offset first, as by series-join TABLE --zone "
                           "UTC+1",
                           time);
        }
    }
    return true;
}

/* Reads the plain times of a table as those of a zone, and makes its instants UTC. */
static bool put_on_zone(struct site_table *plain, const char *name, struct error *error)
{
    struct zone zone = {.count = 0};
    struct site_table moved = {plain->file, .step_minutes = plain->step_minutes,
                               .has_offsets = true};
    int64_t last = site_table_instant(plain, (int64_t)plain->step_count - 1);
    bool succeeded = zone_load(&zone, name, plain->start * 60, last * 60, error);
    if (succeeded) {
        int first_offset, last_offset;
        zone_offset_of_local(&zone, plain->start * 60, false, &first_offset);
        zone_offset_of_local(&zone, last * 60, false, &last_offset);
        int64_t minutes = last - plain->start - (last_offset - first_offset) / 60;
        succeeded = site_table_set_span(
            &moved, plain->start - first_offset / 60,
            (size_t)(minutes > 0 ? minutes / moved.step_minutes : 0) + 1, error);
    }
    for (size_t column = 0; succeeded && column < plain->names.count; column++)
        succeeded = site_table_add_column(&moved, plain->names.items[column], error);
    for (size_t row = 0; succeeded && row < plain->step_count; row++)
        succeeded = move_row(plain, row, &zone, &moved, error);
    zone_free(&zone);
    site_table_free(plain);
    *plain = moved;
    return succeeded;
}

/* The old table, if there is one, and then the sources. */
struct part {
    const char *file;
    struct series series;
};

static size_t count_parts(const struct join *join)
{
    return join->source_count + (join->old.step_count > 0);
}

static struct part part_at(const struct join *join, size_t index)
{
    if (join->old.step_count && index == 0)
        return (struct part){join->old.file, column_as_series(&join->old, 0)};
    const struct source *source = &join->sources[index - (join->old.step_count > 0)];
    return (struct part){source->file, source->series};
}

static bool check_clocks(const struct join *join, struct error *error)
{
    struct part first = part_at(join, 0);
    for (size_t i = 1; i < count_parts(join); i++) {
        struct part other = part_at(join, i);
        if (other.series.is_utc != first.series.is_utc)
            return fail(error,
                        "the series are on different clocks: the times of %s have a UTC offset, "
                        "and those of %s have none; name the site's clock with --zone, such as "
                        "--zone Europe/Paris or --zone UTC+1",
                        (first.series.is_utc ? first : other).file,
                        (first.series.is_utc ? other : first).file);
    }
    return true;
}

/* No measurement is spread over finer steps than it was taken at. */
static int choose_step(const struct join *join)
{
    if (join->step_minutes || join->old.step_count)
        return join->step_minutes ? join->step_minutes : join->old.step_minutes;
    int coarsest_measured = 0, finest = MINUTES_PER_HOUR;
    for (size_t i = 0; i < join->source_count; i++) {
        int minutes = join->sources[i].series.step_minutes;
        if (join->sources[i].role == ROLE_MEASURED && minutes > coarsest_measured)
            coarsest_measured = minutes;
        finest = minutes < finest ? minutes : finest;
    }
    int minutes = coarsest_measured ? coarsest_measured : finest;
    return minutes <= 15 ? 15 : minutes <= 30 ? 30 : MINUTES_PER_HOUR;
}

/* Services write UTC wherever the site is, so that says nothing of its clock. */
static bool shows_local_time(const struct series *series)
{
    for (size_t i = 0; series->offset_minutes && i < series->count; i++)
        if (series->offset_minutes[i])
            return true;
    return false;
}

/* Any of the site's offsets will do to align steps: summer time adds whole hours. */
static bool find_some_offset(const struct join *join, int *minutes, struct error *error)
{
    struct zone zone = {.count = 0};
    int64_t second = part_at(join, 0).series.start * 60;
    *minutes = 0;
    for (size_t i = count_parts(join); i-- > 0;) {
        struct series series = part_at(join, i).series;
        *minutes = shows_local_time(&series) ? series.offset_minutes[0] : *minutes;
    }
    bool loaded = !join->zone || zone_load(&zone, join->zone, second, second, error);
    if (loaded && join->zone)
        *minutes = zone_offset_at(&zone, second) / 60;
    zone_free(&zone);
    return loaded;
}

static bool span_parts(const struct join *join, struct site_table *table, struct error *error)
{
    int64_t start = INT64_MAX, end = INT64_MIN;
    for (size_t i = 0; i < count_parts(join); i++) {
        struct series series = part_at(join, i).series;
        start = series.start < start ? series.start : start;
        end = end_of(&series) > end ? end_of(&series) : end;
    }
    int offset, step = table->step_minutes;
    if (!find_some_offset(join, &offset, error))
        return false;
    bool keeps_steps = join->old.step_count && join->old.step_minutes == step;
    int64_t origin = keeps_steps ? join->old.start : -offset;
    start = origin + calendar_floor(start - origin, step);
    return site_table_set_span(table, start, (size_t)((end - start + step - 1) / step), error);
}

enum { NO_OFFSET = INT16_MIN };

static void copy_offsets(struct site_table *table, const struct series *series)
{
    for (size_t step = 0; step < table->step_count; step++) {
        int64_t instant = site_table_instant(table, (int64_t)step);
        if (instant + table->step_minutes > series->start && instant < end_of(series)) {
            int64_t past = instant > series->start ? instant - series->start : 0;
            table->offset_minutes[step] = series->offset_minutes[past / series->step_minutes];
        }
    }
}

/* The first part that shows local time at a step gives its offset; else the step before does. */
static void take_offsets_of_parts(const struct join *join, struct site_table *table)
{
    int16_t *offsets = table->offset_minutes, previous = 0;
    for (size_t step = 0; step < table->step_count; step++)
        offsets[step] = NO_OFFSET;
    for (size_t i = count_parts(join); i-- > 0;) {
        struct series series = part_at(join, i).series;
        if (shows_local_time(&series))
            copy_offsets(table, &series);
    }
    if (offsets[0] == NO_OFFSET || offsets[table->step_count - 1] == NO_OFFSET)
        notice("warning: some times are known only in UTC, but tariffs and habits follow the "
               "written time; name the site's clock with --zone");
    for (size_t step = table->step_count; step-- > 0;)
        if (offsets[step] != NO_OFFSET)
            previous = offsets[step];
    for (size_t step = 0; step < table->step_count; previous = offsets[step++])
        if (offsets[step] == NO_OFFSET)
            offsets[step] = previous;
}

bool frame_make(struct join *join, struct site_table *table, struct error *error)
{
    if (join->zone && join->old.step_count && !join->old.has_offsets &&
        !put_on_zone(&join->old, join->zone, error))
        return false;
    *table = (struct site_table){.step_minutes = choose_step(join),
                                 .has_offsets = part_at(join, 0).series.is_utc};
    if (!check_clocks(join, error) || !span_parts(join, table, error))
        return false;
    if (join->zone)
        return site_table_set_zone(table, join->zone, error);
    if (table->has_offsets)
        take_offsets_of_parts(join, table);
    return true;
}
