#include "series/history/history_options.h"

#include "common/calendar.h"
#include "common/memory.h"
#include "series/history/written_date.h"
#include "series/history/zone.h"

#include <string.h>

static bool parse_unit(const char *text, void *unit, struct error *error)
{
    const struct unit *named = unit_named(text) ? unit_named(text) : price_unit_within(text);
    *(const struct unit **)unit = named;
    return named || fail(error, "'%s' is not one of " UNIT_CHOICES "|" PRICE_UNIT_CHOICES, text);
}

static bool parse_selection(const char *text, void *target, struct error *error)
{
    struct selections *list = target;
    if (list->count == MAX_SELECTIONS)
        return fail(error, "given more than %d times", MAX_SELECTIONS);
    for (size_t i = 0; i < list->count; i++)
        if (strcasecmp(list->items[i], text) == 0) /* it is now the last, and counts once */
            memmove(&list->items[i], &list->items[i + 1], (--list->count - i) * sizeof text);
    list->items[list->count++] = text;
    return true;
}

static bool parse_step(const char *text, void *minutes, struct error *error)
{
    static const struct {
        const char *name;
        int minutes;
    } steps[] = {{"15m", 15}, {"15min", 15}, {"30m", 30},  {"30min", 30},
                 {"1h", 60},  {"60m", 60},   {"60min", 60}};
    for (size_t i = 0; i < COUNT_OF(steps); i++)
        if (strcasecmp(text, steps[i].name) == 0) {
            *(int *)minutes = steps[i].minutes;
            return true;
        }
    return fail(error, "'%s' is not one of 15m|30m|1h", text);
}

static bool parse_date(const char *text, void *target, struct error *error)
{
    struct optional_time *date = target;
    date->given = calendar_parse_time(text, &date->time) &&
                  calendar_date(date->time).year >= FIRST_YEAR &&
                  calendar_date(date->time).year <= LAST_YEAR;
    return date->given || fail(error, "'%s' is not a date such as 2024-03-31", text);
}

/* A date alone includes its whole day. */
static bool parse_last_date(const char *text, void *target, struct error *error)
{
    if (!parse_date(text, target, error))
        return false;
    ((struct optional_time *)target)->time += strchr(text, ':') ? 1 : MINUTES_PER_DAY;
    return true;
}

static bool parse_zone(const char *text, void *name, struct error *error)
{
    *(const char **)name = text;
    return zone_check_name(text, error);
}

struct flag_group history_flags(struct history_options *options,
                                struct flag flags[MAX_HISTORY_FLAGS])
{
    const struct flag all[] = {
        {"column", "NAME|NUMBER", "the column of values (the only one that fits)",
         .parse = parse_selection, .target = &options->columns},
        {"where", "TEXT", "use only the rows or blocks that have a cell TEXT",
         .parse = parse_selection, .target = &options->wheres},
        {"sum", NULL, "add up what repeated --column or --where flags name", .on = &options->sum},
        {"unit", "UNIT",
         "W, kW, MW or GW; Wh to GWh per interval; /MWh, /kWh or c/kWh (from the header, else MW)",
         .parse = parse_unit, .target = &options->unit},
        {"step", "15m|30m|1h",
         options->step_minutes ? "resample to this step (1h)"
                               : "resample to this step (the file's)",
         .parse = parse_step, .target = &options->step_minutes, .given = &options->step_given},
        {"from", "DATE", "the first day to use, as YYYY-MM-DD", .parse = parse_date,
         .target = &options->from},
        {"to", "DATE", "the last day to use", .parse = parse_last_date, .target = &options->until},
        {"start-date", "DATE", "the first day of a file without dates or without years",
         .parse = parse_date, .target = &options->start_date},
        {"date-order", "dmy|mdy|ymd", "how to read 01/02/03 (as the whole file shows)",
         .choice = &options->date_order, .given = &options->date_order_given},
        {"interval-end", NULL, "the file's times mark the end of each interval",
         .on = &options->interval_end},
        {"interval-start", NULL, "they mark the start, whatever the file suggests",
         .on = &options->interval_start},
        {"decimal", "point|comma", "the decimal mark (as the whole file shows)",
         .choice = &options->decimal_mark, .given = &options->decimal_mark_given},
        {"cumulative", NULL, "the values are readings of an energy meter that counts up",
         .on = &options->cumulative},
        {"per-interval", NULL, "they are not, although they keep rising",
         .on = &options->per_interval},
        {"hold", NULL, "each value holds until the next, as in a log of changes",
         .on = &options->hold},
        {"from-zone", "ZONE", "the file's clock, such as UTC, UTC-8 or Europe/Paris",
         .parse = parse_zone, .target = &options->from_zone},
        {"to-zone", "ZONE", "move the times to this clock (they stay as written)",
         .parse = parse_zone, .target = &options->to_zone},
    };
    _Static_assert(COUNT_OF(all) <= MAX_HISTORY_FLAGS, "the caller's array must hold them");
    memcpy(flags, all, sizeof all);
    options->has_flags = true;
    return (struct flag_group){flags, COUNT_OF(all)};
}

bool history_check_flags(const struct history_options *options, struct error *error)
{
    if (options->interval_end && options->interval_start)
        return fail(error, "--interval-end and --interval-start contradict each other");
    if (options->from.given && options->until.given && options->from.time >= options->until.time)
        return fail(error, "--from is after --to");
    if (options->from_zone && !options->to_zone && !options->wants_utc)
        return fail(error, "--from-zone needs --to-zone, the clock to move the times to");
    if (options->cumulative && options->unit && !options->unit->is_energy)
        return fail(error, "--cumulative needs a unit of energy, such as --unit kWh");
    if (options->cumulative && options->per_interval)
        return fail(error, "--cumulative and --per-interval contradict each other");
    if (options->cumulative && options->kind == HISTORY_PRICE)
        return fail(error, "--cumulative is for energy, not for prices");
    if (options->unit && options->kind != HISTORY_ANY &&
        options->unit->is_price != (options->kind == HISTORY_PRICE))
        return fail(error, "--unit %s does not suit %s", options->unit->name,
                    options->unit->is_price ? "power; give one of " UNIT_CHOICES
                                            : "a price; give one of " PRICE_UNIT_CHOICES);
    return true;
}

const char *history_only_flag(const struct history_options *options)
{
    const struct {
        bool given;
        const char *name;
    } flags[] = {
        {options->columns.count, "--column"},
        {options->sum, "--sum"},
        {options->hold, "--hold"},
        {options->per_interval, "--per-interval"},
        {options->from.given, "--from"},
        {options->until.given, "--to"},
        {options->start_date.given, "--start-date"},
        {options->date_order_given, "--date-order"},
        {options->interval_end, "--interval-end"},
        {options->interval_start, "--interval-start"},
        {options->cumulative, "--cumulative"},
        {options->wheres.count, "--where"},
        {options->from_zone, "--from-zone"},
        {options->to_zone, "--to-zone"},
    };
    for (size_t i = 0; i < COUNT_OF(flags); i++)
        if (flags[i].given)
            return flags[i].name;
    return NULL;
}
