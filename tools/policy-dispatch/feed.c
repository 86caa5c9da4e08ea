#include "tools/policy-dispatch/feed.h"

#include "common/calendar.h"
#include "common/limits.h"
#include "common/memory.h"
#include "common/notice.h"

#include <ctype.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

/* A gauge may be this far off; beyond it, the unit or the sensor is wrong. */
#define LEVEL_TOLERANCE 0.1

static void find_override(struct feed *feed, const struct table_row *header, size_t source,
                          bool is_price)
{
    const struct source *own = &feed->system->sources[source];
    const char *name = is_price ? own->price.column : own->max_mw.column;
    size_t column = name ? table_column(header, name) : NOT_FOUND;
    if (column != NOT_FOUND)
        feed->overrides[feed->override_count++] =
            (struct feed_override){source, is_price, name, column, NAN};
    else if (name)
        notice("%s:%zu: no column %s, so its value is estimated from the policy's lattice",
               table_name(feed->table), header->line, name);
}

static size_t find_level(const struct table_row *header, const struct battery *battery)
{
    /* Trajectories put an apostrophe before a name that looks like a formula. */
    char guarded[MAX_NAME_BYTES + 1];
    snprintf(guarded, sizeof guarded, "'%s.stored_mwh", battery->name);
    size_t column = table_column(header, guarded + 1);
    return column != NOT_FOUND ? column : table_column(header, guarded);
}

static bool is_used(const struct feed *feed, size_t column)
{
    bool used = column == feed->time_column || column == feed->net_load_column;
    for (size_t i = 0; i < feed->system->battery_count; i++)
        used |= column == feed->level_columns[i];
    for (size_t i = 0; i < feed->override_count; i++)
        used |= column == feed->overrides[i].column;
    return used;
}

/* A level that is ignored would let the set-points drift from the plant in silence. */
static bool check_other_columns(const struct feed *feed, const struct table_row *header,
                                struct error *error)
{
    const char *file = table_name(feed->table), *ignored = NULL;
    size_t ignored_count = 0;
    for (size_t i = 0; i < header->count; i++) {
        const char *name = header->fields[i];
        if (!*name || is_used(feed, i))
            continue;
        if (strcasestr(name, "stored"))
            return fail_at(
                error, file, header->line,
                "the column \"%.200s\" is no battery section's level, or repeats one; name "
                "it as in %s.stored_mwh, in MWh",
                name, feed->system->battery_count ? feed->system->batteries->name : "NAME");
        if (!strcasecmp(name, "time") || !strcasecmp(name, "net_load_mw"))
            return fail_at(error, file, header->line, "two columns are called %s; keep one", name);
        if (ignored_count++ == 0)
            ignored = name;
    }
    if (ignored)
        notice("%s:%zu: ignoring the column \"%.200s\"%s", file, header->line, ignored,
               ignored_count > 1 ? " and others" : "");
    return true;
}

bool feed_open(struct feed *feed, struct table *table, const struct system *system,
               struct error *error)
{
    *feed = (struct feed){.table = table, .system = system};
    feed->level_columns = allocate(system->battery_count, sizeof *feed->level_columns, error);
    feed->levels_mwh = allocate(system->battery_count, sizeof *feed->levels_mwh, error);
    feed->overrides = allocate(2 * system->source_count, sizeof *feed->overrides, error);
    if (!feed->level_columns || !feed->levels_mwh || !feed->overrides)
        return false;
    /* To search on for a header would leave a live feed without one unanswered for ever. */
    struct table_row header;
    enum read_result result;
    do
        result = table_next(table, &header, error);
    while (result == READ_RECORD && (header.count == 1 || header.fields[0][0] == '#') &&
           !isdigit((unsigned char)header.fields[0][0]));
    if (result == READ_FAILED)
        return false;
    if (result == READ_END)
        return fail_at(error, table_name(table), 0,
                       "no header; start with the line time,net_load_mw");
    feed->column_count = header.count;
    feed->time_column = table_column(&header, "time");
    feed->net_load_column = table_column(&header, "net_load_mw");
    if (feed->time_column == NOT_FOUND || feed->net_load_column == NOT_FOUND)
        return fail_at(error, table_name(table), header.line,
                       "the header has no column %s; start with the line time,net_load_mw",
                       feed->time_column == NOT_FOUND ? "time" : "net_load_mw");
    for (size_t i = 0; i < system->battery_count; i++)
        feed->level_columns[i] = find_level(&header, &system->batteries[i]);
    for (size_t i = 0; i < 2 * system->source_count; i++)
        find_override(feed, &header, i / 2, i % 2);
    return check_other_columns(feed, &header, error);
}

void feed_free(struct feed *feed)
{
    free(feed->level_columns);
    free(feed->levels_mwh);
    free(feed->overrides);
}

/* NaN if the column is absent or the field empty. */
static bool read_optional(const struct feed *feed, const struct table_row *row, size_t column,
                          const char *what, double *value, struct error *error)
{
    *value = NAN;
    return !*table_field(row, column) || table_number(feed->table, row, column, what, value, error);
}

static bool read_level(struct feed *feed, const struct table_row *row, size_t index,
                       struct error *error)
{
    const struct battery *battery = &feed->system->batteries[index];
    double *level_mwh = &feed->levels_mwh[index];
    double energy_mwh = battery->count * battery->rating.energy_mwh;
    if (!read_optional(feed, row, feed->level_columns[index], "the stored energy", level_mwh,
                       error))
        return false;
    if (*level_mwh < -LEVEL_TOLERANCE * energy_mwh ||
        *level_mwh > (1 + LEVEL_TOLERANCE) * energy_mwh)
        return fail_at(
            error, table_name(feed->table), row->line,
            "%s.stored_mwh is %g, far outside 0 to %g MWh; check its unit, or leave it empty",
            battery->name, *level_mwh, energy_mwh);
    return true;
}

static bool read_line(struct feed *feed, const struct table_row *row, struct error *error)
{
    const char *file = table_name(feed->table), *time = table_field(row, feed->time_column);
    feed->line = row->line;
    if (row->count > feed->column_count)
        return fail_at(error, file, row->line,
                       "%zu fields under a header of %zu; give one for each column", row->count,
                       feed->column_count);
    if (!calendar_parse_time(time, &feed->time))
        return fail_at(error, file, row->line,
                       "cannot read the time \"%.60s\"; write YYYY-MM-DD HH:MM", time);
    bool read = table_number(feed->table, row, feed->net_load_column, "net_load_mw",
                             &feed->net_load_mw, error);
    for (size_t i = 0; read && i < feed->system->battery_count; i++)
        read = read_level(feed, row, i, error);
    for (size_t i = 0; read && i < feed->override_count; i++) {
        struct feed_override *override = &feed->overrides[i];
        read = read_optional(feed, row, override->column, override->name, &override->value, error);
    }
    return read;
}

enum read_result feed_next(struct feed *feed, struct error *error)
{
    struct table_row row;
    enum read_result result = table_next(feed->table, &row, error);
    return result == READ_RECORD && !read_line(feed, &row, error) ? READ_FAILED : result;
}

bool feed_apply(const struct feed *feed, struct storage_step *step, struct error *error)
{
    bool changed = false;
    for (size_t i = 0; i < feed->override_count; i++) {
        const struct feed_override *override = &feed->overrides[i];
        const struct source *source = &step->model->system.sources[override->source];
        struct source_step *now = &step->sources[override->source];
        /* Today's policy may take it from elsewhere than the first of the set does. */
        const char *name = override->is_price ? source->price.column : source->max_mw.column;
        if (isnan(override->value) || !name || strcasecmp(name, override->name) != 0)
            continue;
        if (override->is_price)
            now->price = override->value;
        else
            now->max_mw = fmin(override->value, source->blocks[source->block_count - 1].up_to_mw);
        changed = true;
    }
    return !changed || storage_step_check(step, error);
}
